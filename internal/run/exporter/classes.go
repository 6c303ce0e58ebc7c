package exporter

import (
	"thetanet/internal/base/outcome"
	"thetanet/internal/input/scenario"
	"thetanet/internal/sim"
)

// classCounts are the messages of one traffic class that have ended.
type classCounts struct {
	name     string
	outcomes map[string]uint64
	latency  histogram
}

func newClassCounts(s *scenario.Scenario) (classes []classCounts) {
	if !s.HasClasses() {
		return nil
	}
	for _, class := range s.Classes() {
		counts := classCounts{class.Name, map[string]uint64{}, newHistogram(latencyBuckets)}
		for _, outcome := range Outcomes(s.Routing.Table) {
			counts.outcomes[outcome] = 0
		}
		classes = append(classes, counts)
	}
	return classes
}

func (c *classCounts) observe(m *sim.Message) {
	c.outcomes[m.Outcome]++
	if m.Outcome == outcome.Delivered {
		c.latency.add(m.Latency.Seconds())
	}
}

func (c *classCounts) addTo(r *reading) {
	for outcome, count := range c.outcomes {
		r.counter("simd_class_messages_total", "Messages of each traffic class that have ended.",
			float64(count), labels{"class": c.name, "outcome": outcome})
	}
	r.histogram("simd_class_latency_seconds", "Simulated time from sending to delivery, for each traffic class.",
		c.latency, labels{"class": c.name})
}
