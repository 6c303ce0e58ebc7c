package mapfile

import (
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"golang.org/x/text/width"

	"thetanet/internal/base/format"
)

// axis is x, which runs east, or y, which runs north.
type axis uint8

const (
	noAxis axis = iota
	xAxis
	yAxis
)

// axisOfLetter takes the letter of a hemisphere, in upper case.
func axisOfLetter(letter string) axis {
	switch letter {
	case "E", "W":
		return xAxis
	case "N", "S":
		return yAxis
	}
	return noAxis
}

func isNegativeLetter(letter string) bool { return letter == "S" || letter == "W" }

// coordinate is one of a position's two numbers, with what its notation tells.
type coordinate struct {
	value   float64
	axis    axis // by its hemisphere
	isAngle bool // by its degree sign or its minutes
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

// parseAngle reads degrees with minutes and seconds, as in 33°52'04.1"S, S 33 52.068 and -33:52:04.1.
// Without a degree sign it could be a time or an id, so it counts only where degrees are expected.
func parseAngle(cell string, expectsDegrees bool) (coordinate, bool) {
	text := angleMarks.Replace(strings.ToLower(width.Narrow.String(cell)))
	text = letteredAngle.ReplaceAllString(text, `$1°$2'$3"`)
	match := angleCell.FindStringSubmatch(text)
	if match == nil || !expectsDegrees && !strings.Contains(text, "°") {
		return coordinate{}, false
	}
	letter, isNegative := strings.ToUpper(match[1]+match[6]), match[2] == "-"
	value, ok := sexagesimal(match[3], match[4], match[5])
	mayBeDate := letter == "" && strings.LastIndexByte(text, '-') > 0
	hasTwoSides := len(letter) > 1 || isNegative && letter != "" && !isNegativeLetter(letter)
	if isNegative || isNegativeLetter(letter) {
		value = -value
	}
	return coordinate{value, axisOfLetter(letter), true}, ok && !mayBeDate && !hasTwoSides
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
		if i > 0 && (value > 60 || hasFraction(parts[i-1])) {
			return 0, false
		}
		degrees += value / perDegree
		perDegree *= 60
	}
	return degrees, true
}

func hasFraction(number string) bool {
	mark := strings.IndexAny(number, ".,")
	return mark >= 0 && strings.ContainsAny(number[mark:], "123456789")
}

func parseCoordinate(cell string, decimal byte, expectsDegrees bool) (coordinate, bool) {
	value, ok := parseNumber(cell, decimal)
	switch {
	case !ok:
		return parseAngle(cell, expectsDegrees)
	case isPlainNumber(cell, decimal):
		return coordinate{value: value}, true
	}
	return coordinate{value, axisOfLetter(cell[len(cell)-1:]), strings.Contains(cell, "°")}, true
}

// isCoordinate accepts either decimal mark.
func isCoordinate(cell string, expectsDegrees bool) bool {
	if isNumber(cell) {
		return true
	}
	_, ok := parseAngle(cell, expectsDegrees)
	return ok
}

// isNumberOrAngle takes only an angle that has a degree sign.
func isNumberOrAngle(cell string) bool {
	return isNumber(cell) || strings.ContainsAny(cell, "°º") && isCoordinate(cell, false)
}

var errNoPosition = errors.New("no position")

// parsePosition gives errNoPosition if either cell has no value. Hemispheres say which cell is which,
// and angles say that a file is in degrees.
func (c *collector) parsePosition(xCell, yCell string, decimal byte) (Point, error) {
	crs := &c.file.CRS
	x, xOK := parseCoordinate(xCell, decimal, crs.Kind == Degrees)
	y, yOK := parseCoordinate(yCell, decimal, crs.Kind == Degrees)
	isAngle := x.isAngle || y.isAngle
	switch {
	case !xOK && isMissing(xCell), !yOK && isMissing(yCell):
		return Point{}, errNoPosition
	case !xOK:
		return Point{}, c.errNotACoordinate(xCell, decimal)
	case !yOK:
		return Point{}, c.errNotACoordinate(yCell, decimal)
	case x.axis == yAxis && y.axis == xAxis:
		x, y = y, x
	case x.axis == yAxis || y.axis == xAxis:
		return Point{}, fmt.Errorf("%q and %q are not a longitude and a latitude; give the first E or W, "+
			"and the second N or S", format.Shorten(xCell), format.Shorten(yCell))
	}
	if isAngle && crs.Kind == Unstated {
		crs.Kind = Degrees
	}
	if isAngle && (crs.Kind == Planar || crs.Kind == WebMercator) {
		return Point{}, fmt.Errorf("%q and %q are angles, under headings of lengths; name the columns lon and lat",
			format.Shorten(xCell), format.Shorten(yCell))
	}
	return Point{X: x.value, Y: y.value}, nil
}

func (c *collector) errNotACoordinate(cell string, decimal byte) error {
	switch {
	case isNumber(cell):
		return fmt.Errorf("%q does not have %q as its decimal mark; use one mark throughout, or set %s.decimal",
			format.Shorten(cell), string(decimal), c.section())
	case strings.ContainsAny(cell, "°º"):
		return fmt.Errorf(`%q is not an angle; write it as -33.8678 or 33°52'04"S: with minutes and seconds `+
			"under 60, and a sign or one of N, S, E and W", format.Shorten(cell))
	case isCoordinate(cell, true):
		return fmt.Errorf("%q is not a number; if it is in degrees, name the columns lon and lat", format.Shorten(cell))
	}
	return fmt.Errorf("%q is not a number; mend or remove it, or choose other columns with %s.columns",
		format.Shorten(cell), c.section())
}
