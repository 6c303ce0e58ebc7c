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
