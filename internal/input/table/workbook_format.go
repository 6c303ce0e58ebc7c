package table

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
	"time"
)

// numberFormat is what a cell's format says of the meaning of its number. How it rounds the number is ignored.
type numberFormat struct {
	kind   numberKind
	digits int    // to which zeros pad a whole number, as in the id 007
	suffix string // a unit of length or a hemisphere, which only the format shows
}

type numberKind uint8

const (
	plainNumber numberKind = iota
	percentage
	calendarDate
	timeOfDay
	elapsedTime
)

// builtInFormat knows the formats that a workbook names by number alone (ECMA-376 part 1, §18.8.30).
func builtInFormat(id string) numberFormat {
	number, _ := strconv.Atoi(id) // 0 is the general format
	switch number {
	case 9, 10, 67, 68:
		return numberFormat{kind: percentage}
	case 14, 15, 16, 17, 22, 27, 28, 29, 30, 31, 36, 50, 51, 52, 53, 54, 55, 56, 57, 58, 71, 72, 73, 74, 77, 81:
		return numberFormat{kind: calendarDate}
	case 18, 19, 20, 21, 32, 33, 34, 35, 45, 47, 75, 76, 78, 80:
		return numberFormat{kind: timeOfDay}
	case 46, 79:
		return numberFormat{kind: elapsedTime}
	}
	return numberFormat{}
}

var (
	// formatLiteral matches quoted and escaped text, padding, and brackets such as [Red] and [$-409].
	formatLiteral = regexp.MustCompile(`"[^"]*"|[\\_*].|\[[^\]]*\]|(?i:general)`)
	elapsedUnit   = regexp.MustCompile(`(?i)\[(h+|m+|s+)\]`)
	formatSuffix  = regexp.MustCompile(`^(?:[#0,.]+|General)([^;#0]+)$`)
)

func formatOfCode(code string) numberFormat {
	symbols, _, _ := strings.Cut(strings.ToLower(formatLiteral.ReplaceAllString(code, "")), ";")
	switch {
	case elapsedUnit.MatchString(code):
		return numberFormat{kind: elapsedTime}
	case strings.ContainsAny(symbols, "yd"):
		return numberFormat{kind: calendarDate}
	case strings.ContainsAny(symbols, "hs"):
		return numberFormat{kind: timeOfDay}
	case strings.Contains(symbols, "%"):
		return numberFormat{kind: percentage}
	case strings.Trim(code, "0") == "":
		return numberFormat{digits: min(len(code), 32)}
	}
	return numberFormat{suffix: suffixOfCode(code)}
}

// suffixOfCode keeps the text after a number only if the number would be misread without it.
func suffixOfCode(code string) string {
	match := formatSuffix.FindStringSubmatch(code)
	if match == nil {
		return ""
	}
	text := strings.Trim(strings.NewReplacer(`"`, "", `\`, "").Replace(match[1]), " ")
	if length := unitsByName[text]; length > 0 && length != 1 {
		return " " + text
	}
	// A bare W is watts.
	if letter := strings.TrimLeft(text, "° "); IsNegativeHemisphere(letter) && strings.HasPrefix(text, "°") {
		return "° " + letter
	}
	return ""
}

// text returns a stored number as the sheet's CSV would have it, but unrounded, and with dates in one form.
func (f numberFormat) text(stored string, isFrom1904 bool) string {
	const lastDay = 2_958_465 // of the year 9999
	value, err := strconv.ParseFloat(stored, 64)
	isWhole := strings.Trim(stored, "0123456789") == ""
	switch {
	case err != nil:
		return stored
	case f.kind == percentage:
		return significantDigits(100*value) + "%"
	case f.kind != plainNumber && value >= 0 && value <= lastDay:
		return f.timeText(value, isFrom1904)
	case isWhole: // a long id keeps all its digits
		return strings.Repeat("0", max(0, f.digits-len(stored))) + stored + f.suffix
	}
	return significantDigits(value) + f.suffix
}

// significantDigits returns the 15 that a spreadsheet shows, so that a stored 1.1000000000000001 is 1.1.
func significantDigits(value float64) string {
	if size := math.Abs(value); size >= 1e21 || size < 1e-21 {
		return strconv.FormatFloat(value, 'g', 15, 64)
	}
	if value != math.Trunc(value) {
		value, _ = strconv.ParseFloat(strconv.FormatFloat(value, 'e', 14, 64), 64)
	}
	return strconv.FormatFloat(value, 'f', -1, 64)
}

// timeText writes a number of days as 2024-03-31 14:05:00 or as 14:05:00, to the millisecond.
func (f numberFormat) timeText(days float64, isFrom1904 bool) string {
	const millisecondsPerDay = 86_400_000
	milliseconds := int64(math.Round(days * millisecondsPerDay))
	// A time's format may hide a date. A log that merely runs past midnight has none.
	isDate := f.kind == calendarDate && days >= 1 || f.kind == timeOfDay && days > 366
	if !isDate {
		return fmt.Sprintf("%02d", milliseconds/3_600_000) + time.UnixMilli(milliseconds).UTC().Format(":04:05.999")
	}
	epoch := time.Date(1899, time.December, 30, 0, 0, 0, 0, time.UTC)
	if isFrom1904 {
		epoch = time.Date(1904, time.January, 1, 0, 0, 0, 0, time.UTC)
	}
	date := time.UnixMilli(epoch.UnixMilli() + milliseconds).UTC()
	if milliseconds%millisecondsPerDay == 0 {
		return date.Format(time.DateOnly)
	}
	return date.Format(time.DateTime + ".999")
}
