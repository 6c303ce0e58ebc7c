package sim

import (
	"time"

	"thetanet/internal/input/scenario"
)

// Load is the traffic that a plan offers, as far as it is known before the run.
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

// Load sums up the plan's traffic.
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
