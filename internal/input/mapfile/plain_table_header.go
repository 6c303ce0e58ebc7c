package mapfile

import (
	"errors"
	"slices"
	"strconv"
	"strings"
)

// tablePart is the part of a Table that one sheet holds.
type tablePart struct {
	sheet
	names, units []string // the header as written, and any row of units under it
	header       []string // those two joined
	hasHeader    bool
	order        []int      // where each of the table's columns is, or nil if in the same place
	rows         rowScanner // placed before the first row of data
}

// findHeader takes the first separator that reveals a header. Only a table with none may do without.
func (p *tablePart) findHeader(options TableOptions) error {
	var widest *sampleRow
	for _, separator := range []byte(separators) {
		rows := sample(p.text, separator)
		for i, row := range rows {
			if header := options.headerAt(rows, i); header != nil {
				p.setHeader(header, row.after)
				return nil
			}
		}
		usual := usualWidth(rows)
		i := slices.IndexFunc(rows, func(row sampleRow) bool { return !row.comment && filledWidth(row.cells) == usual })
		if i >= 0 && (widest == nil || filledWidth(widest.cells) < min(usual, 2)) {
			widest = &rows[i]
		}
	}
	if widest == nil {
		return errors.New("the file has no rows")
	}
	width := filledWidth(widest.cells)
	if options.LeastColumns == 0 || width < options.LeastColumns {
		return &NoHeaderError{widest.cells[:width]}
	}
	if widest.numbers == 0 {
		p.setHeader(widest.cells, widest.after)
		return nil
	}
	for i := range width {
		p.names = append(p.names, strconv.Itoa(i+1))
	}
	p.header, p.rows = p.names, widest.before
	return nil
}

// headerAt gives nil if a row is not the header.
func (o TableOptions) headerAt(rows []sampleRow, at int) []string {
	header := headerOf(rows[at])
	if o.HeaderAbove != nil {
		var below [][]string
		for _, row := range rows[at+1:] {
			if !row.comment {
				below = append(below, row.cells)
			}
		}
		return o.HeaderAbove(header, below)
	}
	// A title may hold the right words too, so the next row must be no header.
	if at+1 < len(rows) && o.IsHeader(headerOf(rows[at+1])) && !slices.Equal(rows[at].cells, rows[at+1].cells) {
		return nil
	}
	if at+1 < len(rows) && isLowerHeader(header, rows[at+1]) && o.IsHeader(filledFrom(rows[at+1].cells, header)) {
		return nil
	}
	if filled := withHeadingsFromAbove(header, rows[:at]); o.IsHeader(filled) {
		return filled
	}
	if o.IsHeader(header) {
		return header
	}
	return nil
}

func (p *tablePart) setHeader(names []string, rows rowScanner) {
	p.names, p.hasHeader = names, true
	p.units, p.rows = unitsUnder(names, rows)
	p.header = withUnits(names, p.units)
}

func (p *tablePart) isHeaderAgain(cells []string) bool {
	return p.hasHeader && (slices.Equal(cells, p.names) || slices.Equal(cells, p.units))
}

// inOrder gives a row's cells in the order of the table's first sheet.
func (p *tablePart) inOrder(cells []string) []string {
	if p.order == nil {
		return cells
	}
	ordered := make([]string, len(p.order))
	for i, column := range p.order {
		ordered[i] = cellAt(cells, column)
	}
	return ordered
}

func headerOf(row sampleRow) []string {
	header := slices.Clone(row.cells)
	if row.comment {
		header[0] = strings.TrimLeft(header[0], "#/ ")
	}
	if row.after.separator == ' ' {
		return withUnitsJoined(slices.DeleteFunc(header, func(cell string) bool { return cell == "" }))
	}
	return header
}

func usualWidth(rows []sampleRow) int {
	if len(rows) == 0 {
		return 0
	}
	return filledWidth(rows[len(rows)/2].cells)
}
