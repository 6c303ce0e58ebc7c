// Package projection owns the conversions between degrees and planes: UTM, Web Mercator and national grids, with their
// datums. It knows nothing of files or of what stands at a position.
package projection

import (
	"fmt"
	"math"

	"github.com/peterstace/simplefeatures/carto"
	"github.com/peterstace/simplefeatures/geom"

	"thetanet/internal/geometry/plane"
)

// Zone is one of the 120 planes of the Universal Transverse Mercator system.
type Zone struct {
	Code     int // EPSG's
	Meridian float64
	utm      *carto.UTM
}

// The EPSG codes of zone 0, were there one.
const (
	NorthernZones = 32600
	SouthernZones = 32700
	etrs89Zones   = 25800 // Europe's datum, within a metre of WGS 84
)

// The latitudes between which UTM is defined.
const Southernmost, Northernmost = -80, 84

// zones is indexed by EPSG code.
var zones = func() map[int]Zone {
	all := map[int]Zone{}
	for number := 1; number <= 60; number++ {
		for base, hemisphere := range map[int]string{NorthernZones: "N", SouthernZones: "S"} {
			utm, err := carto.NewUTMFromCode(fmt.Sprintf("%02d%s", number, hemisphere))
			if err != nil {
				panic(err)
			}
			all[base+number] = Zone{Code: base + number, Meridian: float64(6*number - 183), utm: utm}
		}
	}
	return all
}()

// ZoneOfCode finds a zone by its EPSG code.
func ZoneOfCode(code int) (Zone, bool) {
	if code >= etrs89Zones+28 && code <= etrs89Zones+38 {
		code += NorthernZones - etrs89Zones
	}
	zone, ok := zones[code]
	return zone, ok
}

// ZoneAt returns the zone with the nearest meridian, which distorts least.
func ZoneAt(degrees plane.XY) Zone { return zones[ZoneCodeAt(degrees)] }

// ZoneCodeAt is the EPSG code of ZoneAt.
func ZoneCodeAt(degrees plane.XY) int {
	number := max(1, min(60, 1+int((WrapLongitude(degrees.X)+180)/6)))
	if degrees.Y < 0 {
		return SouthernZones + number
	}
	return NorthernZones + number
}

// WrapLongitude brings an angle within 180° of 0, so that a map may span the date line.
func WrapLongitude(degrees float64) float64 {
	if math.Abs(degrees) <= 180 {
		return degrees
	}
	return math.Remainder(degrees, 360)
}

// FromDegrees projects a longitude and latitude.
func (z Zone) FromDegrees(p plane.XY) plane.XY {
	if math.Abs(p.X-z.Meridian) > 180 {
		p.X = z.Meridian + WrapLongitude(p.X-z.Meridian)
	}
	return plane.XY(z.utm.Forward(geom.XY(p)))
}

// ToDegrees corrects the inverse series once, as away from the meridian it strays from the forward one.
func (z Zone) ToDegrees(p plane.XY) plane.XY {
	rough := z.utm.Reverse(geom.XY(p))
	again := z.utm.Reverse(z.utm.Forward(rough))
	return plane.XY{X: WrapLongitude(2*rough.X - again.X), Y: 2*rough.Y - again.Y}
}

// The sphere of Web Mercator, and the degrees in a radian.
const (
	EarthRadius     = 6378137.0
	Radian          = 180 / math.Pi
	MetresPerDegree = EarthRadius / Radian
)

// ToMercator projects a longitude and latitude.
func ToMercator(degrees plane.XY) plane.XY {
	return plane.XY{X: degrees.X * MetresPerDegree, Y: EarthRadius * math.Asinh(math.Tan(degrees.Y/Radian))}
}

// FromMercator undoes ToMercator.
func FromMercator(p plane.XY) plane.XY {
	return plane.XY{X: p.X / MetresPerDegree, Y: math.Atan(math.Sinh(p.Y/EarthRadius)) * Radian}
}

// Circumference is how far x runs before it repeats, in degrees or on Web Mercator. It is 0 for any other plane.
func Circumference(isDegrees, isMercator bool) float64 {
	switch {
	case isDegrees:
		return 360
	case isMercator:
		return 360 * MetresPerDegree
	}
	return 0
}
