package coordsys

import (
	"cmp"
	"math"
	"regexp"
	"slices"
	"strings"

	"thetanet/internal/base/format"
	"thetanet/internal/geometry/projection"
	"thetanet/internal/input/table"
)

// methodNames are those of Esri, of OGC's WKT 1 and of WKT 2, made plain.
var methodNames = table.BySpelling(map[projection.Method]string{
	projection.TransverseMercator: "transversemercator transversemercatorcomplex transversemercatorsouthorientated " +
		"gausskruger",
	projection.LambertConic: "lambertconformalconic lambertconformalconic1sp lambertconformalconic2sp " +
		"lambertconicconformal1sp lambertconicconformal2sp lambertconicconformal2spmichigan",
	projection.Albers:           "albers albersconicequalarea albersequalarea",
	projection.LambertAzimuthal: "lambertazimuthalequalarea",
})

// systemOfWKT reads the datum and the grid. It reports false for a plane with no place on the earth.
func systemOfWKT(root *wktNode) (projection.System, bool) {
	horizontal := root.horizontal()
	base := horizontal
	s := projection.System{Grid: projection.Grid{Method: projection.Geographic}}
	if slices.Contains(projectedKeywords, horizontal.keyword) {
		base = horizontal.child("GEOGCS", "BASEGEOGCRS", "BASEGEODCRS")
		s.Grid = gridOf(horizontal, base)
	}
	s.Datum = datumOf(base).Identified(codeOf(base), codeOf(horizontal))
	if !s.Datum.HasShift {
		s.Datum.ToWGS84, s.Datum.HasShift = boundShiftOf(root)
	}
	return s, isEarth(s.Datum)
}

// isEarth refuses a missing or damaged ellipsoid, and that of another planet.
func isEarth(d projection.Datum) bool {
	isRound := d.InverseFlattening == 0 || d.InverseFlattening > 150
	return math.Abs(d.SemiMajor/projection.EarthRadius-1) < 0.01 && isRound && math.Abs(d.Meridian) <= 180
}

// inDegrees converts an angle by a unit in radians, and leaves degrees as they are written.
func inDegrees(angle, unit float64) float64 {
	if unit == 0 || isDegree(unit) {
		return angle
	}
	return angle * unit * projection.Radian
}

func isDegree(radians float64) bool { return math.Abs(radians-math.Pi/180) < 1e-9 }

func datumOf(base *wktNode) projection.Datum {
	datum := base.child("DATUM", "GEODETICDATUM", "TRF", "ENSEMBLE")
	ellipsoid := datum.child("SPHEROID", "ELLIPSOID")
	d := projection.Datum{
		Name:              format.Shorten(datum.value(0)),
		SemiMajor:         ellipsoid.number(1) * cmp.Or(ellipsoid.unit(), 1),
		InverseFlattening: ellipsoid.number(2),
		Meridian:          meridianOf(base),
	}
	shift := datum.child("TOWGS84")
	d.HasShift = len(shift.values) >= 3
	for i := range d.ToWGS84 {
		d.ToWGS84[i] = shift.number(i)
	}
	return d
}

func meridianOf(base *wktNode) float64 {
	meridian := base.child("PRIMEM", "PRIMEMERIDIAN")
	angle := meridian.number(1)
	// WKT 1 asks for the system's unit, but Esri and GDAL write degrees. Only Paris is found beside grads.
	const parisInGrads = 2.5969213
	if base.keyword == "GEOGCS" && math.Abs(angle-parisInGrads) > 1e-4 {
		return angle
	}
	return inDegrees(angle, cmp.Or(meridian.unit(), base.unit()))
}

// boundShiftOf reads the shift that WKT 2 wraps around a system.
func boundShiftOf(root *wktNode) (shift projection.Helmert, found bool) {
	transformation := root.child("ABRIDGEDTRANSFORMATION")
	method := format.PlainName(transformation.child("METHOD").value(0))
	target := datumOf(root.child("TARGETCRS").child(geographicKeywords...))
	if !helmertMethod.MatchString(method) || !target.HasModernEllipsoid() {
		return shift, false
	}
	names := []string{"xaxistranslation", "yaxistranslation", "zaxistranslation",
		"xaxisrotation", "yaxisrotation", "zaxisrotation", "scaledifference"}
	for _, parameter := range transformation.children {
		i, value := slices.Index(names, format.PlainName(parameter.value(0))), parameter.number(1)
		switch {
		case i == len(names)-1:
			shift[i] = (value - 1) * 1e6 // it is written as a ratio
		case i >= 3 && method[0] == 'c':
			shift[i] = -value
		case i >= 0:
			shift[i] = value
		}
	}
	return shift, true
}

var helmertMethod = regexp.MustCompile(`^(geocentrictranslations|positionvector|coordinateframe)`)

func methodOf(projected *wktNode) string {
	return projected.child("PROJECTION").value(0) + projected.child("CONVERSION").child("METHOD", "PROJECTION").value(0)
}

// gridOf leaves a grid uncomputable, under a name that says why, if any of its terms is not understood.
func gridOf(projected, base *wktNode) projection.Grid {
	name := methodOf(projected)
	uncomputable := func(why string) projection.Grid {
		return projection.Grid{Method: projection.Method(format.Shorten(name + why))}
	}
	g := projection.Grid{Method: methodNames[format.PlainName(name)], Scale: 1}
	g.Parallel1, g.Parallel2 = math.NaN(), math.NaN()
	if g.Method == "" {
		return uncomputable("")
	}
	for _, parameter := range slices.Concat(projected.children, projected.child("CONVERSION").children) {
		if parameter.keyword != "PARAMETER" {
			continue
		}
		value, ok := table.ParseNumber(parameter.value(1), '.')
		if !ok {
			return uncomputable(" with a bad " + parameter.value(0))
		}
		angle := inDegrees(value, cmp.Or(parameter.unit(), base.unit()))
		length := value * cmp.Or(parameter.unit(), projected.unit())
		switch format.PlainName(parameter.value(0)) {
		case "centralmeridian", "longitudeoforigin", "longitudeofnaturalorigin", "longitudeoffalseorigin",
			"longitudeofcenter", "longitudeofnaturalcenter", "longitudeoffalsecenter":
			g.Longitude = angle
		case "latitudeoforigin", "latitudeofnaturalorigin", "latitudeoffalseorigin",
			"latitudeofcenter", "latitudeofnaturalcenter", "latitudeoffalsecenter":
			g.Latitude = angle
		case "standardparallel1", "latitudeof1ststandardparallel":
			g.Parallel1 = angle
		case "standardparallel2", "latitudeof2ndstandardparallel":
			g.Parallel2 = angle
		case "scalefactor", "scalefactoratnaturalorigin", "ellipsoidscalingfactor":
			g.Scale = value * cmp.Or(parameter.child("SCALEUNIT").number(1), 1)
		case "falseeasting", "eastingatfalseorigin":
			g.Easting = length
		case "falsenorthing", "northingatfalseorigin":
			g.Northing = length
		default:
			return uncomputable(" with " + parameter.value(0))
		}
	}
	if format.PlainName(name) == "transversemercatorsouthorientated" {
		g.Scale = -g.Scale
	} else if hasReversedAxis(projected) {
		return uncomputable(" with an axis to the west or south")
	}
	return withParallels(g)
}

// hasReversedAxis ignores the axes of a polar grid, which all run south or north.
func hasReversedAxis(projected *wktNode) bool {
	directions := ""
	for _, axis := range projected.children {
		if axis.keyword == "AXIS" {
			directions += format.PlainName(axis.value(1))
		}
	}
	return strings.Contains(directions, "west") || strings.Contains(directions, "south") && directions != "southsouth"
}

// withParallels fills in those that are NaN: a cone with none touches the earth at its origin.
func withParallels(g projection.Grid) projection.Grid {
	if g.Method != projection.LambertConic && g.Method != projection.Albers {
		g.Parallel1, g.Parallel2 = 0, 0
	}
	if math.IsNaN(g.Parallel1) {
		g.Parallel1 = g.Latitude
	}
	if math.IsNaN(g.Parallel2) {
		g.Parallel2 = g.Parallel1
	}
	return g
}
