package sim

import (
	"math"
	"time"

	"thetanet/internal/input/scenario"
)

// Load is the traffic that a Setup offers, as far as it is known before the run.
type Load struct {
	// Senders counts the sensors, or the listed pairs, that share the messages.
	Senders int
	// Messages is how many will start, or their mean with Poisson arrivals. For saturated
	// senders, whose rate shows only in the run, it is their limit, or else 0.
	Messages int64
	// Unsent counts those that were asked for, and that the duration leaves no time for.
	Unsent int64
	// Span is about how long messages keep starting. It is 0 for saturated senders.
	Span time.Duration
}

// Load summarises the traffic.
func (p *Setup) Load() Load {
	s, total := p.Scenario, p.pairs.total
	isUnlimited := total == int64(scenario.Unlimited)
	load := Load{Senders: len(p.Topology.Sensors), Messages: max(total, 0)}
	switch s.Traffic.Pairs.Mode {
	case scenario.PairsSink:
		load.Senders = p.pairs.streams
	case scenario.PairsList:
		load.Senders = len(s.Traffic.Pairs.List)
	}
	if total == 0 || p.isSaturated() {
		return load
	}
	load.Messages, load.Span = p.ExpectedMessages(), s.TrafficTime()
	if isUnlimited {
		return load
	}
	load.Unsent = total - load.Messages
	span := float64(s.Traffic.Interval)*float64(total)/float64(p.pairs.streams) + float64(s.Traffic.Jitter)
	if s.Duration == 0 || span < float64(s.TrafficTime()) {
		load.Span = time.Duration(min(span, float64(endOfTime)))
	}
	return load
}

// ExpectedMessages estimates how many messages the run will send.
func (p *Setup) ExpectedMessages() int64 {
	count, interval := float64(p.pairs.total), time.Duration(p.Scenario.Traffic.Interval)
	if p.pairs.total == int64(scenario.Unlimited) {
		count = math.MaxInt64 / 2
	}
	if p.isSaturated() {
		interval = saturatedPause
	}
	if p.Scenario.Duration > 0 && interval > 0 {
		count = min(count, math.Ceil(float64(p.pairs.streams)*float64(p.Scenario.TrafficTime())/float64(interval)))
	}
	return int64(count)
}

// trafficSpan estimates when the last message is sent.
func (p *Setup) trafficSpan() time.Duration {
	if p.Scenario.Duration > 0 {
		return p.Scenario.Duration
	}
	interval := max(time.Duration(p.Scenario.Traffic.Interval), saturatedPause)
	span := float64(interval) * math.Ceil(float64(p.pairs.total)/float64(max(p.pairs.streams, 1)))
	return p.Scenario.Traffic.Start + time.Duration(min(span, float64(endOfTime)))
}
