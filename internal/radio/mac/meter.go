package mac

import (
	"thetanet/internal/radio/phy"
	"thetanet/internal/scheduler"
)

// Exchange is the times of one transmission of a frame, and of what follows it.
type Exchange struct {
	Airtime scheduler.Time
	// Wait is how long the sender then listens, and Ack the airtime of the ACK that follows, or 0.
	Wait, Ack scheduler.Time
}

// MeterControl adds up, for observers, the energy of one transmission of a control frame: that of its sender,
// and that of each radio that it was addressed to and that decoded it.
func (c *Core) MeterControl(from ID, receptions []phy.Reception, e Exchange) {
	spend := func(watts float64, during scheduler.Time) { c.controlJoules += float64(watts * during.Seconds()) }
	sender := c.PHY.Watts(from)
	spend(sender.Sending, e.Airtime)
	spend(sender.Listening, e.Wait)
	spend(sender.Receiving, e.Ack)
	for _, reception := range receptions {
		receiver := c.PHY.Watts(reception.Receiver)
		spend(receiver.Receiving, e.Airtime)
		spend(receiver.Sending, e.Ack)
	}
}

// ControlJoules is the energy spent so far on sending and receiving control frames.
func (c *Core) ControlJoules() float64 { return c.controlJoules }
