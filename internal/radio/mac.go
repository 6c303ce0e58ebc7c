package radio

import "thetanet/internal/scheduler"

// step is what a sender is doing with the first frame of its queue.
type step uint8

const (
	idle       step = iota
	pausing         // before a resend, or until its receiver wakes
	backingOff      // and then assessing the channel
	turning         // from receiving to sending
	sending
	awaitingAck
)

// sender is the state of unslotted CSMA/CA. A frame gets some rounds (one, and
// its resends); a round, some attempts (one, and its retries); and an attempt,
// some backoffs before it goes on the air.
type sender struct {
	queue  queue
	queued int
	step   step
	due    scheduler.Time // when the step ends
	// readyAt is when the radio's last exchange, and the spacing after it, are over.
	readyAt     scheduler.Time
	ackDeadline scheduler.Time
	mishap      mishap // of this attempt
	aired       bool   // an earlier attempt went on the air
	sequence    uint8

	backoffs, retries, resends int
}

// enter starts a step that ends at a given time.
func (n *network) enter(s *station, next step, due scheduler.Time) {
	s.step, s.due = next, due
	n.clock.At(due, n.macTimer, uint32(s.id))
	if next != pausing {
		n.keepAwake(s.id, due)
	}
}

func (n *network) onMACTimer(id uint32) {
	s := n.stations[id]
	if s.due != n.clock.Now() {
		return // the timer was set before a crash
	}
	switch s.step {
	case pausing:
		n.backOff(s)
	case backingOff:
		n.assessChannel(s)
	case turning:
		n.transmit(s)
	case sending:
		n.endTransmission(s)
	case awaitingAck:
		n.missAck(s)
	case idle:
	}
}

func (n *network) beginFrame(s *station) {
	s.sequence++
	s.backoffs, s.retries, s.resends, s.aired = 0, 0, 0, false
	clear(s.train.reached)
	n.contend(s, 0)
}

// contend competes for the channel after a pause.
func (n *network) contend(s *station, pause scheduler.Time) {
	now := n.clock.Now()
	start := now + pause
	if n.settings.LowPowerListening {
		start = n.planTrain(s, start)
	}
	if start > now {
		n.enter(s, pausing, start)
	} else {
		n.backOff(s)
	}
}

func (n *network) backOff(s *station) {
	exponent := n.settings.MinBackoffExponent
	if !n.settings.LowPowerListening { // which spreads its senders by pauses instead
		exponent = min(exponent+s.backoffs, n.settings.MaxBackoffExponent)
	}
	delay := scheduler.Time(s.stream.Below(1<<exponent)) * backoffPeriod
	n.ears[s.id].attention |= assessing
	n.enter(s, backingOff, max(n.clock.Now(), s.readyAt)+delay+n.ccaWindow)
}

func (n *network) assessChannel(s *station) {
	n.ears[s.id].attention &^= assessing
	switch {
	case s.readyAt > n.clock.Now()-n.ccaWindow: // its own ACK got in the way
		n.contend(s, 0)
	case !n.channelBusy(s):
		s.mishap, s.train.copies = mishap{}, 0
		n.turnToSend(s)
	case s.backoffs < n.settings.MaxBackoffs:
		s.backoffs++
		n.contend(s, 0)
	default:
		if p := s.queue.first(); !n.resend(s) {
			n.retire(s)
			n.depot.finish(p, ChannelBusy)
		}
	}
}

func (n *network) turnToSend(s *station) {
	n.deafen(s)
	n.enter(s, turning, n.clock.Now()+turnaround)
}

func (n *network) asksForAck(p *parcel) bool { return n.settings.Acks && p.To != Broadcast }

func (n *network) transmit(s *station) {
	p, now := s.queue.first(), n.clock.Now()
	length := airtime(n.addresses.frameBytes(&p.Frame))
	again := s.aired && s.train.copies == 0
	s.aired = true
	if n.settings.LowPowerListening {
		n.countCopy(s, length)
	}
	if !n.startSignal(s, p.To, length) && p.To != Broadcast {
		if missed := n.whyMissed(s, p.To); missed.happened {
			s.mishap = missed
		}
	}
	n.enter(s, sending, now+length)
	if n.capture != nil {
		var control uint16
		if n.asksForAck(p) {
			control |= controlAckRequest
		}
		if s.train.morePending {
			control |= controlFramePending
		}
		n.capture.data(now, &p.Frame, s.sequence, control)
	}
	if again {
		n.listener.Noted(&p.Frame, Retried)
	}
}

func (n *network) endTransmission(s *station) {
	p, now := s.queue.first(), n.clock.Now()
	// A broadcast always has hearers too far away to decode it; that is no incident.
	if lost := n.endSignal(s, true); lost.happened && (p.To != Broadcast || lost.incident == Collided) {
		s.mishap = lost
	}
	answered := false
	if p.To != Broadcast && len(n.decoded) > 0 {
		s.mishap, answered = mishap{}, n.asksForAck(p)
	}
	receivers, lost := n.firstTimeReceivers(s, p), s.mishap
	s.ackDeadline = now + ackWait
	over := false
	switch {
	case answered: // the ACK's end will move the sender on
		s.step, s.due = awaitingAck, never
		n.beginAnswer(n.stations[p.To], s)
	case n.asksForAck(p) || s.train.goesOn(s.ackDeadline):
		n.enter(s, awaitingAck, s.ackDeadline)
	default:
		over = true
		n.leaveSpacing(s)
		n.retire(s)
	}
	n.deliver(p, receivers)
	if over {
		n.note(p, lost)
		n.depot.finish(p, Sent)
	}
}

// missAck moves on from a transmission that nobody answered.
func (n *network) missAck(s *station) {
	p, lost := s.queue.first(), s.mishap
	if s.train.goesOn(s.ackDeadline) {
		n.sendNextCopy(s)
		return
	}
	over := false
	if s.retries < n.settings.Retries {
		s.backoffs = 0
		s.retries++
		n.contend(s, 0)
	} else if over = !n.resend(s); over {
		s.train.forget(p.To)
		n.retire(s)
	}
	n.note(p, lost)
	if over {
		n.depot.finish(p, NoAck)
	}
}

// resend starts another round if one is left. The pause is far longer than a
// backoff, so that senders who cannot hear each other come apart.
func (n *network) resend(s *station) bool {
	if s.resends == n.settings.Resends {
		return false
	}
	longest := n.settings.ResendPause << s.resends
	s.backoffs, s.retries = 0, 0
	s.resends++
	n.contend(s, longest-scheduler.Time(s.stream.Below(int64(longest)*3/4)))
	return true
}

// leaveSpacing keeps the next frame from following the first too closely.
func (n *network) leaveSpacing(s *station) {
	s.readyAt = max(s.readyAt, n.clock.Now()+spacingAfter(n.addresses.frameBytes(&s.queue.first().Frame)))
}

// retire takes the first frame from the queue, for the caller to finish, and starts the next.
func (n *network) retire(s *station) {
	s.queue.pop()
	s.step = idle
	if s.queued--; s.queued > 0 {
		n.beginFrame(s)
	}
}

func (n *network) note(p *parcel, lost mishap) {
	if lost.happened {
		n.listener.Noted(&p.Frame, lost.incident)
	}
}
