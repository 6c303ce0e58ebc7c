package sim

import (
	"math"

	"thetanet/internal/base/random"
	"thetanet/internal/input/scenario"
	"thetanet/internal/scheduler"
)

// journeySample chooses the journeys to log as they start, by Knuth's selection sampling.
type journeySample struct {
	setup             *Setup
	wanted, remaining int64
	stream            random.Stream
	// start is that of the traffic, and limit its messages in all, which may be scenario.Unlimited.
	start       scheduler.Time
	limit       int64
	isSaturated bool
}

func newJourneySample(p *Setup) journeySample {
	s := p.Scenario
	if s.Output.Journeys == scenario.AllJourneys {
		return journeySample{setup: p, wanted: math.MaxInt64}
	}
	j := journeySample{
		setup: p, wanted: int64(s.Output.Journeys), remaining: p.ExpectedMessages(),
		stream: random.New(s.Seed, "journeys"), start: s.TrafficStart(), isSaturated: p.IsSaturated(),
	}
	for _, c := range p.classes {
		if c.pairs.total == int64(scenario.Unlimited) {
			j.limit = c.pairs.total
			break
		}
		j.limit += c.pairs.total
	}
	return j
}

// takes decides for the latest of the messages sent so far.
func (j *journeySample) takes(now scheduler.Time, sent uint64) bool {
	if j.isSaturated {
		j.estimateRemaining(now, sent)
	}
	isTaken := j.stream.Below(max(j.remaining, 1)) < j.wanted
	j.remaining--
	if isTaken {
		j.wanted--
	}
	return isTaken
}

// estimateRemaining is for saturated senders, whose rate shows only during the run.
func (j *journeySample) estimateRemaining(now scheduler.Time, sent uint64) {
	const warmUpShare = 200
	elapsed, span := now-j.start, j.setup.Scenario.Duration-j.start
	if span <= 0 || elapsed <= span/warmUpShare {
		return
	}
	j.remaining = int64(float64(sent) * float64(span-elapsed) / float64(elapsed))
	if j.limit >= 0 {
		j.remaining = min(j.remaining, j.limit-int64(sent)+1)
	}
}
