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
}

func newJourneySample(p *Setup) journeySample {
	s := p.Scenario
	if s.Output.Journeys == scenario.AllJourneys {
		return journeySample{setup: p, wanted: math.MaxInt64}
	}
	return journeySample{p, int64(s.Output.Journeys), p.ExpectedMessages(), random.New(s.Seed, "journeys")}
}

// takes decides for the latest of the messages sent so far.
func (j *journeySample) takes(now scheduler.Time, sent uint64) bool {
	if j.setup.isSaturated() {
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
	s := j.setup.Scenario
	elapsed, span := now-s.Traffic.Start, s.TrafficTime()
	if span <= 0 || elapsed <= span/warmUpShare {
		return
	}
	j.remaining = int64(float64(sent) * float64(span-elapsed) / float64(elapsed))
	if total := j.setup.pairs.total; total >= 0 {
		j.remaining = min(j.remaining, total-int64(sent)+1)
	}
}
