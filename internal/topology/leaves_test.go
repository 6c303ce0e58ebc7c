package topology_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"thetanet/internal/base/lists"
	"thetanet/internal/geometry/geom"
	"thetanet/internal/geometry/graphs"
	"thetanet/internal/geometry/scene"
	"thetanet/internal/testkit/worlds"
	"thetanet/internal/topology"
	"thetanet/internal/topology/paths"
)

// eachWithLeaves builds seeded scenes on every graph, with every second sensor a leaf.
func eachWithLeaves(t *testing.T, count int, check func(t *testing.T, built *topology.Topology)) {
	worlds.Each(t, count, func(t *testing.T, s *scene.Scene) {
		var leaves topology.LeafChoice
		for i := 1; i < len(s.Sensors); i += 2 {
			leaves.IDs = append(leaves.IDs, s.Sensors[i].ID)
		}
		span := math.Hypot(s.Sensors[1].At.X-s.Sensors[0].At.X, s.Sensors[1].At.Y-s.Sensors[0].At.Y)
		for _, options := range []topology.Options{
			{Graph: graphs.Theta6},
			{Graph: graphs.Theta6, Relays: true},
			{Graph: graphs.HalfTheta6, Relays: true},
			{Graph: graphs.Range, Range: span},
			{Graph: graphs.FencedTheta6, Range: 0.7 * span},
			{Graph: graphs.FencedTheta6, Channel: worlds.RandomPairs(0.85)},
			{Graph: graphs.FencedTheta6, Channel: worlds.RandomPairs(0.15)},
		} {
			options.Leaves = leaves
			check(t, worlds.Build(t, s, options))
		}
	})
}

func isUsable(t *topology.Topology, a, b topology.NodeID) bool {
	reach := t.Grid.WholeSteps(t.Options.Range)
	if t.Options.Range > 0 && geom.SquaredDistance(t.Points[a], t.Points[b]) > reach*reach {
		return false
	}
	if t.Options.Channel != nil {
		return t.Options.Channel(t).Works(a, b)
	}
	return t.Sees(min(a, b), max(a, b))
}

// reachedFrom floods the backbone, and takes every usable link of a leaf at either end.
func reachedFrom(t *topology.Topology, source topology.NodeID) []bool {
	isReached := make([]bool, t.Size())
	isReached[source] = true
	for queue := []topology.NodeID{source}; len(queue) > 0; queue = queue[1:] {
		at := queue[0]
		for next := range topology.NodeID(t.Size()) {
			isLinked := slices.Contains(t.Links.Backbone().Of(at), next)
			if t.IsLeaf(at) != t.IsLeaf(next) {
				isLinked = isUsable(t, at, next)
			}
			if isLinked && !isReached[next] {
				isReached[next] = true
				if !t.IsLeaf(next) {
					queue = append(queue, next)
				}
			}
		}
	}
	return isReached
}

func TestALeafReachesWhatAnyUsableForwarderReachesAndNothingPassesThroughIt(t *testing.T) {
	eachWithLeaves(t, 6, func(t *testing.T, built *topology.Topology) {
		reachability, tables := built.Links.Reachability(), paths.NewTables(built.Points, built.Links)
		connected := int64(0)
		for _, from := range built.Sensors {
			want := reachedFrom(built, from)
			for _, to := range built.Sensors {
				_, _, hasWay := built.Links.EntryAndExit(reachability, from, to)
				hasPath := !math.IsInf(tables.Length(from, to), 1)
				if reachability.Reaches(from, to) != want[to] || hasPath != want[to] || hasWay != want[to] && from != to {
					t.Fatalf("%+v: %d should reach %d: %t", built.Options, from, to, want[to])
				}
				if !want[to] || from == to {
					continue
				}
				connected++
				for at := tables.Next(from, to); at != to; at = tables.Next(at, to) {
					if built.IsLeaf(at) {
						t.Fatalf("%+v: the path from %d to %d passes the leaf %d", built.Options, from, to, at)
					}
				}
			}
		}
		if got := built.Census().Connected; got != connected {
			t.Fatalf("%+v: the census has %d connected pairs, want %d", built.Options, got, connected)
		}
	})
}

func TestRepairsWithLeavesMatchFullRebuilds(t *testing.T) {
	eachWithLeaves(t, 4, checkRepairs)
}

func TestMoreRelaysKeepTheLeaves(t *testing.T) {
	options := topology.Options{Graph: graphs.FencedTheta6, Range: 12}
	options.Leaves = topology.LeafChoice{IsAll: true}
	built := worlds.Build(t, sceneOf(ring(0, 0, 10, 0, 20, 0, 30, 0)), options)
	if built.Links.Count() != 0 {
		t.Errorf("leaves alone have %d links", built.Links.Count())
	}
	relay := built.Grid.Snap(scene.XY{X: 9})
	usable := []geom.Segment{{A: relay, B: built.Points[0]}, {A: built.Points[0], B: built.Points[1]}}
	for want, pairs := range map[int][]geom.Segment{3: nil, 1: usable} {
		more := built.WithRelays([]geom.Point{relay}, pairs)
		if len(more.Leaves()) != 4 || more.IsLeaf(more.NodeAt(relay)) || more.Links.Count() != want {
			t.Errorf("there are the leaves %v and %d links, want 4 and %d", more.Leaves(), more.Links.Count(), want)
		}
	}
}

func TestASinkIsNoLeafAndNeitherIsItsTwin(t *testing.T) {
	s := sceneOf(ring(0, 0, 0, 0, 10, 0))
	choice := topology.LeafChoice{IsAll: true, Sinks: []string{s.Sensors[1].ID}}
	built := worlds.Build(t, s, topology.Options{Graph: graphs.Theta6, Leaves: choice})
	leaves := lists.Map(built.Leaves(), func(leaf topology.NodeID) string { return built.Names[leaf] })
	if !slices.Equal(leaves, []string{s.Sensors[2].ID}) {
		t.Errorf("the leaves are %v, want only the third sensor", leaves)
	}
	if !strings.Contains(strings.Join(built.Warnings, "\n"), "1 leaf is merged with a node that forwards") {
		t.Errorf("the warnings are %q", built.Warnings)
	}
}
