package loader

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"

	"thetanet/internal/geometry/projection"
	"thetanet/internal/input/coordsys"
	"thetanet/internal/input/mapfile"
)

// shiftAdvice does not name ogr2ogr, which would not know the shift either, and would not warn.
const shiftAdvice = "state the shift with TOWGS84 in a .prj, or use a copy on WGS 84"

// georeference sets the projection and the datum that the file states, unless the scenario overrides them.
func (l *layer) georeference() {
	stated, found := l.stated.System()
	switch {
	case !found || l.system.mercator || l.system.degrees != (stated.Method == projection.Geographic):
	case l.system.degrees && stated.Datum.Is(projection.WGS84) && stated.Datum.Meridian == 0:
	case l.system.isPlanar() && l.stated.Metres != 0 && l.system.metres != l.stated.Metres:
	case !stated.IsComputable():
		l.system.otherMethod = stated.Method
	default:
		l.system.transform = projection.NewTransform(stated, l.system.metres, l.middle(l.system))
		l.statesTransform = true
	}
}

// isGeoreferenced reports whether a file is georeferenced by its own metadata.
func (l *layer) isGeoreferenced() bool {
	return l.isFile && (l.statesTransform || !l.system.isPlanar() && l.stated.Kind != coordsys.Unstated)
}

// hasOwnDatum reports degrees that are not those of WGS 84.
func (s system) hasOwnDatum() bool { return s.degrees && s.transform != nil }

// lacksShift reports a datum that may lie hundreds of metres from WGS 84, in an unknown direction.
func (s system) lacksShift() bool {
	return s.transform != nil && !s.transform.IsShifted && !s.transform.Datum.HasModernEllipsoid()
}

func (s system) datum() projection.Datum {
	if s.transform == nil {
		return projection.WGS84
	}
	return s.transform.Datum
}

// inheritDatum puts degrees that the file does not declare, as in columns x and y, on the datum of another file.
func (l *layer) inheritDatum(other *layer) {
	if l.isFile && l.stated.Kind == coordsys.Unstated && l.system == inDegrees && other.system.hasOwnDatum() {
		l.system.transform = other.system.transform
	}
}

// errNoConversion explains why a layer cannot share the plane of the first.
func errNoConversion(l, first *layer) error {
	for _, pair := range [][2]*layer{{first, l}, {l, first}} {
		own, other := pair[0], pair[1]
		problem := fmt.Sprintf("%s is in %s and %s is in %s", own.origin, own.system, other.origin, other.system)
		switch s := own.system; {
		case s.otherMethod != "":
			return fmt.Errorf("%s, but the former's projection, %s, cannot be converted; %s",
				problem, s.otherMethod, own.reprojectAdvice())
		case s.lacksShift() && s.isPlanar():
			return fmt.Errorf("%s, but no shift from the former's datum, %s, is known; %s",
				problem, s.datum().Name, shiftAdvice)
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
	return "export it in EPSG:4326, " +
		"as ogr2ogr -t_srs EPSG:4326 converted.geojson FILE does for a .shp or GeoJSON file"
}

// convert brings a layer into the first one's system. Swapped axes no longer look swapped after a projection,
// so it checks for them first.
func (l *layer) convert(change projection.Mapping, first *layer) error {
	if err := l.checkAxesBefore(change, first); err != nil {
		return err
	}
	for p, owner := range l.points() {
		changed := change(*p)
		if !isPosition(changed) {
			return fmt.Errorf("%s: %s is at (%g, %g) in %s, which cannot be converted to the coordinates of %s, %s; "+
				"fix or remove it", l.origin, owner, p.X, p.Y, l.system, first.origin, first.system)
		}
		*p = changed
	}
	return nil
}

func (l *layer) checkAxesBefore(change projection.Mapping, first *layer) error {
	own, target := l.system, first.system
	isSameGrid := own.transform == nil || own.transform == target.transform
	if own.isPlanar() == target.isPlanar() && (isSameGrid || !own.isPlanar()) {
		return nil
	}
	const town = 20_000 // metres
	near := target.grow(first.bounds(), town)
	middle := l.middle(own)
	if !near.Has(change(middle)) && near.Has(change(swapped(middle))) {
		return fmt.Errorf("%s lies within %s, and is near %s only with its axes exchanged: "+
			"x and y, or longitude and latitude, seem to be swapped; %s",
			l.origin, l.bounds(), first.origin, l.swapAdvice())
	}
	return nil
}

// warnOfDatums names each datum whose shift to WGS 84 is inaccurate, and the datums assumed for other layers.
func (ld *loader) warnOfDatums() error {
	const toleratedAccuracy = 3 // metres, about that of a phone's GPS
	layers := ld.layers()
	for _, l := range layers {
		earth := l.system.transform
		if earth == nil || !l.statesTransform {
			continue
		}
		if l.system.hasOwnDatum() {
			ld.warnOfAssumedDatums(l)
		}
		hasOther := func(other *layer) bool {
			return (other.system.transform != nil || !other.system.isPlanar()) && !other.system.datum().Is(earth.Datum)
		}
		// Outputs in degrees are on WGS 84, so there the shift matters even to a file on its own.
		if !slices.ContainsFunc(layers, hasOther) && !layers[0].system.degrees {
			continue
		}
		switch name := earth.Datum.Name; {
		case earth.Accuracy <= toleratedAccuracy:
		case !earth.IsShifted:
			ld.warn("%s: no shift from its datum, %s, is known, so it is taken as WGS 84, which may misplace it by "+
				"hundreds of metres; %s", l.origin, name, shiftAdvice)
		case math.IsInf(earth.Accuracy, 1):
			ld.warn("%s: no shift from its datum, %s, is known for its location, so another region's is used, "+
				"which may be tens of metres off; %s", l.origin, name, shiftAdvice)
		default:
			ld.warn("%s: the shift from its datum, %s, to WGS 84 is accurate to about %g m; "+
				"for more accuracy, use a copy that was converted with a national shift grid",
				l.origin, name, earth.Accuracy)
		}
	}
	return nil
}

// warnOfAssumedDatums handles degrees that accompany a file with its own datum. Inline positions and tables
// may come from that file's GIS or from a GPS receiver, and do not say which.
func (ld *loader) warnOfAssumedDatums(file *layer) {
	var onFiles, onWGS84 []string
	for _, l := range ld.layers() {
		switch {
		case l != file && l.system.transform == file.system.transform:
			onFiles = append(onFiles, l.origin)
		case l.hasAxisColumns && l.stated == coordsys.CRS{Kind: coordsys.Degrees}:
			onWGS84 = append(onWGS84, l.origin)
		}
	}
	name := file.system.transform.Datum.Name
	if len(onFiles) > 0 {
		ld.warn("the positions of %s are taken to be on the datum of %s, %s; "+
			"if they are from GPS, put them in a table with the columns lon and lat",
			strings.Join(onFiles, " and "), file.origin, name)
	}
	if len(onWGS84) > 0 && file.system.transform.IsShifted {
		ld.warn("%s is shifted from its datum, %s, to WGS 84, which the positions of %s are taken to be on; "+
			"to confirm, name their column lon (EPSG:4326)", file.origin, name, strings.Join(onWGS84, " and "))
	}
}

// wideMethods are made for regions so large that lengths are several per cent off in parts of them.
var wideMethods = regexp.MustCompile(`(?i)polar|pole|polyconic|equidistant.conic|spherical|^(stere|poly|eqdc|laea)$`)

// warnOfScale warns about the scale error of a projected system that serves as the plane.
func (ld *loader) warnOfScale() {
	const toleratedError = 0.005 // as at warnDistance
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
	if ld.input.transform == nil {
		return
	}
	excess := ld.input.transform.ScaleError(first.middle(ld.input))
	if math.Abs(excess) <= toleratedError || math.IsInf(excess, 0) {
		return
	}
	way := "long"
	if excess < 0 {
		way = "short"
	}
	ld.warn("%s is in %s, whose scale there makes lengths %.1f%% too %s; %s",
		first.origin, ld.input, 100*math.Abs(excess), way, advice)
}
