package phy

import (
	"slices"

	"thetanet/internal/scheduler"
)

// Usage is the time that one radio has spent in each state, and its cost.
type Usage struct {
	Sending, Receiving, Listening, Sleeping, Off scheduler.Time
	// Joules is all that the node has used. Readings and SelfDischarge are the parts that its radio did not.
	Joules, Readings, SelfDischarge float64
}

// Watts is the power that a radio draws in each state.
type Watts struct{ Sending, Receiving, Listening, Sleeping float64 }

func (w Watts) peak() float64 { return max(w.Sending, w.Receiving, w.Listening, w.Sleeping) }

func (w Watts) joules(u Usage) float64 {
	return (float64(w.Sending*float64(u.Sending)) + float64(w.Receiving*float64(u.Receiving)) +
		float64(w.Listening*float64(u.Listening)) + float64(w.Sleeping*float64(u.Sleeping))) / 1e9
}

// Watts returns the power that a radio draws in each state.
func (p *PHY) Watts(id ID) Watts { return p.hardware(id).Watts }

// Usage counts a radio as receiving while it is locked on to any frame, and as
// listening for the rest of its time awake, turnarounds included.
func (p *PHY) Usage(id ID) Usage {
	now := p.clock.Now()
	u := Usage{Receiving: p.receivers[id].receiving - p.receptionLeft(id)}
	lastOn := now
	if t := p.transceivers[id]; t != nil {
		u.Sending, u.Off = t.sending, t.offBefore
		if t.signal.onAir() {
			u.Sending -= t.signal.end - now
		}
		if t.off {
			lastOn = t.offSince
			u.Off += now - lastOn
		}
	}
	awake := now - u.Off
	if p.sleeps(id) {
		awake = p.timeAwake(id, lastOn)
	}
	u.Listening = awake - u.Sending - u.Receiving
	u.Sleeping = now - u.Off - awake
	u.Joules = p.hardware(id).Watts.joules(u)
	if p.meters != nil {
		u.Readings, u.SelfDischarge = p.meters[id].readings, p.selfDischarged(id)
		u.Joules += u.Readings + u.SelfDischarge
	}
	return u
}

// meter is what a node needs for the energy that its radio does not use.
type meter struct {
	readings float64 // joules
	// nextCheck is the time of the battery's timer. One that fires at any other time has been replaced.
	nextCheck  scheduler.Time
	depletedAt scheduler.Time
}

func newMeters(all []*Hardware, radios int) []meter {
	if !slices.ContainsFunc(all, func(h *Hardware) bool { return h.Reading > 0 || h.SelfDischarge > 0 }) {
		return nil
	}
	return slices.Repeat([]meter{{nextCheck: Never, depletedAt: Never}}, radios)
}

// selfDischarged is the joules that a battery has lost by itself, whether its radio was on or off.
func (p *PHY) selfDischarged(id ID) float64 {
	if !p.hasBattery(id) {
		return 0
	}
	until := min(p.clock.Now(), p.meters[id].depletedAt)
	return float64(p.hardware(id).SelfDischarge * until.Seconds())
}

// TakeReading charges a node for one reading, unless it is off. A battery that cannot pay gives what it has left.
func (p *PHY) TakeReading(id ID) {
	if p.meters == nil || p.hardware(id).Reading == 0 || p.IsOff(id) {
		return
	}
	hardware, m := p.hardware(id), &p.meters[id]
	if !p.hasBattery(id) {
		m.readings += hardware.Reading
		return
	}
	left := max(0, hardware.Battery-p.Usage(id).Joules)
	m.readings += min(left, hardware.Reading)
	left -= hardware.Reading
	if hardware.isEmptyWith(left) {
		p.deplete(id)
		return
	}
	// Halving the wait spares the next readings from each setting a timer.
	if p.whenCouldSpend(left, hardware.peakWatts()) < m.nextCheck {
		p.checkBatteryAt(id, p.whenCouldSpend(left/2, hardware.peakWatts()))
	}
}
