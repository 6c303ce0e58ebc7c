package mapfile

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"thetanet/internal/base/format"
	"thetanet/internal/input/reading"
	"thetanet/internal/input/table"
)

// wktLayout is how a table with a column of WKT is arranged.
type wktLayout struct {
	column int
	header []string      // the columns' numbers, if the table has no header
	rows   table.Scanner // placed before the first row of data
	// fit ranks the separators: the cells that are whole geometries, then a header of the rows' width.
	fit   [2]int
	watch *columnWatch
}

// geometryNames are preferred where several columns hold WKT, such as an outline and its centre.
var geometryNames = []string{"wkt", "geometry", "geom", "thegeom", "wktgeom", "shape"}

// findWKTLayout returns nil for a table with no such column.
func findWKTLayout(text string, role Role) (best *wktLayout) {
	for _, separator := range []byte(strings.TrimSuffix(table.Separators, " ")) {
		found := wktLayoutOf(table.Sample(text, separator), role)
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

// damagedWKT matches the first position of a geometry, which keeps a row of data from being taken for the header.
var damagedWKT = regexp.MustCompile(`\(-?[\d.]+[\s\p{Z}]+-?\d`)

func wktLayoutOf(rows []table.Row, role Role) *wktLayout {
	first := slices.IndexFunc(rows, func(row table.Row) bool {
		return !row.IsComment && slices.ContainsFunc(row.Cells, isWKTCell)
	})
	if first < 0 {
		return nil
	}
	cells := rows[first].Cells
	l := &wktLayout{rows: rows[first].Before}
	// Rows with no geometry may lie between the header and the first that has one.
	column := slices.IndexFunc(cells, isWKTCell)
	for _, row := range slices.Backward(rows[:first]) {
		name := table.CellAt(row.Cells, column)
		if !table.IsMissing(name) && row.Numbers == 0 && !row.IsComment && !damagedWKT.MatchString(name) {
			l.header, l.rows = row.Cells, row.After
			break
		}
	}
	if l.header == nil {
		l.header = table.NumberedHeader(len(cells))
	} else if len(l.header) == len(cells) {
		l.fit[1] = 1
	}
	l.column = bestWKTColumn(l.header, cells, role)
	for _, row := range rows[first:] {
		scratch := newCollector(Options{}, defaultLimits)
		if _, err := parseWKTCell(table.CellAt(row.Cells, l.column), scratch); err == nil {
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
		if slices.Contains(geometryNames, format.PlainName(table.CellAt(header, column))) {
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
	c.held = 0
	g, err := r.geometry(0)
	r.peek()
	if err == nil && r.at < len(r.text) {
		err = r.expected("the end of the cell")
	}
	return g, err
}

func readWKTTable(l *wktLayout, c *collector, isWorkbook bool) error {
	c.file.CRS = crsOfHeading(table.CellAt(l.header, l.column))
	c.file.CRS.MayBeDegrees = true
	c.setSupportedKeys(encodingKey | idKey)
	if c.columns.ID != "" {
		column := table.IndexOfColumn(l.header, c.columns.ID)
		if column < 0 {
			return c.columnChoice().errNoColumn("id", c.columns.ID, l.header)
		}
		c.columns.ID = l.header[column]
	}
	l.watch = c.watchBesideWKT(l.header, l.column)
	_, err := c.findFloorColumn(l.header, nil)
	for err == nil && l.rows.Next() {
		err = l.addRow(l.rows.Cells, c, isWorkbook)
		cell := table.CellAt(l.rows.Cells, l.column)
		if err != nil && strings.Count(cell, "(") > strings.Count(cell, ")") {
			err = fmt.Errorf("%w; a geometry needs quotation marks around it, "+
				"and a spreadsheet cuts off a long one", err)
		}
	}
	return cmp.Or(reading.ErrorAt(l.rows.Place(), l.rows.Err), err)
}

func (l *wktLayout) addRow(cells []string, c *collector, isWorkbook bool) error {
	place, cell := l.rows.Place(), table.CellAt(cells, l.column)
	switch {
	case l.rows.IsComment() && (!isWKTCell(cell) || strings.HasPrefix(cells[0], "# ")):
		if slices.ContainsFunc(cells, isWKTCell) || strings.Contains(l.rows.Raw, "(") {
			c.Note(table.CommentedRow, place)
		}
		return nil
	case cell == l.header[min(l.column, len(l.header)-1)]: // files were joined
		return nil
	case table.IsSummary(cells[0]) && !isWKTCell(cell):
		c.Note(table.SummaryRow, place)
		return nil
	}
	var g geometry
	var err error
	if !table.IsMissing(cell) {
		g, err = parseWKTCell(cell, c)
	}
	if err == nil && !l.rows.HasFixedCells(isWorkbook) {
		err = table.CheckWidth(cells, l.header, l.rows.Separator)
	}
	if err != nil {
		return reading.ErrorAt(place, err)
	}
	var fields properties
	for i, value := range cells[:min(len(cells), len(l.header))] {
		if i != l.column {
			fields.add(l.header[i], table.Unescape(value))
		}
	}
	accepted := c.Accepted
	err = c.addFeature(g, feature{name: place, properties: fields})
	if c.Accepted > accepted && len(l.watch.columns) > 0 && !table.IsMissing(cell) {
		x, y := splitPoint(cell)
		l.watch.seeNamed(cells, x, y)
	}
	return err
}
