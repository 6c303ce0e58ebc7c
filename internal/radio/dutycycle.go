package radio

import (
	"thetanet/internal/random"
	"thetanet/internal/scheduler"
)

// dutyCycle is the rhythm of the channel checks. A check that finds nothing is
// no event: its time is worked out when someone asks.
type dutyCycle struct{ interval, check scheduler.Time }

// sleeper is a radio that is awake in its checks, and in spells between them.
type sleeper struct {
	phase scheduler.Time // of its checks, within the interval
	// from and until bound the latest spell, which may start at a check still to come.
	from, until scheduler.Time
	// extra is the time awake outside checks in earlier spells, less the checks missed while off.
	extra scheduler.Time
}

func (n *network) startDutyCycle(seed uint64) {
	n.cycle = dutyCycle{n.settings.WakeInterval, n.settings.CheckTime}
	n.ccaWindow = n.cycle.check // a shorter one could fall between two copies of a frame
	n.sleepers = make([]sleeper, len(n.ears))
	phases := random.New(seed, "wake phase")
	for id := range n.sleepers {
		stream := phases.For(uint64(id))
		n.sleepers[id].phase = scheduler.Time(stream.Below(int64(n.cycle.interval)))
		n.ears[id].sleeps = !n.mains(ID(id))
	}
}

// keepAwake keeps a radio from sleeping before some time.
func (n *network) keepAwake(id ID, until scheduler.Time) {
	if n.ears[id].sleeps {
		n.cycle.wake(&n.sleepers[id], n.clock.Now(), until)
	}
}

// span is the time of a signal, with its place in the cycle worked out once for all its hearers.
type span struct {
	dutyCycle
	start, end scheduler.Time
	cycleTime  scheduler.Time // at the start
}

func (c dutyCycle) spanOf(start, length scheduler.Time) *span {
	return &span{c, start, start + length, c.timeInCycle(start)}
}

// sleptThrough is the common case: a sleeper has no spell or check during the signal.
func (p *span) sleptThrough(s *sleeper) bool {
	sinceCheck := p.sinceCheck(s, p.cycleTime)
	return s.until < p.start && sinceCheck >= p.check && sinceCheck+p.end-p.start <= p.interval
}

// sleeperHears reports whether a sleeper is awake as a signal starts. If it is
// not, but checks the channel before the signal ends, it waits for the next copy.
func (n *network) sleeperHears(h hearer, p *span) bool {
	s := &n.sleepers[h.id]
	sinceCheck := p.sinceCheck(s, p.cycleTime)
	if sinceCheck < p.check || s.inSpell(p.start) {
		return true
	}
	if nextCheck := p.start - sinceCheck + p.interval; nextCheck < p.end {
		n.awaitNextCopy(h, nextCheck, p.end)
	}
	return false
}

// awaitNextCopy keeps a sleeper that notices a frame, but has missed its start,
// awake until the frame could be repeated.
func (n *network) awaitNextCopy(h hearer, from, end scheduler.Time) {
	if n.audible(h.strength) && !n.ears[h.id].off {
		n.cycle.wake(&n.sleepers[h.id], from, end+copyGap)
	}
}

func (s *sleeper) inSpell(now scheduler.Time) bool { return s.from <= now && now <= s.until }

func (c dutyCycle) timeInCycle(at scheduler.Time) scheduler.Time {
	if c.interval == 0 {
		return 0
	}
	return at % c.interval
}

// sinceCheck is the time since the start of a sleeper's last check.
func (c dutyCycle) sinceCheck(s *sleeper, cycleTime scheduler.Time) scheduler.Time {
	since := cycleTime - s.phase
	return since + c.interval&(since>>63) // no branch, since none could be predicted
}

// nextCheck is the start of a sleeper's first check after some time.
func (c dutyCycle) nextCheck(s *sleeper, after scheduler.Time) scheduler.Time {
	return after - c.sinceCheck(s, c.timeInCycle(after)) + c.interval
}

func (c dutyCycle) awake(s *sleeper, now scheduler.Time) bool {
	return c.sinceCheck(s, c.timeInCycle(now)) < c.check || s.inSpell(now)
}

// checking is the time that a sleeper's checks take up between two times.
func (c dutyCycle) checking(s *sleeper, from, until scheduler.Time) scheduler.Time {
	upTo := func(at scheduler.Time) scheduler.Time {
		at += c.interval - s.phase
		return at/c.interval*c.check + min(at%c.interval, c.check)
	}
	return upTo(until) - upTo(from)
}

// spellExtra is the time outside checks that the latest spell has taken up by some time.
func (c dutyCycle) spellExtra(s *sleeper, by scheduler.Time) scheduler.Time {
	from, until := min(s.from, by), min(s.until, by)
	return until - from - c.checking(s, from, until)
}

// wake extends the latest spell, or closes it and starts another.
func (c dutyCycle) wake(s *sleeper, from, until scheduler.Time) {
	if from > s.until {
		s.extra += c.spellExtra(s, s.until)
		s.from = from
	}
	s.from, s.until = min(s.from, from), max(s.until, until)
}

// cutShort ends a spell at a crash.
func (c dutyCycle) cutShort(s *sleeper, now scheduler.Time) {
	s.from, s.until = min(s.from, now), min(s.until, now)
}

// skipChecks takes back the checks of a time in which a sleeper was off.
func (c dutyCycle) skipChecks(s *sleeper, from, until scheduler.Time) {
	s.extra -= c.checking(s, from, until)
}

// timeAwake sums a sleeper's checks and spells, up to a time at which it was on.
func (c dutyCycle) timeAwake(s *sleeper, by scheduler.Time) scheduler.Time {
	return c.checking(s, 0, by) + s.extra + c.spellExtra(s, by)
}
