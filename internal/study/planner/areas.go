package planner

import (
	"math"
	"slices"

	"thetanet/internal/geometry/geom"
	"thetanet/internal/geometry/plane"
	"thetanet/internal/geometry/scene"
	"thetanet/internal/geometry/spatial"
	"thetanet/internal/topology"
)

// areas are polygons and lines on the plane, in metres, which may reach far beyond the grid. Many goroutines may
// query them at once.
type areas struct {
	grid  topology.Grid
	edges []edge
	tree  *spatial.Tree[int32]
}

type edge struct {
	a, b plane.XY
	// polygon numbers the one that it bounds, or is -1 for a part of a line.
	polygon int
}

func newAreas(shapes []scene.Obstacle, grid topology.Grid) *areas {
	all := &areas{grid: grid}
	for number, shape := range shapes {
		for _, ring := range shape.Rings {
			polygon := -1
			if shape.Shape != scene.Thin {
				polygon = number
				ring = append(slices.Clip(ring), ring[0])
			}
			for i, to := range ring[1:] {
				all.edges = append(all.edges, edge{ring[i], to, polygon})
			}
		}
	}
	all.tree = spatial.NewTree[int32](len(all.edges), func(i int) geom.Box {
		return all.cellsOf(plane.BoxOf(all.edges[i].a, all.edges[i].b))
	})
	return all
}

// cellsOf moves what is beyond the grid to its border, so boxes that meet on the plane also meet there.
func (all *areas) cellsOf(box plane.Box) geom.Box {
	cell := func(metres float64, origin int64) int32 {
		return int32(min(max(0, math.Floor(all.grid.Steps(metres))-float64(origin)), geom.MaxCoordinate))
	}
	corner := func(p plane.XY) geom.Point {
		return geom.Point{X: cell(p.X, all.grid.OriginX), Y: cell(p.Y, all.grid.OriginY)}
	}
	return geom.Box{Min: corner(box.Min), Max: corner(box.Max)}
}

// visit calls a function for each edge that meets a box, and some others.
func (all *areas) visit(box plane.Box, each func(edge)) {
	all.tree.Within(all.cellsOf(box), func(i int32) bool {
		each(all.edges[i])
		return true
	})
}

// cover reports whether a place is inside a polygon, or within some metres of any edge.
func (all *areas) cover(p plane.XY, buffer float64) (isCovered bool) {
	all.visit(plane.Around(p, buffer, buffer), func(e edge) {
		isCovered = isCovered || plane.DistanceToSegment(p, e.a, e.b) <= buffer
	})
	return isCovered || all.enclose(p)
}

// enclose applies the even-odd rule to each polygon by itself, as they may overlap.
func (all *areas) enclose(p plane.XY) bool {
	var crossedOddly []int
	all.visit(plane.BoxOf(p, plane.XY{X: math.MaxFloat32, Y: p.Y}), func(e edge) {
		if e.polygon < 0 || (e.a.Y > p.Y) == (e.b.Y > p.Y) || (plane.Turn(e.a, e.b, p) > 0) != (e.b.Y > e.a.Y) {
			return
		}
		if at := slices.Index(crossedOddly, e.polygon); at >= 0 {
			crossedOddly = slices.Delete(crossedOddly, at, at+1)
		} else {
			crossedOddly = append(crossedOddly, e.polygon)
		}
	})
	return len(crossedOddly) > 0
}

// nearest returns the nearest point, within some metres, that an edge offers and a test accepts.
func (all *areas) nearest(p plane.XY, reach float64, accepts func(plane.XY) bool) (found plane.XY, isFound bool) {
	all.visit(plane.Around(p, reach, reach), func(e edge) {
		q := e.at(e.shareNearest(p))
		if length := distance(p, q); length < reach && accepts(q) {
			found, isFound = q, true
			reach = length
		}
	})
	return found, isFound
}

func (e edge) at(share float64) plane.XY { return moved(e.a, offset(e.a, e.b), share) }

// shareNearest says how far along the edge its nearest point to a place lies, from 0 to 1.
func (e edge) shareNearest(p plane.XY) float64 {
	if e.a == e.b {
		return 0
	}
	along := offset(e.a, e.b)
	return min(max(0, dot(along, offset(e.a, p))/dot(along, along)), 1)
}

// The conversions keep a processor from fusing a product and a sum, which would round differently.

func dot(a, b plane.XY) float64 { return float64(a.X*b.X) + float64(a.Y*b.Y) }

func moved(p, by plane.XY, times float64) plane.XY {
	return plane.XY{X: p.X + float64(times*by.X), Y: p.Y + float64(times*by.Y)}
}

func offset(from, to plane.XY) plane.XY { return moved(to, from, -1) }

func distance(p, q plane.XY) float64 { return math.Sqrt(dot(offset(p, q), offset(p, q))) }

func heading(from, to plane.XY) plane.XY {
	return moved(plane.XY{}, offset(from, to), 1/distance(from, to))
}
