package loader

import (
	"math"

	"thetanet/internal/geometry/plane"
)

// turn is positive if c lies left of a→b. Here and below, the conversions forbid
// fused multiply-adds, which would differ between processors.
func turn(a, b, c plane.XY) float64 {
	return float64((b.X-a.X)*(c.Y-a.Y)) - float64((b.Y-a.Y)*(c.X-a.X))
}

func dot(a, b plane.XY) float64 { return float64(a.X*b.X) + float64(a.Y*b.Y) }

func distanceToWall(p, a, b plane.XY) float64 {
	along, offset := plane.XY{X: b.X - a.X, Y: b.Y - a.Y}, plane.XY{X: p.X - a.X, Y: p.Y - a.Y}
	switch reach := dot(along, offset); {
	case reach <= 0:
	case reach >= dot(along, along):
		offset = plane.XY{X: p.X - b.X, Y: p.Y - b.Y}
	default:
		return math.Abs(turn(a, b, p)) / math.Sqrt(dot(along, along))
	}
	return math.Sqrt(dot(offset, offset))
}

// encloses applies the even-odd rule to a ring that does not repeat its first point.
func encloses(ring []plane.XY, p plane.XY) bool {
	inside, a := false, ring[len(ring)-1]
	for _, b := range ring {
		if (a.Y > p.Y) != (b.Y > p.Y) && (turn(a, b, p) > 0) == (b.Y > a.Y) {
			inside = !inside
		}
		a = b
	}
	return inside
}
