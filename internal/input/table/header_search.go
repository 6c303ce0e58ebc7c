package table

import (
	"errors"
	"slices"
	"strings"
)

// tablePart is the part of a Table that one sheet holds.
type tablePart struct {
	Sheet
	names, units []string // the header as written, and any row of units under it
	header       []string // those two joined
	hasHeader    bool
	order        []int   // where each of the table's columns is, or nil if in the same place
	rows         Scanner // placed before the first row of data
}

// findHeader takes the first separator that reveals a header. Only a table with none may do without.
func (p *tablePart) findHeader(options Options) error {
	var widest *Row
	for _, separator := range []byte(Separators) {
		rows := Sample(p.Text, separator)
		for i, row := range rows {
			if header := options.headerAt(rows, i); header != nil {
				p.setHeader(header, row.After)
				return nil
			}
		}
		usual := usualWidth(rows)
		i := slices.IndexFunc(rows, func(row Row) bool { return !row.IsComment && FilledWidth(row.Cells) == usual })
		if i >= 0 && (widest == nil || FilledWidth(widest.Cells) < min(usual, 2)) {
			widest = &rows[i]
		}
	}
	if widest == nil {
		return errors.New("the file has no rows")
	}
	width := FilledWidth(widest.Cells)
	if options.LeastColumns == 0 || width < options.LeastColumns {
		return &NoHeaderError{widest.Cells[:width]}
	}
	if widest.Numbers == 0 {
		p.setHeader(widest.Cells, widest.After)
		return nil
	}
	p.names = NumberedHeader(width)
	p.header, p.rows = p.names, widest.Before
	return nil
}

// headerAt gives nil if a row is not the header.
func (o Options) headerAt(rows []Row, at int) []string {
	header := headerOf(rows[at])
	if o.HeaderAbove != nil {
		var below [][]string
		for _, row := range rows[at+1:] {
			if !row.IsComment {
				below = append(below, row.Cells)
			}
		}
		return o.HeaderAbove(header, below)
	}
	// A title may hold the right words too, so the next row must be no header.
	if at+1 < len(rows) && o.IsHeader(headerOf(rows[at+1])) && !slices.Equal(rows[at].Cells, rows[at+1].Cells) {
		return nil
	}
	if at+1 < len(rows) && isLowerHeader(header, rows[at+1]) && o.IsHeader(filledFrom(rows[at+1].Cells, header)) {
		return nil
	}
	if filled := WithHeadingsFromAbove(header, rows[:at]); o.IsHeader(filled) {
		return filled
	}
	if o.IsHeader(header) {
		return header
	}
	return nil
}

func (p *tablePart) setHeader(names []string, rows Scanner) {
	p.names, p.hasHeader = names, true
	p.units, p.rows = UnitsUnder(names, rows)
	p.header = WithUnits(names, p.units)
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
		ordered[i] = CellAt(cells, column)
	}
	return ordered
}

func headerOf(row Row) []string {
	header := slices.Clone(row.Cells)
	if row.IsComment {
		header[0] = strings.TrimLeft(header[0], "#/ ")
	}
	if row.After.Separator == ' ' {
		return WithUnitsJoined(slices.DeleteFunc(header, func(cell string) bool { return cell == "" }))
	}
	return header
}

func usualWidth(rows []Row) int {
	if len(rows) == 0 {
		return 0
	}
	return FilledWidth(rows[len(rows)/2].Cells)
}
