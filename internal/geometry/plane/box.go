package plane

import (
	"fmt"
	"math"
)

// Box is an upright rectangle with its edges.
type Box struct{ Min, Max XY }

// BoxOf gives the least box that holds some points. That of none is empty, and meets no other.
func BoxOf(points ...XY) Box {
	inf := math.Inf(1)
	b := Box{XY{inf, inf}, XY{-inf, -inf}}
	for _, p := range points {
		b = b.With(p)
	}
	return b
}

// Around gives the box that reaches so far each way from a centre.
func Around(centre XY, x, y float64) Box { return Box{centre, centre}.Grown(XY{x, y}) }

// With gives the least box that holds this one and a point.
func (b Box) With(p XY) Box { return b.Union(Box{p, p}) }

// Union gives the least box that holds both.
func (b Box) Union(other Box) Box {
	return Box{
		XY{min(b.Min.X, other.Min.X), min(b.Min.Y, other.Min.Y)},
		XY{max(b.Max.X, other.Max.X), max(b.Max.Y, other.Max.Y)},
	}
}

// Grown moves each edge outwards by the margin for its axis.
func (b Box) Grown(margin XY) Box {
	return Box{XY{b.Min.X - margin.X, b.Min.Y - margin.Y}, XY{b.Max.X + margin.X, b.Max.Y + margin.Y}}
}

// IsEmpty reports whether the box has no point at all.
func (b Box) IsEmpty() bool { return b.Min.X > b.Max.X || b.Min.Y > b.Max.Y }

// Size gives the width and the height.
func (b Box) Size() XY { return XY{b.Max.X - b.Min.X, b.Max.Y - b.Min.Y} }

// Centre is halfway between the corners.
func (b Box) Centre() XY { return XY{(b.Min.X + b.Max.X) / 2, (b.Min.Y + b.Max.Y) / 2} }

// Corners go anticlockwise from Min.
func (b Box) Corners() []XY { return []XY{b.Min, {b.Max.X, b.Min.Y}, b.Max, {b.Min.X, b.Max.Y}} }

// Has reports whether a point is in the box or on its edge.
func (b Box) Has(p XY) bool { return b.Holds(Box{p, p}) }

// Holds reports whether all of another box is in this one.
func (b Box) Holds(inner Box) bool {
	return b.Min.X <= inner.Min.X && b.Min.Y <= inner.Min.Y && inner.Max.X <= b.Max.X && inner.Max.Y <= b.Max.Y
}

// Meets reports whether two boxes share a point.
func (b Box) Meets(other Box) bool {
	return b.Min.X <= other.Max.X && b.Min.Y <= other.Max.Y && other.Min.X <= b.Max.X && other.Min.Y <= b.Max.Y
}

// String writes the box as a scenario's area is written.
func (b Box) String() string {
	return fmt.Sprintf("[%.9g, %.9g, %.9g, %.9g]", b.Min.X, b.Min.Y, b.Max.X, b.Max.Y)
}
