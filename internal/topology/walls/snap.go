package walls

import (
	"cmp"
	"errors"
	"slices"
	"sync/atomic"

	"thetanet/internal/base/parallel"
	"thetanet/internal/geometry/geom"
	"thetanet/internal/geometry/spatial"
)

const (
	maxCrossings = 5_000_000
	maxSplits    = 4 * maxCrossings
)

// ErrTooManyCrossings refuses a map whose cleaning would exhaust memory.
var ErrTooManyCrossings = errors.New(
	"the obstacles' edges cross or overlap each other more often than the limit of 5,000,000 wall crossings; " +
		"look for lines that are not walls, and leave them out with obstacles.filter or area")

// snapRound routes every edge through the centre of each hot cell that it meets.
// A cell is hot if it holds an edge's end, a crossing or a pin. The pieces then
// meet only at their ends, or coincide.
func snapRound(edges []edge, pins spatial.Set) (pieces []edge, selfCrossing []int, err error) {
	crossings, selfCrossing, err := findCrossings(edges)
	if err != nil {
		return nil, nil, err
	}
	hot := hotCells(edges, crossings, pins)
	tree := spatial.NewPointTree[int32](hot)

	var splits atomic.Int64
	pieces = slices.Concat(parallel.Collect(len(edges), func(from, to int) []edge {
		pieces := make([]edge, 0, to-from+(to-from)/8)
		var stops []geom.Point
		for _, e := range edges[from:to] {
			stops = hotCellsOn(e.Segment, hot, tree, stops[:0])
			if len(stops) > 2 && splits.Add(int64(len(stops)-2)) > maxSplits {
				break
			}
			for i := 1; i < len(stops); i++ {
				e.A, e.B = stops[i-1], stops[i]
				pieces = append(pieces, e)
			}
		}
		return pieces
	})...)
	if splits.Load() > maxSplits {
		return nil, nil, ErrTooManyCrossings
	}
	return pieces, selfCrossing, nil
}

func hotCells(edges []edge, crossings []geom.Point, pins spatial.Set) spatial.Set {
	points := crossings
	for i, e := range edges {
		if i == 0 || edges[i-1].B != e.A {
			points = append(points, e.A)
		}
		points = append(points, e.B)
	}
	hot, _ := spatial.NewSet(points)
	return hot.Union(pins)
}

func hotCellsOn(s geom.Segment, hot spatial.Set, tree *spatial.Tree[int32], stops []geom.Point) []geom.Point {
	tree.Along(s, func(i int32) bool {
		if s.MeetsCell(hot[i]) {
			stops = append(stops, hot[i])
		}
		return true
	})
	slices.SortFunc(stops, func(p, q geom.Point) int {
		return cmp.Compare(geom.Dot(s.A, s.B, p), geom.Dot(s.A, s.B, q))
	})
	return stops
}

// findCrossings gives the cell of each proper crossing, and the polygons that cross themselves.
func findCrossings(edges []edge) (cells []geom.Point, selfCrossing []int, err error) {
	type findings struct {
		cells        []geom.Point
		selfCrossing []int
	}
	tree := spatial.NewTree[int32](len(edges), func(i int) geom.Box { return edges[i].Box() })
	var total atomic.Int64
	all := parallel.Collect(len(edges), func(from, to int) (found findings) {
		for i := from; i < to && total.Load() <= maxCrossings; i++ {
			e := &edges[i]
			tree.Along(e.Segment, func(j int32) bool {
				if other := &edges[j]; int(j) > i && e.Crosses(other.Segment) {
					total.Add(1)
					found.cells = append(found.cells, e.CellAt(e.Meeting(other.Segment)))
					if e.outline == other.outline && !e.thin {
						found.selfCrossing = append(found.selfCrossing, int(e.outline))
					}
				}
				return true
			})
		}
		return found
	})
	if total.Load() > maxCrossings {
		return nil, nil, ErrTooManyCrossings
	}
	for _, found := range all {
		cells = append(cells, found.cells...)
		selfCrossing = append(selfCrossing, found.selfCrossing...)
	}
	return cells, slices.Compact(selfCrossing), nil
}
