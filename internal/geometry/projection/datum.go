package projection

import (
	"cmp"
	"math"

	"github.com/wroge/wgs84/v2"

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

func (d Datum) spheroid() wgs84.Spheroid {
	const nearlyRound = 1e10 // the library divides by the eccentricity
	return wgs84.NewSpheroid(d.SemiMajor, cmp.Or(d.InverseFlattening, nearlyRound))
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

// mappings returns the conversions between degrees from Greenwich on a datum and on WGS 84.
func (h Helmert) mappings(d Datum) (toWGS84, fromWGS84 Mapping) {
	own := wgs84.Geographic(wgs84.Helmert(h[0], h[1], h[2], h[3], h[4], h[5], h[6]), d.spheroid())
	world := wgs84.Geographic(nil, WGS84.spheroid())
	flat := func(transform wgs84.Func) Mapping {
		return func(p plane.XY) plane.XY {
			longitude, latitude, _ := transform(p.X, p.Y, 0)
			return plane.XY{X: longitude, Y: latitude}
		}
	}
	toWGS84 = flat(wgs84.Transform(own, world))
	return toWGS84, refined(toWGS84, flat(wgs84.Transform(world, own)))
}
