package walls

import (
	"math"
	"math/rand/v2"
	"testing"

	"thetanet/internal/geometry/geom"
	"thetanet/internal/geometry/spatial"
)

// The twin samples the way, on blocks whose corners and edges the ways often meet.
func TestLengthInsideAgainstSampling(t *testing.T) {
	const cells, side, samples = 6, 1000, 3000
	rng := rand.New(rand.NewPCG(1, 2))
	for range 40 {
		var outlines []Outline
		isSolid := map[[2]int]bool{}
		for range 12 {
			x, y := int32(rng.IntN(cells)), int32(rng.IntN(cells))
			isSolid[[2]int{int(x), int(y)}] = true
			x, y = x*side, y*side
			ring := []geom.Point{{X: x, Y: y}, {X: x + side, Y: y}, {X: x + side, Y: y + side}, {X: x, Y: y + side}}
			outlines = append(outlines, Outline{Rings: [][]geom.Point{ring}})
		}
		isInside := func(x, y float64) bool {
			for _, step := range [][2]float64{{-1, -1}, {-1, 1}, {1, -1}, {1, 1}} {
				if !isSolid[[2]int{int(math.Floor((x + step[0]*1e-6) / side)), int(math.Floor((y + step[1]*1e-6) / side))}] {
					return false
				}
			}
			return true
		}
		cleaned, err := Clean(outlines, spatial.Set{})
		if err != nil {
			t.Fatal(err)
		}
		m := NewMap(cleaned.Walls)
		draw := func() geom.Point {
			return geom.Point{X: rng.Int32N(2*cells+1) * side / 2, Y: rng.Int32N(2*cells+1) * side / 2}
		}
		for range 100 {
			p, q := draw(), draw()
			if isInside(float64(p.X), float64(p.Y)) || isInside(float64(q.X), float64(q.Y)) {
				continue
			}
			want := 0.0
			for i := range samples {
				share := (float64(i) + 0.5) / samples
				if isInside(float64(p.X)+share*float64(q.X-p.X), float64(p.Y)+share*float64(q.Y-p.Y)) {
					want += geom.Distance(p, q) / samples
				}
			}
			if got := m.LengthInside(p, q); math.Abs(got-want) > side/50 {
				t.Fatalf("from %v to %v among %v: got %.0f, want %.0f", p, q, isSolid, got, want)
			}
		}
	}
}
