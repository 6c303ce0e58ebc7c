package table

import (
	"regexp"
	"strings"

	"golang.org/x/text/width"
)

// Length is a height as a person typed it.
type Length struct {
	Value   float64 // in metres if HasUnit
	HasUnit bool
}

var (
	lengthMarks   = strings.NewReplacer("’", "'", "′", "'", "”", `"`, "″", `"`, "''", `"`, "\u00a0", " ", "−", "-")
	roughly       = regexp.MustCompile(`^(~|≈|approx\.?|about|ca?\.?) *`)
	feetAndInches = regexp.MustCompile(`^(?:([\d.]+) *(?:'|ft|feet))?[ -]*(?:([\d.]+) *("|in|inches)?)?$`)
	numberAndUnit = regexp.MustCompile(`^([+-]?[\d.,]*\d) *([a-z]*)\.?(?: agl)?$`)
)

// ParseLength reads 12, 3,5, ~10, 12 m, 40' and 12'6". It refuses 1,250, whose comma may be either mark.
func ParseLength(cell string) (length Length, ok bool) {
	if IsPlainNumber(cell, '.') {
		length.Value, ok = ParseNumber(cell, '.')
		return length, ok
	}
	text := lengthMarks.Replace(plainText(cell))
	text = roughly.ReplaceAllString(text, "")
	parts := numberAndUnit.FindStringSubmatch(text)
	if parts == nil {
		return parseFeetAndInches(text)
	}
	value, ok := Decimal(parts[1])
	if !ok || strings.Contains(parts[1], ",") && eitherWay.MatchString(parts[1]) {
		return Length{}, false
	}
	if parts[2] == "" {
		return Length{Value: value}, true
	}
	unit := UnitNamed(parts[2])
	return Length{value * float64(unit), true}, unit > 0
}

// plainText is in lower case, with no full-width digits and no space around it.
func plainText(cell string) string {
	return strings.ToLower(strings.TrimSpace(width.Narrow.String(cell)))
}

func parseFeetAndInches(text string) (Length, bool) {
	parts := feetAndInches.FindStringSubmatch(text)
	if parts == nil || parts[1]+parts[3] == "" || strings.HasPrefix(text, "-") {
		return Length{}, false
	}
	feet, hasFeet := ParseNumber("0"+parts[1], '.')
	inches, hasInches := ParseNumber("0"+parts[2], '.')
	metres := float64(feet*MetresPer["ft"]) + float64(inches*MetresPer["in"])
	return Length{metres, true}, hasFeet && hasInches && (parts[1] == "" || inches < 12)
}
