package loader

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"

	"thetanet/internal/geometry/plane"
	"thetanet/internal/geometry/projection"
	"thetanet/internal/input/coordsys"
	"thetanet/internal/input/mapfile"
)

// shiftAdvice does not name ogr2ogr, which would not know the shift either, and would say nothing.
const shiftAdvice = "state the shift with TOWGS84 in a .prj, or use a copy on WGS 84"

// placeOnEarth gives a file's system the grid and the datum that the file states, unless the scenario overrules them.
func (l *layer) placeOnEarth() {
	stated, found := l.stated.System()
	switch {
	case !found || l.system.mercator || l.system.degrees != (stated.Method == projection.Geographic):
	case l.system.degrees && stated.Datum.Is(projection.WGS84) && stated.Datum.Meridian == 0:
	case l.system.isPlanar() && l.stated.Metres != 0 && l.system.metres != l.stated.Metres:
	case !stated.IsComputable():
		l.system.otherMethod = stated.Method
	default:
		l.system.earth = projection.NewTransform(stated, l.system.metres, l.middle(l.system))
		l.statesEarth = true
	}
}

// statesPlace reports a file that itself says where on the earth it lies.
func (l *layer) statesPlace() bool {
	return l.isFile && (l.statesEarth || !l.system.isPlanar() && l.stated.Kind != coordsys.Unstated)
}

// hasOwnDatum reports degrees that are not those of WGS 84.
func (s system) hasOwnDatum() bool { return s.degrees && s.earth != nil }

// lacksShift reports a datum that may lie hundreds of metres from WGS 84, in no known direction.
func (s system) lacksShift() bool {
	return s.earth != nil && !s.earth.IsShifted && !s.earth.Datum.HasModernEllipsoid()
}

func (s system) datum() projection.Datum {
	if s.earth == nil {
		return projection.WGS84
	}
	return s.earth.Datum
}

// borrowDatum puts degrees that the file does not declare, as in columns x and y, on the datum of another file.
func (l *layer) borrowDatum(other *layer) {
	if l.isFile && l.stated.Kind == coordsys.Unstated && l.system == inDegrees && other.system.hasOwnDatum() {
		l.system.earth = other.system.earth
	}
}

// errNoConversion says what keeps a layer from sharing the plane of the first.
func errNoConversion(l, first *layer) error {
	for _, pair := range [][2]*layer{{first, l}, {l, first}} {
		own, other := pair[0], pair[1]
		problem := fmt.Sprintf("%s is in %s and %s is in %s", own.origin, own.system, other.origin, other.system)
		switch s := own.system; {
		case s.otherMethod != "":
			return fmt.Errorf("%s, but the former's projection, %s, cannot be converted; %s",
				problem, s.otherMethod, own.reprojectAdvice())
		case s.lacksShift() && s.isPlanar():
			return fmt.Errorf("%s, but no shift from the former's datum, %s, is known; %s", problem, s.datum().Name, shiftAdvice)
		}
	}
	return fmt.Errorf("%s is in %s, within %s, but %s is in %s, within %s; "+
		"export both in one system, or if one is misread, set coordinates to degrees or metres",
		l.origin, l.system, l.bounds(), first.origin, first.system, first.bounds())
}

func (l *layer) reprojectAdvice() string {
	if l.format == mapfile.SUMOFormat {
		return "have polyconvert write it in degrees, with --proj.plain-geo"
	}
	return "export it in EPSG:4326, as ogr2ogr -t_srs EPSG:4326 converted.geojson FILE does for a .shp or GeoJSON file"
}

// convert brings a layer into the first one's system. After a projection swapped axes no longer look swapped,
// so they are sought before it.
func (l *layer) convert(change projection.Mapping, first *layer) error {
	if l.system.isPlanar() || first.system.isPlanar() {
		if err := l.checkAxesBefore(change, first); err != nil {
			return err
		}
	}
	for p, owner := range l.points() {
		changed := change(*p)
		if !(math.Abs(changed.X) <= plane.MaxCoordinate && math.Abs(changed.Y) <= plane.MaxCoordinate) {
			return fmt.Errorf("%s: %s is at (%g, %g) in %s, which has no place in the coordinates of %s, %s; mend or remove it",
				l.origin, owner, p.X, p.Y, l.system, first.origin, first.system)
		}
		*p = changed
	}
	return nil
}

func (l *layer) checkAxesBefore(change projection.Mapping, first *layer) error {
	if l.system.isPlanar() && first.system.isPlanar() && (l.system.earth == nil || l.system.earth == first.system.earth) {
		return nil
	}
	const town = 20_000 // metres
	bounds := first.bounds()
	perMetre := first.system.unitsNear(bounds.Centre())
	near := bounds.Grown(plane.XY{X: town * perMetre.X, Y: town * perMetre.Y})
	middle := l.middle(l.system)
	if !near.Has(change(middle)) && near.Has(change(plane.XY{X: middle.Y, Y: middle.X})) {
		return fmt.Errorf("%s lies within %s, and beside %s only with its axes exchanged: "+
			"x and y, or longitude and latitude, seem to be swapped; %s", l.origin, l.bounds(), first.origin, l.swapAdvice())
	}
	return nil
}

// warnOfDatums names each datum that moves positions by more than is known of it, and what is assumed beside it.
func (ld *loader) warnOfDatums() error {
	const quietAccuracy = 3 // metres, about that of a phone's GPS
	layers := ld.layers()
	for _, l := range layers {
		earth := l.system.earth
		if earth == nil || !l.statesEarth {
			continue
		}
		if l.system.hasOwnDatum() {
			ld.warnOfAssumedDatums(l)
		}
		hasOther := func(other *layer) bool {
			return (other.system.earth != nil || !other.system.isPlanar()) && !other.system.datum().Is(earth.Datum)
		}
		// Outputs in degrees are on WGS 84, so there the shift matters even to a file on its own.
		if !slices.ContainsFunc(layers, hasOther) && !layers[0].system.degrees {
			continue
		}
		switch name := earth.Datum.Name; {
		case earth.Accuracy <= quietAccuracy:
		case !earth.IsShifted:
			ld.warn("%s: no shift from its datum, %s, is known, so it is taken as WGS 84, which may misplace it by "+
				"hundreds of metres; %s", l.origin, name, shiftAdvice)
		case math.IsInf(earth.Accuracy, 1):
			ld.warn("%s: no shift from its datum, %s, is known for its place, so that of another region is used, "+
				"which may be tens of metres off; %s", l.origin, name, shiftAdvice)
		default:
			ld.warn("%s: the shift from its datum, %s, to WGS 84 is accurate to about %g m; "+
				"for better, use a copy that was converted with a national shift grid", l.origin, name, earth.Accuracy)
		}
	}
	return nil
}

// warnOfAssumedDatums is for degrees beside those of a file with a datum of its own. Typed positions and tables
// may come from that file's GIS or from a GPS receiver, and do not say which.
func (ld *loader) warnOfAssumedDatums(file *layer) {
	var onFiles, onWGS84 []string
	for _, l := range ld.layers() {
		switch {
		case l != file && l.system.earth == file.system.earth:
			onFiles = append(onFiles, l.origin)
		case l.hasAxisColumns && l.stated == coordsys.CRS{Kind: coordsys.Degrees}:
			onWGS84 = append(onWGS84, l.origin)
		}
	}
	name := file.system.earth.Datum.Name
	if len(onFiles) > 0 {
		ld.warn("the positions of %s are taken to be on the datum of %s, %s; "+
			"if they are from GPS, put them in a table with the columns lon and lat",
			strings.Join(onFiles, " and "), file.origin, name)
	}
	if len(onWGS84) > 0 && file.system.earth.IsShifted {
		ld.warn("%s is shifted from its datum, %s, to WGS 84, which the positions of %s are taken to be on; "+
			"to confirm, name their column lon (EPSG:4326)", file.origin, name, strings.Join(onWGS84, " and "))
	}
}

// wideMethods are made for regions so large that lengths are several per cent off in parts of them.
var wideMethods = regexp.MustCompile(`(?i)polar|pole|polyconic|equidistant.conic|spherical|^(stere|poly|eqdc|laea)$`)

// warnOfScale is for a grid that serves as the plane.
func (ld *loader) warnOfScale() {
	const quietError = 0.005 // as at quietReach
	layers := ld.layers()
	if len(layers) == 0 || !ld.input.isPlanar() {
		return
	}
	first := layers[0]
	advice := first.reprojectAdvice()
	if wideMethods.MatchString(string(ld.input.otherMethod)) {
		ld.warn("%s is in %s, whose projection, %s, may make lengths several per cent too long or short; %s",
			first.origin, ld.input, ld.input.otherMethod, advice)
	}
	if ld.input.earth == nil {
		return
	}
	excess := ld.input.earth.ScaleError(first.middle(ld.input))
	if math.Abs(excess) <= quietError || math.IsInf(excess, 0) {
		return
	}
	way := "long"
	if excess < 0 {
		way = "short"
	}
	ld.warn("%s is in %s, whose scale there makes lengths %.1f%% too %s; %s",
		first.origin, ld.input, 100*math.Abs(excess), way, advice)
}
