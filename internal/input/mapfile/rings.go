package mapfile

import (
	"cmp"
	"math"
	"slices"

	"github.com/peterstace/simplefeatures/rtree"
)

// ring is a closed line, which repeats its first point.
type ring struct {
	points    []Point
	low, high Point
	area      float64 // negative if it runs clockwise
	depth     int     // how many rings lie around it, once they are nested
}

func newRing(points []Point) ring {
	r := ring{points: points, low: points[0], high: points[0]}
	origin := points[0]
	for i, p := range points[1:] {
		r.low = Point{X: min(r.low.X, p.X), Y: min(r.low.Y, p.Y)}
		r.high = Point{X: max(r.high.X, p.X), Y: max(r.high.Y, p.Y)}
		// The conversions forbid fused multiply-adds, which would differ between processors.
		before := points[i]
		r.area += (float64((before.X-origin.X)*(p.Y-origin.Y)) - float64((before.Y-origin.Y)*(p.X-origin.X))) / 2
	}
	return r
}

func (r ring) isHole() bool { return r.depth%2 == 1 }

// nestRings sets each ring's depth, and gives the polygons: each outline with the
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

// findParents gives the smallest ring around each one, and sets the depths. A tree of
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
		r := &rings[i]
		boxes[rank] = rtree.BulkItem{Box: rtree.Box{MinX: r.low.X, MinY: r.low.Y, MaxX: r.high.X, MaxY: r.high.Y}, RecordID: rank}
	}
	tree := rtree.BulkLoad(boxes)
	var larger []int
	for rank, i := range largestFirst {
		corner := rings[i].low
		larger = larger[:0]
		// The search has no error but its callback's.
		_ = tree.RangeSearch(rtree.Box{MinX: corner.X, MinY: corner.Y, MaxX: corner.X, MaxY: corner.Y}, func(other int) error {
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
	if r.low.X < outer.low.X || r.low.Y < outer.low.Y || r.high.X > outer.high.X || r.high.Y > outer.high.Y {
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
