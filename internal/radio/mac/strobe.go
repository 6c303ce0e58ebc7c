package mac

import (
	"slices"

	"thetanet/internal/base/random"
	"thetanet/internal/radio/phy"
	"thetanet/internal/scheduler"
)

const (
	// spareCopies is the number of copies that start after the receiver's check.
	spareCopies = 2
	// alwaysAwake is the phase of a radio that never sleeps.
	alwaysAwake scheduler.Time = -1
)

// lowPower is a station's state under low-power listening, where an attempt is a strobe: copies of the frame,
// one after another, until the receiver wakes.
type lowPower struct {
	// aim is when the receiver will check the channel: Never if that is unknown, and 0 if it is awake.
	aim   scheduler.Time
	until scheduler.Time // no further copy starts after this
	// inBurst says that the receiver has agreed to stay awake for the next frame.
	inBurst    bool
	phases     []learntPhase
	broadcasts broadcastHistory
}

// learntPhase is what a neighbour's ACK said of its checks.
type learntPhase struct {
	neighbour ID
	phase     scheduler.Time
}

func (m *CSMA) startDutyCycle() {
	m.cycle = phy.DutyCycle{Interval: m.config.WakeInterval, Check: m.config.CheckTime, Linger: StrobeGap}
	m.ccaLength = m.cycle.Check // a shorter one could fall between two copies of a frame
	m.phy.SetDutyCycle(m.cycle)
	phases := random.New(m.config.Seed, "wake phase")
	for id := range ID(len(m.stations)) {
		if !m.config.Mains(id) {
			stream := phases.For(m.config.Key(id))
			m.phy.Sleep(id, scheduler.Time(stream.Below(int64(m.cycle.Interval))))
		}
	}
}

// planStrobe gives the time at which to start backing off, no earlier than asked.
func (m *CSMA) planStrobe(s *station, earliest scheduler.Time) scheduler.Time {
	l := s.lowPower
	// What got in the way may be a whole strobe, or a hidden sender that aims at
	// the same check, so a failure costs a random number of intervals.
	if failures := s.backoffs + s.retries + s.resends; failures > 0 {
		earliest += scheduler.Time(s.stream.Below(int64(m.cycle.Interval) * int64(1+failures)))
	}
	inBurst := l.inBurst
	l.inBurst = false
	switch phase, known := l.phaseOf(s.queue.First().To); {
	case inBurst || phase == alwaysAwake:
		l.aim = 0
	case known:
		lead := m.longestAccess() + m.config.PhaseGuard
		l.aim = m.cycle.NextCheck(phase, max(earliest, s.readyAt)+lead)
		return l.aim - lead
	default:
		l.aim = phy.Never
	}
	return earliest
}

// longestAccess is the most time from starting to back off to sending in a clear channel.
func (m *CSMA) longestAccess() scheduler.Time {
	return (1<<m.config.MinBE-1)*backoffPeriod + m.ccaLength + phy.Turnaround
}

// longestStrobe bounds the time between any two copies of a strobe, even if an ACK holds up the last.
func (m *CSMA) longestStrobe() scheduler.Time {
	return m.cycle.Interval + (spareCopies+2)*(phy.Airtime(phy.MaxFrameBytes)+StrobeGap)
}

// beginCopy prepares a copy that starts now. The first fixes the strobe's length.
func (m *CSMA) beginCopy(s *station, length scheduler.Time) {
	l, next := s.lowPower, s.queue.Second()
	s.header.FramePending = s.header.AckRequest && next != nil && next.To == s.queue.First().To
	if s.strobing {
		return
	}
	s.strobing = true
	l.until = 0
	if l.aim != 0 {
		l.until = min(l.aim, m.clock.Now()+m.cycle.Interval) + spareCopies*(length+StrobeGap)
	}
}

// strobeGoesOn reports whether another copy follows the wait for an ACK.
func (s *station) strobeGoesOn() bool {
	return s.lowPower != nil && s.ackDeadline+phy.Turnaround < s.lowPower.until
}

// sendNextCopy repeats a frame without assessing the channel, which the strobe has taken.
func (m *CSMA) sendNextCopy(s *station) {
	if s.readyAt > m.clock.Now() { // it is acknowledging a frame that fitted in the gap
		m.enter(s, awaitingAck, s.readyAt)
		return
	}
	m.turnToSend(s)
}

// stayAwakeAfter keeps a receiver on for the next copy, in case its ACK is lost, or for a frame that is pending.
func (m *CSMA) stayAwakeAfter(s *station, header Header) {
	now := m.clock.Now()
	m.phy.KeepAwake(s.id, now+StrobeGap)
	if header.FramePending {
		m.phy.KeepAwake(s.id, ackEnd(now)+lifs+m.longestAccess())
	}
}

// ownPhase is what a radio's ACKs say of its checks.
func (m *CSMA) ownPhase(s *station) scheduler.Time {
	if phase, sleeps := m.phy.Phase(s.id); sleeps {
		return phase
	}
	return alwaysAwake
}

// learnFromAck tells a sender when the receiver of its frame is awake.
func (m *CSMA) learnFromAck(s *station, received ack) {
	l, neighbour := s.lowPower, s.queue.First().To
	l.inBurst = s.header.FramePending
	if _, known := l.phaseOf(neighbour); m.config.PhaseLock && !known {
		l.phases = append(l.phases, learntPhase{neighbour, received.phase})
	}
}

func (l *lowPower) phaseOf(neighbour ID) (phase scheduler.Time, known bool) {
	for _, learnt := range l.phases {
		if learnt.neighbour == neighbour {
			return learnt.phase, true
		}
	}
	return 0, false
}

// forgetPhase drops what the sender knew of a neighbour that no longer answers.
func (l *lowPower) forgetPhase(neighbour ID) {
	l.phases = slices.DeleteFunc(l.phases, func(learnt learntPhase) bool { return learnt.neighbour == neighbour })
}
