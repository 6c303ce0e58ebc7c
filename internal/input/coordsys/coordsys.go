// Package coordsys interprets what a file says about its coordinate reference system (CRS): a code, WKT or a PROJ
// string. It transforms no coordinates, which is left to package projection.
package coordsys

import (
	"cmp"
	_ "embed"
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"thetanet/internal/base/format"
	"thetanet/internal/geometry/projection"
	"thetanet/internal/input/table"
)

// Kind is what a file says its coordinates are.
type Kind uint8

const (
	Unstated          Kind = iota // such as columns named x and y
	Planar                        // lengths on a plane
	Degrees                       // longitude and latitude, by a header or a crs
	DegreesIfPossible             // GeoJSON with no crs member
	AlwaysDegrees                 // the format allows nothing else
	WebMercator                   // stretched by 1/cos(latitude), so not lengths
	Unsupported                   // a crs that is unknown, or whose values are neither degrees nor lengths
)

// CRS is a file's coordinate reference system, as far as the file states it.
type CRS struct {
	Kind   Kind
	Name   string  // as the file writes it, or ""
	Code   int     // EPSG's or Esri's, or 0
	Metres float64 // the length of a planar unit, or 0 if the file does not say
	// Definition is the WKT or PROJ string of a plane that has a name and no code.
	Definition string
	// Caveat is what the file says of its coordinates and was not understood.
	Caveat string
	// MayBeDegrees marks Unstated coordinates from a GIS, where degrees are usual.
	MayBeDegrees bool
	// HeightUnit is the metres in a unit of z, or 0 unless the system has a vertical part.
	HeightUnit float64

	text string // the WKT or PROJ string, if the file has one
}

// System returns the datum and the grid, or false where the file does not place its coordinates on the earth.
func (crs CRS) System() (s projection.System, found bool) {
	if isPROJString(crs.text) && !definitionStart.MatchString(crs.text) {
		return parsePROJString(crs.text).system()
	}
	if root := parseDefinition(crs.text); root != nil {
		s, found = systemOfWKT(root)
	}
	if known, isKnown := projection.SystemOfCode(crs.Code); isKnown && (!found || !s.IsComputable()) {
		return known, true
	}
	return s, found
}

const germanLegalMetre = 1.0000135965 // of Namibia's grids

var crsCode = regexp.MustCompile(`(?i)(?:(?:EPSG|ESRI)(?:\.xml#|[:/]+(?:[\d.]+[:/])?)|^)(\d{4,6})\b`)

// lastCode is that of a compound system, or of the vertical part in EPSG:26910+6360.
var lastCode = regexp.MustCompile(`\b(\d{4,6})\s*$`)

// Named reads names such as EPSG:2154, urn:ogc:def:crs:EPSG::2154 and …:OGC:1.3:CRS84,
// and whole definitions in WKT or as PROJ strings.
func Named(name string) CRS {
	if definitionStart.MatchString(name) {
		return ofWKT(name)
	}
	if isPROJString(name) {
		return ofPROJString(name)
	}
	crs := CRS{Kind: Unsupported, Name: format.Shorten(projection.WithRightAuthority(name))}
	plain := strings.TrimSuffix(format.PlainName(name), "h")
	match := crsCode.FindStringSubmatch(name)
	switch {
	case strings.HasSuffix(plain, "crs27"):
		const nad27 = 4267
		return CRS{Kind: Degrees, Name: crs.Name, Code: nad27}
	case plain == "wgs84" || strings.HasSuffix(plain, "crs84") || strings.HasSuffix(plain, "crs83"):
		return CRS{Kind: Degrees, Name: crs.Name}
	case match == nil:
		return crs
	}
	crs.Code, _ = strconv.Atoi(match[1]) // the pattern has made sure of the digits
	if last := lastCode.FindStringSubmatch(name); last != nil {
		code, _ := strconv.Atoi(last[1])
		crs.HeightUnit = projection.HeightUnitOfCode(code)
	}
	switch {
	case hasUnit(crs.Code, "web mercator"):
		crs.Kind = WebMercator
	case hasUnit(crs.Code, "degree"):
		crs.Kind = Degrees
	case hasUnit(crs.Code, "foot"):
		crs.Kind, crs.Metres = Planar, table.MetresPer["ft"]
	case hasUnit(crs.Code, "us foot"):
		crs.Kind, crs.Metres = Planar, table.USSurveyFoot
	case hasUnit(crs.Code, "german metre"):
		crs.Kind, crs.Metres = Planar, germanLegalMetre
	case hasUnit(crs.Code, "metre"):
		crs.Kind, crs.Metres = Planar, 1
	case !hasUnit(crs.Code, "unsupported"):
		crs.Kind, crs.Metres = Planar, 1
		crs.Caveat = fmt.Sprintf("the coordinate system %s is unknown", crs.Name)
	}
	return crs
}

//go:embed units.txt
var unitTable string

// hasUnit searches one section of the table, which lists codes and ranges of them, such as "2222-2224 2244".
func hasUnit(code int, section string) bool {
	_, ranges, _ := strings.Cut(unitTable, "["+section+"]")
	ranges, _, _ = strings.Cut(ranges, "[")
	for each := range strings.FieldsSeq(ranges) {
		first, last, _ := strings.Cut(each, "-")
		low, _ := strconv.Atoi(first)
		high, _ := strconv.Atoi(last) // 0 for a single code
		if code >= low && code <= max(low, high) {
			return true
		}
	}
	return false
}

// AgreesWith reports two names for one system.
func (crs CRS) AgreesWith(other CRS) bool {
	own, hasOwn := crs.System()
	others, hasOthers := other.System()
	if crs.Kind == Degrees && other.Kind == Degrees {
		a, b := cmp.Or(own.Datum, projection.WGS84), cmp.Or(others.Datum, projection.WGS84)
		return a.Is(b) && a.Meridian == b.Meridian
	}
	isOnePlane := !hasOwn || !hasOthers || own.SharesPlaneWith(others)
	return crs.IsLike(other) && isOnePlane
}

// IsLike compares only the kind, the code and the unit.
func (crs CRS) IsLike(other CRS) bool {
	return crs.Kind == other.Kind && crs.Code == other.Code && crs.Metres == other.Metres
}
