package mac

import (
	"thetanet/internal/radio/phy"
	"thetanet/internal/scheduler"
)

// meter adds up, for observers, the energy of one transmission of a control frame: the sender's, with its wait for
// an ACK or for the next copy, and that of each radio that it was for and that decoded it, with its ACK.
func (m *CSMA) meter(s *station, receptions []phy.Reception) {
	spend := func(watts float64, during scheduler.Time) { m.controlJoules += float64(watts * during.Seconds()) }
	airtime, sender := phy.Airtime(m.addressing.FrameBytes(&s.queue.First().Frame)), m.phy.Watts(s.id)
	spend(sender.Sending, airtime)
	switch {
	case s.header.AckRequest && len(receptions) > 0:
		spend(sender.Listening, phy.Turnaround)
		spend(sender.Receiving, phy.Airtime(ackBytes))
	case s.lowPower != nil:
		spend(sender.Listening, StrobeGap)
	case s.header.AckRequest:
		spend(sender.Listening, ackWait)
	}
	for _, reception := range receptions {
		receiver := m.phy.Watts(reception.Receiver)
		spend(receiver.Receiving, airtime)
		if s.header.AckRequest {
			spend(receiver.Sending, phy.Airtime(ackBytes))
		}
	}
}

// ControlJoules is what sending and receiving the control frames has taken so far.
func (m *CSMA) ControlJoules() float64 { return m.controlJoules }
