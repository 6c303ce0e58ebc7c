package main

import (
	"log"

	"thetanet/internal/base/outcome"
	"thetanet/internal/input/scenario"
	"thetanet/internal/run"
	"thetanet/internal/scheduler"
	"thetanet/internal/sim"
)

// deliveredShare runs one of this program's own scenarios.
func deliveredShare(text string) float64 {
	s, err := scenario.Parse([]byte(text), "grid.yaml", ".")
	if err != nil {
		log.Fatal(err)
	}
	prepared, err := run.Prepare(s, nil)
	if err != nil {
		log.Fatal(err)
	}
	delivered := 0
	simulation := sim.New(prepared.Setup, sim.Observers{Ended: func(m *sim.Message) {
		if m.Outcome == outcome.Delivered {
			delivered++
		}
	}}, nil)
	simulation.Run(func(scheduler.Time) bool { return true }, 1024)
	return float64(delivered) / float64(simulation.Totals().Sent)
}
