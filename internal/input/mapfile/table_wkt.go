package mapfile

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"thetanet/internal/base/format"
)

// wktLayout is how a table with a column of WKT is arranged.
type wktLayout struct {
	column int
	header []string   // the columns' numbers, if the table has no header
	rows   rowScanner // placed before the first row of data
	// fit ranks the separators: the cells that are whole geometries, then a header of the rows' width.
	fit           [2]int
	hasFixedCells bool
	watch         *columnWatch
}

// geometryNames are preferred where several columns hold WKT, such as an outline and its centre.
var geometryNames = []string{"wkt", "geometry", "geom", "thegeom", "wktgeom", "shape"}

// findWKTLayout gives nil for a table with no such column.
func findWKTLayout(text string, role Role) (best *wktLayout) {
	for _, separator := range []byte(strings.TrimSuffix(separators, " ")) {
		found := wktLayoutOf(sample(text, separator), role)
		if found != nil && (best == nil || slices.Compare(found.fit[:], best.fit[:]) > 0) {
			best = found
		}
	}
	return best
}

// isBareWKTHeader reports one line that names a column of geometries.
func isBareWKTHeader(text string) bool {
	line := strings.TrimSpace(text)
	return !strings.Contains(line, "\n") && hasAny(format.Words(line), geometryNames)
}

func isWKTCell(cell string) bool {
	return len(cell) >= len("point(0 0)") && cell[0] >= 'A' && wktStart.MatchString(cell[:min(len(cell), 64)])
}

func wktLayoutOf(rows []sampleRow, role Role) *wktLayout {
	first := slices.IndexFunc(rows, func(row sampleRow) bool {
		return !row.comment && slices.ContainsFunc(row.cells, isWKTCell)
	})
	if first < 0 {
		return nil
	}
	cells := rows[first].cells
	l := &wktLayout{rows: rows[first].before}
	// Rows with no geometry may lie between the header and the first that has one.
	column := slices.IndexFunc(cells, isWKTCell)
	for _, row := range slices.Backward(rows[:first]) {
		if name := cellAt(row.cells, column); !isMissing(name) && row.numbers == 0 && !row.comment {
			l.header, l.rows = row.cells, row.after
			break
		}
	}
	if l.header == nil {
		for i := range cells {
			l.header = append(l.header, strconv.Itoa(i+1))
		}
	} else if len(l.header) == len(cells) {
		l.fit[1] = 1
	}
	l.column = bestWKTColumn(l.header, cells, role)
	for _, row := range rows[first:] {
		scratch := &collector{limits: productLimits}
		if _, err := parseWKTCell(cellAt(row.cells, l.column), scratch); err == nil {
			l.fit[0]++
		}
	}
	return l
}

// bestWKTColumn prefers the geometry that suits the role, and then the usual names.
func bestWKTColumn(header, cells []string, role Role) (best int) {
	bestRank := -1
	for column, cell := range cells {
		if !isWKTCell(cell) {
			continue
		}
		rank := 0
		if strings.Contains(strings.ToLower(cell[:min(len(cell), 32)]), "point") == (role == Nodes) {
			rank += 2
		}
		if slices.Contains(geometryNames, format.PlainName(cellAt(header, column))) {
			rank++
		}
		if rank > bestRank {
			best, bestRank = column, rank
		}
	}
	return best
}

func parseWKTCell(cell string, c *collector) (geometry, error) {
	r := &wktReader{text: []byte(cell), c: c}
	g, err := r.geometry(0)
	if r.peek(); err == nil && r.at < len(r.text) {
		err = r.expected("the end of the cell")
	}
	return g, err
}

func readWKTTable(l *wktLayout, c *collector, isWorkbook bool) error {
	l.hasFixedCells = l.rows.hasFixedCells(isWorkbook)
	c.file.CRS = crsOfHeading(cellAt(l.header, l.column))
	c.file.CRS.MayBeDegrees = true
	c.heedOnly(encodingKey | idKey)
	if c.Columns.ID != "" {
		column := indexOfColumn(l.header, c.Columns.ID)
		if column < 0 {
			return c.columnChoice().errNoColumn("id", c.Columns.ID, l.header)
		}
		c.Columns.ID = l.header[column]
	}
	l.watch = c.watchBesideWKT(l.header, l.column)
	var err error
	for err == nil && l.rows.next() {
		err = l.addRow(l.rows.cells, c)
		if err != nil && strings.Count(cellAt(l.rows.cells, l.column), "(") > strings.Count(cellAt(l.rows.cells, l.column), ")") {
			err = fmt.Errorf("%w; a geometry needs quotation marks around it, and a spreadsheet cuts off a long one", err)
		}
	}
	if l.rows.err != nil {
		return fmt.Errorf("%s: %w", l.rows.place(), l.rows.err)
	}
	return err
}

func (l *wktLayout) addRow(cells []string, c *collector) error {
	place, cell := l.rows.place(), cellAt(cells, l.column)
	switch {
	case l.rows.isComment() && (!isWKTCell(cell) || strings.HasPrefix(cells[0], "# ")):
		if slices.ContainsFunc(cells, isWKTCell) || strings.Contains(l.rows.raw, "(") {
			c.note(commentedRow, place)
		}
		return nil
	case cell == l.header[min(l.column, len(l.header)-1)]: // files were joined
		return nil
	case isSummary(cells[0]) && !isWKTCell(cell):
		c.note(summaryRow, place)
		return nil
	}
	var g geometry
	var err error
	if !isMissing(cell) {
		g, err = parseWKTCell(cell, c)
	}
	if err == nil && !l.hasFixedCells {
		err = checkWidth(cells, l.header, l.rows.separator)
	}
	if err != nil {
		return fmt.Errorf("%s: %w", place, err)
	}
	var fields properties
	for i, value := range cells[:min(len(cells), len(l.header))] {
		if i != l.column {
			fields = append(fields, property{l.header[i], idOfCell(value)})
		}
	}
	accepted := c.accepted
	err = c.addFeature(g, feature{name: place, properties: fields})
	if c.accepted > accepted && len(l.watch.columns) > 0 && !isMissing(cell) {
		x, y := splitPoint(cell)
		l.watch.seeNamed(cells, x, y)
	}
	return err
}
