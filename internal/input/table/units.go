package table

import (
	"slices"
	"strings"

	"thetanet/internal/base/format"
)

// MetresPer gives the length of each unit that a scenario may name.
var MetresPer = map[string]float64{"m": 1, "cm": 0.01, "mm": 0.001, "km": 1000, "ft": 0.3048, "in": 0.0254}

// Unit is a length in metres, or one of the two values below.
type Unit float64

// The units that are not lengths.
const (
	NoUnit Unit = 0
	Degree Unit = -1
)

// USSurveyFoot is in metres.
const USSurveyFoot = 1200.0 / 3937

// unitSpellings lists the units that a header may name, as format.PlainName gives them.
var unitSpellings = map[Unit]string{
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
}

var unitsByName = func() map[string]Unit {
	units := map[string]Unit{}
	for u, spellings := range unitSpellings {
		for name := range strings.FieldsSeq(spellings) {
			units[name] = u
		}
	}
	return units
}()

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
