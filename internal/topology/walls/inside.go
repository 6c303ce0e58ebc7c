package walls

import (
	"math"

	"thetanet/internal/geometry/geom"
)

// LengthInside is how many steps of the way between two places lie inside solids. Neither place may.
// It follows a line just left of the way, which meets no corner, and then takes off what that spent along walls.
func (m *Map) LengthInside(p, q geom.Point) float64 {
	if p == q {
		return 0
	}
	if geom.CompareXY(p, q) > 0 {
		p, q = q, p // so that both directions round alike
	}
	line := geom.Segment{A: p, B: q}
	along := func(at geom.Point) float64 {
		return max(0, min(1, float64(geom.Dot(p, q, at))/float64(geom.SquaredDistance(p, q))))
	}
	share, startsInside := 0.0, m.StarOf(p).SolidBeside(p, q, geom.Left)
	m.tree().Along(line, func(i int32) bool {
		wall := &m.Walls[i]
		if !wall.Solid {
			return true
		}
		sideOfA, sideOfB := geom.SideOf(p, q, wall.A), geom.SideOf(p, q, wall.B)
		before, after := geom.Cross(wall.A, wall.B, p), geom.Cross(wall.A, wall.B, q)
		isAlong := sideOfA == geom.On && sideOfB == geom.On
		if p != wall.A && p != wall.B && wall.Holds(p) {
			startsInside = after > 0 || isAlong && geom.Dot(p, q, wall.B) > geom.Dot(p, q, wall.A)
		}
		switch {
		case isAlong:
			share -= max(0, along(wall.B)-along(wall.A))
		case (sideOfA == geom.Left) == (sideOfB == geom.Left):
		case before < 0 && after > 0:
			share += float64(after) / (float64(after) - float64(before))
		case before > 0 && after < 0:
			share -= float64(after) / (float64(after) - float64(before))
		}
		return true
	})
	if startsInside {
		share++
	}
	const rounding = 1e-12
	if share < rounding {
		return 0
	}
	return math.Min(share, 1) * geom.Distance(p, q)
}
