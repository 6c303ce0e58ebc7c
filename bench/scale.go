package main

import (
	"fmt"
	"os"

	"thetanet/internal/base/format"
)

func (b *bench) million() {
	for _, engine := range []string{"goroutine", "inline"} {
		seconds, run := b.timed(millionNodes, "engine="+engine)
		row("1,000,000 nodes, 10,000 messages, "+engine, "%.1f s, %s MiB; %s",
			seconds, format.Number(run.mebibytes()), format.Counted(run.Hops, "hop"))
	}
}

func (b *bench) journeyLog() {
	for _, c := range []struct{ radio, scenario string }{
		{"ideal", "nodes: {grid: {columns: 32, rows: 32, spacing: 30}}\ntraffic: {messages: 50000}\n" + quiet},
		{"802.15.4", quietGrid(50_000)},
	} {
		seconds := b.inTurn(
			func() float64 { return b.simulate(c.scenario).elapsed },
			func() float64 { return b.simulate(c.scenario, "output.journeys=all").elapsed },
		)
		row("journey log on, "+c.radio+" radio", "%.2f s; off %.2f s; %.2f×",
			seconds[1], seconds[0], seconds[1]/seconds[0])
	}
	for _, messages := range []int{10_000, 1_000_000} {
		run := b.simulate(fmt.Sprintf("nodes: {grid: {columns: 4, rows: 4, spacing: 30}}\ntraffic: {messages: %d}",
			messages))
		row("log and report on, "+format.Counted(messages, "message"), "%.0f MiB", run.mebibytes())
	}
}

func (b *bench) sweep() {
	scenario := b.write("sweep.yaml", quietGrid(10_000)+"sweep: {seeds: 10, vary: {traffic.payload: [20, 37]}}")
	onCores := func(cores int) func() float64 {
		return func() float64 {
			check(os.RemoveAll(b.path("sweep")))
			return b.timeSimd([]string{fmt.Sprint("GOMAXPROCS=", cores)},
				"sweep", scenario, "--out", b.path("sweep"), fmt.Sprint("--jobs=", cores))
		}
	}
	seconds := b.inTurn(onCores(1), onCores(2))
	row("a sweep of 20 runs on two cores", "%.2f s; on one %.2f s; %.2f×",
		seconds[1], seconds[0], seconds[0]/seconds[1])
}

// quietGrid has 1,024 real radios, and one message a second.
func quietGrid(messages int) string {
	return fmt.Sprintf(`nodes: {grid: {columns: 32, rows: 32, spacing: 30}}
topology: {graph: range, range: 31}
radio: {preset: ns3}
routing: {algorithm: greedy}
traffic: {messages: %d, payload: 37}
`, messages) + quiet
}
