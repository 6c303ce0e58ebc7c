package projection

import (
	"math"
	"slices"

	"thetanet/internal/geometry/plane"
)

// System is a coordinate reference system: degrees on a datum, or a grid drawn from them.
type System struct {
	Datum Datum
	Grid
}

// Method is a way of projecting: one of the constants, or the name of another, which cannot be computed.
type Method string

// The methods that can be computed, as PROJ names them.
const (
	Geographic         Method = "longlat"
	TransverseMercator Method = "tmerc"
	LambertConic       Method = "lcc"
	Albers             Method = "aea"
	LambertAzimuthal   Method = "laea"
)

// Grid is a projection, with its parameters in degrees and metres.
type Grid struct {
	Method               Method
	Longitude, Latitude  float64 // of the origin; the longitude counts from the datum's prime meridian
	Parallel1, Parallel2 float64 // of a cone; equal where it has only one
	Scale                float64 // negative where the axes run west and south
	Easting, Northing    float64 // of the origin
}

// IsComputable reports whether the grid's method is one of the constants, in a form that its formulas cover.
func (g Grid) IsComputable() bool {
	if g.Method == LambertAzimuthal && math.Abs(g.Latitude) > 89 {
		return false // a polar grid
	}
	return slices.Contains([]Method{Geographic, TransverseMercator, LambertConic, Albers, LambertAzimuthal}, g.Method)
}

// SharesPlaneWith reports two systems that differ only in how a program rounded their parameters.
func (s System) SharesPlaneWith(other System) bool {
	const angle, length, ratio = 1e-8, 0.005, 1e-9
	near := func(a, b, tolerance float64) bool { return math.Abs(a-b) <= tolerance }
	return s.Datum.Is(other.Datum) && s.Method == other.Method &&
		near(s.Datum.Meridian+s.Longitude, other.Datum.Meridian+other.Longitude, angle) &&
		near(s.Latitude, other.Latitude, angle) &&
		near(min(s.Parallel1, s.Parallel2), min(other.Parallel1, other.Parallel2), angle) &&
		near(max(s.Parallel1, s.Parallel2), max(other.Parallel1, other.Parallel2), angle) &&
		near(s.Scale, other.Scale, ratio) &&
		near(s.Easting, other.Easting, length) && near(s.Northing, other.Northing, length)
}

func (s System) formulas() formulas {
	el := s.Datum.ellipsoid()
	switch s.Method {
	case TransverseMercator:
		return transverseMercator(el)
	case LambertConic:
		return lambertConic(el, s.Parallel1/Radian, s.Parallel2/Radian)
	case Albers:
		return albers(el, s.Parallel1/Radian, s.Parallel2/Radian)
	default:
		return lambertAzimuthal(el, s.Latitude/Radian)
	}
}

// mappings returns the conversions between a computable system's coordinates, in units of so many metres,
// and degrees from Greenwich on its own datum.
func (s System) mappings(unit float64) (unproject, project Mapping) {
	meridian := s.Datum.Meridian + s.Longitude
	if s.Method == Geographic {
		return func(p plane.XY) plane.XY { return plane.XY{X: p.X + meridian, Y: p.Y} },
			func(p plane.XY) plane.XY { return plane.XY{X: WrapLongitude(p.X - meridian), Y: p.Y} }
	}
	f := s.formulas()
	_, originY := f.forward(0, s.Latitude/Radian)
	unproject = func(p plane.XY) plane.XY {
		longitude, latitude := f.inverse((p.X*unit-s.Easting)/s.Scale, (p.Y*unit-s.Northing)/s.Scale+originY)
		return plane.XY{X: WrapLongitude(longitude*Radian + meridian), Y: latitude * Radian}
	}
	project = func(p plane.XY) plane.XY {
		longitude := WrapLongitude(p.X - meridian)
		// The far side of the earth would be mirrored onto the near one.
		if s.Method == TransverseMercator && math.Abs(longitude) >= 90 {
			return plane.XY{X: math.NaN(), Y: math.NaN()}
		}
		x, y := f.forward(longitude/Radian, p.Y/Radian)
		return plane.XY{X: (x*s.Scale + s.Easting) / unit, Y: ((y-originY)*s.Scale + s.Northing) / unit}
	}
	return unproject, project
}

// Mapping takes a position from one system to another.
type Mapping = func(plane.XY) plane.XY

// refined corrects an approximate inverse once by its own error. The inverse gives degrees.
func refined(forward, inverse Mapping) Mapping {
	return func(p plane.XY) plane.XY {
		rough := inverse(p)
		again := inverse(forward(rough))
		return plane.XY{X: rough.X + WrapLongitude(rough.X-again.X), Y: 2*rough.Y - again.Y}
	}
}

// Transform relates one file's coordinates to WGS 84. It keeps one datum shift for all of them,
// so that a map is not torn apart.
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
		t.toWGS84 = best.helmert.between(s.Datum, WGS84, 1)
		t.fromWGS84 = refined(t.toWGS84, best.helmert.between(WGS84, s.Datum, -1))
	}
	return t
}

// Identity changes nothing.
func Identity(p plane.XY) plane.XY { return p }

// ToDegrees returns a longitude and latitude on WGS 84.
func (t *Transform) ToDegrees(p plane.XY) plane.XY { return t.toWGS84(t.unproject(p)) }

// FromDegrees undoes ToDegrees. It returns NaN for a place that the grid does not reach.
func (t *Transform) FromDegrees(p plane.XY) plane.XY { return t.project(t.fromWGS84(p)) }

// To returns the conversion to another file's coordinates. On one datum it needs no shift.
func (t *Transform) To(other *Transform) Mapping {
	if t.Datum.Is(other.Datum) {
		return func(p plane.XY) plane.XY { return other.project(t.unproject(p)) }
	}
	return func(p plane.XY) plane.XY { return other.FromDegrees(t.ToDegrees(p)) }
}

// ScaleError returns the share by which a grid's lengths at a position are too long, or too short
// if it is negative, in the worst of four directions.
func (t *Transform) ScaleError(p plane.XY) (worst float64) {
	const step = 100 // metres
	el := t.Datum.ellipsoid()
	from := t.unproject(p)
	x0, y0, z0 := el.toGeocentric(from.X/Radian, from.Y/Radian)
	for direction := range 4 {
		sin, cos := math.Sincos(float64(direction) * math.Pi / 4)
		to := t.unproject(plane.XY{X: p.X + cos*step/t.unit, Y: p.Y + sin*step/t.unit})
		x, y, z := el.toGeocentric(to.X/Radian, to.Y/Radian)
		if excess := step/math.Hypot(math.Hypot(x-x0, y-y0), z-z0) - 1; math.Abs(excess) > math.Abs(worst) {
			worst = excess
		}
	}
	return worst
}
