package sim

import (
	"math"

	"github.com/google/uuid"

	"thetanet/internal/geometry/geom"
	"thetanet/internal/routing"
	"thetanet/internal/scheduler"
	"thetanet/internal/topology"
)

// Message is what observers know of a message. None of it is on the air.
type Message struct {
	ID                  uuid.UUID
	Source, Destination topology.NodeID
	// MergedSensor, unless 0, says which of the topology's MergedSensors sent it from Source, counting from 1.
	MergedSensor int32
	Sent         scheduler.Time
	// Visible and Connected describe its ends in the network as built.
	Visible, Connected bool
	// Distance is the straight line in metres. Shortest and Geodesic are NaN unless measured, and +Inf without a path.
	Distance, Shortest, Geodesic float64

	// The rest describes the first copy to arrive, or else the last to be lost.
	Outcome string
	At      topology.NodeID
	Hops    int
	Length  float64
	Latency scheduler.Time
	// Bound is the proven limit on its stretch, or 0 where no theorem applies.
	Bound float64
	// Breach says how a guarantee was broken, if one was.
	Breach string

	isLogged, hasEnded, isInUse bool
	// byRouter is set if an undisturbed router chose the outcome.
	byRouter bool
	// metTrouble is set if any copy may have been lost on the air or in a crash, or met changed links.
	metTrouble bool
	// metDeadNode is set if a copy was sent to a node that was down.
	metDeadNode bool
	// hasLostCopy is set once a copy has been lost for a reason.
	hasLostCopy bool
	copies      int
	// releasedAt, unless NoNode, let go of the copy that had come furthest of those that were released.
	releasedAt topology.NodeID
	released   progress
}

// StretchOver is the route's length over a reference length. A message to its own node has a stretch of 1.
func (m *Message) StretchOver(reference float64) float64 {
	if reference == 0 {
		return 1
	}
	return m.Length / reference
}

// capShortest is for a message that has arrived. Its route may have taken a link that was not counted
// as usable, such as a marginal one or one of a repair, and is then the shortest path that is known.
func (m *Message) capShortest() {
	const rounding = 1 + 1e-9
	if m.Length*rounding < m.Shortest && !math.IsInf(m.Shortest, 1) {
		m.Shortest = m.Length
	}
}

// Kind is the type of an event.
type Kind uint8

// The events of a message, and then those of the network.
const (
	Send       Kind = iota
	Hop             // From has chosen To; in a flood, To has heard its first copy from From
	Broadcast       // From floods the message
	Queue           // the frame from From to To waits behind others
	Retry           // it goes on the air again
	Collide         // it was lost to interference
	Corrupt         // it arrived too weakly
	Lose            // one copy has ended at From, for Reason
	Deliver         // the first copy has arrived
	Drop            // the last copy has been lost
	Done            // no copy is left
	Crash           // of From
	Recover         // of From
	Drain           // From's battery is empty
	Neighbours      // From now routes by Links, for Reason
	Note            // From's protocol has traced Reason
)

// KindNames holds the name of each kind in a log.
var KindNames = [...]string{
	"send",
	"hop",
	"broadcast",
	"queue",
	"retry",
	"collide",
	"corrupt",
	"lose",
	"deliver",
	"drop",
	"done",
	"crash",
	"recover",
	"drain",
	"neighbours",
	"note",
}

// Event is one thing that happened. It and all that it points to are valid only during the call.
type Event struct {
	Kind     Kind
	Time     scheduler.Time
	Message  *Message
	From, To topology.NodeID
	// Rule and Header are set for a router's decision. The header is as the node received it.
	Rule   *routing.Rule
	Header *routing.Wire
	Reason string
	// Note is what a protocol has traced of a hop.
	Note  string
	Links []topology.NodeID
	// Fences are those that end at From after a repair. Unlike the rest, they never change.
	Fences geom.Star
}

// Observers watch a run and never change it.
type Observers struct {
	// Ended is called exactly once for each message.
	Ended func(*Message)
	// Trace, unless nil, gets the events of the logged messages and of the network.
	Trace func(*Event)
}

// Totals are a run's running counts.
type Totals struct {
	Sent, Hops, Retries, Collisions, Events uint64
	// ControlFrames counts the frames that carry no message.
	ControlFrames uint64
	// FirstSentAt is when the first message started.
	FirstSentAt scheduler.Time
	// FormedAt is the time of the last step by which a node joined the network.
	FormedAt                              scheduler.Time
	Crashes, Drained, Down, Repairs       int
	FirstDrained                          topology.NodeID
	FirstDrainedAt, LastCrashForGood, Now scheduler.Time
}

// Activity is what one node has done.
type Activity struct {
	// Forwarded counts the frames with a message that it handed to its radio, and ControlFrames those with none.
	Forwarded, ControlFrames uint32
	// Lost counts the messages that ended there without arriving.
	Lost uint32
}
