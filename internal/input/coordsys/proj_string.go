package coordsys

import (
	"cmp"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"thetanet/internal/base/format"
	"thetanet/internal/geometry/plane"
	"thetanet/internal/geometry/projection"
	"thetanet/internal/input/table"
)

// projTerms is a PROJ string, such as "+proj=utm +zone=32 +datum=WGS84", in which SUMO names its grid.
type projTerms map[string]string

func isPROJString(text string) bool { return strings.Contains(text, "+proj=") }

// parsePROJString writes a UTM zone out as the transverse Mercator grid that it is.
func parsePROJString(text string) projTerms {
	terms := projTerms{}
	for term := range strings.FieldsSeq(text) {
		key, value, _ := strings.Cut(strings.TrimPrefix(term, "+"), "=")
		terms[key] = value
	}
	if zone, err := strconv.Atoi(terms["zone"]); terms["proj"] == "utm" && err == nil && zone >= 1 && zone <= 60 {
		maps.Copy(terms, projTerms{"proj": "tmerc", "lat_0": "0", "lon_0": strconv.Itoa(6*zone - 183),
			"k": "0.9996", "x_0": "500000", "y_0": "0"})
		if _, isSouth := terms["south"]; isSouth {
			terms["y_0"] = "10000000"
		}
		delete(terms, "zone")
		delete(terms, "south")
	}
	return terms
}

func (t projTerms) String() string {
	text := "+proj=" + t["proj"]
	for _, key := range slices.Sorted(maps.Keys(t)) {
		if key != "proj" {
			text += strings.TrimSuffix(" +"+key+"="+t[key], "=")
		}
	}
	return text
}

// number returns NaN for a value that is no plain number.
func (t projTerms) number(key string, usual float64) float64 {
	if t[key] == "" {
		return usual
	}
	if value, ok := table.ParseNumber(t[key], '.'); ok {
		return value
	}
	return math.NaN()
}

// unit returns 0 for one that is not known.
func (t projTerms) unit() float64 {
	units := map[string]float64{"": 1, "m": 1, "km": 1000, "ft": table.MetresPer["ft"], "us-ft": table.USSurveyFoot}
	return t.number("to_meter", units[t["units"]])
}

// OfMovedGrid reads a PROJ string whose positions have all had an offset in metres added.
func OfMovedGrid(text string, offset plane.XY) CRS {
	t := parsePROJString(text)
	t["x_0"] = strconv.FormatFloat(t.number("x_0", 0)+offset.X, 'f', 6, 64)
	t["y_0"] = strconv.FormatFloat(t.number("y_0", 0)+offset.Y, 'f', 6, 64)
	return ofPROJString(t.String())
}

// The datums and ellipsoids that PROJ strings commonly name, by the code of a system that has each.
var (
	projDatums = map[string]int{"WGS84": 4326, "NAD83": 4269, "NAD27": 4267, "potsdam": 4314, "OSGB36": 4277,
		"hermannskogel": 4312, "ire65": 4299, "nzgd49": 4272, "GGRS87": 4121, "carthage": 4223}
	projEllipsoids = map[string]int{"": 4326, "WGS84": 4326, "GRS80": 4258, "bessel": 4314, "airy": 4277, "intl": 4230,
		"krass": 4284, "clrk66": 4267, "mod_airy": 4299, "aust_SA": 4202, "clrk80ign": 4275}
)

var (
	projGridKeys = []string{"lon_0", "lat_0", "lat_1", "lat_2", "k", "k_0", "x_0", "y_0"}
	projKeys     = append([]string{"proj", "datum", "ellps", "a", "rf", "towgs84", "units", "to_meter", "vunits",
		"no_defs", "type", "wktext"}, projGridKeys...)
	// projPlanes are the other projections whose lengths are nearly true.
	projPlanes = []string{"sterea", "stere", "somerc", "omerc", "krovak", "cass", "aeqd", "eqdc", "poly", "nzmg"}
)

func (t projTerms) method() projection.Method {
	synonyms := map[string]string{"etmerc": "tmerc", "latlong": "longlat", "lonlat": "longlat"}
	return projection.Method(format.Shorten(cmp.Or(synonyms[t["proj"]], t["proj"])))
}

func (t projTerms) datum() projection.Datum {
	if t["datum"] != "" {
		known, _ := projection.SystemOfCode(projDatums[t["datum"]]) // with no ellipsoid it is not the earth's
		return known.Datum
	}
	known, _ := projection.SystemOfCode(projEllipsoids[t["ellps"]])
	d := projection.Datum{Name: format.Shorten("unnamed, on the ellipsoid " + cmp.Or(t["a"], t["ellps"])),
		SemiMajor: t.number("a", known.Datum.SemiMajor), InverseFlattening: known.Datum.InverseFlattening}
	if t["a"] != "" {
		d.InverseFlattening = t.number("rf", 0)
	}
	d.HasShift = t["towgs84"] != "" || d.HasModernEllipsoid()
	shift := strings.Split(t["towgs84"], ",")
	for i := range d.ToWGS84 {
		d.ToWGS84[i], _ = table.ParseNumber(table.CellAt(shift, i), '.') // the last four may be left out
	}
	return d
}

func (t projTerms) system() (projection.System, bool) {
	s := projection.System{Datum: t.datum(), Grid: projection.Grid{Method: t.method()}}
	for _, key := range slices.Sorted(maps.Keys(t)) {
		isBad := slices.Contains(projGridKeys, key) && math.IsNaN(t.number(key, 0))
		if s.IsComputable() && (isBad || !slices.Contains(projKeys, key)) {
			s.Method += projection.Method(" with +" + format.Shorten(key))
		}
	}
	if !s.IsComputable() || s.Method == projection.Geographic {
		return s, isEarth(s.Datum)
	}
	s.Longitude, s.Latitude = t.number("lon_0", 0), t.number("lat_0", 0)
	s.Parallel1, s.Parallel2 = t.number("lat_1", math.NaN()), t.number("lat_2", math.NaN())
	if s.Method == projection.LambertConic && t["lat_0"]+t["lat_2"] == "" {
		s.Latitude = t.number("lat_1", 0)
	}
	s.Scale = t.number("k_0", t.number("k", 1))
	s.Easting, s.Northing = t.number("x_0", 0), t.number("y_0", 0)
	s.Grid = withParallels(s.Grid)
	return s, isEarth(s.Datum)
}

func ofPROJString(text string) CRS {
	terms := parsePROJString(text)
	text = strings.TrimSpace(text)
	crs := CRS{Kind: Unsupported, Name: format.Shorten(text), Definition: text, text: text}
	switch grid := (projection.Grid{Method: terms.method()}); {
	case grid.Method == projection.Geographic:
		// Degrees have no later check, so every term must be understood.
		if s, isOnEarth := terms.system(); isOnEarth && s.IsComputable() {
			crs = CRS{Kind: Degrees, text: text}
		}
	case terms.unit() > 0 && (grid.IsComputable() || slices.Contains(projPlanes, terms["proj"])):
		crs.Kind, crs.Metres = Planar, terms.unit()
	}
	return crs
}
