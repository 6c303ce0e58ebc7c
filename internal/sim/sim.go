// Package sim owns the world round the nodes: traffic, crashes, the count of each message's copies,
// and the events for observers. It carries out what nodes ask for, and decides nothing for them.
// It knows nothing of files or of the wall clock.
package sim

import (
	"crypto/sha1"
	"hash"
	"io"
	"math/rand/v2"
	"time"

	"thetanet/internal/base/outcome"
	"thetanet/internal/node"
	"thetanet/internal/node/forwarding"
	"thetanet/internal/radio"
	"thetanet/internal/scheduler"
	"thetanet/internal/topology"
)

// Sim is one run of a plan.
type Sim struct {
	*Setup
	observers   Observers
	clock       scheduler.Scheduler
	medium      radio.Medium
	addresses   *radio.Addresses
	firmware    *forwarding.Firmware
	nodes       []*node.Node // nil until a node's first event, and while it is down
	footprints  []node.Footprint
	states      []nodeState
	streams     map[topology.NodeID]*rand.Rand
	traffic     traffic
	timers      timers
	refusals    refusals
	failures    failures
	upkeep      upkeep
	recovery    recovery
	contention  Contention
	checkpoints checkpoints
	// coverage is nil unless nodes keep their own links on the ideal radio.
	coverage *coverage
	totals   Totals
	fault    error

	messages pool[Message]
	holdings pool[holding]
	packets  pool[packet]

	// turn is the one that is being taken, by the node that is running.
	turn    node.Turn
	running topology.NodeID
	// turnsAtOnce counts those of one instant, since a message last started.
	turnsAtOnce int
	instant     scheduler.Time
	// touched lists the holdings that may end with this turn.
	touched []uint32
	// hopNote is what a protocol has traced of the frame that it is sending.
	hopNote string
	// firstPacket is the first to carry data since it was last cleared.
	firstPacket *packet

	// These would otherwise be allocated for each hop.
	header [radio.MaxHeader]byte
	frame  radio.Frame
	event  Event
	idHash hash.Hash
}

// New readies a run. Frames go to capture unless it is nil. A plan serves one run.
func New(plan *Setup, observers Observers, capture io.Writer) *Sim {
	size := plan.Topology.Size()
	s := &Sim{
		Setup:     plan,
		observers: observers,
		nodes:     make([]*node.Node, size),
		states:    make([]nodeState, size),
		running:   topology.NoNode,
	}
	s.idHash = sha1.New()
	site := plan.site()
	site.Audience, site.Capture = s.audience, capture
	s.startUpkeep(&site)
	s.addresses = radio.NewAddresses(site)
	s.medium = radio.New(plan.Scenario.Radio.Settings, site, &s.clock, (*listener)(s))
	s.checkpoints.due = plan.checkpointTimes()
	s.startTimers()
	s.startFailures()
	s.startNodes()
	s.startTraffic()
	return s
}

// Control is told the time of the next event, and may wait for it. It returns
// false to interrupt the run.
type Control func(next scheduler.Time) bool

// Run simulates until the duration is over or, without one, until the last message
// has ended. It calls control before one event in every stride, and reports
// whether it ran to the end. No goroutine outlives it. Ask for its Fault afterwards.
func (s *Sim) Run(control Control, stride int) (isComplete bool) {
	defer s.stopNodes()
	defer s.medium.Close()
	defer s.Atlas.ExpectNothing()
	defer func() {
		if recovered := recover(); recovered != nil {
			s.fault = s.faultOf(recovered)
		}
	}()
	end, untilControl := s.Scenario.Duration, 0
	mayHang := end == 0 && s.Router.IsProtocol()
	for end > 0 || s.hasTrafficLeft() || s.messages.inUse() > 0 {
		next, isPending := s.clock.Next()
		if !isPending || end > 0 && next >= end || mayHang && s.isOutOfPatience(next) {
			break
		}
		if untilControl == 0 {
			if !control(next) {
				// An overloaded run is worthless, and may have no memory left to end its messages in.
				if s.overload() == nil {
					s.abandon(outcome.Interrupted)
				}
				return false
			}
			untilControl = stride
		}
		untilControl--
		if next >= s.checkpoints.due[0] {
			s.takeCheckpoints(next)
		}
		s.clock.Step()
	}
	if end > 0 && !control(end) {
		s.abandon(outcome.Interrupted)
		return false
	}
	s.takeCheckpoints(end)
	s.clock.AdvanceTo(end)
	s.abandon(outcome.Unfinished)
	return true
}

// isOutOfPatience ends a run with no duration in which a protocol keeps a message, or tries it, for ever.
func (s *Sim) isOutOfPatience(next scheduler.Time) bool {
	const patience = time.Hour
	return !s.hasTrafficLeft() && next-s.traffic.lastLaunch > patience
}

// Totals gives the counts so far.
func (s *Sim) Totals() Totals {
	totals := s.totals
	totals.Events, totals.Now = s.clock.Fired(), s.clock.Now()
	return totals
}

// Activity gives what a node has done so far.
func (s *Sim) Activity(id topology.NodeID) Activity { return s.states[id].Activity }

// Address gives a node's address as Wireshark shows it.
func (s *Sim) Address(id topology.NodeID) string { return s.addresses.Text(id) }

// Usage gives a node's use of its radio so far.
func (s *Sim) Usage(id topology.NodeID) radio.Usage { return s.medium.Usage(id) }

func (s *Sim) trace(e Event) {
	if s.observers.Trace != nil && (e.Message == nil || e.Message.isLogged) {
		s.event = e
		s.event.Time = s.clock.Now()
		s.observers.Trace(&s.event)
	}
}
