package topology_test

import (
	"slices"
	"sync/atomic"
	"testing"

	"thetanet/internal/base/random"
	"thetanet/internal/geometry/graphs"
	"thetanet/internal/geometry/scene"
	"thetanet/internal/testkit/worlds"
	"thetanet/internal/topology"
)

func TestARepairDropsJustTheLinkOfADeadRepeater(t *testing.T) {
	// Two links of 30 m have two repeaters each.
	built := worlds.Build(t, sceneOf(ring(0, 0, 30, 0, 60, 0)), topology.Options{Graph: graphs.Theta6, MaxLink: 10})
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
			{Graph: graphs.Theta6},
			{Graph: graphs.Theta6, MaxLink: extent / 3},
			{Graph: graphs.HalfTheta6},
			{Graph: graphs.Range, Range: extent},
			{Graph: graphs.Range, Range: extent / 2, MaxLink: extent / 3},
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
		{Graph: graphs.Theta6, Relays: true},
		{Graph: graphs.FencedTheta6, Range: 4},
		{Graph: graphs.FencedTheta6, Range: 9},
		{Graph: graphs.FencedTheta6},
	} {
		checkRepairs(t, worlds.Build(t, s, options))
	}
}

// On a patchy channel many chosen links are unusable, so faces close over many rounds, and a death reopens them.
func TestRepairsOnAPatchyChannelMatchFullRebuilds(t *testing.T) {
	for seed := range uint64(2) {
		scattered := &scene.Scene{Scatter: scene.Scatter{Count: 300, Max: scene.XY{X: 100, Y: 100}}}
		for _, s := range []*scene.Scene{scattered, lattice(15, 6)} {
			options := topology.Options{Graph: graphs.FencedTheta6, Range: 20, Seed: seed}
			options.Channel = worlds.RandomPairs(0.9 - 0.15*float64(seed))
			checkRepairsBy(t, worlds.Build(t, s, options), append(slices.Repeat([]int{1, 2}, 20), -1))
		}
	}
}

// With few nodes, one death often takes away a whole round of closing faces, or moves it out of the dead node's sight.
func TestRepairsOfSmallPatchyNetworksMatchFullRebuilds(t *testing.T) {
	s := &scene.Scene{Scatter: scene.Scatter{Count: 30, Max: scene.XY{X: 100, Y: 60}}}
	for seed := range uint64(80) {
		options := topology.Options{Graph: graphs.FencedTheta6, Seed: seed, Channel: worlds.RandomPairs(0.85)}
		checkRepairsBy(t, worlds.Build(t, s, options), slices.Repeat([]int{1, 1, 1, -1}, 8))
	}
}

func lattice(side int, spacing float64) *scene.Scene {
	var places []scene.XY
	for i := range side * side {
		places = append(places, scene.XY{X: spacing * float64(i%side), Y: spacing * float64(i/side)})
	}
	return sceneOf(places)
}

// The triangle's corners keep their edges, as no link to the node inside it works.
func TestARepairFreesTheTriangleRoundADeadNode(t *testing.T) {
	s := sceneOf(ring(0, 0, 30, 0, 15, 30, 15, 10))
	channel := func(t *topology.Topology) topology.Channel {
		inner := t.Sensors[3]
		return topology.Channel{Reach: 40, Works: func(a, b topology.NodeID) bool { return a != inner && b != inner }}
	}
	built := worlds.Build(t, s, topology.Options{Graph: graphs.FencedTheta6, Channel: channel})
	inner, corner, repairer := built.Sensors[3], built.Sensors[0], topology.NewRepairer(built)
	for step, isInnerAlive := range []bool{false, true, false} {
		wiring := repairer.Repair(func(node topology.NodeID) bool { return isInnerAlive || node != inner })
		if star := built.StarOf(wiring, corner); len(star) != 2 || star[0].IsLane != isInnerAlive {
			t.Errorf("step %d: with the inner node alive: %t, a corner has the fences %v", step, isInnerAlive, star)
		}
	}
}

// Questions to the channel stand for the work, as each link that a node chooses again takes one.
func TestARepairOfFencesWorksOnlyNearTheDeath(t *testing.T) {
	var questions atomic.Int64
	options := topology.Options{Graph: graphs.FencedTheta6, Range: 20}
	options.Channel = func(t *topology.Topology) topology.Channel {
		channel := worlds.RandomPairs(0.95)(t)
		return topology.Channel{Reach: channel.Reach, Works: func(a, b topology.NodeID) bool {
			questions.Add(1)
			return channel.Works(a, b)
		}}
	}
	built := worlds.Build(t, &scene.Scene{Scatter: scene.Scatter{Count: 3000, Max: scene.XY{X: 300, Y: 300}}}, options)
	repairer := topology.NewRepairer(built)
	repairer.Repair(func(node topology.NodeID) bool { return node != 0 })
	questions.Store(0)
	const deaths, mostForEach = 30, 100
	for death := range topology.NodeID(deaths) {
		repairer.Repair(func(node topology.NodeID) bool { return node%97 != 0 || node/97 > death+1 })
	}
	if asked := questions.Load(); asked == 0 || asked > deaths*mostForEach {
		t.Errorf("%d deaths took %d questions to the channel, want at most %d for each", deaths, asked, mostForEach)
	}
}

// checkRepairs crashes and restarts nodes, mostly one or two at a time, and at last restarts them all.
func checkRepairs(t *testing.T, built *topology.Topology) {
	t.Helper()
	size := built.Size()
	checkRepairsBy(t, built, []int{1, 1, 2, 1, 0, 3, 1, size / 2, 1, 1, 2, size, 1, size / 8, 1, 2, 1, -1})
}

// checkRepairsBy is given how many nodes change at each step, or -1 for all to restart.
func checkRepairsBy(t *testing.T, built *topology.Topology, steps []int) {
	t.Helper()
	stream, isDown := random.New(uint64(built.Size()), "repairs"), make([]bool, built.Size())
	isAlive := func(node topology.NodeID) bool { return !isDown[node] }
	repairer, got, want := topology.NewRepairer(built), built.Wiring, built.Wiring
	for step, changes := range steps {
		for range changes {
			// The repeaters must not crowd out the nodes that route.
			among := []int{len(built.Points), built.Size()}[stream.Below(2)]
			node := stream.Below(int64(among))
			isDown[node] = !isDown[node]
		}
		if changes < 0 {
			clear(isDown)
		}
		earlier, wantEarlier := got, want
		got, want = repairer.Repair(isAlive), built.Rebuilt(isAlive)
		if built.IsFenced() && !slices.Equal(built.Constraints(got).Walls, built.Constraints(want).Walls) {
			t.Fatalf("%+v, step %d: the fences differ", built.Options, step)
		}
		for node := range topology.NodeID(len(built.Points)) {
			if !built.LooksSameFrom(node, got, want) {
				t.Fatalf("%+v, step %d: node %d has the links %v, want %v, or other fences",
					built.Options, step, node, got.Links.Of(node), want.Links.Of(node))
			}
			if built.LooksSameFrom(node, earlier, got) != built.LooksSameFrom(node, wantEarlier, want) {
				t.Fatalf("%+v, step %d: a change at node %d is missed, or made up", built.Options, step, node)
			}
			if !built.LooksSameFrom(node, earlier, wantEarlier) {
				t.Fatalf("%+v, step %d: the repair changed node %d in the wiring before it", built.Options, step, node)
			}
		}
	}
}
