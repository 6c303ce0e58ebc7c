package csma

import (
	"math"

	"thetanet/internal/base/random"
	"thetanet/internal/radio/mac"
	"thetanet/internal/radio/phy"
	"thetanet/internal/radio/propagation"
	"thetanet/internal/scheduler"
)

// alwaysAwake is the phase of a radio that never sleeps.
const alwaysAwake scheduler.Time = -1

// wakeUps is the phy.Schedule of LPL: each battery-powered radio checks the channel once in every wake interval.
type wakeUps struct {
	interval, check scheduler.Time
	phases          []scheduler.Time // of each radio's checks, within the interval
	angles          []angle          // the same
	// Every check that overlaps the last signal asked about begins at an angle from first to width beyond that.
	start, end      scheduler.Time
	startInInterval scheduler.Time
	first, width    angle
}

// angle is a place in the interval, in 2³²ths of it. Unlike a time, it wraps around by itself.
type angle uint32

func newWakeUps(c *mac.Config, radios int) *wakeUps {
	w := &wakeUps{
		interval: c.WakeInterval, check: c.CheckTime,
		phases: make([]scheduler.Time, radios), angles: make([]angle, radios),
	}
	streams := random.New(c.Seed, "wake phase")
	for id := range mac.ID(radios) {
		w.phases[id] = alwaysAwake
		if !c.Mains(id) {
			stream := streams.For(c.Key(id))
			w.phases[id] = scheduler.Time(stream.Below(int64(w.interval)))
			w.angles[id] = angle(w.turns(w.phases[id]))
		}
	}
	return w
}

// turns converts a time to the units of an angle, to within one.
func (w *wakeUps) turns(time scheduler.Time) int64 {
	return int64(float64(time) / float64(w.interval) * (1 << 32))
}

// nextCheck is the start of the first check after some time, for a radio with some phase.
func (w *wakeUps) nextCheck(phase, after scheduler.Time) scheduler.Time {
	since := w.startInInterval - phase
	if after != w.start { // most calls are for the signal, and a division is slow
		since = after%w.interval - phase
	}
	since += w.interval & (since >> 63) // no branch, since none could be predicted
	return after - since + w.interval
}

func (w *wakeUps) Sleeps(id mac.ID) bool { return w.phases[id] != alwaysAwake }

func (w *wakeUps) NextListen(id mac.ID, now scheduler.Time) scheduler.Time {
	next := w.nextCheck(w.phases[id], now)
	if now < next-w.interval+w.check {
		return now
	}
	return next
}

func (w *wakeUps) ListeningTime(id mac.ID, from, until scheduler.Time) scheduler.Time {
	upTo := func(at scheduler.Time) scheduler.Time {
		at += w.interval - w.phases[id]
		return at/w.interval*w.check + min(at%w.interval, w.check)
	}
	return upTo(until) - upTo(from)
}

func (w *wakeUps) CountAsleep(links []propagation.Link, awake []phy.AwakePeriod, start, end scheduler.Time) int {
	if start != w.start || end != w.end {
		const spare = 4 // for the rounding
		w.start, w.end = start, end
		w.startInInterval = start % w.interval
		w.first = angle(w.turns(w.startInInterval-w.check) - spare)
		w.width = angle(min(w.turns(w.check+end-start)+2*spare, math.MaxUint32))
	}
	angles := w.angles[:len(awake)]
	first, width := w.first, w.width
	for i, link := range links {
		to := uint32(link.To)
		if awake[to].Until >= start || angles[to]-first <= width {
			return i
		}
	}
	return len(links)
}
