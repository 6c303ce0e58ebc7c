package phy

import (
	"thetanet/internal/radio/propagation"
	"thetanet/internal/scheduler"
)

// Frequency numbers a channel. A radio locks on only to frames on its own, but all frames interfere with each other.
type Frequency uint16

// Schedule is a MAC's plan of when each radio listens. The PHY asks it when a frame arrives, so listening that finds
// nothing takes no event. Without a schedule, every radio listens all the time, on one frequency.
type Schedule interface {
	// Sleeps reports whether a radio sleeps when the schedule does not have it listen. It is asked once.
	Sleeps(id ID) bool
	// NextListen returns the first time from now on at which a sleeping radio listens.
	NextListen(id ID, now scheduler.Time) scheduler.Time
	// ListeningTime is how long a sleeping radio is to listen between two times.
	ListeningTime(id ID, from, until scheduler.Time) scheduler.Time
	// CountAsleep counts the leading links whose radios surely miss a signal: they do not listen from its start to
	// its end, and their awake periods ended before it. It only saves time, so 0 is always a correct answer.
	CountAsleep(links []propagation.Link, awake []AwakePeriod, start, end scheduler.Time) int
}

// HoppingSchedule is a Schedule with more than one frequency.
type HoppingSchedule interface {
	// Frequency is the one on which a radio sends and listens now.
	Frequency(id ID, now scheduler.Time) Frequency
}

// AwakePeriod is the latest time for which a radio stays awake outside its schedule, to send or to receive.
// It may start at a scheduled time that is still to come. That of a radio that never sleeps lasts until Never.
type AwakePeriod struct {
	From, Until scheduler.Time
	// extra is the unscheduled time awake in earlier periods, less the scheduled time that was missed while off.
	extra scheduler.Time
}

func (a *AwakePeriod) contains(now scheduler.Time) bool { return a.From <= now && now <= a.Until }

// SetSchedule must be called before the run starts. A radio that notices a frame but does not get it stays awake
// for linger after its end.
func (p *PHY) SetSchedule(schedule Schedule, linger scheduler.Time) {
	p.schedule, p.linger = schedule, linger
	p.hopping, _ = schedule.(HoppingSchedule)
	p.awake = make([]AwakePeriod, p.Radios())
	for id := range p.awake {
		if !schedule.Sleeps(ID(id)) {
			p.awake[id].Until = Never
		}
	}
}

func (p *PHY) sleeps(id ID) bool { return p.awake != nil && p.awake[id].Until != Never }

// KeepAwake keeps a radio from sleeping before some time.
func (p *PHY) KeepAwake(id ID, until scheduler.Time) {
	if p.sleeps(id) {
		p.wake(id, p.clock.Now(), until)
	}
}

// nextListen returns the first time from now on at which a radio listens.
func (p *PHY) nextListen(id ID, now scheduler.Time) scheduler.Time {
	if p.schedule == nil || p.awake[id].contains(now) {
		return now
	}
	return p.schedule.NextListen(id, now)
}

// isTuned reports whether a radio is on the frequency of a signal that starts now.
func (p *PHY) isTuned(id ID, s *signal) bool {
	return p.hopping == nil || p.hopping.Frequency(id, s.start) == s.frequency
}

// lingerAfter keeps a radio that notices a frame from some time on, but cannot lock on to it, awake beyond its end.
func (p *PHY) lingerAfter(link propagation.Link, from, end scheduler.Time) {
	if p.sleeps(link.To) && p.audible(link.Strength) && !p.IsOff(link.To) {
		p.wake(link.To, from, end+p.linger)
	}
}

// wake extends a sleeping radio's awake period, or closes it and starts another.
func (p *PHY) wake(id ID, from, until scheduler.Time) {
	a := &p.awake[id]
	if from > a.Until {
		a.extra += p.unscheduledTime(id, a.Until)
		a.From = from
	}
	a.From, a.Until = min(a.From, from), max(a.Until, until)
}

// unscheduledTime is the part of a radio's latest awake period, up to some time, that lies outside its schedule.
func (p *PHY) unscheduledTime(id ID, by scheduler.Time) scheduler.Time {
	from, until := min(p.awake[id].From, by), min(p.awake[id].Until, by)
	return until - from - p.schedule.ListeningTime(id, from, until)
}

// timeAwake sums a sleeping radio's scheduled and unscheduled time awake, up to a time at which it was on.
func (p *PHY) timeAwake(id ID, by scheduler.Time) scheduler.Time {
	return p.schedule.ListeningTime(id, 0, by) + p.awake[id].extra + p.unscheduledTime(id, by)
}
