package walls

import (
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"thetanet/internal/geometry/geom"
	"thetanet/internal/geometry/scene"
	"thetanet/internal/geometry/spatial"
)

const lossCells, lossSide = 7, 1000

func latticePoint(rng *rand.Rand) geom.Point {
	return geom.Point{X: rng.Int32N(lossCells+1) * lossSide, Y: rng.Int32N(lossCells+1) * lossSide}
}

func rectangle(a, b geom.Point) []geom.Point {
	return []geom.Point{a, {X: b.X, Y: a.Y}, b, {X: a.X, Y: b.Y}}
}

// heapedOutlines draws boxes and thin walls on a lattice, so that they often cover and adjoin each other.
func heapedOutlines(rng *rand.Rand) (outlines []Outline) {
	for count := 2 + rng.IntN(5); len(outlines) < count; {
		a, b := latticePoint(rng), latticePoint(rng)
		if a.X == b.X || a.Y == b.Y {
			continue
		}
		outline := Outline{Rings: [][]geom.Point{rectangle(a, b)}, Loss: []float64{0, 0.5, 3, 3, 16, math.Inf(1)}[rng.IntN(6)]}
		if rng.IntN(4) == 0 {
			outline.Shape, outline.Rings[0] = scene.Thin, outline.Rings[0][:2+rng.IntN(2)]
		}
		outlines = append(outlines, outline)
	}
	return outlines
}

// mapWithEnds also reports whether radios can stand at both ends.
func mapWithEnds(t *testing.T, outlines []Outline, p, q geom.Point) (m *Map, areFree bool) {
	t.Helper()
	pins, _ := spatial.NewSet([]geom.Point{p, q})
	cleaned, err := Clean(outlines, pins)
	if err != nil {
		t.Fatal(err)
	}
	m = cleaned.Map()
	return m, !m.Covers(p) && !m.Covers(q)
}

// lossOfEachEdge is the slow twin, for a way that meets no corner. Edges that coincide are one wall, the lossiest.
func lossOfEachEdge(outlines []Outline, way geom.Segment) (total float64) {
	lossAt := map[string]float64{}
	for _, outline := range outlines {
		ring := outline.Rings[0]
		if outline.Shape != scene.Thin {
			ring = append(slices.Clone(ring), ring[0])
		}
		for i := 1; i < len(ring); i++ {
			if a, b := ring[i-1], ring[i]; way.Crosses(geom.Segment{A: a, B: b}) {
				before, after := geom.Cross(a, b, way.A), geom.Cross(a, b, way.B)
				share := big.NewRat(before, before-after).String()
				lossAt[share] = max(lossAt[share], outline.Loss)
			}
		}
	}
	for _, loss := range lossAt {
		total += loss
	}
	return total
}

func TestLossCountsEveryWallCrossed(t *testing.T) {
	rng, throughBuried := rand.New(rand.NewPCG(3, 4)), 0
	for range 3000 {
		outlines, p, q := heapedOutlines(rng), latticePoint(rng), latticePoint(rng)
		p.X, p.Y, q.X, q.Y = p.X+137, p.Y+291, q.X+613, q.Y+419 // so that the way meets no corner
		m, areFree := mapWithEnds(t, outlines, p, q)
		if !areFree {
			continue
		}
		want := lossOfEachEdge(outlines, geom.Segment{A: p, B: q})
		if got := m.Loss(p, q); got != want {
			t.Fatalf("from %v to %v among %v: %g dB, want %g", p, q, outlines, got, want)
		}
		if NewMap(m.Walls).Loss(p, q) != want {
			throughBuried++
		}
	}
	if throughBuried < 100 {
		t.Errorf("only %d ways cross a buried wall", throughBuried)
	}
}

// These ways start on walls and corners, and run along and through them.
func TestAnotherObstacleNeverLowersTheLoss(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 6))
	for range 4000 {
		outlines, p, q := heapedOutlines(rng), latticePoint(rng), latticePoint(rng)
		all, areFree := mapWithEnds(t, outlines, p, q)
		if !areFree {
			continue
		}
		loss := all.Loss(p, q)
		if back := all.Loss(q, p); back != loss {
			t.Fatalf("from %v to %v among %v: %g dB, and %g back", p, q, outlines, loss, back)
		}
		for i := range outlines {
			fewer, _ := mapWithEnds(t, slices.Delete(slices.Clone(outlines), i, i+1), p, q)
			if without := fewer.Loss(p, q); without > loss {
				t.Fatalf("from %v to %v among %v: %g dB, but %g without number %d", p, q, outlines, loss, without, i)
			}
		}
	}
}

func TestBuriedWalls(t *testing.T) {
	box := func(shape scene.Shape, left, right int32, loss float64) Outline {
		return Outline{shape, [][]geom.Point{rectangle(geom.Point{X: left}, geom.Point{X: right, Y: 10})}, loss}
	}
	for name, c := range map[string]struct {
		outlines []Outline
		loss     float64
	}{
		"a solid between two rooms": {
			[]Outline{box(scene.Walkable, 0, 4, 3), box(scene.Walkable, 16, 20, 3), box(scene.Solid, 8, 12, 20)}, 46,
		},
		"a solid over a gap between two rooms": {
			[]Outline{box(scene.Walkable, 0, 8, 20), box(scene.Walkable, 12, 20, 20), box(scene.Solid, 4, 16, 1)}, 42,
		},
		"a solid over two rooms that overlap": {
			[]Outline{box(scene.Walkable, 0, 12, 20), box(scene.Walkable, 8, 20, 20), box(scene.Solid, 4, 16, 1)}, 2,
		},
		"a terrace": {[]Outline{box(scene.Solid, 4, 8, 5), box(scene.Solid, 8, 12, 5), box(scene.Solid, 12, 16, 5)}, 20},
	} {
		p, q := geom.Point{X: 1, Y: 5}, geom.Point{X: 19, Y: 5}
		if m, _ := mapWithEnds(t, c.outlines, p, q); m.Loss(p, q) != c.loss {
			t.Errorf("%s: %g dB, want %g", name, m.Loss(p, q), c.loss)
		}
	}
	opaque := []Outline{box(scene.Solid, 4, 8, math.Inf(1)), box(scene.Solid, 8, 12, math.Inf(1))}
	if m, _ := mapWithEnds(t, opaque, geom.Point{}, geom.Point{}); m.ForRadio() != m {
		t.Error("walls that no signal can reach are indexed")
	}
}
