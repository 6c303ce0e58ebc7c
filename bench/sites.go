package main

import "fmt"

// heights compares the time to link Sheffield with its buildings' heights and without.
func (b *bench) heights() {
	const fenced = "topology: {graph: fenced-theta6}\ntraffic: {messages: 0}\n"
	for _, c := range []struct{ label, set string }{
		{"cc2420, opaque walls", "radio={preset: cc2420}"},
		{"cc2652r, 10 dB walls", "radio={preset: cc2652r, wall_loss: 10, building_loss: 0.5}"},
		{"ideal, 100 m", "topology.range=100"},
		{"ideal, any range", "topology.range=0"},
	} {
		var runs [2]outcome
		link := func(i int) func() float64 {
			return func() float64 {
				heights := fmt.Sprint("obstacles.heights=", i == 1)
				runs[i] = b.simulate(b.sheffield()+fenced+quiet, c.set, "nodes.height=6", heights)
				return runs[i].Topology
			}
		}
		seconds := b.inTurn(link(0), link(1))
		row(c.label, "%.2f s against %.2f s, %.2f×; %d links against %d",
			seconds[1], seconds[0], seconds[1]/seconds[0], runs[1].Links, runs[0].Links)
	}
}
