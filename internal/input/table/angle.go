package table

import (
	"regexp"
	"strconv"
	"strings"

	"golang.org/x/text/width"
)

var (
	angleMarks = strings.NewReplacer("º", "°", "˚", "°", "degrees", "°", "deg", "°", "min", "'", "sec", `"`,
		"''", `"`, "′′", `"`, "’’", `"`, "″", `"`, "”", `"`, "“", `"`, "′", "'", "’", "'", "‘", "'", "´", "'",
		"−", "-", "–", "-", "\u00a0", " ", "\u202f", " ", "\u2009", " ", ",", ".",
		"north", "n", "south", "s", "east", "e", "west", "w")
	// letteredAngle matches 33d52m04s, whose s is not the south.
	letteredAngle = regexp.MustCompile(`(\d) ?d ?(\d+) ?m ?([\d.]+) ?s`)
	// angleCell captures a leading hemisphere, the sign, degrees, minutes, seconds and a trailing hemisphere.
	angleCell = regexp.MustCompile(`^([nsew]?) *([+-]?)(\d{1,3}(?:\.\d+)?)` +
		`(?:[°d: -]+(?:(\d\d?(?:\.\d+)?)(?:['m: -]+(?:(\d\d?(?:\.\d+)?)[" ]*)?)?)?)?([nsew]?)$`)
)

// ParseAngle reads degrees with minutes and seconds, as in 33°52'04.1"S, S 33 52.068 and -33:52:04.1.
// Without a degree sign it could be a time or an id, so it counts only where degrees are expected.
func ParseAngle(cell string, expectsDegrees bool) (degrees float64, hemisphere string, ok bool) {
	text := angleMarks.Replace(strings.ToLower(width.Narrow.String(cell)))
	text = letteredAngle.ReplaceAllString(text, `$1°$2'$3"`)
	match := angleCell.FindStringSubmatch(text)
	if match == nil || !expectsDegrees && !strings.Contains(text, "°") {
		return 0, "", false
	}
	letter, isNegative := strings.ToUpper(match[1]+match[6]), match[2] == "-"
	value, ok := sexagesimal(match[3], match[4], match[5])
	mayBeDate := letter == "" && strings.LastIndexByte(text, '-') > 0
	hasTwoSides := len(letter) > 1 || isNegative && letter != "" && !IsNegativeHemisphere(letter)
	if isNegative || IsNegativeHemisphere(letter) {
		value = -value
	}
	return value, letter, ok && !mayBeDate && !hasTwoSides
}

// IsAngle reports whether ParseAngle takes a cell.
func IsAngle(cell string, expectsDegrees bool) bool {
	_, _, ok := ParseAngle(cell, expectsDegrees)
	return ok
}

// sexagesimal adds up degrees, minutes and seconds. Only the last that is given may have a fraction.
func sexagesimal(parts ...string) (degrees float64, ok bool) {
	perDegree := 1.0
	for i, part := range parts {
		if part == "" {
			break
		}
		value, _ := strconv.ParseFloat(part, 64) // the pattern has made sure of the digits
		// Rounding may make 60 of 59.96.
		if i > 0 && (value > 60 || HasFraction(parts[i-1])) {
			return 0, false
		}
		degrees += value / perDegree
		perDegree *= 60
	}
	return degrees, true
}

// HasFraction reports a digit other than 0 after either decimal mark.
func HasFraction(number string) bool {
	mark := strings.IndexAny(number, ".,")
	return mark >= 0 && strings.ContainsAny(number[mark:], "123456789")
}

// IsNegativeHemisphere takes a letter in upper case.
func IsNegativeHemisphere(letter string) bool { return letter == "S" || letter == "W" }

// IsNumberOrAngle takes only an angle that has a degree sign.
func IsNumberOrAngle(cell string) bool {
	return IsNumber(cell) || strings.ContainsAny(cell, "°º") && IsAngle(cell, false)
}

// PlainAnglePart gives degrees, minutes or seconds without their mark or an exponent. It keeps the sign of -0.
func PlainAnglePart(cell string) string {
	if IsMissing(cell) {
		return "0"
	}
	cell = strings.TrimRight(angleMarks.Replace(cell), `°'" `)
	if value, ok := ParseNumber(cell, '.'); ok {
		return strconv.FormatFloat(value, 'f', -1, 64)
	}
	return cell
}
