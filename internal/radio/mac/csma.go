package mac

import (
	"thetanet/internal/radio/frame"
	"thetanet/internal/radio/phy"
	"thetanet/internal/scheduler"
)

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
	queue frame.Queue
	due   scheduler.Time // when the step ends
	// readyAt is when the radio's last exchange, and the spacing after it, are over.
	readyAt     scheduler.Time
	ackDeadline scheduler.Time
	header      Header // of the last transmission
	queued      int32

	backoffs, retries, resends int16 // the first is the standard's NB

	step     step
	loss     phy.Loss // of this attempt
	aired    bool     // the frame has been on the air
	strobing bool     // this attempt has been on the air
}

// enter starts a step that ends at a given time.
func (m *CSMA) enter(s *station, next step, due scheduler.Time) {
	s.step, s.due = next, due
	m.clock.At(due, m.stepTimer, uint32(s.id))
	if next != pausing {
		m.phy.KeepAwake(s.id, due)
	}
}

func (m *CSMA) onStepTimer(id uint32) {
	s := m.stations[id]
	if s.due != m.clock.Now() {
		return // the timer was set before a crash
	}
	switch s.step {
	case pausing:
		m.backOff(s)
	case backingOff:
		m.assessChannel(s)
	case turning:
		m.transmit(s)
	case sending:
		m.endTransmission(s)
	case awaitingAck:
		m.missAck(s)
	case idle:
	}
}

func (m *CSMA) beginFrame(s *station) {
	s.sequence++
	s.backoffs, s.retries, s.resends = 0, 0, 0
	s.aired = false
	m.contend(s, 0)
}

// contend competes for the channel after a pause.
func (m *CSMA) contend(s *station, pause scheduler.Time) {
	now := m.clock.Now()
	start := now + pause
	if s.lowPower != nil {
		start = m.planStrobe(s, start)
	}
	if start > now {
		m.enter(s, pausing, start)
	} else {
		m.backOff(s)
	}
}

func (m *CSMA) backOff(s *station) {
	exponent := m.config.MinBE
	if s.lowPower == nil { // low-power listening spreads its senders by pauses instead
		exponent = min(exponent+int(s.backoffs), m.config.MaxBE)
	}
	delay := scheduler.Time(s.stream.Below(1<<exponent)) * backoffPeriod
	m.phy.PrepareCCA(s.id)
	m.enter(s, backingOff, max(m.clock.Now(), s.readyAt)+delay+m.ccaLength)
}

func (m *CSMA) assessChannel(s *station) {
	busy := m.phy.FinishCCA(s.id, m.ccaLength)
	switch {
	case s.readyAt > m.clock.Now()-m.ccaLength: // its own ACK got in the way
		m.contend(s, 0)
	case !busy:
		s.loss = phy.NoLoss
		s.strobing = false
		m.turnToSend(s)
	case int(s.backoffs) < m.config.MaxCSMABackoffs:
		s.backoffs++
		m.contend(s, 0)
	case int(s.resends) < m.config.Resends:
		m.resend(s)
	default:
		buffer := m.dequeue(s)
		m.pool.Finish(buffer, frame.ChannelBusy)
	}
}

func (m *CSMA) turnToSend(s *station) {
	m.phy.StopReceiving(s.id)
	m.enter(s, turning, m.clock.Now()+phy.Turnaround)
}

func (m *CSMA) transmit(s *station) {
	f, now := &s.queue.First().Frame, m.clock.Now()
	length := phy.Airtime(m.addressing.FrameBytes(f))
	isRetry := s.aired && !s.strobing
	s.header = Header{Sequence: s.sequence, AckRequest: m.config.Acks && f.To != frame.Broadcast}
	if s.lowPower != nil {
		m.beginCopy(s, length)
	}
	s.aired = true
	loss := m.phy.StartTransmission(s.id, f.To, length)
	if loss != phy.NoLoss {
		s.loss = loss
	}
	m.enter(s, sending, now+length)
	if m.config.Sniffer != nil {
		m.config.Sniffer.Data(now, f, s.header)
	}
	if isRetry {
		m.listener.Noted(f, frame.Retried)
	}
}

func (m *CSMA) endTransmission(s *station) {
	buffer := s.queue.First()
	receptions, loss := m.phy.EndTransmission(s.id)
	decoded := len(receptions) > 0
	s.recordLoss(loss, decoded)
	if buffer.IsControl {
		m.meter(s, receptions)
	}
	receptions = m.receiveData(&buffer.Frame, s.header, receptions)
	s.ackDeadline = m.clock.Now() + ackWait
	if s.header.AckRequest || s.strobeGoesOn() {
		m.awaitAck(s, s.header.AckRequest && decoded)
		m.deliver(buffer, receptions)
		return
	}
	loss = s.loss
	m.leaveSpacing(s)
	m.dequeue(s)
	m.deliver(buffer, receptions)
	m.report(buffer, loss)
	m.pool.Finish(buffer, frame.Sent)
}

// missAck moves on from a transmission that nobody answered.
func (m *CSMA) missAck(s *station) {
	buffer, loss := s.queue.First(), s.loss
	switch {
	case s.strobeGoesOn():
		m.sendNextCopy(s)
	case int(s.retries) < m.config.MaxFrameRetries:
		s.backoffs = 0
		s.retries++
		m.contend(s, 0)
		m.report(buffer, loss)
	case int(s.resends) < m.config.Resends:
		m.resend(s)
		m.report(buffer, loss)
	default:
		if s.lowPower != nil {
			s.lowPower.forgetPhase(buffer.To)
		}
		m.dequeue(s)
		m.report(buffer, loss)
		m.pool.Finish(buffer, frame.NoAck)
	}
}

// resend starts another round. The pause is far longer than a backoff, so that
// senders who cannot hear each other come apart.
func (m *CSMA) resend(s *station) {
	longest := m.config.ResendPause << s.resends
	pause := longest - scheduler.Time(s.stream.Below(int64(longest)*3/4))
	s.backoffs, s.retries = 0, 0
	s.resends++
	m.contend(s, pause)
}

// leaveSpacing keeps the next frame from following the first too closely.
func (m *CSMA) leaveSpacing(s *station) {
	spacing := interframeSpacing(m.addressing.FrameBytes(&s.queue.First().Frame))
	s.readyAt = max(s.readyAt, m.clock.Now()+spacing)
}

// dequeue takes the first frame from the queue, for the caller to finish, and starts the next.
func (m *CSMA) dequeue(s *station) *frame.Buffer {
	buffer := s.queue.Pop()
	s.queued--
	s.step = idle
	if s.queued > 0 {
		m.beginFrame(s)
	}
	return buffer
}

// recordLoss keeps for the observers what befell a transmission. Nothing that the sender does depends on it.
func (s *station) recordLoss(loss phy.Loss, decoded bool) {
	switch {
	case s.queue.First().To == frame.Broadcast:
		// Some radios are always too far away to decode a broadcast; that is no incident.
		if loss == phy.Collided {
			s.loss = loss
		}
	case decoded || loss != phy.NoLoss:
		s.loss = loss
	}
}

// report tells the observers of an attempt's loss.
func (m *CSMA) report(buffer *frame.Buffer, loss phy.Loss) {
	switch loss {
	case phy.Collided:
		m.listener.Noted(&buffer.Frame, frame.Collided)
	case phy.Corrupted:
		m.listener.Noted(&buffer.Frame, frame.Corrupted)
	case phy.NoLoss:
	}
}
