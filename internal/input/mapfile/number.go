package mapfile

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"golang.org/x/text/width"
)

// numberMarks turns typographic signs and group separators into plain ones.
var numberMarks = strings.NewReplacer("−", "-", "–", "-", "\u00a0", " ", "\u202f", " ", "\u2009", " ", "’", " ", "'", " ")

var (
	groupedDigits = regexp.MustCompile(`^[+-]?[1-9]\d{0,2}([ .,]\d{3})+$`)
	// eitherWay matches 1,234 and 1.234, whose mark may be decimal or may group thousands.
	eitherWay = regexp.MustCompile(`^[+-]?[1-9]\d{0,2}[.,]\d{3}$`)
)

// parseNumber reads a cell whose decimal mark is known. It takes grouped
// thousands, a degree sign and a hemisphere, but never NaN, infinity or hex.
func parseNumber(cell string, decimal byte) (float64, bool) {
	if isPlainNumber(cell, decimal) {
		if decimal == ',' {
			cell = strings.Replace(cell, ",", ".", 1)
		}
		value, err := strconv.ParseFloat(cell, 64)
		return value, err == nil
	}
	cell, sign := withoutHemisphere(strings.TrimSpace(numberMarks.Replace(width.Narrow.String(strings.Trim(cell, `="`)))))
	whole, fraction, hasFraction := strings.Cut(cell, string(decimal))
	if groupedDigits.MatchString(whole) {
		whole = strings.NewReplacer(" ", "", ".", "", ",", "").Replace(whole)
	}
	if cell = whole; hasFraction {
		cell += string(decimal) + fraction
	}
	if !isPlainNumber(cell, decimal) {
		return 0, false
	}
	value, ok := parseNumber(cell, decimal)
	return sign * value, ok
}

func isPlainNumber(cell string, decimal byte) bool {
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
	if last := len(cell) - 1; last > 0 && cell[0] != '-' && strings.ContainsAny(cell, "°.,") && strings.IndexByte("NSEW", cell[last]) >= 0 {
		if cell[last] == 'S' || cell[last] == 'W' {
			sign = -1
		}
		cell = cell[:last]
	}
	return strings.TrimRight(cell, "° "), sign
}

// isNumber accepts either decimal mark.
func isNumber(cell string) bool {
	if _, ok := parseNumber(cell, '.'); ok {
		return true
	}
	_, ok := parseNumber(cell, ',')
	return ok
}

// isMissing knows how spreadsheets and databases write "no value". NaN is not
// among them: it more often comes of a failed calculation.
func isMissing(cell string) bool {
	switch strings.ToLower(cell) {
	case "", "-", "na", "n/a", "#n/a", "null", "none", `\n`:
		return true
	}
	return false
}

// decimalEvidence finds a file's decimal mark from its coordinates.
type decimalEvidence struct {
	mark     byte   // 0 until a cell settles it
	doubtful string // the first cell such as 1,234, or else such as 1.234
	place    string // where that is
}

// see reports whether the mark is settled.
func (e *decimalEvidence) see(cell string, place func() string) bool {
	last := strings.LastIndexAny(cell, ".,")
	switch {
	case e.mark != 0 || last < 0 || !isNumber(cell):
	case eitherWay.MatchString(cell):
		if e.doubtful == "" || (cell[last] == ',' && !strings.Contains(e.doubtful, ",")) {
			e.doubtful, e.place = cell, place()
		}
	case strings.IndexByte(cell, cell[last]) < last: // a mark that repeats groups thousands
		e.mark = '.' + ',' - cell[last]
	default:
		e.mark = cell[last]
	}
	return e.mark != 0
}

// verdict gives the mark. Semicolons usually go with decimal commas and other
// separators with points, so only a cell against that habit is in doubt.
func (e *decimalEvidence) verdict(separator byte, section string) (byte, error) {
	switch hasComma := strings.Contains(e.doubtful, ","); {
	case e.mark != 0:
		return e.mark, nil
	case hasComma && separator == ';':
		return ',', nil
	case e.doubtful == "" || (!hasComma && separator != ';'):
		return '.', nil
	}
	return 0, fmt.Errorf("%s: the mark in %q may be decimal or may group thousands; set %s.decimal to comma or point",
		e.place, e.doubtful, section)
}

// decimalMarks gives the mark that each value of the key decimal chooses.
var decimalMarks = map[string]byte{"point": '.', "comma": ','}
