package mapfile

import (
	"cmp"
	"math"
	"slices"

	"github.com/peterstace/simplefeatures/rtree"

	"thetanet/internal/geometry/plane"
)

// ring is a closed line, which repeats its first point.
type ring struct {
	points []Point
	box    plane.Box
	area   float64 // negative if it runs clockwise
	depth  int     // how many rings lie around it, once they are nested
}

func newRing(points []Point) ring {
	r := ring{points: points, box: plane.BoxOf(points...)}
	for i, p := range points[1:] {
		r.area += plane.Turn(points[0], points[i], p) / 2
	}
	return r
}

func (r ring) isHole() bool { return r.depth%2 == 1 }

// nestRings sets each ring's depth, and returns the polygons: each outline with the
// holes directly inside it. The rings may touch, but should not cross.
func nestRings(rings []ring) (polygons [][][]Point) {
	parents := findParents(rings)
	holes := map[int][][]Point{}
	for i, r := range rings {
		if r.isHole() {
			holes[parents[i]] = append(holes[parents[i]], r.points)
		}
	}
	for i, r := range rings {
		if !r.isHole() {
			polygons = append(polygons, append([][]Point{r.points}, holes[i]...))
		}
	}
	return polygons
}

// findParents returns the smallest ring around each one, and sets the depths. A tree of
// boxes keeps it fast where a whole city is one multipolygon.
func findParents(rings []ring) []int {
	parents := make([]int, len(rings))
	if len(rings) < 2 {
		return parents
	}
	largestFirst := make([]int, len(rings))
	for i := range largestFirst {
		largestFirst[i] = i
	}
	slices.SortStableFunc(largestFirst, func(a, b int) int {
		return cmp.Compare(math.Abs(rings[b].area), math.Abs(rings[a].area))
	})
	boxes := make([]rtree.BulkItem, len(rings))
	for rank, i := range largestFirst {
		low, high := rings[i].box.Min, rings[i].box.Max
		box := rtree.Box{MinX: low.X, MinY: low.Y, MaxX: high.X, MaxY: high.Y}
		boxes[rank] = rtree.BulkItem{Box: box, RecordID: rank}
	}
	tree := rtree.BulkLoad(boxes)
	var larger []int
	for rank, i := range largestFirst {
		low := rings[i].box.Min
		corner := rtree.Box{MinX: low.X, MinY: low.Y, MaxX: low.X, MaxY: low.Y}
		larger = larger[:0]
		// The search has no error but its callback's.
		_ = tree.RangeSearch(corner, func(other int) error {
			if other < rank {
				larger = append(larger, other)
			}
			return nil
		})
		slices.Sort(larger)
		for _, other := range slices.Backward(larger) {
			if parent := largestFirst[other]; rings[i].isInside(&rings[parent]) {
				parents[i], rings[i].depth = parent, rings[parent].depth+1
				break
			}
		}
	}
	return parents
}

// isInside tries the middles of sides, as rings touch at their corners. It takes
// a vote of several, as one may lie along the other ring.
func (r *ring) isInside(outer *ring) bool {
	if !outer.box.Holds(r.box) {
		return false
	}
	sides := len(r.points) - 1
	tries, inside := min(sides, 5), 0
	for try := range tries {
		a, b := r.points[try*sides/tries], r.points[try*sides/tries+1]
		if outer.encloses(Point{X: (a.X + b.X) / 2, Y: (a.Y + b.Y) / 2}) {
			inside++
		}
	}
	return 2*inside > tries
}

func (r *ring) encloses(p Point) bool {
	inside := false
	for i, b := range r.points[1:] {
		if a := r.points[i]; (a.Y > p.Y) != (b.Y > p.Y) && p.X < a.X+float64((p.Y-a.Y)/(b.Y-a.Y)*(b.X-a.X)) {
			inside = !inside
		}
	}
	return inside
}

// side is a straight piece of a ring, from one end to the other.
type side [2]Point

// undirected returns the same value for a side and its reverse.
func (s side) undirected() side {
	if comparePoints(s[0], s[1]) > 0 {
		return side{s[1], s[0]}
	}
	return s
}

func comparePoints(a, b Point) int { return cmp.Or(cmp.Compare(a.X, b.X), cmp.Compare(a.Y, b.Y)) }

// touchesItself reports a closed line that passes a corner twice.
func touchesItself(closed []Point) bool {
	corners := slices.Clone(closed[1:])
	slices.SortFunc(corners, comparePoints)
	return len(slices.Compact(corners)) < len(closed)-1
}

// joinRings joins lines, in any order and direction, into rings that cross neither
// themselves nor each other at a corner. It returns nil if a line is left open.
func joinRings(lines [][]Point) (rings []ring) {
	sides := boundaryOf(lines)
	next := pairEnds(sides)
	if next == nil {
		return nil
	}
	walked := make([]bool, len(sides))
	for first := range sides {
		if walked[first] {
			continue
		}
		walk := []Point{sides[first][0]}
		for end := 2 * first; !walked[end/2]; end = next[end^1] {
			walked[end/2] = true
			walk = append(walk, sides[end/2][1-end%2])
		}
		rings = appendLoops(rings, walk)
	}
	return rings
}

// boundaryOf drops the sides that come in pairs: both of their faces are inside or both outside,
// as where two courtyards adjoin.
func boundaryOf(lines [][]Point) []side {
	var sides []side
	isOdd := map[side]bool{}
	for _, line := range lines {
		for i := 1; i < len(line); i++ {
			if s := (side{line[i-1], line[i]}); s[0] != s[1] {
				sides = append(sides, s)
				isOdd[s.undirected()] = !isOdd[s.undirected()]
			}
		}
	}
	boundary := sides[:0]
	for _, s := range sides {
		if isOdd[s.undirected()] {
			boundary = append(boundary, s)
			isOdd[s.undirected()] = false
		}
	}
	return boundary
}

// pairEnds returns for each end the one by which a ring continues, or nil if one has
// none. The ends of side i are 2i and 2i+1. Where several meet, neighbours by
// direction are paired, so that no ring crosses another there.
func pairEnds(sides []side) (next []int) {
	endsAt := map[Point][]int{}
	for end := range 2 * len(sides) {
		at := sides[end/2][end%2]
		endsAt[at] = append(endsAt[at], end)
	}
	next = make([]int, 2*len(sides))
	for at, ends := range endsAt {
		if len(ends)%2 == 1 {
			return nil
		}
		angle := func(end int) float64 { return pseudoAngle(at, sides[end/2][1-end%2]) }
		slices.SortStableFunc(ends, func(a, b int) int { return cmp.Compare(angle(a), angle(b)) })
		for pair := range slices.Chunk(ends, 2) {
			next[pair[0]], next[pair[1]] = pair[1], pair[0]
		}
	}
	return next
}

// pseudoAngle rises from 0 to 4 over a turn. Unlike atan2, it is the same on every processor.
func pseudoAngle(from, to Point) float64 {
	dx, dy := to.X-from.X, to.Y-from.Y
	cosine := dx / (max(dx, -dx) + max(dy, -dy))
	if dy < 0 {
		return 3 + cosine
	}
	return 1 - cosine
}

// appendLoops splits a closed walk wherever it comes back to a corner.
func appendLoops(rings []ring, walk []Point) []ring {
	var open []Point
	placeOf := map[Point]int{}
	for _, p := range walk {
		start, isBack := placeOf[p]
		if !isBack {
			placeOf[p] = len(open)
			open = append(open, p)
			continue
		}
		rings = append(rings, newRing(append(slices.Clone(open[start:]), p)))
		for _, passed := range open[start+1:] {
			delete(placeOf, passed)
		}
		open = open[:start+1]
	}
	return rings
}
