package projection

import (
	"math"

	"thetanet/internal/geometry/plane"
)

// Transform relates one file's coordinates to WGS 84. It keeps one datum shift for all of them,
// so that a map stays in one piece.
type Transform struct {
	System
	// IsShifted is false where the datum counts as WGS 84, and where no shift is known.
	IsShifted bool
	// Accuracy is that of the shift in metres: 0 if none is needed or the file states it,
	// and infinite if none is known for the place.
	Accuracy float64

	unit               float64
	unproject, project Mapping
	toWGS84, fromWGS84 Mapping
}

// NewTransform takes a computable system, the metres in a unit of its grid, and a position among the file's.
func NewTransform(s System, unit float64, near plane.XY) *Transform {
	t := &Transform{System: s, unit: unit, toWGS84: Identity, fromWGS84: Identity}
	t.unproject, t.project = s.mappings(unit)
	if s.Datum.isNearWGS84() {
		return t
	}
	t.Accuracy = math.Inf(1)
	if best, found := s.Datum.shiftAt(t.unproject(near)); found {
		t.IsShifted, t.Accuracy = true, best.accuracy
		t.toWGS84, t.fromWGS84 = best.helmert.mappings(s.Datum)
	}
	return t
}

// Identity changes nothing.
func Identity(p plane.XY) plane.XY { return p }

// ToDegrees gives a longitude and latitude on WGS 84.
func (t *Transform) ToDegrees(p plane.XY) plane.XY { return t.toWGS84(t.unproject(p)) }

// FromDegrees undoes ToDegrees. It gives NaN for a place that the grid does not reach.
func (t *Transform) FromDegrees(p plane.XY) plane.XY { return t.project(t.fromWGS84(p)) }

// To gives the way to another file's coordinates. On one datum it needs no shift.
func (t *Transform) To(other *Transform) Mapping {
	if t.Datum.Is(other.Datum) {
		return func(p plane.XY) plane.XY { return other.project(t.unproject(p)) }
	}
	return func(p plane.XY) plane.XY { return other.FromDegrees(t.ToDegrees(p)) }
}

// ScaleError gives the share by which a grid's lengths at a position are too long, or too short
// if it is negative, in the worst of four directions.
func (t *Transform) ScaleError(p plane.XY) (worst float64) {
	const step = 100 // metres
	spheroid := t.Datum.spheroid()
	from := t.unproject(p)
	x0, y0, z0 := spheroid.ToXYZ(from.X, from.Y, 0)
	for direction := range 4 {
		sin, cos := math.Sincos(float64(direction) * math.Pi / 4)
		to := t.unproject(plane.XY{X: p.X + cos*step/t.unit, Y: p.Y + sin*step/t.unit})
		x, y, z := spheroid.ToXYZ(to.X, to.Y, 0)
		if excess := step/math.Hypot(math.Hypot(x-x0, y-y0), z-z0) - 1; math.Abs(excess) > math.Abs(worst) {
			worst = excess
		}
	}
	return worst
}
