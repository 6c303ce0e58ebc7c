package placement

import (
	"slices"
	"testing"

	"thetanet/internal/base/random"
	"thetanet/internal/geometry/geom"
	"thetanet/internal/geometry/graphs"
	"thetanet/internal/geometry/scene"
	"thetanet/internal/testkit/worlds"
	"thetanet/internal/topology"
)

// reachesSinkWithout floods the forwarders from the sink, and then takes one step to the leaves.
func reachesSinkWithout(s *search, failed vertex) []bool {
	isReached := make([]bool, len(s.points))
	isReached[s.sinks[0]] = true
	for queue := s.sinks[:1:1]; len(queue) > 0; queue = queue[1:] {
		for _, v := range s.adjacent[queue[0]] {
			if !isReached[v] && v != failed {
				isReached[v] = true
				if !s.isLeaf[v] {
					queue = append(queue, v)
				}
			}
		}
	}
	return isReached
}

func TestCutNodesAmongLeavesMatchFailingEachNode(t *testing.T) {
	cuts := 0
	for seed := range uint64(150) {
		options := topology.Options{Graph: graphs.FencedTheta6, Room: 1, Seed: seed}
		options.Leaves.IDs = []string{"r1", "r2", "r3", "r4", "r5", "r6", "r7", "r8", "r9"}
		base := worlds.Build(t, &scene.Scene{Scatter: scene.Scatter{Count: 12, Max: scene.XY{X: 100, Y: 100}}}, options)
		rule := Rule{Reach: base.Grid.WholeSteps(28)}
		stream := random.New(seed, "sites")
		var sites []geom.Point
		for range 25 {
			sites = append(sites, base.Grid.Snap(scene.XY{X: 100 * stream.Float64(), Y: 100 * stream.Float64()}))
		}
		candidates, err := NewCandidateGraph(base, rule, sites)
		if err != nil {
			t.Fatal(err)
		}
		s := newSearch(candidates, Demand{Terminals: base.Sensors, Sinks: base.Sensors[:1]})
		for v := range vertex(len(s.points)) {
			if stream.Below(5) > 0 {
				s.add(v)
			}
		}
		s.connectivity.findCutNodes(s.usable(), s.isTerminal)
		before := reachesSinkWithout(s, none)
		for v := range vertex(len(s.points)) {
			if !before[v] || v == s.sinks[0] {
				continue
			}
			after := reachesSinkWithout(s, v)
			isCut := slices.ContainsFunc(s.fixed, func(other vertex) bool { return other != v && before[other] && !after[other] })
			if isCut != (s.connectivity.fragments[v] > 1) {
				t.Fatalf("seed %d: %d leaves %d fragments, and is a cut node: %t", seed, v, s.connectivity.fragments[v], isCut)
			}
			if isCut {
				cuts++
			}
		}
	}
	if cuts < 100 {
		t.Errorf("the worlds have only %d cut nodes", cuts)
	}
}
