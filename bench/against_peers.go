package main

import (
	"fmt"
	"strings"
	"time"

	"thetanet/bench/layouts"
	"thetanet/bench/ns3"
	"thetanet/internal/base/format"
	"thetanet/internal/base/lists"
)

func (b *bench) radioHops() {
	// This cut-off, in dB of loss, speeds ns-3 up. Our preset's is 5 dB wider.
	const maxLoss = 112
	// This is the same one, in dB below the noise.
	const equalCutOff = 5
	work := layouts.Grid{Side: 32, Messages: 1500, Interval: 10 * time.Millisecond}
	equal := work
	equal.CutOff = equalCutOff
	rates := b.inTurn(b.hopRate(work), b.hopRate(equal), func() float64 {
		return figure(must(ns3.Run(b.driver("wpan"), work.Flags(maxLoss)...)), ` hops_per_s=([\d.]+)`)
	})
	nodes := format.Counted(work.Side*work.Side, "node")
	labels := []string{"802.15.4 hops per second, " + nodes, "the same, with ns-3's cut-off"}
	for i, label := range labels {
		row(label, "%s; ns-3 %s; %s×",
			format.Number(rates[i]), format.Number(rates[2]), format.Number(rates[i]/rates[2]))
	}
}

// hopRate takes the median of many runs, as one is so short that it would catch a single moment of the machine's noise.
func (b *bench) hopRate(work layouts.Grid) func() float64 {
	return func() float64 {
		samples := make([]float64, 15)
		for i := range samples {
			run := b.simulate(work.Scenario())
			samples[i] = float64(run.Hops) / run.Simulation
		}
		return lists.Median(samples)
	}
}

func (b *bench) eventQueue() {
	output("go", "test", "-c", "-o", b.path("scheduler.test"), "./internal/scheduler")
	for _, pending := range []int{10_000, 1_000_000} {
		rates := b.inTurn(func() float64 {
			text := output(b.path("scheduler.test"), "-test.run=^$",
				fmt.Sprintf("-test.bench=Hold/pending=%d$", pending), "-test.benchtime=5000000x")
			return 1000 / figure(text, `([\d.]+) ns/op`)
		}, func() float64 {
			return b.peer("hold", "Mev_per_s", "--sched=PriorityQueue", fmt.Sprint("--pending=", pending))
		})
		row("million events a second, "+format.Count(pending)+" pending", "%.1f; ns-3 %.1f; %.1f×",
			rates[0], rates[1], rates[0]/rates[1])
	}
}

func (b *bench) links() {
	measurements := []func() float64{func() float64 { return b.peer("cdt", "wall_s", b.path("uniform.csv")) }}
	for _, layout := range layouts.Names {
		scenario := b.writeLayout(layout)
		measurements = append(measurements, func() float64 { return b.simulate(scenario).Topology })
	}
	seconds := b.inTurn(measurements...)
	row("Θ6 of 1,000,000 points, uniform", "%.2f s; CGAL's Delaunay %.2f s; %.2f× its time",
		seconds[1], seconds[0], seconds[1]/seconds[0])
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
	scenario = fmt.Sprintf("coordinates: metres\nnodes: {file: %q}\ntraffic: {messages: 0}\n",
		b.write(name+".csv", nodes.String())) + quiet
	for _, wall := range s.Obstacles {
		ends := wall.Rings[0]
		fmt.Fprintf(&walls, "LINESTRING (%.6f %.6f, %.6f %.6f)\n", ends[0].X, ends[0].Y, ends[1].X, ends[1].Y)
	}
	if walls.Len() > 0 {
		scenario += fmt.Sprintf("obstacles: {file: %q}\n", b.write(name+".wkt", walls.String()))
	}
	return scenario
}
