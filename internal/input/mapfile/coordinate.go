package mapfile

import (
	"errors"
	"fmt"
	"strconv"
	"strings"

	"thetanet/internal/base/format"
	"thetanet/internal/input/coordsys"
	"thetanet/internal/input/table"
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

// coordinate is one of a position's two numbers, with what its notation implies.
type coordinate struct {
	value   float64
	axis    axis // by its hemisphere
	isAngle bool // by its degree sign or its minutes
}

func parseCoordinate(cell string, decimal byte, expectsDegrees bool) (coordinate, bool) {
	value, ok := table.ParseNumber(cell, decimal)
	switch {
	case !ok:
		degrees, hemisphere, ok := table.ParseAngle(cell, expectsDegrees)
		return coordinate{degrees, axisOfLetter(hemisphere), true}, ok
	case table.IsPlainNumber(cell, decimal):
		return coordinate{value: value}, true
	}
	return coordinate{value, axisOfLetter(cell[len(cell)-1:]), strings.Contains(cell, "°")}, true
}

// isCoordinate accepts either decimal mark.
func isCoordinate(cell string, expectsDegrees bool) bool {
	return table.IsNumber(cell) || table.IsAngle(cell, expectsDegrees)
}

var errNoPosition = errors.New("no position")

// parsePosition returns errNoPosition if either cell has no value. Hemispheres say which cell is which,
// and angles say that a file is in degrees.
func (c *collector) parsePosition(xCell, yCell string, decimal byte) (Point, error) {
	crs := &c.file.CRS
	x, xOK := parseCoordinate(xCell, decimal, crs.Kind == coordsys.Degrees)
	y, yOK := parseCoordinate(yCell, decimal, crs.Kind == coordsys.Degrees)
	isAngle := x.isAngle || y.isAngle
	switch {
	case !xOK && table.IsMissing(xCell), !yOK && table.IsMissing(yCell):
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
	if isAngle && crs.Kind == coordsys.Unstated {
		crs.Kind = coordsys.Degrees
	}
	if isAngle && (crs.Kind == coordsys.Planar || crs.Kind == coordsys.WebMercator) {
		return Point{}, fmt.Errorf("%q and %q are angles, under headings of lengths; name the columns lon and lat",
			format.Shorten(xCell), format.Shorten(yCell))
	}
	return Point{X: x.value, Y: y.value}, nil
}

func (c *collector) errNotACoordinate(cell string, decimal byte) error {
	switch {
	case table.IsNumber(cell):
		return fmt.Errorf("%q does not have %q as its decimal mark; use one mark throughout, or set %s.decimal",
			format.Shorten(cell), string(decimal), c.Section)
	case strings.ContainsAny(cell, "°º"):
		return fmt.Errorf(`%q is not an angle; write it as -33.8678 or 33°52'04"S: with minutes and seconds `+
			"under 60, and a sign or one of N, S, E and W", format.Shorten(cell))
	case isCoordinate(cell, true):
		return fmt.Errorf("%q is not a number; if it is in degrees, name the columns lon and lat", format.Shorten(cell))
	}
	return fmt.Errorf("%q is not a number; fix or remove it, or choose other columns with %s.columns",
		format.Shorten(cell), c.Section)
}

func parseXMLPoint(xText, yText string) (Point, error) {
	x, errX := strconv.ParseFloat(xText, 64)
	y, errY := strconv.ParseFloat(yText, 64)
	p := Point{X: x, Y: y}
	if errX != nil || errY != nil {
		return p, fmt.Errorf("(%q, %q) is not a pair of numbers; fix or remove it",
			format.Shorten(xText), format.Shorten(yText))
	}
	return p, checkPoint(p)
}

// parseTuple reads "x,y" or "x,y,z".
func parseTuple(position string) (point Point, height float64, err error) {
	x, rest, _ := strings.Cut(position, ",")
	y, z, _ := strings.Cut(rest, ",")
	point, err = parseXMLPoint(x, y)
	if err != nil || strings.Contains(z, ",") {
		return point, 0, fmt.Errorf("%q is not a position x,y; fix or remove it", format.Shorten(position))
	}
	return point, xmlHeight(z), nil
}

func xmlHeight(text string) float64 {
	if text == "" {
		return noHeight // without the cost of an error
	}
	z, err := strconv.ParseFloat(text, 64)
	if err != nil {
		return noHeight
	}
	return z
}
