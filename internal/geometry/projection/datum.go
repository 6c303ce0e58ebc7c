package projection

import (
	"cmp"
	"math"

	"thetanet/internal/geometry/plane"
)

// Datum says where on the earth a longitude and latitude lie.
type Datum struct {
	Name string
	// SemiMajor is in metres. InverseFlattening is 0 for a sphere.
	SemiMajor, InverseFlattening float64
	Meridian                     float64 // the prime one, in degrees east of Greenwich
	// ToWGS84 is the shift that a file states, if HasShift. It overrules those of the tables.
	ToWGS84  Helmert
	HasShift bool

	key string // of its shifts in the tables, or "" for an unknown datum
}

// Helmert is a shift between datums, in the order and units of WKT's TOWGS84: a translation in metres,
// a rotation of the position vector in arcseconds, and a change of scale in parts per million.
type Helmert [7]float64

// wgs84Key is also the key of the datums within a few metres of WGS 84, such as ETRS89, NAD83 and GDA2020.
const wgs84Key = "6326"

// WGS84 is the datum of GPS, and of all degrees that name no other.
var WGS84 = Datum{Name: "WGS 84", SemiMajor: EarthRadius, InverseFlattening: 298.257223563, key: wgs84Key}

// HasModernEllipsoid reports GRS 80 or WGS 84, on which nearly every datum is within a few metres of WGS 84.
func (d Datum) HasModernEllipsoid() bool { return d.hasEllipsoidOf(WGS84) }

func (d Datum) hasEllipsoidOf(other Datum) bool {
	return math.Abs(d.SemiMajor-other.SemiMajor) < 1.5 && math.Abs(d.InverseFlattening-other.InverseFlattening) < 1e-3
}

// Is reports the same datum, whatever its prime meridian.
func (d Datum) Is(other Datum) bool {
	switch {
	case d.isNearWGS84() || other.isNearWGS84():
		return d.isNearWGS84() && other.isNearWGS84()
	case d.key != "" && other.key != "":
		return d.key == other.key
	case d.HasShift && other.HasShift:
		return d.ToWGS84 == other.ToWGS84 && d.hasEllipsoidOf(other)
	}
	return plainDatumName(d.Name) == plainDatumName(other.Name) && d.hasEllipsoidOf(other)
}

func (d Datum) isNearWGS84() bool {
	return d.key == wgs84Key || d.HasShift && d.ToWGS84 == Helmert{} && d.HasModernEllipsoid()
}

func (d Datum) ellipsoid() ellipsoid {
	const nearlyRound = 1e10 // the formulas divide by the eccentricity
	flattening := 1 / cmp.Or(d.InverseFlattening, nearlyRound)
	return ellipsoid{d.SemiMajor, math.Sqrt(flattening * (2 - flattening))}
}

// shift is a conversion to WGS 84 that holds within an area.
type shift struct {
	helmert                  Helmert
	accuracy                 float64 // metres
	west, south, east, north float64
}

func (s shift) holdsAt(degrees plane.XY) bool {
	x := WrapLongitude(degrees.X)
	isBetween := x >= s.west && x <= s.east
	if s.west > s.east {
		isBetween = x >= s.west || x <= s.east
	}
	return isBetween && degrees.Y >= s.south && degrees.Y <= s.north
}

// shiftAt returns the most accurate shift for a place. Outside the area of each it returns the widest one's,
// with an infinite accuracy.
func (d Datum) shiftAt(degrees plane.XY) (best shift, found bool) {
	if d.HasShift {
		return shift{helmert: d.ToWGS84}, true
	}
	shifts := shiftsOf(d.key)
	if len(shifts) == 0 {
		return shift{}, false
	}
	best = shift{helmert: shifts[0].helmert, accuracy: math.Inf(1)}
	for _, each := range shifts {
		if each.holdsAt(degrees) && each.accuracy < best.accuracy {
			best = each
		}
	}
	return best, true
}

// between returns the shift of degrees from one datum to another, or with a sign of -1 its approximate inverse.
func (h Helmert) between(from, to Datum, sign float64) Mapping {
	source, target := from.ellipsoid(), to.ellipsoid()
	angle, scale := sign/3600/Radian, 1+sign*h[6]/1e6
	return func(p plane.XY) plane.XY {
		x, y, z := source.toGeocentric(p.X/Radian, p.Y/Radian)
		longitude, latitude := target.fromGeocentric(
			sign*h[0]+scale*(x+angle*(h[4]*z-h[5]*y)),
			sign*h[1]+scale*(y+angle*(h[5]*x-h[3]*z)),
			sign*h[2]+scale*(z+angle*(h[3]*y-h[4]*x)))
		return plane.XY{X: longitude * Radian, Y: latitude * Radian}
	}
}
