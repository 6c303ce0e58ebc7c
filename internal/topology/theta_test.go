package topology_test

import (
	"maps"
	"math"
	"slices"
	"testing"

	"thetanet/bench/layouts"
	"thetanet/internal/geometry/geom"
	"thetanet/internal/geometry/scene"
	"thetanet/internal/testkit/worlds"
	"thetanet/internal/topology"
	"thetanet/internal/topology/walls"
)

func TestReferenceWorldsGiveTheirLinksAndVisibility(t *testing.T) {
	references := worlds.References(t)
	if len(references) != 48 {
		t.Fatalf("read %d worlds", len(references))
	}
	for i, r := range references {
		for graph, pairs := range map[string][][2]int{"theta6": r.Theta6, "half-theta6": r.HalfTheta6} {
			built := worlds.Build(t, r.Scene(), topology.Options{Graph: graph, Relays: true})
			if built.Size() != len(r.Points) || len(built.Walls.Walls) != len(r.Walls) {
				t.Fatalf("world %d: %d nodes and %d walls, want %d and %d", i, built.Size(), len(built.Walls.Walls), len(r.Points), len(r.Walls))
			}
			want := map[topology.Link]bool{}
			for _, pair := range pairs {
				a, b := built.Sensors[pair[0]], built.Sensors[pair[1]]
				want[topology.Link{A: min(a, b), B: max(a, b)}] = true
			}
			if !maps.Equal(linkSet(built.Links), want) {
				t.Errorf("world %d: the %s links differ", i, graph)
			}
			for a := range r.Points {
				for b := range a {
					if got := built.Sees(built.Sensors[a], built.Sensors[b]); got != slices.Contains(r.Visible, [2]int{b, a}) {
						t.Errorf("world %d: Sees(%d, %d) = %v", i, a, b, got)
					}
				}
			}
		}
	}
}

func TestBuilderMatchesBruteForce(t *testing.T) {
	worlds.Each(t, 40, func(t *testing.T, s *scene.Scene) {
		for _, relays := range []bool{true, false} {
			for _, graph := range []string{"theta6", "half-theta6"} {
				built := worlds.Build(t, s, topology.Options{Graph: graph, Relays: relays})
				if got, want := linkSet(built.Links), bruteTheta(built, graph != "theta6"); !maps.Equal(got, want) {
					t.Fatalf("%s, relays %v: %d links, want %d", graph, relays, len(got), len(want))
				}
			}
		}
	})
}

func TestSightMatchesBruteForce(t *testing.T) {
	worlds.Each(t, 40, func(t *testing.T, s *scene.Scene) {
		for _, relays := range []bool{true, false} {
			built := worlds.Build(t, s, topology.Options{Graph: "theta6", Relays: relays})
			viewer := built.Sight().NewViewer()
			for _, p := range built.Points {
				seen := map[geom.Point]int{}
				viewer.Look(viewer.Points.Find(p), func(walls.View) bool { return true }, func(i int32) { seen[viewer.Points[i]]++ })
				for _, q := range built.Points {
					want := p != q && bruteSees(built, p, q)
					if p != q && built.Walls.Clear(p, q) != want {
						t.Fatalf("relays %v: Clear(%v, %v) is not %v", relays, p, q, want)
					}
					isBehindNode := slices.ContainsFunc(built.Points, func(w geom.Point) bool {
						return w != p && w != q && len(starAt(built, w)) > 0 && geom.Segment{A: p, B: q}.Holds(w)
					})
					if seen[q] > 1 || seen[q] == 1 && !want || seen[q] == 0 && want && !isBehindNode {
						t.Fatalf("relays %v: %v sees %v %d times, visible %v", relays, p, q, seen[q], want)
					}
				}
			}
		}
	})
}

func TestHalfGraphIsPlaneAndLinksCrossNoWall(t *testing.T) {
	worlds.Each(t, 30, func(t *testing.T, s *scene.Scene) {
		built := worlds.Build(t, s, topology.Options{Graph: "half-theta6", Relays: true})
		var segments []geom.Segment
		for _, wall := range built.Walls.Walls {
			segments = append(segments, wall.Segment)
		}
		for link := range built.Links.All() {
			segments = append(segments, geom.Segment{A: built.Points[link.A], B: built.Points[link.B]})
		}
		for _, a := range segments {
			if slices.ContainsFunc(segments, a.Crosses) {
				t.Fatalf("%v is crossed", a)
			}
			if slices.ContainsFunc(built.Points, func(p geom.Point) bool { return p != a.A && p != a.B && a.Holds(p) }) {
				t.Fatalf("%v passes through a node", a)
			}
		}
	})
}

func TestRangeGraphMatchesBruteForce(t *testing.T) {
	worlds.Each(t, 10, func(t *testing.T, s *scene.Scene) {
		reach := math.Abs(s.Sensors[1].At.X-s.Sensors[0].At.X) / 2
		built := worlds.Build(t, s, topology.Options{Graph: "range", Range: reach})
		want := map[topology.Link]bool{}
		for b, q := range built.Points {
			for a, p := range built.Points[:b] {
				if geom.Distance(p, q) <= float64(built.Grid.WholeSteps(reach)) && bruteSees(built, p, q) {
					want[topology.Link{A: topology.NodeID(a), B: topology.NodeID(b)}] = true
				}
			}
		}
		if !maps.Equal(linkSet(built.Links), want) {
			t.Fatal("the links differ")
		}
	})
}

func TestOrderOfTheInputDoesNotMatter(t *testing.T) {
	worlds.Each(t, 10, func(t *testing.T, s *scene.Scene) {
		options := topology.Options{Graph: "theta6", Relays: true}
		first := worlds.Build(t, s, options)
		slices.Reverse(s.Sensors)
		slices.Reverse(s.Obstacles)
		second := worlds.Build(t, s, options)
		if !slices.Equal(first.Points, second.Points) || !maps.Equal(linkSet(first.Links), linkSet(second.Links)) {
			t.Fatal("the links differ")
		}
	})
}

// Small worlds never fill a block of a staircase or of the sweep line, so large ones
// are held to the builder that looks around each node.
func TestSweepMatchesSightOnLargeScenes(t *testing.T) {
	for _, layout := range layouts.Names {
		s := layouts.Make(layout, 1500)
		for i := 0; layout == "walls" && i < 300; i++ {
			x := 3.3 * float64(i)
			s.Obstacles = append(s.Obstacles, thin(x, 400+float64(i%7), x+20, 500-float64(i%11)))
		}
		s.Obstacles = append(s.Obstacles, box(480, 470, 530, 490), thin(10, 990, 990, 20))
		built := worlds.Build(t, s, topology.Options{Graph: "theta6", Relays: true})
		if !maps.Equal(linkSet(built.Links), linkSet(topology.BySight(built))) {
			t.Errorf("%s: the links differ", layout)
		}
	}
}

// Morin and Verdonschot give 8.3724 in the limit; the square's border takes a little away.
func TestMeanDegreeOfUniformPoints(t *testing.T) {
	s := &scene.Scene{Scatter: scene.Scatter{Count: 100_000, Max: scene.XY{X: 1000, Y: 1000}}}
	built := worlds.Build(t, s, topology.Options{Graph: "theta6", Seed: 1})
	if degree := 2 * float64(built.Links.Count()) / 100_000; math.Abs(degree-8.344) > 0.01 {
		t.Errorf("mean degree %.4f", degree)
	}
}
