package loader

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"thetanet/internal/geometry/plane"
	"thetanet/internal/geometry/scene"
)

func shaped(shape scene.Shape, coordinates ...float64) scene.Obstacle {
	var ring []plane.XY
	for pair := range slices.Chunk(coordinates, 2) {
		ring = append(ring, plane.XY{X: pair[0], Y: pair[1]})
	}
	return scene.Obstacle{Shape: shape, Rings: [][]plane.XY{ring}}
}

func TestSimplify(t *testing.T) {
	bulging := func() scene.Obstacle { return shaped(scene.Solid, 0, 0, 10, 0, 10.4, 5, 10, 10, 0, 10) }
	const unchanged = "solid[0 0,10 0,10.4 5,10 10,0 10]"
	for name, c := range map[string]struct {
		obstacles []scene.Obstacle
		sensors   []scene.Sensor
		want      string
	}{
		"a bulge":                     {[]scene.Obstacle{bulging()}, nil, "solid[0 0,10 0,10 10,0 10]"},
		"a loop that starts mid-wall": {[]scene.Obstacle{shaped(scene.Thin, 5, 0, 10, 0, 10, 10, 0, 0, 5, 0)}, nil, "thin[10 0,10 10,0 0,10 0]"},
		"a line keeps its ends":       {[]scene.Obstacle{shaped(scene.Thin, 0, 0, 0.1, 0.1, 5, 0.2, 9, 0)}, nil, "thin[0 0,9 0]"},
		"a tiny hut stays":            {[]scene.Obstacle{shaped(scene.Solid, 0, 0, 0.3, 0, 0, 0.3)}, nil, "solid[0 0,0.3 0,0 0.3]"},
		"a shared wall moves as one": {[]scene.Obstacle{bulging(), shaped(scene.Solid, 10, 0, 20, 0, 20, 10, 10, 10, 10.4, 5)}, nil,
			"solid[0 0,10 0,10 10,0 10] solid[10 0,20 0,20 10,10 10]"},
		"a corner against a wall": {[]scene.Obstacle{bulging(), shaped(scene.Thin, 10.4, -5, 10.4, 15)}, nil, unchanged + " thin[10.4 -5,10.4 15]"},
		"a wall that ends on one": {[]scene.Obstacle{bulging(), shaped(scene.Thin, 10.2, 2.5, 20, 2.5)}, nil, unchanged + " thin[10.2 2.5,20 2.5]"},
		"a slight overlap":        {[]scene.Obstacle{bulging(), shaped(scene.Solid, 10.2, -5, 20, 5, 10.2, 15)}, nil, unchanged + " solid[10.2 -5,20 5,10.2 15]"},
		"a sensor in a recess":    {[]scene.Obstacle{shaped(scene.Solid, 0, 0, 10, 0, 9.6, 5, 10, 10, 0, 10)}, []scene.Sensor{{At: plane.XY{X: 9.8, Y: 5}}}, "solid[0 0,10 0,9.6 5,10 10,0 10]"},
		"a sensor on a corner":    {[]scene.Obstacle{bulging()}, []scene.Sensor{{At: plane.XY{X: 10.4, Y: 5}}}, unchanged},
	} {
		simplify(c.obstacles, c.sensors, 0.5)
		if got := describe(&Loaded{Scene: &scene.Scene{Obstacles: c.obstacles}}); got != c.want {
			t.Errorf("%s:\ngot  %s\nwant %s", name, got, c.want)
		}
	}
}

// terrace gives a block of plots whose shared walls are crooked.
func terrace(random *rand.Rand, side int) []scene.Obstacle {
	const plot = 6
	moved := map[[2]int]plane.XY{}
	at := func(x, y int) plane.XY {
		if _, known := moved[[2]int{x, y}]; !known {
			moved[[2]int{x, y}] = plane.XY{X: float64(x) + 0.8*random.Float64(), Y: float64(y) + 0.8*random.Float64()}
		}
		return moved[[2]int{x, y}]
	}
	var plots []scene.Obstacle
	for i := range side * side {
		var ring []plane.XY
		x, y := i%side*plot, i/side*plot
		for _, step := range [][2]int{{1, 0}, {0, 1}, {-1, 0}, {0, -1}} {
			for range plot {
				ring, x, y = append(ring, at(x, y)), x+step[0], y+step[1]
			}
		}
		plots = append(plots, scene.Obstacle{Rings: [][]plane.XY{ring}})
	}
	return plots
}

func TestSimplifyKeepsItsPromises(t *testing.T) {
	const side = 4
	for seed := range uint64(30) {
		random := rand.New(rand.NewPCG(seed, 0))
		tolerance := 0.3 + 8*random.Float64()*random.Float64()
		before, after := terrace(rand.New(rand.NewPCG(seed, 1)), side), terrace(rand.New(rand.NewPCG(seed, 1)), side)
		sensors := make([]scene.Sensor, 100)
		for i := range sensors {
			sensors[i].At = plane.XY{X: 25 * random.Float64(), Y: 25 * random.Float64()}
		}
		simplify(after, sensors, tolerance)

		dropped, uses := 0, map[[2]plane.XY]int{}
		for i := range before {
			old, ring := before[i].Rings[0], after[i].Rings[0]
			dropped += len(old) - len(ring)
			for j, a := range ring {
				uses[[2]plane.XY{a, ring[(j+1)%len(ring)]}]++
			}
			for _, p := range old {
				if moved := distanceToRing(p, ring); moved > tolerance {
					t.Fatalf("seed %d: a wall moved %g m, with a tolerance of %g", seed, moved, tolerance)
				}
			}
			for _, sensor := range sensors {
				if plane.Encloses(old, sensor.At) != plane.Encloses(ring, sensor.At) {
					t.Fatalf("seed %d: the sensor at %v changed sides", seed, sensor.At)
				}
			}
		}
		inside := plane.Box{Min: plane.XY{X: 1, Y: 1}, Max: plane.XY{X: side*6 - 0.1, Y: side*6 - 0.1}}
		for w := range uses {
			if (inside.Has(w[0]) || inside.Has(w[1])) && uses[[2]plane.XY{w[1], w[0]}] != 1 {
				t.Fatalf("seed %d: a gap opened along %v", seed, w)
			}
			for v := range uses {
				if plane.Turn(w[0], w[1], v[0])*plane.Turn(w[0], w[1], v[1]) < 0 && plane.Turn(v[0], v[1], w[0])*plane.Turn(v[0], v[1], w[1]) < 0 {
					t.Fatalf("seed %d: %v now crosses %v", seed, w, v)
				}
			}
		}
		if dropped < len(before) {
			t.Errorf("seed %d: dropped only %d corners", seed, dropped)
		}
	}
}

func distanceToRing(p plane.XY, ring []plane.XY) float64 {
	nearest := math.Inf(1)
	for i, a := range ring {
		nearest = min(nearest, plane.DistanceToSegment(p, a, ring[(i+1)%len(ring)]))
	}
	return nearest
}

// FuzzSimplify draws on a small lattice, where walls overlap, touch and turn back.
func FuzzSimplify(f *testing.F) {
	f.Add([]byte{0x00, 0x30, 0x33, 0x13, 0x03, 0xff, 0x30, 0x50, 0x33, 0x30}, uint8(1))
	f.Add([]byte{0x00, 0x10, 0x20, 0x10, 0x00, 0xff, 0x00, 0x11, 0x20, 0x11}, uint8(9))
	f.Fuzz(func(t *testing.T, corners []byte, tolerance uint8) {
		var obstacles []scene.Obstacle
		var ring []plane.XY
		for _, b := range append(corners[:min(len(corners), 60):min(len(corners), 60)], 0xff) {
			if b != 0xff {
				ring = slices.Compact(append(ring, plane.XY{X: float64(b >> 4 & 7), Y: float64(b & 7)}))
				continue
			}
			if shape := scene.Shape(len(obstacles) % 2); distinct(ring) >= 3 {
				obstacles = append(obstacles, scene.Obstacle{Shape: shape, Rings: [][]plane.XY{ring}})
			}
			ring = nil
		}
		var before [][]plane.XY
		for _, o := range obstacles {
			before = append(before, slices.Clone(o.Rings[0]))
		}
		reach := 0.25 * float64(1+int(tolerance))
		simplify(obstacles, nil, reach)
		for i, o := range obstacles {
			if distinct(o.Rings[0]) < 2 {
				t.Fatalf("%v collapsed to %v", before[i], o.Rings[0])
			}
			for _, p := range before[i] {
				if distanceToRing(p, o.Rings[0]) > reach+1e-9 {
					t.Fatalf("%v became %v, with a tolerance of %g", before[i], o.Rings[0], reach)
				}
			}
		}
	})
}

func distinct(ring []plane.XY) int {
	seen := map[plane.XY]bool{}
	for _, p := range ring {
		seen[p] = true
	}
	return len(seen)
}
