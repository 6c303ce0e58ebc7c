package main

import (
	"fmt"
	"strings"

	"thetanet/bench/layouts"
	"thetanet/internal/format"
)

// grid is the work of the wpan driver: one message a second between random nodes of
// a 30 m grid, in steps along it. Greedy's 13-byte header and 37 bytes make its 50.
func grid(side, messages int) string {
	return fmt.Sprintf(`nodes: {grid: {columns: %d, rows: %[1]d, spacing: 30}}
topology: {graph: range, range: 31}
radio: {preset: ns3}
routing: {algorithm: greedy}
traffic: {messages: %d, payload: 37}
`, side, messages) + quiet
}

func (b *bench) radioHops() {
	// ns-3 gets fewer messages, as its rate does not depend on their number.
	for _, size := range []struct{ side, ours, theirs int }{{32, 50_000, 200}, {100, 15_000, 8}} {
		nodes := size.side * size.side
		rates := b.inTurn(func() float64 {
			run := b.simulate(grid(size.side, size.ours))
			return float64(run.Hops) / run.Simulation
		}, func() float64 {
			return b.peer("wpan", "hops_per_s", "--mode=grid", "--maxLoss=112", fmt.Sprint("--n=", nodes), fmt.Sprint("--m=", size.theirs))
		})
		row("802.15.4 hops a second, "+format.Counted(nodes, "node"), "%s; ns-3 %s; %s×", format.Number(rates[0]), format.Number(rates[1]), format.Number(rates[0]/rates[1]))
	}
}

func (b *bench) eventQueue() {
	output(nil, "go", "test", "-c", "-o", b.path("scheduler.test"), "./internal/scheduler")
	for _, pending := range []int{10_000, 1_000_000} {
		rates := b.inTurn(func() float64 {
			text := output(nil, b.path("scheduler.test"), "-test.run=^$", fmt.Sprintf("-test.bench=Hold/pending=%d$", pending), "-test.benchtime=5000000x")
			return 1000 / figure(text, `([\d.]+) ns/op`)
		}, func() float64 {
			return b.peer("hold", "Mev_per_s", "--sched=PriorityQueue", fmt.Sprint("--pending=", pending))
		})
		row("million events a second, "+format.Count(pending)+" pending", "%.1f; ns-3 %.1f; %.1f×", rates[0], rates[1], rates[0]/rates[1])
	}
}

func (b *bench) links() {
	measurements := []func() float64{func() float64 { return b.peer("cdt", "wall_s", b.path("uniform.csv")) }}
	for _, layout := range layouts.Names {
		scenario := b.writeLayout(layout)
		measurements = append(measurements, func() float64 { return b.simulate(scenario).Topology })
	}
	seconds := b.inTurn(measurements...)
	row("Θ6 of 1,000,000 points, uniform", "%.2f s; CGAL's Delaunay %.2f s; %.2f× its time", seconds[1], seconds[0], seconds[1]/seconds[0])
	for i, layout := range layouts.Names[1:] {
		row("Θ6 of 1,000,000 points, "+layout, "%.2f s; %.2f× uniform", seconds[i+2], seconds[i+2]/seconds[1])
	}
}

func (b *bench) writeLayout(name string) (scenario string) {
	s := layouts.Make(name, 1_000_000)
	var nodes, walls strings.Builder
	nodes.WriteString("id,x,y\n")
	for _, sensor := range s.Sensors {
		fmt.Fprintf(&nodes, "%s,%.6f,%.6f\n", sensor.ID, sensor.At.X, sensor.At.Y)
	}
	scenario = fmt.Sprintf("coordinates: metres\nnodes: {file: %q}\ntraffic: {messages: 0}\n", b.write(name+".csv", nodes.String())) + quiet
	for _, wall := range s.Obstacles {
		ends := wall.Rings[0]
		fmt.Fprintf(&walls, "LINESTRING (%.6f %.6f, %.6f %.6f)\n", ends[0].X, ends[0].Y, ends[1].X, ends[1].Y)
	}
	if walls.Len() > 0 {
		scenario += fmt.Sprintf("obstacles: {file: %q}\n", b.write(name+".wkt", walls.String()))
	}
	return scenario
}
