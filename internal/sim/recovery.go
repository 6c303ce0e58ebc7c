package sim

import (
	"slices"

	"thetanet/internal/base/outcome"
	"thetanet/internal/scheduler"
	"thetanet/internal/topology"
)

// Recovery is how routing has recovered from the failures so far. It is measured from the messages alone, so that it
// means the same for every algorithm. A message is affected if it is sent to a node that is down, or if routing loses
// it before the network has reached a steady state again.
type Recovery struct {
	// Longest is the longest time from a failure to the last message that was affected before the next failure.
	Longest scheduler.Time
	// Lost counts the affected messages that did not arrive.
	Lost uint64
	// DestinationDown counts the messages that were lost when no node was up to take them.
	DestinationDown uint64
	// IsObserved is set if there has been a failure, and the network has recovered from the last one.
	IsObserved bool
}

// recovery owns the measurement of Recovery.
type recovery struct {
	setup *Setup
	clock *scheduler.Scheduler
	isUp  func(topology.NodeID) bool

	figures Recovery
	// last is nil until the first failure.
	last *sinceFailure
}

// sinceFailure is what has happened since the last failure.
type sinceFailure struct {
	failedAt scheduler.Time
	// affectedAt is the time of the last affected message, and longestGap the longest time between two.
	affectedAt, longestGap scheduler.Time
	hasAffected            bool
	// unaffected counts the messages that have ended since the last affected one.
	unaffected int
}

func (r *recovery) noteFailure() {
	r.last = &sinceFailure{failedAt: max(r.clock.Now(), r.setup.Scenario.TrafficStart())}
}

func (r *recovery) noteAffected() {
	now, last := r.clock.Now(), r.last
	if last.hasAffected {
		last.longestGap = max(last.longestGap, now-last.affectedAt)
	}
	last.affectedAt, last.hasAffected = now, true
	last.unaffected = 0
	r.figures.Longest = max(r.figures.Longest, now-last.failedAt)
}

// noteDeadReceiver takes a message whose frame got no ACK because its receiver was down.
func (r *recovery) noteDeadReceiver(m *Message) {
	if !r.isUndeliverable(m) {
		m.metDeadNode = true
		r.noteAffected()
	}
}

// unrelatedToRoutes are the outcomes that say nothing of the routes.
var unrelatedToRoutes = []string{
	outcome.Delivered, outcome.NoAck, outcome.ChannelBusy, outcome.QueueFull, outcome.NotReceived,
	outcome.NodeDown, outcome.SourceDown, outcome.Unfinished, outcome.Interrupted,
}

// unrelatedToDestination are the outcomes that a destination cannot cause by being down.
var unrelatedToDestination = []string{outcome.Delivered, outcome.SourceDown, outcome.Unfinished, outcome.Interrupted}

// noteEnd takes each message that ends.
func (r *recovery) noteEnd(m *Message) {
	if r.last == nil {
		return
	}
	// A stateless router that met no changed link would have lost the message anyway.
	isOwnLoss := m.byAlgorithm && r.setup.stack.isStateless
	switch isMisrouted := !slices.Contains(unrelatedToRoutes, m.Outcome) && !isOwnLoss; {
	case r.isUndeliverable(m):
		if m.Connected && !slices.Contains(unrelatedToDestination, m.Outcome) {
			r.figures.DestinationDown++
		}
	case isMisrouted && !r.isSteady():
		r.figures.Lost++
		r.noteAffected()
	case m.metDeadNode && m.Outcome != outcome.Delivered:
		r.figures.Lost++
	case !m.metDeadNode && (m.Outcome == outcome.Delivered || isOwnLoss):
		r.last.unaffected++
	}
}

// isSteady requires enough unaffected messages in a row for two from each sender that has a timer of its own.
func (r *recovery) isSteady() bool {
	const atLeast, forEachSender = 200, 2
	return r.last.unaffected >= max(atLeast, forEachSender*r.setup.streams)
}

// isUndeliverable reports whether no recovery could help a message: its ends were never connected, or
// no node is up to take it.
func (r *recovery) isUndeliverable(m *Message) bool {
	if !m.Connected && m.Outcome != outcome.Delivered {
		return true
	}
	return !r.isUp(m.Destination) && (!r.setup.Router.Config.ToSinks || !slices.ContainsFunc(r.setup.sinks, r.isUp))
}

func (r *recovery) report(lastSentAt scheduler.Time) Recovery {
	figures := r.figures
	// Losses that have resumed after a gap may do so again, so the traffic must outlast such gaps.
	figures.IsObserved = r.last != nil && r.isSteady() && lastSentAt-r.last.affectedAt > 2*r.last.longestGap
	return figures
}
