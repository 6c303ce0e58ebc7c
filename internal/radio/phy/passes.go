package phy

import "thetanet/internal/radio/propagation"

// Most radios in reach of a signal need next to nothing done, and a run's time goes on these loops over them.
// They are fast because they call nothing for each radio.

// passBystanders is arrive for the leading links whose radios never sleep and only overhear. It counts them.
func (p *PHY) passBystanders(links []propagation.Link, s *signal) int {
	power := p.power
	flags, receivers := p.flags[:len(power)], p.receivers[:len(power)]
	lockRatio := p.lockRatio
	start, length := s.start, s.end-s.start
	for i, link := range links {
		to := uint32(link.To)
		if flags[to]&(decoding|addressed) != 0 {
			return i
		}
		others := power[to]
		power[to] = others + propagation.Power(link.Strength)
		// Whether it locks on cannot be predicted. In this shape the choices compile to no branch.
		lockedFor := length
		if !isLoudEnough(link.Strength, others, lockRatio) {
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
		r.busyUntil = busyUntil
		r.receiving += lockedFor
	}
	return len(links)
}

// passSleepers is arrive for the leading links whose radios sleep through a signal. It counts them.
func (p *PHY) passSleepers(links []propagation.Link, s *signal) int {
	asleep := p.schedule.CountAsleep(links, p.awake, s.start, s.end)
	if !p.skipsSleepers {
		addPower(p.power, links[:asleep])
	}
	return asleep
}

func addPower(power []propagation.Power, links []propagation.Link) {
	for _, link := range links {
		power[link.To] += propagation.Power(link.Strength)
	}
}
