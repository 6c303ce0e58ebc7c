package radio

import (
	"slices"

	"thetanet/internal/scheduler"
)

// spareCopies is the number of copies that start after the receiver's check.
const spareCopies = 2

// train is the copies of a frame that make up one attempt under low-power
// listening. Without that it stays zero, and an attempt is one transmission.
type train struct {
	// aim is when the receiver will check the channel: never if that is
	// unknown, and 0 if it is awake.
	aim    scheduler.Time
	until  scheduler.Time // no further copy starts after this
	copies int
	// morePending is the frame pending bit, which asks the receiver to stay awake.
	morePending bool
	// inBurst says that the receiver has agreed to stay awake for the next frame.
	inBurst bool
	known   []ID     // the receivers whose checks the sender has learnt
	reached []uint64 // a bit for each hearer that has got this broadcast
}

// planTrain gives the time at which to start backing off, no earlier than asked.
func (n *network) planTrain(s *station, earliest scheduler.Time) scheduler.Time {
	t, to := &s.train, s.queue.first().To
	// What got in the way may be a whole train, or a hidden sender that aims at
	// the same check, so a failure costs a random number of intervals.
	if failures := s.backoffs + s.retries + s.resends; failures > 0 {
		earliest += scheduler.Time(s.stream.Below(int64(n.cycle.interval) * int64(1+failures)))
	}
	inBurst := t.inBurst
	t.inBurst = false
	switch known := slices.Contains(t.known, to); {
	case inBurst || known && !n.ears[to].sleeps:
		t.aim = 0
	case known:
		lead := n.longestAccess() + n.settings.PhaseGuard
		t.aim = n.cycle.nextCheck(&n.sleepers[to], max(earliest, s.readyAt)+lead)
		return t.aim - lead
	default:
		t.aim = never
	}
	return earliest
}

// longestAccess is the most time from starting to back off to sending in a clear channel.
func (n *network) longestAccess() scheduler.Time {
	return (1<<n.settings.MinBackoffExponent-1)*backoffPeriod + n.ccaWindow + turnaround
}

// countCopy notes a copy that starts now. The first fixes the train's length.
func (n *network) countCopy(s *station, length scheduler.Time) {
	t, p, next := &s.train, s.queue.first(), s.queue.second()
	t.morePending = n.asksForAck(p) && next != nil && next.To == p.To
	if t.copies++; t.copies > 1 {
		return
	}
	t.until = 0
	if t.aim != 0 {
		t.until = min(t.aim, n.clock.Now()+n.cycle.interval) + spareCopies*(length+copyGap)
	}
}

// goesOn reports whether another copy follows the wait for an ACK that ends at some time.
func (t *train) goesOn(ackDeadline scheduler.Time) bool { return ackDeadline+turnaround < t.until }

// sendNextCopy repeats a frame without assessing the channel, which the train has taken.
func (n *network) sendNextCopy(s *station) {
	if s.readyAt > n.clock.Now() { // it is acknowledging a frame that fitted in the gap
		n.enter(s, awaitingAck, s.readyAt)
		return
	}
	n.turnToSend(s)
}

// stayForAnswer keeps both ends awake for an ACK. The receiver stays on for the
// next copy, in case the ACK is lost, or for the next frame if one is pending.
func (n *network) stayForAnswer(receiver, sender *station) {
	now := n.clock.Now()
	ackEnd := now + turnaround + airtime(ackBytes)
	n.keepAwake(sender.id, ackEnd)
	n.keepAwake(receiver.id, now+copyGap)
	if sender.train.morePending {
		n.keepAwake(receiver.id, ackEnd+longSpacing+n.longestAccess())
	}
}

// learnFromAck tells a sender when its receiver is awake.
func (n *network) learnFromAck(s *station, receiver ID) {
	t := &s.train
	t.inBurst = t.morePending
	if n.settings.PhaseLock && !slices.Contains(t.known, receiver) {
		t.known = append(t.known, receiver)
	}
}

// forget drops what the sender knew of a receiver that no longer answers.
func (t *train) forget(receiver ID) {
	t.known = slices.DeleteFunc(t.known, func(id ID) bool { return id == receiver })
}

// newlyReached filters out, in place, the radios that had an earlier copy of a broadcast.
func (t *train) newlyReached(receivers []decoded) []decoded {
	return slices.DeleteFunc(receivers, func(r decoded) bool {
		word, bit := int(r.place/64), uint64(1)<<(r.place%64)
		for len(t.reached) <= word {
			t.reached = append(t.reached, 0)
		}
		had := t.reached[word]&bit != 0
		t.reached[word] |= bit
		return had
	})
}
