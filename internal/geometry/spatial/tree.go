package spatial

import (
	"math/bits"
	"sort"

	"thetanet/internal/geometry/geom"
)

// Tree finds the items near a segment or a box. It never changes once built,
// so many goroutines may search it.
type Tree[T ~int32] struct {
	branches []branch // in preorder
	items    []T
}

type branch struct {
	box   geom.Box
	after int32 // the first branch that is not below this one
	// A leaf holds the items from first up to last; a fork holds none.
	first, last int32
}

// NewTree indexes the boxes of the items 0 to count-1.
func NewTree[T ~int32](count int, boxOf func(i int) geom.Box) *Tree[T] {
	order := Order(count, func(i int) uint64 {
		box := boxOf(i)
		return Morton(geom.Point{X: box.Min.X + (box.Max.X-box.Min.X)/2, Y: box.Min.Y + (box.Max.Y-box.Min.Y)/2})
	})
	t := &Tree[T]{items: make([]T, count), branches: make([]branch, 0, count/2+1)}
	for i, item := range order {
		t.items[i] = T(item.Index)
	}
	if count > 0 {
		t.grow(order, 0, count, boxOf)
	}
	return t
}

// NewPointTree indexes points.
func NewPointTree[T ~int32](points []geom.Point) *Tree[T] {
	return NewTree[T](len(points), func(i int) geom.Box { return geom.Box{Min: points[i], Max: points[i]} })
}

func (t *Tree[T]) grow(order []Keyed, from, to int, boxOf func(i int) geom.Box) geom.Box {
	const leafSize = 8
	at := len(t.branches)
	t.branches = append(t.branches, branch{})
	var grown branch
	if to-from <= leafSize {
		grown = branch{box: boxOf(int(order[from].Index)), first: int32(from), last: int32(to)}
		for _, item := range order[from+1 : to] {
			grown.box = grown.box.Union(boxOf(int(item.Index)))
		}
	} else {
		middle := from + splitPoint(order[from:to])
		grown.box = t.grow(order, from, middle, boxOf).Union(t.grow(order, middle, to, boxOf))
	}
	grown.after = int32(len(t.branches))
	t.branches[at] = grown
	return grown.box
}

// splitPoint cuts at the highest bit in which the keys differ, as a quadtree would.
func splitPoint(order []Keyed) int {
	differing := order[0].Key ^ order[len(order)-1].Key
	if differing == 0 {
		return len(order) / 2
	}
	bit := uint64(1) << (bits.Len64(differing) - 1)
	return sort.Search(len(order), func(i int) bool { return order[i].Key&bit != 0 })
}

// Along visits at least every item that touches the segment or has a cell on
// it, until visit returns false.
func (t *Tree[T]) Along(s geom.Segment, visit func(item T) bool) { t.search(s.Box(), s, visit) }

// Within visits at least every item that overlaps the box, until visit returns false.
func (t *Tree[T]) Within(box geom.Box, visit func(item T) bool) {
	t.search(box, geom.Segment{}, visit) // a segment of no length rules nothing out
}

func (t *Tree[T]) search(box geom.Box, line geom.Segment, visit func(item T) bool) {
	for at := int32(0); int(at) < len(t.branches); {
		b := &t.branches[at]
		if !b.box.Overlaps(box) || !line.LineMeetsCells(b.box) {
			at = b.after
			continue
		}
		for _, item := range t.items[b.first:b.last] {
			if !visit(item) {
				return
			}
		}
		at++
	}
}
