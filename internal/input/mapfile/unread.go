package mapfile

import (
	"cmp"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"thetanet/internal/input/table"
)

// unreadColumn is a column or a property that concerns the nodes' positions, and that no reader applies.
type unreadColumn struct {
	name    string
	meaning meaning
	// values holds the first few that matter. Of a coordinate or a height, those differ from what was read.
	values []string
	// isOther says that a value has shown the column to be about something else.
	isOther bool
}

// unreadColumns gathers them from all the sheets or records of a file.
type unreadColumns struct {
	columns []*unreadColumn
	// x, y and z are the names of the columns that were read instead.
	x, y, z string
	// byProperty remembers what a feature's key is, or nil.
	byProperty map[string]*unreadColumn
	samples    columnSamples
}

// These bound the work for a file with ever new keys.
const mostUnread, mostKeys = 64, 512

// named finds or adds a column, or returns nil if there are too many.
func (u *unreadColumns) named(name string, m meaning) *unreadColumn {
	if i := slices.IndexFunc(u.columns, func(each *unreadColumn) bool { return each.name == name }); i >= 0 {
		return u.columns[i]
	}
	if len(u.columns) >= mostUnread {
		return nil
	}
	u.columns = append(u.columns, &unreadColumn{name: name, meaning: m})
	return u.columns[len(u.columns)-1]
}

// columnWatch looks at what the rows of one header hold beside the columns that are read.
type columnWatch struct {
	c       *collector
	header  []string
	set     columnSet
	indexes []int
	columns []*unreadColumn
}

func (c *collector) watch(header []string, set columnSet) *columnWatch {
	w := &columnWatch{c: c, header: header, set: set}
	c.unread.x, c.unread.y = header[set.x], header[set.y]
	c.unread.z = cmp.Or(c.unread.z, table.CellAt(header, set.z))
	for i, m := range meaningsOf(header, set) {
		if c.is3D && !set.has(i) && c.keys.meaningOf(header[i]).quantity == ownLevels {
			m = storey
		}
		w.add(i, m)
	}
	return w
}

// watchBesideWKT leaves the heights and the ids to the feature that each row becomes.
func (c *collector) watchBesideWKT(header []string, geometry int) *columnWatch {
	w := &columnWatch{c: c, header: header, set: columnSet{id: -1, x: geometry, y: geometry, z: -1}}
	c.unread.x = table.CellAt(header, geometry)
	for i, name := range header {
		m := meaningOf(name)
		if i != geometry && (m == anyUnit || m == system || m == otherPosition && c.role == Nodes) {
			w.add(i, m)
		}
	}
	return w
}

func (w *columnWatch) add(index int, m meaning) {
	if m == unrelated || len(w.indexes) == mostUnread {
		return
	}
	if column := w.c.unread.named(w.header[index], m); column != nil {
		w.indexes, w.columns = append(w.indexes, index), append(w.columns, column)
	}
}

func (w *columnWatch) seeNamed(cells []string, x, y string) {
	for i, column := range w.columns {
		column.see(table.CellAt(cells, w.indexes[i]), x, y, table.CellAt(cells, w.set.z))
	}
}

// see takes a row that gives a node, with the x and y that were read from it.
func (w *columnWatch) see(cells []string, x, y string) {
	w.seeNamed(cells, x, y)
	samples := &w.c.unread.samples
	if !samples.addRow() {
		return
	}
	xLetter, yLetter := -1, -1
	if w.set.angles != nil {
		xLetter, yLetter = w.set.lettersBeside(cells)
	}
	for i, name := range w.header {
		if !w.set.has(i) && i != xLetter && i != yLetter && !slices.Contains(w.indexes, i) {
			samples.add(name, table.CellAt(cells, i), i == 0)
		}
	}
}

// seeHeights takes the properties of a point whose z was read from the given key, or from its geometry.
func (u *unreadColumns) seeHeights(p properties, key string, z float64) {
	u.z = cmp.Or(u.z, key)
	for _, each := range p {
		column, isKnown := u.byProperty[each.Key]
		if !isKnown && len(u.byProperty) < mostKeys {
			if m := meaningOf(each.Key); m == otherHeight || m == heightUnit {
				column = u.named(each.Key, m)
			}
			u.byProperty[each.Key] = column
		}
		if column != nil && each.Key != key {
			column.see(each.Value, "", "", strconv.FormatFloat(z, 'f', -1, 64))
		}
	}
}

// seeMember takes a value that stands beside a file's records, such as "units": "ft".
func (u *unreadColumns) seeMember(key, value string) {
	if m := meaningOf(key); m == anyUnit || m == heightUnit || m == system {
		if column := u.named(key, m); column != nil {
			column.see(value, "", "", "")
		}
	}
}

var (
	decimalNumbers = regexp.MustCompile(`-?\d+(\.\d+)?`)
	leadingNumber  = regexp.MustCompile(`^-?\d+([.,]\d+)?`)
	dateCell       = regexp.MustCompile(`^\d+[./ -]`)
	utmZoneCell    = regexp.MustCompile(`^(?i:utm|zone)? ?(\d\d?) ?[A-Za-z]?$`)
)

func (u *unreadColumn) see(cell, x, y, z string) {
	const mostValues = 3
	if u.isOther || len(u.values) >= mostValues || table.IsMissing(cell) {
		return
	}
	matters := true
	switch u.meaning {
	case otherX:
		matters = differs(cell, x)
	case otherY:
		matters = differs(cell, y)
	case otherPosition:
		matters = isOtherPosition(cell, x, y)
	case otherHeight:
		number := leadingNumber.FindString(cell)
		matters = differs(number, z) && differs(number, "0")
	case anyUnit, heightUnit:
		u.isOther = table.UnitNamed(cell) <= 0
	case system:
		u.isOther = dateCell.MatchString(cell) // Datum is German for date
	case zone:
		match := utmZoneCell.FindStringSubmatch(cell)
		u.isOther = match == nil
		if !u.isOther {
			cell = match[1]
		}
	}
	if matters && !slices.Contains(u.values, cell) {
		u.values = append(u.values, cell)
	}
}

// differs reports a number that is not the one that was read, give or take its rounding.
func differs(cell, read string) bool {
	const rounding = 2e-5 // a tenth of a second of arc
	valueOf := func(text string) (float64, bool) {
		if value, ok := table.Decimal(text); ok {
			return value, true
		}
		degrees, _, ok := table.ParseAngle(text, true)
		return degrees, ok
	}
	a, ok := valueOf(cell)
	b, wasRead := valueOf(read)
	return ok && (!wasRead || math.Abs(a-b) > rounding)
}

// splitPoint is splitPair that also takes a point in WKT.
func splitPoint(cell string) (first, second string) {
	if _, inner, isPoint := strings.Cut(strings.ToUpper(cell), "POINT"); isPoint {
		if numbers := decimalNumbers.FindAllString(inner, 2); len(numbers) == 2 {
			return numbers[0], numbers[1]
		}
	}
	return splitPair(cell)
}

// isOtherPosition reports a pair or a point, in either order, that is not the one that was read.
func isOtherPosition(cell, x, y string) bool {
	first, second := splitPoint(cell)
	return (differs(first, x) || differs(second, y)) && (differs(first, y) || differs(second, x))
}
