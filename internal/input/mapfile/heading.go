package mapfile

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"thetanet/internal/base/format"
)

// MetresPer gives the length of each unit that a scenario may name.
var MetresPer = map[string]float64{"m": 1, "cm": 0.01, "mm": 0.001, "km": 1000, "ft": 0.3048, "in": 0.0254}

// unit is a length in metres, or one of the two values below.
type unit float64

const (
	noUnit unit = 0
	degree unit = -1
)

// unitSpellings lists the units that a header may name, as format.PlainName gives them.
var unitSpellings = map[unit]string{
	1:            "m metre metres meter meters mtr",
	0.1:          "dm",
	0.01:         "cm centimetre centimetres centimeter centimeters",
	0.001:        "mm millimetre millimetres millimeter millimeters",
	1000:         "km kilometre kilometres kilometer kilometers",
	0.0254:       "in inch inches",
	0.3048:       "ft foot feet ift intlft",
	usSurveyFoot: "ftus usft sft usfeet usfoot footus feetus surveyfeet surveyft ussurveyfeet ussurveyfoot ussurveyft",
	0.9144:       "yd yard yards",
	1609.344:     "mi mile miles",
	degree:       "deg degree degrees dd decdeg decimaldegrees dege degn degreeseast degreesnorth",
}

var unitsByName = func() map[string]unit {
	units := map[string]unit{}
	for u, spellings := range unitSpellings {
		for name := range strings.FieldsSeq(spellings) {
			units[name] = u
		}
	}
	return units
}()

// axisWords may stand in a bracket to say which axis a column is, as in "Easting (X)".
var axisWords = []string{"x", "y", "e", "n", "east", "north", "easting", "northing", "lon", "lng", "long", "lat",
	"longitude", "latitude", "decimal", "wkt"}

// reversingWords mark degrees that may count the other way, as in "Longitude W".
var reversingWords = []string{"w", "west", "s", "south"}

// heading is a column's name, taken apart.
type heading struct {
	name  string
	whole string // plain
	bare  string // plain, without a unit or the path of a nested member
	words []string
	unit  unit
	crs   string // named in a bracket
	// unclear is a bracket that is none of these.
	unclear string
}

func newHeading(name string) heading {
	h := heading{name: name, whole: format.PlainName(name), words: format.Words(name)}
	if bracket := strings.IndexAny(name, "(["); bracket > 0 {
		h.readBracket(name[bracket:])
		name = name[:bracket]
	}
	// A unit may also be the last word or two, as in "x_mm" and "x_ft_us".
	parts := format.Words(name)
	for length := min(2, len(parts)-1); length > 0 && h.unit == noUnit; length-- {
		stem := len(parts) - length
		if h.unit = unitsByName[strings.Join(parts[stem:], "")]; h.unit != noUnit {
			h.bare = strings.Join(parts[:stem], "")
			return h
		}
	}
	h.bare = format.PlainName(name[strings.LastIndexByte(name, '.')+1:])
	return h
}

func (h *heading) readBracket(bracket string) {
	for part := range strings.FieldsFuncSeq(bracket, func(r rune) bool { return strings.ContainsRune("()[],;", r) }) {
		part = strings.TrimSpace(part)
		plain := format.PlainName(strings.TrimPrefix(part, "in "))
		switch {
		case strings.HasPrefix(part, "°") && (plain == "" || slices.Contains(axisWords, plain)):
			h.unit = degree
		case unitsByName[plain] != noUnit:
			h.unit = unitsByName[plain]
		case plain == "wgs84" || strings.HasPrefix(plain, "epsg") || strings.HasPrefix(plain, "esri"):
			h.crs = part
		case part != "" && !slices.Contains(axisWords, plain):
			h.unclear = bracket
		}
	}
}

// crsOfHeadings gives what the names of two columns say about their values.
func crsOfHeadings(x, y heading) (CRS, error) {
	if x.unit != y.unit && x.unit != noUnit && y.unit != noUnit {
		return CRS{}, fmt.Errorf("the columns %q and %q differ in unit; convert one of them", format.Shorten(x.name), format.Shorten(y.name))
	}
	crs := CRS{Kind: kindOfAxes(x, y)}
	// WGS 84 is also the datum of many a plane, so beside eastings it says nothing.
	if name := cmp.Or(x.crs, y.crs); name != "" && format.PlainName(name) != "wgs84" {
		crs = crsNamed(name)
	}
	switch u := cmp.Or(x.unit, y.unit); {
	case u == degree:
		crs.Kind, crs.Metres = Degrees, 0
	case u != noUnit && crs.Kind != WebMercator && crs.Kind != Unsupported:
		crs.Kind, crs.Metres = Planar, float64(u)
	}
	isReversing := func(word string) bool { return slices.Contains(reversingWords, word) }
	if crs.Kind == Degrees && slices.ContainsFunc(slices.Concat(x.words, y.words), isReversing) {
		crs.Doubt = fmt.Sprintf("west and south need a minus sign, whatever the columns %q and %q say",
			format.Shorten(x.name), format.Shorten(y.name))
	} else if unclear := cmp.Or(x.unclear, y.unclear); unclear != "" {
		crs.Doubt = fmt.Sprintf("%q in the header is not a known unit", format.Shorten(unclear))
	} else if x.unit != y.unit {
		crs.Doubt = fmt.Sprintf("only one of the columns %q and %q names a unit", format.Shorten(x.name), format.Shorten(y.name))
	}
	return crs, nil
}

// crsOfHeading is for one column that holds both axes.
func crsOfHeading(name string) CRS {
	h := newHeading(name)
	crs, _ := crsOfHeadings(h, h) // a column does not differ from itself
	return crs
}

func kindOfAxes(x, y heading) Kind {
	pair := []heading{x, y}
	if degrees := axisNames[0]; findAngle(pair, degrees.x) >= 0 && findAngle(pair, degrees.y) >= 0 {
		return Degrees
	}
	has := func(names []string) bool { return max(findHeading(pair, names), findWord(pair, names)) >= 0 }
	for _, axes := range axisNames {
		if has(axes.x) && has(axes.y) {
			return axes.kind
		}
	}
	return Unstated
}
