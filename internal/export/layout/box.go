package layout

import (
	"math"

	"thetanet/internal/scene"
)

// Box is an upright rectangle, in metres.
type Box struct{ Low, High scene.XY }

// BoxOf gives the least box that holds some points. That of none meets no other.
func BoxOf(points ...scene.XY) Box {
	inf := math.Inf(1)
	b := Box{scene.XY{X: inf, Y: inf}, scene.XY{X: -inf, Y: -inf}}
	for _, p := range points {
		b.Low.X, b.Low.Y = min(b.Low.X, p.X), min(b.Low.Y, p.Y)
		b.High.X, b.High.Y = max(b.High.X, p.X), max(b.High.Y, p.Y)
	}
	return b
}

// Around gives the box that reaches so far each way from a centre.
func Around(centre scene.XY, x, y float64) Box {
	return Box{scene.XY{X: centre.X - x, Y: centre.Y - y}, scene.XY{X: centre.X + x, Y: centre.Y + y}}
}

// Meets reports whether two boxes share a point.
func (b Box) Meets(other Box) bool {
	return b.Low.X <= other.High.X && other.Low.X <= b.High.X && b.Low.Y <= other.High.Y && other.Low.Y <= b.High.Y
}

// Holds reports whether a point is in the box or on its edge.
func (b Box) Holds(p scene.XY) bool { return b.Meets(Box{p, p}) }
