package sim

import (
	"slices"

	"thetanet/internal/base/outcome"
	"thetanet/internal/scheduler"
	"thetanet/internal/topology"
)

// Recovery is judged by the messages alone, so that it means the same for every algorithm. A message is troubled
// if it is sent to a node that is down, or if routing loses it soon after other trouble.

// Recovery is how routing has got over the failures so far.
type Recovery struct {
	// Longest is from a failure to the last message that was troubled before the next.
	Longest scheduler.Time
	// Lost counts the troubled messages that did not arrive.
	Lost uint64
	// DestinationDown counts the messages that were lost when no node was up to take them.
	DestinationDown uint64
	// IsSettled is set if there has been a failure, and the last one is over.
	IsSettled bool
}

type recovery struct {
	longest, failedAt     scheduler.Time
	lost, destinationDown uint64
	hasBegun              bool
	// troubledAt is the time of the last trouble, and longestLull the longest time between two since the failure.
	troubledAt, longestLull scheduler.Time
	hasTrouble              bool
	// untroubled counts the messages that have ended since.
	untroubled int
}

func (r *recovery) begin(now scheduler.Time) {
	*r = recovery{longest: r.longest, lost: r.lost, destinationDown: r.destinationDown, failedAt: now, hasBegun: true}
}

func (r *recovery) trouble(now scheduler.Time) {
	if r.hasTrouble {
		r.longestLull = max(r.longestLull, now-r.troubledAt)
	}
	r.longest, r.untroubled = max(r.longest, now-r.failedAt), 0
	r.troubledAt, r.hasTrouble = now, true
}

// Recovery gives the figures so far.
func (s *Sim) Recovery() Recovery {
	r := &s.recovery
	// Trouble that has come back after a lull may do so again.
	outlastsLulls := s.traffic.lastLaunch-r.troubledAt > 2*r.longestLull
	return Recovery{Longest: r.longest, Lost: r.lost, DestinationDown: r.destinationDown, IsSettled: s.isCalm() && outlastsLulls}
}

// noteDeadEnd is for a frame that a node could not answer, as it was down.
func (s *Sim) noteDeadEnd(m *Message) {
	if !s.isHopeless(m) {
		m.metDeadNode = true
		s.recovery.trouble(s.clock.Now())
	}
}

// notRoutings are the outcomes that say nothing of the routes.
var notRoutings = []string{
	outcome.Delivered, outcome.NoAck, outcome.ChannelBusy, outcome.QueueFull, outcome.NotReceived,
	outcome.NodeDown, outcome.SourceDown, outcome.Unfinished, outcome.Interrupted,
}

// notDestinations are the outcomes that a destination which is down has no part in.
var notDestinations = []string{outcome.Delivered, outcome.SourceDown, outcome.Unfinished, outcome.Interrupted}

// watchRecovery takes each message that ends after a failure.
func (s *Sim) watchRecovery(m *Message) {
	r := &s.recovery
	// A router that met no changed link would have lost the message anyway.
	isOwnLoss := m.byRouter && !s.Router.IsProtocol()
	switch isMisrouted := !slices.Contains(notRoutings, m.Outcome) && !isOwnLoss; {
	case s.isHopeless(m):
		if m.Connected && !slices.Contains(notDestinations, m.Outcome) {
			r.destinationDown++
		}
	case isMisrouted && !s.isCalm():
		r.lost++
		r.trouble(s.clock.Now())
	case m.metDeadNode && m.Outcome != outcome.Delivered:
		r.lost++
	case !m.metDeadNode && (m.Outcome == outcome.Delivered || isOwnLoss):
		r.untroubled++
	}
}

// isCalm leaves room for two messages from each sender that keeps a schedule of its own.
func (s *Sim) isCalm() bool {
	const least, forEachSender = 200, 2
	return s.recovery.untroubled >= max(least, forEachSender*s.pairs.streams)
}

// isHopeless reports whether no recovery could help a message: its ends were never connected, or none is up to take it.
func (s *Sim) isHopeless(m *Message) bool {
	isUp := func(id topology.NodeID) bool { return !s.states[id].isDown() }
	if !m.Connected && m.Outcome != outcome.Delivered {
		return true
	}
	return !isUp(m.Destination) && (!s.Router.Config.ToSinks || !slices.ContainsFunc(s.sinks, isUp))
}
