package table

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/width"
)

// numberMarks turns typographic signs and group separators into plain ones.
var numberMarks = strings.NewReplacer("−", "-", "–", "-",
	"\u00a0", " ", "\u202f", " ", "\u2009", " ", "’", " ", "'", " ")

var (
	groupedDigits = regexp.MustCompile(`^[+-]?[1-9]\d{0,2}([ .,]\d{3})+$`)
	// eitherWay matches 1,234 and 1.234, whose mark may be decimal or may group thousands.
	eitherWay = regexp.MustCompile(`^[+-]?[1-9]\d{0,2}[.,]\d{3}$`)
)

// ParseNumber reads a cell whose decimal mark is known. It takes grouped
// thousands, a degree sign and a hemisphere, but never NaN, infinity or hex.
func ParseNumber(cell string, decimal byte) (float64, bool) {
	if IsPlainNumber(cell, decimal) {
		if decimal == ',' {
			cell = strings.Replace(cell, ",", ".", 1)
		}
		value, err := strconv.ParseFloat(cell, 64)
		return value, err == nil
	}
	cell = numberMarks.Replace(width.Narrow.String(strings.Trim(cell, `="`)))
	cell, sign := withoutHemisphere(strings.TrimSpace(cell))
	whole, fraction, hasMark := strings.Cut(cell, string(decimal))
	if groupedDigits.MatchString(whole) {
		whole = strings.NewReplacer(" ", "", ".", "", ",", "").Replace(whole)
	}
	cell = whole
	if hasMark {
		cell += string(decimal) + fraction
	}
	if !IsPlainNumber(cell, decimal) {
		return 0, false
	}
	value, ok := ParseNumber(cell, decimal)
	return sign * value, ok
}

// IsPlainNumber reports a cell with nothing but digits, signs, the mark and an exponent.
func IsPlainNumber(cell string, decimal byte) bool {
	for i := range len(cell) {
		if b := cell[i]; (b < '0' || b > '9') && b != decimal && b != '-' && b != '+' && b != 'e' && b != 'E' {
			return false
		}
	}
	return cell != "" && cell[len(cell)-1] != 'E'
}

// withoutHemisphere reads "1.5° W" as 1.5 and -1.
func withoutHemisphere(cell string) (number string, sign float64) {
	sign = 1
	// Without a mark or a degree sign, "12E" is more likely an id.
	last := len(cell) - 1
	if last > 0 && cell[0] != '-' && strings.ContainsAny(cell, "°.,") && strings.Contains("NSEW", cell[last:]) {
		if IsNegativeHemisphere(cell[last:]) {
			sign = -1
		}
		cell = cell[:last]
	}
	return strings.TrimRight(cell, "° "), sign
}

// IsNumber accepts either decimal mark.
func IsNumber(cell string) bool {
	if _, ok := ParseNumber(cell, '.'); ok {
		return true
	}
	_, ok := ParseNumber(cell, ',')
	return ok
}

// IsMissing knows how spreadsheets and databases write "no value". NaN is not
// among them: it more often comes of a failed calculation.
func IsMissing(cell string) bool {
	switch strings.ToLower(cell) {
	case "", "-", "na", "n/a", "#n/a", "null", "none", `\n`:
		return true
	}
	return false
}

// DecimalEvidence finds a file's decimal mark from its numbers.
type DecimalEvidence struct {
	Mark      byte   // 0 until a cell decides it
	ambiguous string // the first cell such as 1,234, or else such as 1.234
	place     string // where that is
}

// See takes a cell, and reports whether the mark is now known.
func (e *DecimalEvidence) See(cell string, place func() string) bool {
	last := strings.LastIndexAny(cell, ".,")
	switch {
	case e.Mark != 0 || last < 0 || !IsNumber(cell):
	case eitherWay.MatchString(cell):
		if e.ambiguous == "" || (cell[last] == ',' && !strings.Contains(e.ambiguous, ",")) {
			e.ambiguous, e.place = cell, place()
		}
	case strings.IndexByte(cell, cell[last]) < last: // a mark that repeats groups thousands
		e.Mark = '.' + ',' - cell[last]
	default:
		e.Mark = cell[last]
	}
	return e.Mark != 0
}

// Verdict returns the mark. Semicolons usually go with decimal commas and other
// separators with points, so only a cell against that habit is ambiguous.
func (e *DecimalEvidence) Verdict(separator byte, section string) (byte, error) {
	switch hasComma := strings.Contains(e.ambiguous, ","); {
	case e.Mark != 0:
		return e.Mark, nil
	case hasComma && separator == ';':
		return ',', nil
	case e.ambiguous == "" || (!hasComma && separator != ';'):
		return '.', nil
	}
	return 0, fmt.Errorf("%s: the mark in %q may be decimal or may group thousands; set %s.decimal to comma or point",
		e.place, e.ambiguous, section)
}

// DecimalMarks gives the mark that each value of the key decimal chooses.
var DecimalMarks = map[string]byte{"point": '.', "comma": ','}

// Decimal reads a measured value, which is never so large as to group its thousands, with either mark.
func Decimal(cell string) (value float64, ok bool) {
	if strings.Contains(cell, ",") && !strings.Contains(cell, ".") {
		return ParseNumber(cell, ',')
	}
	return ParseNumber(cell, '.')
}

// Whole reads a count, in which a mark before three digits groups thousands.
func Whole(cell string) (value float64, ok bool) {
	hasOneGroup := eitherWay.MatchString(cell) && !strings.HasSuffix(cell, ".000")
	if hasOneGroup || groupedDigits.MatchString(cell) && len(cell) > 7 {
		return Decimal(strings.NewReplacer(".", "", ",", "").Replace(cell))
	}
	return Decimal(cell)
}

// IsTrue knows how files write a flag that is set.
func IsTrue(text string) bool {
	return slices.Contains([]string{"1", "true", "yes", "on", "x"}, strings.ToLower(text))
}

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

// PlainAnglePart returns degrees, minutes or seconds without their mark or an exponent. It keeps the sign of -0.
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
