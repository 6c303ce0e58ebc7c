package spatial

import (
	"cmp"
	"slices"
	"testing"

	"thetanet/internal/base/random"
	"thetanet/internal/geometry/geom"
)

func TestOrderIsAStableSort(t *testing.T) {
	stream := random.New(1, "order")
	for _, count := range []int{0, 1, 25, 3000, 50_000} {
		want := make([]Keyed, count)
		for i := range want {
			want[i] = Keyed{stream.Uint64() >> stream.Below(64), int32(i)}
		}
		got := Order(count, func(i int) uint64 { return want[i].Key })
		if slices.SortStableFunc(want, func(a, b Keyed) int { return cmp.Compare(a.Key, b.Key) }); !slices.Equal(got, want) {
			t.Errorf("%d keys are out of order", count)
		}
	}
}

func TestTreeMissesNothingOnASegment(t *testing.T) {
	stream := random.New(1, "tree")
	draw := func() geom.Point { return geom.Point{X: int32(stream.Below(60)), Y: int32(stream.Below(60))} }
	points := make([]geom.Point, 1500)
	for i := range points {
		points[i] = draw()
	}
	tree, visits := NewPointTree[int32](points), 0
	for range 300 {
		s, found := geom.Segment{A: draw(), B: draw()}, map[int32]bool{}
		tree.Along(s, func(i int32) bool { found[i] = true; return true })
		for i, p := range points {
			if s.MeetsCell(p) && !found[int32(i)] {
				t.Fatalf("%v is on %v", p, s)
			}
		}
		visits += len(found)
	}
	if visits > 300*len(points)/10 {
		t.Errorf("the searches visited %d points, so they rule out little", visits)
	}
}
