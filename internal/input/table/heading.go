package table

import (
	"slices"
	"strconv"
	"strings"

	"thetanet/internal/base/format"
	"thetanet/internal/base/lists"
)

// axisWords may stand in a bracket to say which axis a column is, as in "Easting (X)".
var axisWords = []string{"x", "y", "e", "n", "east", "north", "easting", "northing", "lon", "lng", "long", "lat",
	"longitude", "latitude", "decimal", "wkt"}

// Heading is a column's name, taken apart.
type Heading struct {
	Name    string
	Stem    string // plain, without a unit or the path of a nested member
	Words   []string
	Unit    Unit
	Remarks []string // what its bracket holds besides a unit or an axis
	plain   string
}

// NewHeading parses a name such as "Easting (ft)" or "pos.x_mm".
func NewHeading(name string) Heading {
	h := Heading{Name: name, plain: format.PlainName(name), Words: format.Words(name)}
	if bracket := strings.IndexAny(name, "(["); bracket > 0 {
		h.readBracket(name[bracket:])
		name = name[:bracket]
	}
	// A unit may also be the last word or two, as in "x_mm" and "x_ft_us".
	parts := format.Words(name)
	for length := min(2, len(parts)-1); length > 0 && h.Unit == NoUnit; length-- {
		stem := len(parts) - length
		h.Unit = unitsByName[strings.Join(parts[stem:], "")]
		if h.Unit != NoUnit {
			h.Stem = strings.Join(parts[:stem], "")
			return h
		}
	}
	h.Stem = format.PlainName(name[strings.LastIndexByte(name, '.')+1:])
	return h
}

func (h *Heading) readBracket(bracket string) {
	for part := range strings.FieldsFuncSeq(bracket, func(r rune) bool { return strings.ContainsRune("()[],;", r) }) {
		part = strings.TrimSpace(part)
		plain := format.PlainName(strings.TrimPrefix(part, "in "))
		switch {
		case strings.HasPrefix(part, "°") && (plain == "" || slices.Contains(axisWords, plain)):
			h.Unit = Degree
		case unitsByName[plain] != NoUnit:
			h.Unit = unitsByName[plain]
		case part != "" && !slices.Contains(axisWords, plain):
			h.Remarks = append(h.Remarks, part)
		}
	}
}

// Headings parses each name of a header.
func Headings(header []string) []Heading {
	return lists.Map(header, NewHeading)
}

// FindHeading returns the first column with the best of the names, or -1.
func FindHeading(headings []Heading, names []string) int {
	for _, name := range names {
		if i := slices.IndexFunc(headings, func(h Heading) bool { return h.plain == name }); i >= 0 {
			return i
		}
		if i := slices.IndexFunc(headings, func(h Heading) bool { return h.Stem == name }); i >= 0 {
			return i
		}
	}
	return -1
}

// FindColumn returns the first column with the best of the names, or -1. Names are in lower case, without punctuation.
// A heading may add a bracket or a unit of length.
func FindColumn(header, names []string) int { return FindHeading(Headings(header), names) }

// IndexOfColumn finds the column that a user names, by its heading or its number from 1, or returns -1.
func IndexOfColumn(header []string, name string) int {
	if number, err := strconv.Atoi(name); err == nil && number >= 1 && number <= len(header) {
		return number - 1
	}
	if i := slices.Index(header, name); i >= 0 {
		return i
	}
	plain := format.PlainName(name)
	if plain == "" {
		return -1
	}
	if i := slices.IndexFunc(header, func(each string) bool { return format.PlainName(each) == plain }); i >= 0 {
		return i
	}
	// The heading may have gained the unit that stands under it.
	return slices.IndexFunc(header, func(each string) bool {
		stem, _, hasBracket := strings.Cut(each, " (")
		return hasBracket && format.PlainName(stem) == plain
	})
}

// MetresPer gives the length of each unit that a scenario may name.
var MetresPer = map[string]float64{"m": 1, "cm": 0.01, "mm": 0.001, "km": 1000, "ft": 0.3048, "in": 0.0254}

// Unit is a length in metres, or one of the two values below.
type Unit float64

const (
	NoUnit Unit = 0
	Degree Unit = -1
)

// USSurveyFoot is in metres.
const USSurveyFoot = 1200.0 / 3937

// unitsByName holds the units that a header may name, as format.PlainName gives them.
var unitsByName = BySpelling(map[Unit]string{
	1:      "m metre metres meter meters mtr",
	0.1:    "dm",
	0.01:   "cm centimetre centimetres centimeter centimeters",
	0.001:  "mm millimetre millimetres millimeter millimeters",
	1000:   "km kilometre kilometres kilometer kilometers",
	0.0254: "in inch inches",
	0.3048: "ft foot feet ift intlft",
	USSurveyFoot: "ftus usft sft usfeet usfoot footus feetus surveyfeet surveyft " +
		"ussurveyfeet ussurveyfoot ussurveyft",
	0.9144:   "yd yard yards",
	1609.344: "mi mile miles",
	Degree:   "deg degree degrees dd decdeg decimaldegrees dege degn degreeseast degreesnorth",
})

// BySpelling inverts a map from each meaning to its spellings, which are separated by spaces.
func BySpelling[T comparable](spellings map[T]string) map[string]T {
	meanings := map[string]T{}
	for meaning, words := range spellings {
		for word := range strings.FieldsSeq(words) {
			meanings[word] = meaning
		}
	}
	return meanings
}

// UnitNamed returns NoUnit for a name that is not known.
func UnitNamed(name string) Unit { return unitsByName[format.PlainName(name)] }

// otherUnits are those that are not lengths, in lower case.
var otherUnits = strings.Fields(`° ' " ′ ″ °n °e °s °w rad % s sec seconds ms us µs μs ns min minutes h hours d days ` +
	`dbm db dbi mw w hz khz mhz ghz v mv ma mah °c count packets frames utc`)

func bareUnit(cell string) string { return strings.Trim(cell, "()[] ") }

func isUnit(cell string) bool {
	name := strings.ToLower(bareUnit(cell))
	return UnitNamed(name) != NoUnit || slices.Contains(otherUnits, name)
}
