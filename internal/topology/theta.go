package topology

import (
	"slices"

	"thetanet/internal/base/parallel"
	"thetanet/internal/geometry/geom"
	"thetanet/internal/geometry/spatial"
	"thetanet/internal/topology/sweepline"
	"thetanet/internal/topology/walls"
)

// choices holds, by cone, a link from each subcone's apex to its closest visible node.
type choices [geom.Cones][]Link

func buildTheta6(t *Topology, among nodeSubset) (Wiring, error) {
	return Wiring{Links: thetaGraph(among.points, among.obstacles, t.GraphKind().IsHalf)}, nil
}

// thetaGraph builds the constrained Θ6 graph, or its odd half.
func thetaGraph(points spatial.Set, obstacles *walls.Map, oddHalfOnly bool) *Graph {
	var chosen choices
	if obstacles.HasAllNodes() {
		chosen = sweepCones(points, obstacles, oddHalfOnly)
	} else {
		chosen = searchByVisibility(points, obstacles, sweepCones(points, walls.NewMap(nil), oddHalfOnly))
	}
	return assemble(points, chosen[:], slices.Concat(chosen[3:], chosen[:3]))
}

// sweepCones needs a node at every wall end. Opposite cones share one sort.
func sweepCones(points spatial.Set, obstacles *walls.Map, oddHalfOnly bool) (chosen choices) {
	var stops [3][]stop
	cornerOf := points.IndexesIn(obstacles.Corners)
	order := make([]spatial.Keyed, len(points))
	for axis := range stops {
		spatial.OrderInto(order, func(i int) uint64 { return geom.Cone(axis).Depth(points[i]) })
		stops[axis] = make([]stop, len(points))
		parallel.Ranges(len(points), func(from, to int) {
			for i, item := range order[from:to] {
				stops[axis][from+i] = stop{points[item.Index], NodeID(item.Index), cornerOf[item.Index]}
			}
		})
	}
	parallel.Each(len(chosen), func(k int) {
		if cone := geom.Cone(k); !oddHalfOnly || cone.Half() == geom.Odd {
			chosen[k] = sweepCone(cone, stops[k%3], obstacles)
		}
	})
	return chosen
}

type stop struct {
	geom.Point
	node   NodeID
	corner int32
}

// sweepCone passes the nodes in order of depth. A wall can first hide part of a
// subcone only by reaching in from a side, or else its end would be the closest
// node. So a waiting subcone sees exactly the part of its cone that lies in its
// own gap between walls, and the first node to appear there is its choice.
func sweepCone(cone geom.Cone, stops []stop, obstacles *walls.Map) []Link {
	m := sweepState{links: make([]Link, 0, len(stops)+len(obstacles.Walls))}
	rightward, leftward := cone.Turn(-1), cone.Turn(1)
	var line sweepline.Line[staircase]
	var rising geom.Star
	for i := range stops {
		if cone >= 3 {
			i = len(stops) - 1 - i
		}
		at := stops[i]
		own := subcone{rightward.Depth(at.Point), leftward.Depth(at.Point), at.node}
		gap := line.Seek(at.Point)
		if at.corner == spatial.Absent {
			m.pass(gap, own)
			continue
		}

		// Each wall that ends here has closed the subcones that lean behind it.
		left, right := m.split(*gap, own)
		for next, ends := line.Remove(at.Point); ends; next, ends = line.Remove(at.Point) {
			m.discard(right...)
			next, right = m.split(next, own)
			m.discard(next...)
		}

		// Each wall that starts here opens a gap, and a free gap in the cone is a subcone.
		star := obstacles.Star(at.corner)
		rising = risingSpokes(cone, at.Point, star, rising[:0])
		*line.Gap() = left
		for j := 0; j <= len(rising); j++ {
			if j > 0 {
				line.Insert(sweepline.Cut[staircase]{Segment: geom.Segment{A: at.Point, B: rising[j-1].To}})
			}
			if isFreeSubcone(cone, at.Point, star, rising, j) {
				*line.Gap() = m.extend(*line.Gap(), own)
			}
		}
		*line.Gap() = m.join(*line.Gap(), right)
	}
	return m.links
}

// risingSpokes appends the walls that lead deeper, from left to right.
func risingSpokes(cone geom.Cone, at geom.Point, star, rising geom.Star) geom.Star {
	for _, spoke := range star {
		if cone.Depth(spoke.To) > cone.Depth(at) {
			rising = append(rising, spoke)
		}
	}
	slices.SortFunc(rising, func(a, b geom.Spoke) int { return int(geom.SideOf(at, a.To, b.To)) })
	return rising
}

// isFreeSubcone reports whether the gap left of rising[gap] overlaps the cone and is not solid.
func isFreeSubcone(cone geom.Cone, at geom.Point, star, rising geom.Star, gap int) bool {
	if gap > 0 && geom.ConeOf(at, rising[gap-1].To) == cone.Turn(-1) ||
		gap < len(rising) && geom.ConeOf(at, rising[gap].To) == cone.Turn(1) {
		return false
	}
	if gap > 0 {
		return !rising[gap-1].IsSolidOn(geom.Right)
	}
	if len(rising) > 0 {
		return !rising[0].IsSolidOn(geom.Left)
	}
	return !star.SolidBeside(at, geom.Point{X: at.X + insideCone[cone].X, Y: at.Y + insideCone[cone].Y}, geom.Left)
}

// insideCone holds a short step near the bisector of each cone.
var insideCone = [geom.Cones]geom.Point{{X: 2, Y: 1}, {Y: 1}, {X: -2, Y: 1}, {X: -2, Y: -1}, {Y: -1}, {X: 2, Y: -1}}
