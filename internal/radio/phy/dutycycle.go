package phy

import (
	"math"
	"slices"

	"thetanet/internal/radio/propagation"
	"thetanet/internal/scheduler"
)

// DutyCycle is the rhythm in which sleeping radios check the channel. A check
// that finds nothing is no event: its time is worked out when someone asks.
type DutyCycle struct {
	Interval, Check scheduler.Time
	// Linger is how long a radio stays awake after a frame that it noticed but did not get.
	Linger scheduler.Time
}

// sleeper is a radio that is awake in its checks, and in spells between them. One that never sleeps is in a spell for ever.
type sleeper struct {
	phase scheduler.Time // of its checks, within the interval
	// from and until bound the latest spell, which may start at a check still to come.
	from, until scheduler.Time
	// extra is the time awake outside checks in earlier spells, less the checks missed while off.
	extra scheduler.Time
}

// SetDutyCycle comes before the run starts, and before any call of Sleep.
func (p *PHY) SetDutyCycle(cycle DutyCycle) {
	p.cycle = cycle
	p.sleepers = slices.Repeat([]sleeper{{until: Never}}, len(p.receivers))
	p.checkAngles = make([]angle, len(p.receivers))
}

// Sleep makes a radio sleep between checks, from the start of the run.
func (p *PHY) Sleep(id ID, phase scheduler.Time) {
	p.sleepers[id], p.checkAngles[id] = sleeper{phase: phase}, angle(p.cycle.turns(phase))
}

func (p *PHY) sleeps(id ID) bool { return p.sleepers != nil && p.sleepers[id].until != Never }

// Phase gives the place of a radio's checks within the interval, if it sleeps.
func (p *PHY) Phase(id ID) (phase scheduler.Time, sleeps bool) {
	if !p.sleeps(id) {
		return 0, false
	}
	return p.sleepers[id].phase, true
}

// KeepAwake keeps a radio from sleeping before some time.
func (p *PHY) KeepAwake(id ID, until scheduler.Time) {
	if p.sleeps(id) {
		p.cycle.wake(&p.sleepers[id], p.clock.Now(), until)
	}
}

// span is the time of a signal, with its place in the cycle worked out once for all its receivers.
type span struct {
	DutyCycle
	start, end scheduler.Time
	cycleTime  scheduler.Time // at the start
	// Every check that overlaps it begins at an angle from firstAngle to angleWidth beyond that.
	firstAngle, angleWidth angle
}

// angle is a place in the cycle, in 2³²ths of it. Unlike a time, it wraps round by itself.
type angle uint32

// turns gives a time in the units of an angle, to within one.
func (c DutyCycle) turns(time scheduler.Time) int64 {
	return int64(float64(time) / float64(c.Interval) * (1 << 32))
}

func (c DutyCycle) spanOf(start, length scheduler.Time) span {
	t := span{start: start, end: start + length}
	if c.Interval == 0 {
		return t
	}
	const spare = 4 // for the rounding
	t.DutyCycle, t.cycleTime = c, c.timeInCycle(start)
	t.firstAngle = angle(c.turns(t.cycleTime-c.Check) - spare)
	t.angleWidth = angle(min(c.turns(c.Check+length)+2*spare, math.MaxUint32))
	return t
}

// catchesStart reports whether a sleeper is awake as a signal starts. If it is
// not, but checks the channel before the signal ends, it lingers.
func (p *PHY) catchesStart(link propagation.Link, t *span) bool {
	s := &p.sleepers[link.To]
	sinceCheck := t.sinceCheck(s.phase, t.cycleTime)
	if sinceCheck < t.Check || s.inSpell(t.start) {
		return true
	}
	if nextCheck := t.start - sinceCheck + t.Interval; nextCheck < t.end {
		p.linger(link, nextCheck, t.end)
	}
	return false
}

// linger keeps a sleeper that notices a frame, but has missed its start, awake beyond its end.
func (p *PHY) linger(link propagation.Link, from, end scheduler.Time) {
	if p.audible(link.Strength) && !p.IsOff(link.To) {
		p.cycle.wake(&p.sleepers[link.To], from, end+p.cycle.Linger)
	}
}

func (s *sleeper) inSpell(now scheduler.Time) bool { return s.from <= now && now <= s.until }

func (c DutyCycle) timeInCycle(at scheduler.Time) scheduler.Time { return at % c.Interval }

// sinceCheck is the time since the start of the last check of a radio with some phase.
func (c DutyCycle) sinceCheck(phase, cycleTime scheduler.Time) scheduler.Time {
	since := cycleTime - phase
	return since + c.Interval&(since>>63) // no branch, since none could be predicted
}

// NextCheck is the start of the first check after some time, for a radio with some phase.
func (c DutyCycle) NextCheck(phase, after scheduler.Time) scheduler.Time {
	return after - c.sinceCheck(phase, c.timeInCycle(after)) + c.Interval
}

func (c DutyCycle) awake(s *sleeper, now scheduler.Time) bool {
	return c.sinceCheck(s.phase, c.timeInCycle(now)) < c.Check || s.inSpell(now)
}

// checking is the time that a sleeper's checks take up between two times.
func (c DutyCycle) checking(s *sleeper, from, until scheduler.Time) scheduler.Time {
	upTo := func(at scheduler.Time) scheduler.Time {
		at += c.Interval - s.phase
		return at/c.Interval*c.Check + min(at%c.Interval, c.Check)
	}
	return upTo(until) - upTo(from)
}

// spellExtra is the time outside checks that the latest spell has taken up by some time.
func (c DutyCycle) spellExtra(s *sleeper, by scheduler.Time) scheduler.Time {
	from, until := min(s.from, by), min(s.until, by)
	return until - from - c.checking(s, from, until)
}

// wake extends the latest spell, or closes it and starts another.
func (c DutyCycle) wake(s *sleeper, from, until scheduler.Time) {
	if from > s.until {
		s.extra += c.spellExtra(s, s.until)
		s.from = from
	}
	s.from, s.until = min(s.from, from), max(s.until, until)
}

// cutShort ends a spell at a crash.
func (c DutyCycle) cutShort(s *sleeper, now scheduler.Time) {
	s.from, s.until = min(s.from, now), min(s.until, now)
}

// skipChecks takes back the checks of a time in which a sleeper was off.
func (c DutyCycle) skipChecks(s *sleeper, from, until scheduler.Time) {
	s.extra -= c.checking(s, from, until)
}

// timeAwake sums a sleeper's checks and spells, up to a time at which it was on.
func (c DutyCycle) timeAwake(s *sleeper, by scheduler.Time) scheduler.Time {
	return c.checking(s, 0, by) + s.extra + c.spellExtra(s, by)
}
