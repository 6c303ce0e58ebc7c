package sim

import (
	"slices"

	"thetanet/internal/outcome"
	"thetanet/internal/scheduler"
	"thetanet/internal/topology"
)

// Recovery is judged by the messages alone, so that it means the same for every algorithm. A message is troubled
// if it is sent to a node that is down, or if routing loses it. A failure is over once enough in a row are not.

// Recovery is how routing has got over the failures so far.
type Recovery struct {
	// Longest is from a failure to the last message that was troubled before it was over, or before the next.
	Longest scheduler.Time
	// Lost counts the troubled messages that did not arrive.
	Lost uint64
	// IsSettled is set if the last failure is over.
	IsSettled bool
}

type recovery struct {
	longest, failedAt scheduler.Time
	lost              uint64
	isOpen            bool
	// untroubled counts the messages that have ended since the last that was troubled.
	untroubled int
}

func (r *recovery) begin(now scheduler.Time) { r.isOpen, r.failedAt, r.untroubled = true, now, 0 }

func (r *recovery) trouble(now scheduler.Time) {
	r.longest, r.untroubled = max(r.longest, now-r.failedAt), 0
}

// Recovery gives the figures so far.
func (s *Sim) Recovery() Recovery {
	return Recovery{Longest: s.recovery.longest, Lost: s.recovery.lost, IsSettled: !s.recovery.isOpen}
}

// noteDeadEnd is for a frame that a node could not answer, as it was down.
func (s *Sim) noteDeadEnd(m *Message) {
	if s.recovery.isOpen && !s.isHopeless(m) {
		m.metDeadNode = true
		s.recovery.trouble(s.clock.Now())
	}
}

// notRoutings are the outcomes that say nothing of the routes.
var notRoutings = []string{
	outcome.Delivered, outcome.NoAck, outcome.ChannelBusy, outcome.QueueFull, outcome.NotReceived,
	outcome.NodeDown, outcome.SourceDown, outcome.Unfinished, outcome.Interrupted,
}

// watchRecovery takes each message that ends while a failure is not over.
func (s *Sim) watchRecovery(m *Message) {
	r := &s.recovery
	switch isMisrouted := !slices.Contains(notRoutings, m.Outcome); {
	case s.isHopeless(m):
	case isMisrouted:
		r.lost++
		r.trouble(s.clock.Now())
	case m.metDeadNode && m.Outcome != outcome.Delivered:
		r.lost++
	case !m.metDeadNode && m.Outcome == outcome.Delivered:
		r.untroubled++
		r.isOpen = r.untroubled < s.untroubledToSettle()
	}
}

// untroubledToSettle has room for two messages from each sender that keeps a schedule of its own.
func (s *Sim) untroubledToSettle() int {
	const least, forEachSender = 200, 2
	return max(least, forEachSender*s.pairs.streams)
}

// isHopeless reports whether no recovery could help a message: its ends were never connected, or none is up to take it.
func (s *Sim) isHopeless(m *Message) bool {
	isUp := func(id topology.NodeID) bool { return !s.states[id].isDown() }
	if !m.Connected && m.Outcome != outcome.Delivered {
		return true
	}
	return !isUp(m.Destination) && (!s.Router.Config.ToSinks || !slices.ContainsFunc(s.sinks, isUp))
}
