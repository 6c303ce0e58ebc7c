package topology_test

import (
	"slices"
	"testing"

	"thetanet/internal/random"
	"thetanet/internal/scene"
	"thetanet/internal/testkit/worlds"
	"thetanet/internal/topology"
)

func TestARepairDropsJustTheLinkOfADeadRepeater(t *testing.T) {
	// Two links of 30 m have two repeaters each.
	built := worlds.Build(t, sceneOf(ring(0, 0, 30, 0, 60, 0)), topology.Options{Graph: topology.GraphTheta6, MaxLink: 10})
	if len(built.Repeaters) != 4 {
		t.Fatalf("there are %d repeaters, want 4", len(built.Repeaters))
	}
	for i, post := range built.Repeaters {
		dead := topology.NodeID(len(built.Points) + i)
		links := built.Rebuilt(func(node topology.NodeID) bool { return node != dead }).Links
		if links.Count() != 1 {
			t.Errorf("without %s there are %d links, want 1", built.Names[dead], links.Count())
		}
		for link := range links.All() {
			if link == post.Link {
				t.Errorf("the link through %s is kept", built.Names[dead])
			}
		}
	}
}

func TestRepairsMatchFullRebuilds(t *testing.T) {
	worlds.Each(t, 8, func(t *testing.T, s *scene.Scene) {
		extent := 0.0
		for _, sensor := range s.Sensors {
			extent = max(extent, sensor.At.X, sensor.At.Y)
		}
		for _, options := range []topology.Options{
			{Graph: topology.GraphTheta6},
			{Graph: topology.GraphTheta6, MaxLink: extent / 3},
			{Graph: topology.GraphHalfTheta6},
			{Graph: topology.GraphRange, Range: extent},
			{Graph: topology.GraphRange, Range: extent / 2, MaxLink: extent / 3},
		} {
			for _, options.Relays = range []bool{true, false} {
				checkRepairs(t, worlds.Build(t, s, options))
			}
		}
		worlds.EachFenced(t, s, func(built *topology.Topology) { checkRepairs(t, built) })
	})
}

// Here many nodes come back at once, fences make many clearings, and without a range the pairs are too many to list.
func TestRepairsOfLargerNetworksMatchFullRebuilds(t *testing.T) {
	s := worlds.Seeded("polygons", 3)
	s.Scatter = scene.Scatter{Count: 1200, Max: scene.XY{X: 100, Y: 100}}
	for _, options := range []topology.Options{
		{Graph: topology.GraphTheta6, Relays: true},
		{Graph: topology.GraphFenced, Range: 4},
		{Graph: topology.GraphFenced, Range: 9},
		{Graph: topology.GraphFenced},
	} {
		checkRepairs(t, worlds.Build(t, s, options))
	}
}

// checkRepairs crashes and restarts nodes, mostly one or two at a time, and at last restarts them all.
func checkRepairs(t *testing.T, built *topology.Topology) {
	t.Helper()
	stream, isDown := random.New(uint64(built.Size()), "repairs"), make([]bool, built.Size())
	isAlive := func(node topology.NodeID) bool { return !isDown[node] }
	repairer, got, want := topology.NewRepairer(built), built.Wiring, built.Wiring
	size := built.Size()
	for step, changes := range []int{1, 1, 2, 1, 0, 3, 1, size / 2, 1, 1, 2, size, 1, size / 8, 1, 2, 1, -1} {
		for range changes {
			// The repeaters must not crowd out the nodes that route.
			among := []int{len(built.Points), size}[stream.Below(2)]
			node := stream.Below(int64(among))
			isDown[node] = !isDown[node]
		}
		if changes < 0 {
			clear(isDown)
		}
		earlier, wantEarlier := got, want
		got, want = repairer.Repair(isAlive), built.Rebuilt(isAlive)
		for node := range topology.NodeID(len(built.Points)) {
			if !built.LooksSameFrom(node, got, want) {
				t.Fatalf("%+v, step %d: node %d has the links %v, want %v, or other fences",
					built.Options, step, node, got.Links.Of(node), want.Links.Of(node))
			}
			if !slices.Equal(earlier.Links.Of(node), wantEarlier.Links.Of(node)) {
				t.Fatalf("%+v, step %d: the repair changed node %d in the wiring before it", built.Options, step, node)
			}
		}
	}
}
