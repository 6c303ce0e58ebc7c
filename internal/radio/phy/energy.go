package phy

import (
	"cmp"
	"math"
	"slices"

	"thetanet/internal/scheduler"
)

// Usage is the time that one radio has spent in each state, and its cost.
type Usage struct {
	Sending, Receiving, Listening, Sleeping, Off scheduler.Time
	Joules                                       float64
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
	return u
}

// WatchBatteries sets the function that is called for each radio whose battery is depleted.
// It sets one timer for all the batteries, since none can run out before it.
func (p *PHY) WatchBatteries(onEmpty func(id ID)) {
	var first *Hardware
	for _, h := range p.config.Hardware {
		if h.Battery > 0 && (first == nil || h.Battery/h.Watts.peak() < first.Battery/first.Watts.peak()) {
			first = h
		}
	}
	if first == nil {
		return
	}
	p.onEmpty = onEmpty
	p.batteryTimer = p.clock.Register(p.checkBattery)
	p.whenCouldSpend(first.Battery, first.Watts, p.clock.Register(p.checkAllBatteries), 0)
}

// checkAllBatteries goes in order of key, which thus decides the order of the batteries that run out at one instant.
func (p *PHY) checkAllBatteries(uint32) {
	type keyed struct {
		key uint64
		id  ID
	}
	batteries := make([]keyed, 0, len(p.receivers))
	for id := range ID(len(p.receivers)) {
		if !p.config.Mains(id) && p.hardware(id).Battery > 0 {
			batteries = append(batteries, keyed{p.config.Key(id), id})
		}
	}
	slices.SortFunc(batteries, func(a, b keyed) int { return cmp.Compare(a.key, b.key) })
	for _, battery := range batteries {
		p.checkBattery(uint32(battery.id))
	}
}

// checkBattery stops a radio whose battery is empty, or else looks again at the
// earliest time when it could be. So frames never have to move a battery's timer.
func (p *PHY) checkBattery(subject uint32) {
	id := ID(subject)
	hardware := p.hardware(id)
	// A sum of products can fall a few bits short of the battery that it has spent.
	const rounding = 1e-15
	left := hardware.Battery - p.Usage(id).Joules
	switch {
	case left <= hardware.Battery*rounding:
		p.SwitchOff(id)
		p.transceivers[id].depleted = true
		p.onEmpty(id)
	case p.IsOff(id):
		p.transceivers[id].unwatched = true
	default:
		p.whenCouldSpend(left, hardware.Watts, p.batteryTimer, subject)
	}
}

// whenCouldSpend sets a timer for when a radio at its peak draw would have spent
// some joules. It waits at least a symbol, which is how late a death can be.
func (p *PHY) whenCouldSpend(joules float64, watts Watts, timer scheduler.Kind, subject uint32) {
	nanoseconds := math.Ceil(joules / watts.peak() * 1e9)
	if nanoseconds < float64(Never-p.clock.Now())/2 {
		p.clock.After(max(scheduler.Time(nanoseconds), p.Symbol), timer, subject)
	}
}
