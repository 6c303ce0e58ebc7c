package walls

import (
	"math"
	"slices"

	"thetanet/internal/geometry/geom"
)

// nearestSolid gives the wall of a solid that is nearest to a point, if the map has any.
func (m *Map) nearestSolid(p geom.Point) (nearest geom.Segment, found bool) {
	least := math.Inf(1)
	for reach := int64(1024); least > float64(reach/2) && reach <= 4*geom.MaxCoordinate; reach *= 2 {
		m.Within(geom.BoxAround(p, reach), func(wall *Wall) bool {
			if distance := wall.DistanceTo(p); wall.Solid && distance < least {
				nearest, least = wall.Segment, distance
				found = true
			}
			return true
		})
	}
	return nearest, found
}

// OffsetToEdge gives the offset from a point to the nearest wall of a solid. Of the walls that are no more than
// slack farther it takes the southernmost, so that neither rounding nor their order decides between them.
func (m *Map) OffsetToEdge(p geom.Point, slack float64) (dx, dy float64) {
	// South is tilted to the west, by an angle that no building is likely to be symmetric about.
	const tilt = 1 / math.Pi
	nearest, _ := m.nearestSolid(p)
	reach := nearest.DistanceTo(p) + slack
	lowest := math.Inf(1)
	m.Within(geom.BoxAround(p, int64(reach)+1), func(wall *Wall) bool {
		x, y := offsetTo(wall.Segment, p)
		if height := y + float64(tilt*x); wall.Solid && wall.DistanceTo(p) <= reach && height < lowest {
			dx, dy = x, y
			lowest = height
		}
		return true
	})
	return dx, dy
}

// offsetTo leads from p to a wall's nearest point. Its rounding does not depend on the grid's origin.
func offsetTo(wall geom.Segment, p geom.Point) (dx, dy float64) {
	fromP := func(q geom.Point) geom.Point { return geom.Point{X: q.X - p.X, Y: q.Y - p.Y} }
	return geom.Segment{A: fromP(wall.A), B: fromP(wall.B)}.Nearest(geom.Point{})
}

// Covers reports whether a point lies inside a solid, and not on its edge.
func (m *Map) Covers(p geom.Point) bool {
	wall, found := m.nearestSolid(p)
	switch {
	case !found || wall.Holds(p):
		return false
	case geom.Dot(wall.A, wall.B, p) <= 0:
		return m.StarOf(wall.A).OpensIntoSolid(wall.A, p)
	case geom.Dot(wall.B, wall.A, p) <= 0:
		return m.StarOf(wall.B).OpensIntoSolid(wall.B, p)
	}
	return geom.SideOf(wall.A, wall.B, p) == geom.Left
}

// IsInGap reports whether a point lies between two facing walls that are less than so many steps apart.
func (m *Map) IsInGap(p geom.Point, width float64) (found bool) {
	type offset struct{ x, y, length float64 }
	var near []offset
	m.Within(geom.BoxAround(p, int64(width)), func(wall *Wall) bool {
		x, y := offsetTo(wall.Segment, p)
		length := wall.DistanceTo(p)
		found = slices.ContainsFunc(near, func(other offset) bool {
			const facing = -0.9 // the cosine between the two directions
			isOpposite := float64(x*other.x)+float64(y*other.y) < facing*length*other.length
			return isOpposite && length+other.length < width
		})
		near = append(near, offset{x, y, length})
		return !found
	})
	return found
}

// IsNear reports whether any wall comes within so many steps of a point.
func (m *Map) IsNear(p geom.Point, distance int64) (found bool) {
	m.Within(geom.BoxAround(p, distance), func(wall *Wall) bool {
		found = wall.DistanceTo(p) <= float64(distance)
		return !found
	})
	return found
}
