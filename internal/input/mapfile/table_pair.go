package mapfile

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"

	"thetanet/internal/base/format"
	"thetanet/internal/geometry/plane"
	"thetanet/internal/input/coordsys"
	"thetanet/internal/input/reading"
	"thetanet/internal/input/table"
)

// pairOrder is which comes first in a cell that holds both coordinates.
type pairOrder uint8

const (
	notPaired pairOrder = iota
	xFirst
	yFirst
)

// pairCell matches "(53.38, -1.47)". Without brackets both numbers need a point, as
// "1,5" may be one number.
var pairCell = regexp.MustCompile(`^[(\[]\s*([^\s,;]+)\s*[,;\s]\s*([^\s,;]+)\s*[)\]]$|` +
	`^([^\s,;]*\.[^\s,;]+)\s*[,;\s]\s*([^\s,;]*\.[^\s,;]+)$`)

// anglePair matches two angles that each end with a hemisphere, or each start with one.
var anglePair = regexp.MustCompile(`^(\d[^NSEW]*[NSEW])[\s,;]*(\d[^NSEW]*[NSEW])$|` +
	`^([NSEW] ?\d[^NSEW]*?)[\s,;]*([NSEW] ?\d[^NSEW]*)$`)

// splitPair returns two empty strings for a cell that is no pair.
func splitPair(cell string) (first, second string) {
	match := pairCell.FindStringSubmatch(cell)
	if match == nil {
		match = anglePair.FindStringSubmatch(cell)
	}
	if match == nil {
		return "", ""
	}
	return match[1] + match[3], match[2] + match[4]
}

func pairOf(cell string) (first, second coordinate, ok bool) {
	a, b := splitPair(cell)
	first, firstOK := parseCoordinate(a, '.', false)
	second, secondOK := parseCoordinate(b, '.', false)
	return first, second, firstOK && secondOK
}

func isPair(cell string) bool {
	_, _, ok := pairOf(cell)
	return ok
}

// findPairLayout looks for one column of pairs under a header. It returns nil if there is none.
func findPairLayout(text string, c *collector) (*layout, error) {
	for _, separator := range []byte(strings.TrimSuffix(table.Separators, " ")) {
		rows := slices.DeleteFunc(table.Sample(text, separator), func(row table.Row) bool { return row.IsComment })
		first := slices.IndexFunc(rows, func(row table.Row) bool { return slices.ContainsFunc(row.Cells, isPair) })
		if first < 1 {
			continue
		}
		column := slices.IndexFunc(rows[first].Cells, isPair)
		top := first - 1
		for top > 0 && table.IsMissing(table.CellAt(rows[top].Cells, column)) {
			top--
		}
		header := rows[top].Cells
		// A bare pair that fills its line is two columns under another separator.
		isTwoColumns := len(header) == 1 && !strings.ContainsAny(rows[first].After.Raw, `(["`)
		if column >= len(header) || len(header) < table.FilledWidth(rows[first].Cells) || isTwoColumns {
			continue
		}
		l := &layout{header: header, names: header, hasHeader: true, rows: rows[top].After}
		named, headings := c.columnChoice(), table.Headings(header)
		named.X, named.Y = "", ""
		id := table.FindHeading(headings, idNames)
		l.columnSet = columnSet{id: id, x: column, y: -1, z: named.findHeights(headings)}
		if err := l.applyNamed(named, header); err != nil {
			return nil, err
		}
		l.y = column
		c.setSupportedKeys(encodingKey | idKey)
		return l, l.findOrder(rows[first:], c)
	}
	return nil, nil
}

var (
	latitudeFirst  = regexp.MustCompile(`lat(itude)?(lon|lng)`)
	longitudeFirst = regexp.MustCompile(`(lon|lng|long|longitude)lat`)
)

// findOrder uses the column's name, by hemispheres, or else by a value that no latitude can have.
func (l *layout) findOrder(rows []table.Row, c *collector) error {
	name := l.header[l.x]
	first, _, _ := pairOf(rows[0].Cells[l.x])
	l.crs.Kind = coordsys.Degrees
	switch parts := format.Words(name); {
	case latitudeFirst.MatchString(format.PlainName(name)):
		l.pair = yFirst
	case longitudeFirst.MatchString(format.PlainName(name)):
		l.pair = xFirst
	case slices.Contains(parts, "xy") || strings.Contains(" "+strings.Join(parts, " ")+" ", " x y "):
		l.pair, l.crs = xFirst, crsOfHeading(name)
	case first.axis == xAxis:
		l.pair = xFirst
	case first.axis == yAxis:
		l.pair = yFirst
	default:
		l.pair = orderOfDegrees(rows, l.x)
		if l.pair == notPaired {
			return fmt.Errorf(`%s: the column %q holds pairs, and their order is not certain; `+
				`name it "lat lon", "lon lat" or "x y"`, rows[0].After.Place(), format.Shorten(name))
		}
		c.Warn(`took the pairs in %q as degrees, and the value beyond 90 as the longitude; name the column "lat lon" `+
			`or "lon lat" to confirm`, format.Shorten(name))
	}
	return nil
}

// orderOfDegrees infers the order for pairs within one region beyond 90° east or west.
func orderOfDegrees(rows []table.Row, column int) pairOrder {
	var points []Point
	for _, row := range rows {
		if first, second, ok := pairOf(table.CellAt(row.Cells, column)); ok {
			points = append(points, Point{X: first.value, Y: second.value})
		}
	}
	const widestRegion = 5
	if size := plane.BoxOf(points...).Size(); max(size.X, size.Y) > widestRegion {
		return notPaired
	}
	first, second := math.Abs(points[0].X), math.Abs(points[0].Y)
	switch {
	case min(first, second) > 90 || max(first, second) <= 90 || max(first, second) > 180 || first == math.Trunc(first):
		return notPaired
	case first > 90:
		return xFirst
	}
	return yFirst
}

// position returns a row's x and y, as text, and any warning about them.
func (l *layout) position(cells []string) (x, y string, warning reading.WarningKind) {
	switch l.pair {
	case xFirst:
		x, y = splitPair(table.CellAt(cells, l.x))
	case yFirst:
		y, x = splitPair(table.CellAt(cells, l.x))
	default:
		return l.joinedAngles(cells)
	}
	return x, y, ""
}
