package mapfile

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"thetanet/internal/base/format"
	"thetanet/internal/input/coordsys"
	"thetanet/internal/input/reading"
	"thetanet/internal/input/table"
)

const (
	titleRow = "skipped <row> of another shape above the table"
	hashID   = `read <row> whose id starts with "#" as data (a comment starts with "# ")`
)

// ErrNotAMap refuses as obstacles a file that can hold only nodes.
var ErrNotAMap = errors.New("not a map in a known format")

// readTable reads CSV, TSV and space-separated text.
func readTable(data []byte, c *collector) error { return readRows(string(data), c, false) }

// readRows prefers two columns of coordinates, then WKT, then pairs. In a workbook,
// numbers have a decimal point whatever mark its text has.
func readRows(text string, c *collector, isWorkbook bool) error {
	l, err := findLayout(text, c.columnChoice())
	isCertain := err == nil && (l.isConfirmed || (c.columns.X != "" && c.columns.Y != "" && !l.hasHeader))
	if c.role == Obstacles || !isCertain {
		if withWKT := findWKTLayout(text, c.role); withWKT != nil {
			return readWKTTable(withWKT, c, isWorkbook)
		}
	}
	if (c.role == Obstacles || err != nil) && isBareWKTHeader(text) {
		return fmt.Errorf("the table has a heading for WKT, and no rows; check %s.file", c.Section)
	}
	if c.role == Obstacles {
		return fmt.Errorf("%w (GeoJSON, KML, shapefile, OpenStreetMap, SUMO, WKT, or a table with a column of WKT); "+
			"a table of sensors belongs in nodes.file", ErrNotAMap)
	}
	if !isCertain {
		paired, pairErr := findPairLayout(text, c)
		if pairErr != nil {
			return pairErr
		}
		if paired != nil {
			l, err = *paired, nil
		}
	}
	if err = cmp.Or(err, l.unitErr); err != nil {
		return err
	}
	floor, err := c.findFloorColumn(l.header, l.names)
	if err != nil {
		return err
	}
	if floor == l.z { // it was guessed, in a table with no header
		l.z = -1
	}
	t := tableReader{layout: l, c: c, isWorkbook: isWorkbook, isRunOutput: isRunHeader(l.header)}
	if t.decimal, err = t.decimalMark(); err != nil {
		return err
	}
	c.file.CRS = l.crs
	if !isWorkbook {
		c.file.DecimalMark = t.decimal
	}
	c.noteUsedColumns(t.propertiesOf(l.header), l.columnSet)
	t.properties = nil
	t.noteRowsAbove()
	t.noteUnitInTitle()
	if l.hasHeader {
		t.watch = c.watch(l.header, l.columnSet)
	}
	c.noteHeightUnit(l.header, l.z)
	c.warnOfGuessedColumns(l.columnSet, l.header)
	const shortestRow = len("0 0\n")
	c.file.Nodes = slices.Grow(c.file.Nodes, min(strings.Count(text, "\n")+1, len(text)/shortestRow, c.limits.nodes))
	for err == nil && t.rows.Next() {
		err = t.row(t.rows.Cells)
	}
	return reading.ErrorAt(t.rows.Place(), errors.Join(err, t.rows.Err))
}

func (t *tableReader) decimalMark() (byte, error) {
	rows := t.rows
	if mark := table.DecimalMarks[t.c.decimal]; mark != 0 && t.pair == notPaired {
		return mark, nil
	}
	mayHideCommas := rows.Separator != ',' || strings.Contains(rows.Text, `"`)
	if !mayHideCommas || t.pair != notPaired {
		return '.', nil
	}
	var evidence table.DecimalEvidence
	decides := func(column int) bool {
		cell := table.CellAt(rows.Cells, column)
		return !t.isStoredNumber(cell) && evidence.See(cell, rows.Place)
	}
	for rows.Next() {
		if !rows.IsComment() && (decides(t.x) || decides(t.y) || t.c.wantsHeights && decides(t.z)) {
			break
		}
	}
	return evidence.Verdict(rows.Separator, t.c.Section)
}

func (t *tableReader) isStoredNumber(cell string) bool {
	return t.isWorkbook && table.IsPlainNumber(cell, '.')
}

// withTableMark gives a workbook's number the decimal mark of its text.
func (t *tableReader) withTableMark(cell string) string {
	if t.decimal == ',' && t.isStoredNumber(cell) {
		return strings.Replace(cell, ".", ",", 1)
	}
	return cell
}

type tableReader struct {
	layout
	c          *collector
	decimal    byte
	properties properties
	watch      *columnWatch // nil without a header
	isWorkbook bool
	// isRunOutput marks a run's nodes.csv, where no id is a comment or a label.
	isRunOutput bool
}

// noteRowsAbove names what was taken for a title although it looks like data.
func (t *tableReader) noteRowsAbove() {
	if t.hasHeader {
		return
	}
	for _, row := range table.Sample(t.rows.Consumed(), t.rows.Separator) {
		if !row.IsComment && (row.Numbers > 0 || table.FilledWidth(row.Cells) == len(t.header)) {
			t.c.Note(titleRow, row.After.Place())
		}
	}
}

// unitInTitle captures the unit in "Coordinates in feet" and "units: cm".
var unitInTitle = regexp.MustCompile(`(?i)(?:\bin |\bunits?\b[\s:=,;"]*|[(\[])(?:US survey )?` +
	`(feet|ft|inches|yards|[cmk]m|(?:centi|milli|kilo)met(?:re|er)s)\b`)

func (t *tableReader) noteUnitInTitle() {
	crs := &t.c.file.CRS
	above := strings.TrimSuffix(t.rows.Consumed(), "\n")
	if t.hasHeader {
		above = strings.TrimSuffix(above, t.rows.Raw)
	}
	if match := unitInTitle.FindStringSubmatch(above); match != nil && crs.Kind != coordsys.Degrees && crs.Metres == 0 {
		crs.Caveat = cmp.Or(crs.Caveat, fmt.Sprintf("the text above the table says %q, and is not read", match[1]))
	}
}

func (t *tableReader) row(cells []string) error {
	x, y, warning := t.position(cells)
	at, err := t.c.parsePosition(t.withTableMark(x), t.withTableMark(y), t.decimal)
	isOurs := t.isRunOutput && len(cells) == len(t.header) && err == nil && slices.Contains(runKinds, cells[3])
	if !isOurs && t.rows.IsComment() && t.skipsComment(cells, err == nil) {
		return nil
	}
	if !isOurs && len(t.c.file.Nodes) > 0 && table.IsSummary(cells[0]) {
		t.c.Note(table.SummaryRow, t.rows.Place())
		return nil
	}
	if t.c.wantsProperties() && !t.c.Accepts(t.propertiesOf(cells)) {
		return nil
	}
	if err != nil {
		return t.badRow(cells, err)
	}
	if err := table.CheckWidth(cells, t.header, t.rows.Separator); err != nil && !t.isMarginNote(cells) {
		return err
	}
	if t.z >= 0 && (t.c.wantsHeights || !t.c.hasZ) {
		if err := t.c.noteHeightCell(at, t.withTableMark(table.CellAt(cells, t.z)), t.decimal); err != nil {
			return err
		}
	}
	if warning != "" {
		t.c.Note(warning, t.rows.Place())
	}
	if t.watch != nil {
		t.watch.see(cells, x, y)
	}
	return t.c.addNode(table.Unescape(table.CellAt(cells, t.id)), at, t.properties)
}

// isMarginNote distinguishes text beyond the header's end from cells that a stray separator has pushed there.
// That would have pushed out a number too, where the last column is a coordinate.
func (t *tableReader) isMarginNote(cells []string) bool {
	if t.rows.HasFixedCells(t.isWorkbook) {
		return true
	}
	last := len(t.header) - 1
	return t.rows.Separator != ' ' && (last == t.x || last == t.y || last == t.z && table.IsNumber(cells[last])) &&
		!slices.ContainsFunc(cells[last+1:], startsWithNumber)
}

func startsWithNumber(cell string) bool { return strings.IndexAny(cell, "0123456789+-.") == 0 }

var (
	runHeader = []string{"id", "x", "y", "kind"}
	runKinds  = []string{"sensor", "relay", "repeater"}
)

// isRunHeader allows for the columns that a 3D site adds.
func isRunHeader(header []string) bool {
	isOther := func(name string) bool { return name != "z" && name != "floor" }
	own := min(len(header), len(runHeader))
	return slices.Equal(header[:own], runHeader) && !slices.ContainsFunc(header[own:], isOther)
}

// skipsComment lets "#12" be an id, where the first column holds the ids.
func (t *tableReader) skipsComment(cells []string, hasPosition bool) bool {
	if hasPosition && t.id == 0 && t.hasHeader && len(cells) == len(t.header) && table.MayBeID(cells[0]) {
		t.c.Note(hashID, t.rows.Place())
		return false
	}
	if hasPosition {
		t.c.Note(table.CommentedRow, t.rows.Place())
	}
	return true
}

// badRow skips what surrounds a table's data, and refuses any other row.
func (t *tableReader) badRow(cells []string, err error) error {
	x, y := table.CellAt(cells, t.x), table.CellAt(cells, t.y)
	hasNumbers := strings.ContainsAny(x+y, "0123456789") || slices.ContainsFunc(cells, table.IsNumber)
	switch {
	case t.pair != notPaired && !table.IsMissing(x) && x != t.header[t.x]:
		return fmt.Errorf("%q is not a pair of numbers; fix or remove it", format.Shorten(x))
	case errors.Is(err, errNoPosition):
		t.c.Note(noPosition, t.rows.Place())
	case t.hasHeader && x == table.CellAt(t.names, t.x) && y == table.CellAt(t.names, t.y): // files were joined
	case t.hasHeader && !slices.Equal(t.names, t.header) && table.IsUnitsRow(cells):
	case len(t.c.file.Nodes) == 0 && !hasNumbers && !strings.EqualFold(x, "nan"):
		t.c.Note(table.TextRow, t.rows.Place())
		units, err := crsOfHeadings(table.NewHeading("x ("+x+")"), table.NewHeading("y ("+y+")"))
		if units.Metres > 0 && t.crs.Kind != coordsys.Degrees {
			t.c.file.CRS = units
		}
		return err
	case t.rows.Separator == ' ' && len(cells) != len(t.header) && !table.IsNumber(x) && !table.IsNumber(y):
		t.c.Note(table.TextRow, t.rows.Place())
	default:
		return err
	}
	return nil
}

func (t *tableReader) propertiesOf(cells []string) properties {
	t.properties = t.properties[:0]
	for i, cell := range cells[:min(len(cells), len(t.header))] {
		t.properties.add(cmp.Or(table.CellAt(t.names, i), t.header[i]), format.UnescapeCell(cell))
	}
	return t.properties
}
