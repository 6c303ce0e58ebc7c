package mapfile

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"thetanet/internal/base/format"
)

var (
	commentedRow = oddity{"row", "skipped %s marked as a comment"}
	titleRow     = oddity{"row", "skipped %s of another shape above the table"}
	summaryRow   = oddity{"row", "skipped %s of totals"}
	textRow      = oddity{"row", "skipped %s of text"}
)

// ErrNotAMap refuses as obstacles a file that can hold only nodes.
var ErrNotAMap = errors.New("not a map in a known format")

// readTable reads CSV, TSV and space-separated text.
func readTable(data []byte, c *collector) error { return readRows(string(data), c, false) }

// readRows prefers two columns of coordinates, then WKT, then pairs. In a workbook,
// numbers have a decimal point whatever mark its text has.
func readRows(text string, c *collector, isWorkbook bool) error {
	l, err := findLayout(text, c.columnChoice())
	isSettled := err == nil && (l.isConfirmed || (c.Columns.X != "" && c.Columns.Y != "" && !l.hasHeader))
	if c.Role == Obstacles || !isSettled {
		if withWKT := findWKTLayout(text, c.Role); withWKT != nil {
			return readWKTTable(withWKT, c, isWorkbook)
		}
	}
	if (c.Role == Obstacles || err != nil) && isBareWKTHeader(text) {
		return fmt.Errorf("the table has a heading for WKT, and no rows; check %s.file",
			c.section())
	}
	if c.Role == Obstacles {
		return fmt.Errorf("%w (GeoJSON, KML, shapefile, OpenStreetMap, SUMO, WKT, or a table with a column of WKT); "+
			"a table of sensors belongs in nodes.file", ErrNotAMap)
	}
	if !isSettled {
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
	t := tableReader{layout: l, c: c, isWorkbook: isWorkbook, isRunOutput: slices.Equal(l.header, runHeader)}
	if t.decimal, err = t.decimalMark(); err != nil {
		return err
	}
	c.file.CRS = l.crs
	t.noteRowsAbove()
	t.doubtUnitInTitle()
	if l.hasHeader {
		t.watch = c.watch(l.header, l.columnSet)
	}
	c.noteHeightUnit(l.header, l.z)
	c.warnOfGuessedColumns(l.columnSet, l.header)
	const shortestRow = len("0 0\n")
	c.file.Nodes = slices.Grow(c.file.Nodes, min(strings.Count(text, "\n")+1, len(text)/shortestRow, c.limits.nodes))
	for err == nil && t.rows.next() {
		err = t.row(t.rows.cells)
	}
	if err = errors.Join(err, t.rows.err); err != nil {
		return fmt.Errorf("%s: %w", t.rows.place(), err)
	}
	return nil
}

func (s *rowScanner) place() string { return "line " + strconv.Itoa(s.line) }

func (t *tableReader) decimalMark() (byte, error) {
	rows := t.rows
	if mark := decimalMarks[t.c.Decimal]; mark != 0 && t.pair == notPaired {
		return mark, nil
	}
	if mayHideCommas := rows.separator != ',' || strings.Contains(rows.text, `"`); !mayHideCommas || t.pair != notPaired {
		return '.', nil
	}
	var evidence decimalEvidence
	settles := func(column int) bool {
		cell := cellAt(rows.cells, column)
		return !t.isStoredNumber(cell) && evidence.see(cell, rows.place)
	}
	for rows.next() {
		if !rows.isComment() && (settles(t.x) || settles(t.y) || t.c.Heights && settles(t.z)) {
			break
		}
	}
	return evidence.verdict(rows.separator, t.c.section())
}

func (t *tableReader) isStoredNumber(cell string) bool {
	return t.isWorkbook && isPlainNumber(cell, '.')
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
	for _, row := range sample(t.rows.text[:t.rows.at], t.rows.separator) {
		if !row.comment && (row.numbers > 0 || filledWidth(row.cells) == len(t.header)) {
			t.c.note(titleRow, row.after.place())
		}
	}
}

// unitInTitle captures the unit in "Coordinates in feet" and "units: cm".
var unitInTitle = regexp.MustCompile(`(?i)(?:\bin |\bunits?\b[\s:=,;"]*|[(\[])(?:US survey )?` +
	`(feet|ft|inches|yards|[cmk]m|(?:centi|milli|kilo)met(?:re|er)s)\b`)

func (t *tableReader) doubtUnitInTitle() {
	crs := &t.c.file.CRS
	above := strings.TrimSuffix(t.rows.text[:min(t.rows.at, len(t.rows.text))], "\n")
	if t.hasHeader {
		above = strings.TrimSuffix(above, t.rows.raw)
	}
	if match := unitInTitle.FindStringSubmatch(above); match != nil && crs.Kind != Degrees && crs.Metres == 0 {
		crs.Doubt = cmp.Or(crs.Doubt, fmt.Sprintf("the text above the table says %q, and is not read", match[1]))
	}
}

func (t *tableReader) row(cells []string) error {
	x, y, doubt := t.position(cells)
	at, err := t.c.parsePosition(t.withTableMark(x), t.withTableMark(y), t.decimal)
	isOurs := t.isRunOutput && len(cells) == len(t.header) && err == nil && slices.Contains(runKinds, cells[3])
	if !isOurs && t.rows.isComment() && t.skipsComment(cells, err == nil) {
		return nil
	}
	if !isOurs && len(t.c.file.Nodes) > 0 && isSummary(cells[0]) {
		t.c.note(summaryRow, t.rows.place())
		return nil
	}
	if t.c.wantsProperties() && !t.c.accepts(t.propertiesOf(cells)) {
		return nil
	}
	if err != nil {
		return t.badRow(cells, err)
	}
	if err := checkWidth(cells, t.header, t.rows.separator); err != nil && !t.isMarginNote(cells) {
		return err
	}
	if t.z >= 0 && (t.c.Heights || !t.c.heights) {
		if err := t.c.noteHeightCell(at, t.withTableMark(cellAt(cells, t.z)), t.decimal); err != nil {
			return err
		}
	}
	if doubt != (oddity{}) {
		t.c.note(doubt, t.rows.place())
	}
	if t.watch != nil {
		t.watch.see(cells, x, y)
	}
	return t.c.addNode(idOfCell(cellAt(cells, t.id)), at)
}

// isMarginNote tells text beyond the header's end from cells that a stray separator has pushed there.
// That would have pushed out a number too, where the last column is a coordinate.
func (t *tableReader) isMarginNote(cells []string) bool {
	if t.rows.hasFixedCells(t.isWorkbook) {
		return true
	}
	last := len(t.header) - 1
	return t.rows.separator != ' ' && (last == t.x || last == t.y || last == t.z && isNumber(cells[last])) &&
		!slices.ContainsFunc(cells[last+1:], startsWithNumber)
}

func startsWithNumber(cell string) bool { return strings.IndexAny(cell, "0123456789+-.") == 0 }

// hasFixedCells is true of a workbook, unless a table of text was pasted into its first column.
func (s *rowScanner) hasFixedCells(isWorkbook bool) bool { return isWorkbook && s.separator == '\t' }

// checkWidth refuses too many cells, or too few between spaces, as they shift values into other columns.
func checkWidth(cells, header []string, separator byte) error {
	if width := filledWidth(cells); width > len(header) || (width < len(header) && separator == ' ') {
		return fmt.Errorf("the row has %s where the table has %d; "+
			"quote any value that holds the separator, such as a decimal comma, or give every column a heading",
			format.Counted(width, "cell"), len(header))
	}
	return nil
}

// isSummary knows the labels of the sums that spreadsheets put under a table.
func isSummary(label string) bool {
	if label == "" || label[len(label)-1] <= '9' {
		return false
	}
	return slices.ContainsFunc(summaryLabels, func(each string) bool { return strings.EqualFold(each, strings.TrimSuffix(label, ":")) })
}

var (
	runHeader = []string{"id", "x", "y", "kind"}
	runKinds  = []string{"sensor", "relay", "repeater"}
)

var summaryLabels = []string{"total", "totals", "subtotal", "grand total", "sum", "average", "mean", "summe", "gesamt"}

// skipsComment lets "#12" be an id, where the first column holds the ids.
func (t *tableReader) skipsComment(cells []string, hasPosition bool) bool {
	marked := cells[0]
	if hasPosition && t.id == 0 && t.hasHeader && len(cells) == len(t.header) && marked[0] == '#' && !strings.HasPrefix(marked, "# ") {
		t.c.note(oddity{"row", `read %s whose id starts with "#" as data (a comment starts with "# ")`}, t.rows.place())
		return false
	}
	if hasPosition {
		t.c.note(commentedRow, t.rows.place())
	}
	return true
}

// badRow passes over what surrounds a table's data, and refuses any other row.
func (t *tableReader) badRow(cells []string, err error) error {
	x, y := cellAt(cells, t.x), cellAt(cells, t.y)
	isNaN := func(cell string) bool { return strings.EqualFold(cell, "nan") }
	switch {
	case t.pair != notPaired && !isMissing(x) && x != t.header[t.x]:
		return fmt.Errorf("%q is not a pair of numbers; mend or remove it", format.Shorten(x))
	case errors.Is(err, errNoPosition):
		t.c.note(noPosition, t.rows.place())
	case t.hasHeader && x == cellAt(t.names, t.x) && y == cellAt(t.names, t.y): // files were joined
	case t.hasHeader && !slices.Equal(t.names, t.header) && isUnitsRow(cells):
	case len(t.c.file.Nodes) == 0 && !strings.ContainsAny(x+y, "0123456789") && !slices.ContainsFunc(cells, isNumber) && !isNaN(x):
		t.c.note(textRow, t.rows.place())
		units, err := crsOfHeadings(newHeading("x ("+x+")"), newHeading("y ("+y+")"))
		if units.Metres > 0 && t.crs.Kind != Degrees {
			t.c.file.CRS = units
		}
		return err
	case t.rows.separator == ' ' && len(cells) != len(t.header) && !isNumber(x) && !isNumber(y):
		t.c.note(textRow, t.rows.place())
	default:
		return err
	}
	return nil
}

func (t *tableReader) propertiesOf(cells []string) properties {
	t.properties = t.properties[:0]
	for i, cell := range cells[:min(len(cells), len(t.header))] {
		t.properties = append(t.properties, property{cmp.Or(cellAt(t.names, i), t.header[i]), format.UnescapeCell(cell)})
	}
	return t.properties
}

// idOfCell also reads ="007", by which exporters keep leading zeros from Excel.
func idOfCell(cell string) string {
	if len(cell) > 3 && strings.HasPrefix(cell, `="`) && strings.HasSuffix(cell, `"`) {
		return cell[2 : len(cell)-1]
	}
	return format.UnescapeCell(cell)
}
