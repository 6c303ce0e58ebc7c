package paths_test

import (
	"math"
	"slices"
	"testing"

	"thetanet/internal/geometry/geom"
	"thetanet/internal/geometry/scene"
	"thetanet/internal/testkit/worlds"
	"thetanet/internal/topology"
	"thetanet/internal/topology/paths"
)

// allShortest is Floyd and Warshall's algorithm.
func allShortest(points []geom.Point, isJoined func(a, b topology.NodeID) bool) [][]float64 {
	lengths := make([][]float64, len(points))
	for a := range points {
		for b := range points {
			lengths[a] = append(lengths[a], math.Inf(1))
			if a == b || isJoined(topology.NodeID(a), topology.NodeID(b)) {
				lengths[a][b] = geom.Distance(points[a], points[b])
			}
		}
	}
	for via := range points {
		for a := range points {
			for b := range points {
				lengths[a][b] = min(lengths[a][b], lengths[a][via]+lengths[via][b])
			}
		}
	}
	return lengths
}

// Costs are rounded to a few thousandths of a step on each leg.
func isClose(got, want float64) bool { return got == want || math.Abs(got-want) < 0.05 }

func TestLengthsMatchBruteForce(t *testing.T) {
	worlds.Each(t, 15, func(t *testing.T, s *scene.Scene) {
		built := worlds.Build(t, s, topology.Options{Graph: "theta6", Relays: true})
		linked := map[topology.Link]bool{}
		for link := range built.Links.All() {
			linked[link], linked[topology.Link{A: link.B, B: link.A}] = true, true
		}
		alongLinks := allShortest(built.Points, func(a, b topology.NodeID) bool { return linked[topology.Link{A: a, B: b}] })
		throughSpace := allShortest(built.Points, built.Sees)
		tables, geodesics := paths.NewTables(built.Points, built.Links), paths.NewGeodesics(built.Sight())
		for a, p := range built.Points {
			for b, q := range built.Points {
				if got := tables.Length(topology.NodeID(a), topology.NodeID(b)); !isClose(got, alongLinks[a][b]) {
					t.Fatalf("shortest from %v to %v is %g, want %g", p, q, got, alongLinks[a][b])
				}
				if got := geodesics.Length(p, q); !isClose(got, throughSpace[a][b]) {
					t.Fatalf("geodesic from %v to %v is %g, want %g", p, q, got, throughSpace[a][b])
				}
			}
		}
	})
}

func TestAnswersDoNotDependOnEarlierQuestions(t *testing.T) {
	worlds.Each(t, 4, func(t *testing.T, s *scene.Scene) {
		built := worlds.Build(t, s, topology.Options{Graph: "theta6", Relays: true})
		tables, geodesics := paths.NewTables(built.Points, built.Links), paths.NewGeodesics(built.Sight())
		for _, a := range built.Sensors {
			for _, b := range built.Sensors {
				if a != b && tables.Next(a, b) != paths.NewTables(built.Points, built.Links).Next(a, b) {
					t.Fatalf("the step from %d to %d differs in fresh tables", a, b)
				}
				for at, to, found := built.Points[a], built.Points[b], true; at != to && found; {
					fresh, _ := paths.NewGeodesics(built.Sight()).Next(at, to, at != built.Points[a])
					if at, found = geodesics.Next(at, to, at != built.Points[a]); at != fresh {
						t.Fatalf("from %d to %d: corner %v, but %v when asked afresh", a, b, at, fresh)
					}
				}
			}
		}
	})
}

// stepsOf lists each step between each two nodes, by tables and by geodesics.
func stepsOf(built *topology.Topology, tables *paths.Tables, geodesics *paths.Geodesics) (steps []geom.Point) {
	for a, p := range built.Points {
		for b, q := range built.Points {
			first, _ := geodesics.Next(p, q, false)
			second, _ := geodesics.Next(first, q, true)
			fromCorner, _ := geodesics.Next(p, q, true)
			steps = append(steps, first, second, fromCorner, geom.Point{X: int32(tables.Next(topology.NodeID(a), topology.NodeID(b)))})
		}
	}
	return steps
}

func TestLandmarksAndForesightChangeNoStep(t *testing.T) {
	worlds.Each(t, 12, func(t *testing.T, s *scene.Scene) {
		for _, relays := range []bool{true, false} {
			built := worlds.Build(t, s, topology.Options{Graph: "theta6", Relays: relays})
			want := stepsOf(built, paths.NewTables(built.Points, built.Links), paths.NewGeodesics(built.Sight()))

			tables, geodesics := paths.NewTables(built.Points, built.Links), paths.NewGeodesics(built.Sight())
			tables.UseLandmarks()
			geodesics.UseLandmarks()
			last := topology.NodeID(len(built.Points) - 1)
			tables.Next(0, last)
			geodesics.Next(built.Points[0], built.Points[last], false)
			var pairs []paths.Pair
			for a := range last {
				pairs = append(pairs, paths.PairOf(a, last), paths.PairOf(last-a, a))
			}
			// The second half is still being searched during the questions.
			for half := range slices.Chunk(pairs, len(pairs)/2+1) {
				tables.Expect(half)
				geodesics.Expect(built.Points, half)
				tables.Length(0, last)
				geodesics.Length(built.Points[0], built.Points[last])
			}
			defer tables.ExpectNothing()
			defer geodesics.ExpectNothing()
			if !slices.Equal(stepsOf(built, tables, geodesics), want) {
				t.Fatalf("relays %v: the steps differ", relays)
			}
		}
	})
}

func TestLandmarksAreMadeOnlyAfterManySearches(t *testing.T) {
	built := worlds.Build(t, worlds.Seeded("polygons", 1), topology.Options{Graph: "theta6", Relays: true})
	tables, geodesics := paths.NewTables(built.Points, built.Links), paths.NewGeodesics(built.Sight())
	for _, want := range []bool{false, true} {
		tables.Expect(nil)
		geodesics.Expect(built.Points, nil)
		if tables.HasLandmarks() != want || geodesics.HasLandmarks() != want {
			t.Errorf("tables: %v, geodesics: %v, want %v", tables.HasLandmarks(), geodesics.HasLandmarks(), want)
		}
		stepsOf(built, tables, geodesics)
	}
}

func TestWithoutRelaysGeodesicsSlipThroughNoJoint(t *testing.T) {
	zigzag := []scene.XY{{X: 0, Y: 10}, {X: 0, Y: 0}, {X: 4, Y: 0}, {X: 4, Y: -10}}
	s := &scene.Scene{
		Sensors:   []scene.Sensor{{ID: "a", At: scene.XY{X: -3}}, {ID: "b", At: scene.XY{X: 7}}},
		Obstacles: []scene.Obstacle{{Shape: scene.Thin, Rings: [][]scene.XY{zigzag}}},
	}
	for relays, want := range map[bool]float64{true: 10, false: math.Hypot(3, 10) + math.Hypot(7, 10)} {
		built := worlds.Build(t, s, topology.Options{Graph: "theta6", Relays: relays})
		steps := paths.NewGeodesics(built.Sight()).Length(built.Points[built.Lookup("a")], built.Points[built.Lookup("b")])
		if got := built.Grid.Metres(steps); math.Abs(got-want) > 1e-6 {
			t.Errorf("relays %v: %g, want %g", relays, got, want)
		}
	}
}
