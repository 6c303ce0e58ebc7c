package phy

import "thetanet/internal/radio/propagation"

// Most radios in reach of a signal need next to nothing done. Each pass here does that for the links from some index
// on, and gives the index of the first radio that needs more, or else the number of links. A run's time goes on these
// loops. They are quick because they call nothing, and are not inlined into code that does.

// raisePower adds a faint signal, up to a radio that is decoding.
//
//go:noinline
func (p *PHY) raisePower(links []propagation.Link, from int) int {
	power, attention := p.power, p.attention[:len(p.power)]
	for i := uint(from); i < uint(len(links)); i++ {
		to, strength := uint32(links[i].To), links[i].Strength
		if attention[to]&decoding != 0 {
			return int(i)
		}
		power[to] += propagation.Power(strength)
	}
	return len(links)
}

// lowerPower takes a signal away, up to a radio that is attentive.
//
//go:noinline
func (p *PHY) lowerPower(links []propagation.Link, from int) int {
	power, attention := p.power, p.attention[:len(p.power)]
	for i := uint(from); i < uint(len(links)); i++ {
		to, strength := uint32(links[i].To), links[i].Strength
		if attention[to] != 0 {
			return int(i)
		}
		power[to] -= propagation.Power(strength)
	}
	return len(links)
}

// passBystanders is arrive for the radios that never sleep and only overhear.
func (p *PHY) passBystanders(links []propagation.Link, from int, t *span) int {
	power, attention, receivers := p.power, p.attention[:len(p.power)], p.receivers[:len(p.power)]
	lockRatio, start, length := p.lockRatio, t.start, t.end-t.start
	for i := uint(from); i < uint(len(links)); i++ {
		to, strength := uint32(links[i].To), links[i].Strength
		if attention[to]&(decoding|addressed) != 0 {
			return int(i)
		}
		others := power[to]
		power[to] = others + propagation.Power(strength)
		// Whether it locks on cannot be predicted. In this shape the choices compile to no branch.
		lockedFor := length
		if !isLoudEnough(strength, others, lockRatio) {
			lockedFor = 0
		}
		r := &receivers[to]
		busyUntil := r.busyUntil
		if busyUntil > start {
			lockedFor = 0
		}
		if lockedFor != 0 {
			busyUntil = start + lockedFor
		}
		r.busyUntil, r.receiving = busyUntil, r.receiving+lockedFor
	}
	return len(links)
}

// passSleepers is arrive for the radios that surely have no spell and no check during the signal.
//
//go:noinline
func (p *PHY) passSleepers(links []propagation.Link, from int, t *span) int {
	sleepers, angles := p.sleepers, p.checkAngles[:len(p.sleepers)]
	start, first, width := t.start, t.firstAngle, t.angleWidth
	i := uint(from)
	for ; i < uint(len(links)); i++ {
		to := uint32(links[i].To)
		if sleepers[to].until >= start || angles[to]-first <= width {
			break
		}
	}
	if !p.sparesSleepers {
		addPower(p.power, links[from:i])
	}
	return int(i)
}

func addPower(power []propagation.Power, links []propagation.Link) {
	for _, link := range links {
		power[link.To] += propagation.Power(link.Strength)
	}
}
