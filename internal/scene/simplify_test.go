package scene

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func shaped(shape Shape, coordinates ...float64) Obstacle {
	var ring []XY
	for pair := range slices.Chunk(coordinates, 2) {
		ring = append(ring, XY{pair[0], pair[1]})
	}
	return Obstacle{Shape: shape, Rings: [][]XY{ring}}
}

func TestSimplify(t *testing.T) {
	bulging := func() Obstacle { return shaped(Solid, 0, 0, 10, 0, 10.4, 5, 10, 10, 0, 10) }
	const unchanged = "solid[0 0,10 0,10.4 5,10 10,0 10]"
	for name, c := range map[string]struct {
		obstacles []Obstacle
		sensors   []Sensor
		want      string
	}{
		"a bulge":                     {[]Obstacle{bulging()}, nil, "solid[0 0,10 0,10 10,0 10]"},
		"a loop that starts mid-wall": {[]Obstacle{shaped(Thin, 5, 0, 10, 0, 10, 10, 0, 0, 5, 0)}, nil, "thin[10 0,10 10,0 0,10 0]"},
		"a line keeps its ends":       {[]Obstacle{shaped(Thin, 0, 0, 0.1, 0.1, 5, 0.2, 9, 0)}, nil, "thin[0 0,9 0]"},
		"a tiny hut stays":            {[]Obstacle{shaped(Solid, 0, 0, 0.3, 0, 0, 0.3)}, nil, "solid[0 0,0.3 0,0 0.3]"},
		"a shared wall moves as one": {[]Obstacle{bulging(), shaped(Solid, 10, 0, 20, 0, 20, 10, 10, 10, 10.4, 5)}, nil,
			"solid[0 0,10 0,10 10,0 10] solid[10 0,20 0,20 10,10 10]"},
		"a corner against a wall": {[]Obstacle{bulging(), shaped(Thin, 10.4, -5, 10.4, 15)}, nil, unchanged + " thin[10.4 -5,10.4 15]"},
		"a wall that ends on one": {[]Obstacle{bulging(), shaped(Thin, 10.2, 2.5, 20, 2.5)}, nil, unchanged + " thin[10.2 2.5,20 2.5]"},
		"a slight overlap":        {[]Obstacle{bulging(), shaped(Solid, 10.2, -5, 20, 5, 10.2, 15)}, nil, unchanged + " solid[10.2 -5,20 5,10.2 15]"},
		"a sensor in a recess":    {[]Obstacle{shaped(Solid, 0, 0, 10, 0, 9.6, 5, 10, 10, 0, 10)}, []Sensor{{At: XY{9.8, 5}}}, "solid[0 0,10 0,9.6 5,10 10,0 10]"},
		"a sensor on a corner":    {[]Obstacle{bulging()}, []Sensor{{At: XY{10.4, 5}}}, unchanged},
	} {
		simplify(c.obstacles, c.sensors, 0.5)
		if got := describe(&Scene{Obstacles: c.obstacles}); got != c.want {
			t.Errorf("%s:\ngot  %s\nwant %s", name, got, c.want)
		}
	}
}

// terrace gives a block of plots whose shared walls are crooked.
func terrace(random *rand.Rand, side int) []Obstacle {
	const plot = 6
	moved := map[[2]int]XY{}
	at := func(x, y int) XY {
		if _, known := moved[[2]int{x, y}]; !known {
			moved[[2]int{x, y}] = XY{float64(x) + 0.8*random.Float64(), float64(y) + 0.8*random.Float64()}
		}
		return moved[[2]int{x, y}]
	}
	var plots []Obstacle
	for i := range side * side {
		var ring []XY
		x, y := i%side*plot, i/side*plot
		for _, step := range [][2]int{{1, 0}, {0, 1}, {-1, 0}, {0, -1}} {
			for range plot {
				ring, x, y = append(ring, at(x, y)), x+step[0], y+step[1]
			}
		}
		plots = append(plots, Obstacle{Rings: [][]XY{ring}})
	}
	return plots
}

func TestSimplifyKeepsItsPromises(t *testing.T) {
	const side = 4
	for seed := range uint64(30) {
		random := rand.New(rand.NewPCG(seed, 0))
		tolerance := 0.3 + 8*random.Float64()*random.Float64()
		before, after := terrace(rand.New(rand.NewPCG(seed, 1)), side), terrace(rand.New(rand.NewPCG(seed, 1)), side)
		sensors := make([]Sensor, 100)
		for i := range sensors {
			sensors[i].At = XY{25 * random.Float64(), 25 * random.Float64()}
		}
		simplify(after, sensors, tolerance)

		dropped, uses := 0, map[[2]XY]int{}
		for i := range before {
			old, ring := before[i].Rings[0], after[i].Rings[0]
			dropped += len(old) - len(ring)
			for j, a := range ring {
				uses[[2]XY{a, ring[(j+1)%len(ring)]}]++
			}
			for _, p := range old {
				if moved := distanceToRing(p, ring); moved > tolerance {
					t.Fatalf("seed %d: a wall moved %g m, with a tolerance of %g", seed, moved, tolerance)
				}
			}
			for _, sensor := range sensors {
				if encloses(old, sensor.At) != encloses(ring, sensor.At) {
					t.Fatalf("seed %d: the sensor at %v changed sides", seed, sensor.At)
				}
			}
		}
		inside := box{XY{1, 1}, XY{side*6 - 0.1, side*6 - 0.1}}
		for w := range uses {
			if (inside.has(w[0]) || inside.has(w[1])) && uses[[2]XY{w[1], w[0]}] != 1 {
				t.Fatalf("seed %d: a gap opened along %v", seed, w)
			}
			for v := range uses {
				if turn(w[0], w[1], v[0])*turn(w[0], w[1], v[1]) < 0 && turn(v[0], v[1], w[0])*turn(v[0], v[1], w[1]) < 0 {
					t.Fatalf("seed %d: %v now crosses %v", seed, w, v)
				}
			}
		}
		if dropped < len(before) {
			t.Errorf("seed %d: dropped only %d corners", seed, dropped)
		}
	}
}

func distanceToRing(p XY, ring []XY) float64 {
	nearest := math.Inf(1)
	for i, a := range ring {
		nearest = min(nearest, distanceToWall(p, a, ring[(i+1)%len(ring)]))
	}
	return nearest
}

// FuzzSimplify draws on a small lattice, where walls overlap, touch and turn back.
func FuzzSimplify(f *testing.F) {
	f.Add([]byte{0x00, 0x30, 0x33, 0x13, 0x03, 0xff, 0x30, 0x50, 0x33, 0x30}, uint8(1))
	f.Add([]byte{0x00, 0x10, 0x20, 0x10, 0x00, 0xff, 0x00, 0x11, 0x20, 0x11}, uint8(9))
	f.Fuzz(func(t *testing.T, corners []byte, tolerance uint8) {
		var obstacles []Obstacle
		var ring []XY
		for _, b := range append(corners[:min(len(corners), 60):min(len(corners), 60)], 0xff) {
			if b != 0xff {
				ring = slices.Compact(append(ring, XY{float64(b >> 4 & 7), float64(b & 7)}))
				continue
			}
			if shape := Shape(len(obstacles) % 2); distinct(ring) >= 3 {
				obstacles = append(obstacles, Obstacle{Shape: shape, Rings: [][]XY{ring}})
			}
			ring = nil
		}
		var before [][]XY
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

func distinct(ring []XY) int {
	seen := map[XY]bool{}
	for _, p := range ring {
		seen[p] = true
	}
	return len(seen)
}
