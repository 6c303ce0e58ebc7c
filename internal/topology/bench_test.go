package topology_test

import (
	"fmt"
	"math"
	"testing"

	"thetanet/bench/layouts"
	"thetanet/internal/base/random"
	"thetanet/internal/geometry/graphs"
	"thetanet/internal/geometry/scene"
	"thetanet/internal/testkit/worlds"
	"thetanet/internal/topology"
)

func benchmarkBuild(b *testing.B, layout string, count int) {
	s := layouts.Make(layout, count)
	for b.Loop() {
		worlds.Build(b, s, topology.Options{Graph: "theta6", Relays: true})
	}
	b.ReportMetric(float64(b.Elapsed())/float64(b.N*count), "ns/node")
}

func BenchmarkMillion(b *testing.B) {
	for _, layout := range layouts.Names {
		b.Run(layout, func(b *testing.B) { benchmarkBuild(b, layout, 1_000_000) })
	}
}

// The time for each node should stay about level.
func BenchmarkGrowth(b *testing.B) {
	for _, count := range []int{1000, 10_000, 100_000} {
		b.Run(fmt.Sprint(count), func(b *testing.B) { benchmarkBuild(b, "walls", count) })
	}
}

// BenchmarkRepair times one death, or one return, at the same density. The first repair, which prepares, is left out.
func BenchmarkRepair(b *testing.B) {
	for _, graph := range []string{graphs.Theta6, graphs.FencedTheta6} {
		for _, count := range []int{300, 3000, 30_000} {
			b.Run(fmt.Sprint(graph, "/", count), func(b *testing.B) {
				side := 20 * math.Sqrt(float64(count))
				s := &scene.Scene{Scatter: scene.Scatter{Count: count, Max: scene.XY{X: side, Y: side}}}
				built := worlds.Build(b, s, topology.Options{Graph: graph, Range: 50, Channel: worlds.RandomPairs(0.9)})
				repairer, stream, dead := topology.NewRepairer(built), random.New(1, "deaths"), topology.NodeID(0)
				isAlive := func(node topology.NodeID) bool { return node != dead }
				repairer.Repair(isAlive)
				for b.Loop() {
					if dead == topology.NoNode {
						dead = topology.NodeID(stream.Below(int64(count)))
					} else {
						dead = topology.NoNode
					}
					repairer.Repair(isAlive)
				}
			})
		}
	}
}
