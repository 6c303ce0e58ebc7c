package mapfile

import (
	"math"
	"math/rand/v2"
	"testing"
)

// TestRingsOfRandomSquares joins the outlines of unit squares, which touch in every way there is.
func TestRingsOfRandomSquares(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	const size = 7
	for range 300 {
		var lines [][]Point
		isSolid := map[Point]bool{}
		for i := range size * size {
			if x, y := float64(i%size), float64(i/size); random.IntN(5) < 3 {
				isSolid[Point{X: x + 0.5, Y: y + 0.5}] = true
				lines = append(lines, []Point{{X: x, Y: y}, {X: x + 1, Y: y}, {X: x + 1, Y: y + 1}}, []Point{{X: x, Y: y}, {X: x, Y: y + 1}, {X: x + 1, Y: y + 1}})
			}
		}
		random.Shuffle(len(lines), func(i, j int) { lines[i], lines[j] = lines[j], lines[i] })
		polygons := nestRings(joinRings(lines))
		for i := range size * size {
			centre := Point{X: float64(i%size) + 0.5, Y: math.Floor(float64(i)/size) + 0.5}
			if cover := coverAt(polygons, centre); (cover == 1) != isSolid[centre] || cover < 0 || cover > 1 {
				t.Fatalf("%v is covered %d times by the rings of %v", centre, cover, isSolid)
			}
		}
	}
}

func TestRingsWithinRingsAlternate(t *testing.T) {
	var rings []ring
	for _, r := range []float64{2, 4, 1, 3} {
		rings = append(rings, newRing([]Point{{X: -r, Y: -r}, {X: r, Y: -r}, {X: r, Y: r}, {X: -r, Y: r}, {X: -r, Y: -r}}))
	}
	polygons := nestRings(rings)
	for x, want := range []int{0, 1, 0, 1, 0} {
		if cover := coverAt(polygons, Point{X: float64(x) + 0.5, Y: 0}); cover != want {
			t.Errorf("at %d.5 the cover is %d, want %d", x, cover, want)
		}
	}
}

// coverAt counts the outlines around a point, less the holes.
func coverAt(polygons [][][]Point, p Point) (cover int) {
	for _, polygon := range polygons {
		sign := 1
		for _, points := range polygon {
			if r := newRing(points); r.encloses(p) {
				cover += sign
			}
			sign = -1
		}
	}
	return cover
}
