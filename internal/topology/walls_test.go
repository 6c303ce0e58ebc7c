package topology_test

import (
	"maps"
	"math"
	"slices"
	"strings"
	"testing"

	"thetanet/internal/base/random"
	"thetanet/internal/geometry/geom"
	"thetanet/internal/geometry/scene"
	"thetanet/internal/testkit/worlds"
	"thetanet/internal/topology"
	"thetanet/internal/topology/walls"
)

func ring(coordinates ...float64) (points []scene.XY) {
	for pair := range slices.Chunk(coordinates, 2) {
		points = append(points, scene.XY{X: pair[0], Y: pair[1]})
	}
	return points
}

func thin(coordinates ...float64) scene.Obstacle {
	return scene.Obstacle{Shape: scene.Thin, Rings: [][]scene.XY{ring(coordinates...)}, Loss: 3}
}

func box(left, bottom, right, top float64) scene.Obstacle {
	return scene.Obstacle{Rings: [][]scene.XY{worlds.Rectangle(scene.XY{X: left, Y: bottom}, scene.XY{X: right, Y: top})}, Loss: 10}
}

func sceneOf(sensors []scene.XY, obstacles ...scene.Obstacle) *scene.Scene {
	s := &scene.Scene{Obstacles: obstacles}
	for i, at := range sensors {
		s.Sensors = append(s.Sensors, scene.Sensor{ID: string(rune('a' + i)), At: at})
	}
	return s
}

// In each case the line from (0, 5) to (10, 5) runs through the awkward place.
func TestAwkwardOutlines(t *testing.T) {
	for name, c := range map[string]struct {
		obstacles []scene.Obstacle
		walls     int
		loss      float64
	}{
		"a T":                        {[]scene.Obstacle{thin(5, 0, 5, 10), thin(5, 5, 8, 8)}, 3, 3},
		"an X":                       {[]scene.Obstacle{thin(3, 2, 7, 8), thin(3, 8, 7, 2)}, 4, 6},
		"a repeated wall":            {[]scene.Obstacle{thin(5, 0, 5, 10), thin(5, 10, 5, 0)}, 1, 3},
		"an overlap along a line":    {[]scene.Obstacle{thin(5, 0, 5, 5), thin(5, 3, 5, 10)}, 3, 3},
		"a zigzag":                   {[]scene.Obstacle{thin(4, 0, 4, 5, 6, 5, 6, 10)}, 3, 3},
		"a shared wall":              {[]scene.Obstacle{box(3, 0, 7, 5), box(3, 5, 7, 10)}, 6, 20},
		"boxes that touch at a tip":  {[]scene.Obstacle{box(3, 0, 5, 5), box(5, 5, 7, 10)}, 8, 20},
		"a thin wall in a solid":     {[]scene.Obstacle{box(3, 0, 7, 10), thin(5, 2, 5, 8)}, 4, 23},
		"a thin wall against a face": {[]scene.Obstacle{box(3, 0, 7, 5), thin(5, 5, 5, 10)}, 6, 3},
		"a graze":                    {[]scene.Obstacle{box(3, 0, 7, 5)}, 4, 0},
		"a graze on each side":       {[]scene.Obstacle{box(2, 0, 4, 5), thin(6, 5, 6, 9)}, 5, 0},
	} {
		built := worlds.Build(t, sceneOf(ring(0, 5, 10, 5), c.obstacles...), topology.Options{Graph: "theta6"})
		a, b := built.Lookup("a"), built.Lookup("b")
		if len(built.Walls.Walls) != c.walls || (built.Links.Count() == 1) != (c.loss == 0) {
			t.Errorf("%s: %d walls and %d links", name, len(built.Walls.Walls), built.Links.Count())
		}
		if there, back := built.Walls.Loss(built.Place(a), built.Place(b)), built.Walls.Loss(built.Place(b), built.Place(a)); there != c.loss || back != c.loss {
			t.Errorf("%s: loses %g dB, and %g the other way; want %g", name, there, back, c.loss)
		}
	}
}

func TestRadioPaysToCutThroughASolidFromItsCorners(t *testing.T) {
	built := worlds.Build(t, sceneOf(ring(0, 0, 4, 4, 4, 0, 8, 8), box(0, 0, 4, 4)), topology.Options{Graph: "theta6", Relays: true})
	for to, want := range map[string]float64{"b": 20, "c": 0, "d": 20} {
		if got := built.WallLoss(built.Lookup("a"), built.Lookup(to)); got != want {
			t.Errorf("a to %s loses %g dB, want %g", to, got, want)
		}
	}
}

func TestInsideIsDecidedForEachPolygon(t *testing.T) {
	courtyard := box(0, 0, 10, 10)
	courtyard.Rings = append(courtyard.Rings, box(3, 3, 7, 7).Rings...)
	floor := courtyard
	floor.Shape = scene.Walkable
	bowTie := scene.Obstacle{Name: "the tie", Rings: [][]scene.XY{ring(0, 0, 10, 10, 10, 0, 0, 10)}}
	for name, c := range map[string]struct {
		obstacles []scene.Obstacle
		buried    string
	}{
		"a courtyard":          {[]scene.Obstacle{courtyard}, "a c"},
		"a walkable area":      {[]scene.Obstacle{floor}, "b d"},
		"a bow tie over boxes": {[]scene.Obstacle{bowTie, box(0.5, 4, 2, 6), box(8, 4, 9.5, 6)}, "a c"},
	} {
		built := worlds.Build(t, sceneOf(ring(1, 5, 5, 6, 9, 5, 12, 5), c.obstacles...), topology.Options{Graph: "theta6"})
		if got := strings.Join(built.Buried, " "); got != c.buried {
			t.Errorf("%s buries %q, want %q", name, got, c.buried)
		}
		if isNamed := strings.Contains(built.Warnings[0], "crosses itself") && strings.HasSuffix(built.Warnings[0], "the tie"); isNamed != (len(c.obstacles) == 3) {
			t.Errorf("%s warns %q", name, built.Warnings)
		}
	}
}

func windingOf(edges []geom.Segment, p geom.Point) (winding int) {
	for _, e := range edges {
		if side := geom.SideOf(e.A, e.B, p); e.A.Y <= p.Y && p.Y < e.B.Y && side == geom.Left || e.B.Y <= p.Y && p.Y < e.A.Y && side == geom.Right {
			winding += int(side)
		}
	}
	return winding
}

func TestCleanedWallsEncloseWhatThePolygonsDid(t *testing.T) {
	worlds.Each(t, 30, func(t *testing.T, s *scene.Scene) {
		built := worlds.Build(t, s, topology.Options{Graph: "theta6", Relays: true})
		var solid []geom.Segment
		var extent geom.Box
		for _, wall := range built.Walls.Walls {
			if extent = extent.Union(wall.Box()); wall.Solid {
				solid = append(solid, wall.Segment)
			}
		}
		stream := random.New(1, "probe")
		for range 100 {
			p := geom.Point{X: int32(stream.Below(int64(extent.Max.X) + 1)), Y: int32(stream.Below(int64(extent.Max.Y) + 1))}
			want, isNearEdge := 0, false
			for _, obstacle := range s.Obstacles {
				isIn := make([]bool, 2)
				for r, ring := range obstacle.Rings {
					var edges []geom.Segment
					for i := range ring {
						e := geom.Segment{A: built.Grid.Snap(ring[i]), B: built.Grid.Snap(ring[(i+1)%len(ring)])}
						edges, isNearEdge = append(edges, e), isNearEdge || math.Abs(float64(geom.Cross(e.A, e.B, p))) < geom.Distance(e.A, e.B)
					}
					isIn[r] = windingOf(edges, p) != 0
				}
				if obstacle.Shape == scene.Solid && isIn[0] && !isIn[1] {
					want = 1
				}
			}
			if got := windingOf(solid, p); !isNearEdge && got != want {
				t.Fatalf("the walls wind %d times round %v, want %d", got, p, want)
			}
		}
	})
}

func TestRandomSensorsLieInFreeSpace(t *testing.T) {
	s := sceneOf(nil, box(0, 0, 10, 9))
	s.Scatter = scene.Scatter{Count: 300, Max: scene.XY{X: 10, Y: 10}}
	if built := worlds.Build(t, s, topology.Options{Graph: "theta6"}); len(built.Sensors) != 300 {
		t.Errorf("%d sensors, and %d buried", len(built.Sensors), len(built.Buried))
	}
	s.Scatter.Max.Y = 8
	if _, err := topology.Build(s, topology.Options{Graph: "theta6"}); err == nil || !strings.Contains(err.Error(), "no free space") {
		t.Errorf("a box with no free space gave %v", err)
	}
}

func TestRepeatersCutLinksShortAndStayInFreeSpace(t *testing.T) {
	slanted := scene.Obstacle{Rings: [][]scene.XY{ring(0, 0, 70, 13, 31, 59)}}
	built := worlds.Build(t, sceneOf(ring(-20, 30), slanted), topology.Options{Graph: "theta6", Relays: true, MaxLink: 8})
	hops := 0
	for hop := range built.RadioHops() {
		if hops++; built.Distance(hop.A, hop.B) > 8 || !built.Sees(hop.A, hop.B) {
			t.Errorf("the hop from %s to %s is %g m, or is blocked", built.Names[hop.A], built.Names[hop.B], built.Distance(hop.A, hop.B))
		}
	}
	if len(built.Repeaters) < 20 || hops != built.Links.Count()+len(built.Repeaters) {
		t.Errorf("%d hops over %d repeaters", hops, len(built.Repeaters))
	}
}

func TestALengthReachesWhatIsExactlyThatFar(t *testing.T) {
	for tenths := 1; tenths < 100; tenths++ {
		length := float64(tenths) / 10
		built := worlds.Build(t, sceneOf(ring(0, 0, length, 0, 2*length, 0, 9*length, 0)), topology.Options{Graph: "range", Range: length})
		if built.Links.Count() != 2 {
			t.Errorf("a range of %g gives %d links", length, built.Links.Count())
		}
		if built = worlds.Build(t, sceneOf(ring(0, 0, 7*length, 0)), topology.Options{Graph: "theta6", MaxLink: length}); len(built.Repeaters) != 6 {
			t.Errorf("a max_link of %g gives %d repeaters", length, len(built.Repeaters))
		}
	}
}

func TestAPolygonWithNoAreaIsNamed(t *testing.T) {
	flat := scene.Obstacle{Name: "the sliver", Rings: [][]scene.XY{ring(0, 1, 1, 1, 2, 1.0000001)}}
	built := worlds.Build(t, sceneOf(ring(0, 0), flat, box(5, 5, 6, 6)), topology.Options{Graph: "theta6"})
	if len(built.Warnings) != 1 || !strings.HasSuffix(built.Warnings[0], "left out: the sliver") {
		t.Errorf("%q", built.Warnings)
	}
}

func TestGridIsTheFinestThatFits(t *testing.T) {
	for width, want := range map[float64]int{1: 6, 1073: 6, 1074: 5, 1e9: 0, 2e9: -1, math.Inf(1): -1} {
		grid, err := topology.NewGrid(scene.XY{X: -7}, scene.XY{X: width - 7}, topology.FinestDecimals)
		if (err != nil) != (want < 0) || err == nil && (grid.Decimals != want || topology.GridAt([2]float64{-7, 0}, grid.Metres(1)) != grid) {
			t.Errorf("%g m: %+v, %v", width, grid, err)
		}
	}
}

// FuzzWalls reads bytes as shapes on a coarse grid, where snapping does the most.
func FuzzWalls(f *testing.F) {
	f.Add([]byte{3, 0, 0, 9, 9, 9, 0, 0, 9, 6, 1, 5, 8, 4, 2, 2})
	f.Add([]byte{11, 0, 0, 30, 0, 30, 30, 0, 30, 2, 5, 5, 29, 6, 5, 7, 5, 0, 1, 31, 2})
	f.Fuzz(func(t *testing.T, data []byte) {
		s := sceneOf(ring(0, 0, 7e-6, 3e-6, 16e-6, 16e-6, 31e-6, 20e-6))
		for data = data[:min(len(data), 60)]; len(data) > 0; {
			obstacle := scene.Obstacle{Shape: scene.Shape(data[0] / 4 % 3), Rings: make([][]scene.XY, 1)}
			count := min(int(data[0]%4)+1, (len(data)-1)/2)
			for i := range count {
				obstacle.Rings[0] = append(obstacle.Rings[0], scene.XY{X: float64(data[1+2*i]%32) * 1e-6, Y: float64(data[2+2*i]%32) * 1e-6})
			}
			s.Obstacles, data = append(s.Obstacles, obstacle), data[1+2*count:]
		}
		for _, relays := range []bool{true, false} {
			built, err := topology.Build(s, topology.Options{Graph: "theta6", Relays: relays})
			if err != nil {
				return // every sensor is buried
			}
			if !walls.ArePlane(built.Walls.Walls, built.Points) {
				t.Fatal("the walls are not plane")
			}
			if got, want := linkSet(built.Links), bruteTheta(built, false); !maps.Equal(got, want) {
				t.Fatalf("relays %v: %d links, want %d", relays, len(got), len(want))
			}
		}
	})
}
