package table

import (
	"slices"
	"strconv"
	"strings"
)

// A header may take several rows: groups such as "Position" above the names, and units under them.

// WithHeadingsFromAbove fills a header's gaps from the rows above it, where a heading that is merged down has its text.
func WithHeadingsFromAbove(header []string, above []Row) []string {
	const mostRows = 2
	for _, row := range slices.Backward(above[max(0, len(above)-mostRows):]) {
		if !row.mayBeHeadings() {
			break
		}
		header = filledFrom(header, row.Cells)
	}
	return header
}

// mayBeHeadings is false for data, and for a title in one cell.
func (r Row) mayBeHeadings() bool {
	first := slices.IndexFunc(r.Cells, func(cell string) bool { return cell != "" })
	return !r.IsComment && r.Numbers == 0 && r.After.Separator != ' ' && first+1 < FilledWidth(r.Cells)
}

func filledFrom(header, above []string) []string {
	filled := make([]string, max(len(header), FilledWidth(above)))
	for i := range filled {
		filled[i] = CellAt(header, i)
		if filled[i] == "" {
			filled[i] = CellAt(above, i)
		}
	}
	return filled
}

// isLowerHeader reports a row of text that names the columns of a group, all but the first of which have no heading.
func isLowerHeader(header []string, row Row) bool {
	if !row.mayBeHeadings() || row.Cells[0] != "" || IsUnitsRow(row.Cells) {
		return false
	}
	for i, cell := range row.Cells {
		if cell != "" && CellAt(header, i) == "" {
			return true
		}
	}
	return false
}

// IsUnitsRow wants no number, and units in at least half of the cells that are filled.
func IsUnitsRow(cells []string) bool {
	units, others := 0, 0
	for _, cell := range cells {
		switch {
		case IsMissing(bareUnit(cell)):
		case isUnit(cell):
			units++
		case strings.ContainsAny(cell, "0123456789"):
			return false
		default:
			others++
		}
	}
	return units > 0 && units >= others
}

// UnitsUnder gives the row of units that follows a header, if there is one, and the rows after that.
func UnitsUnder(header []string, rows Scanner) (units []string, rest Scanner) {
	next := rows
	next.Cells = nil
	if !next.Next() || !IsUnitsRow(next.Cells) || (next.Separator == ' ' && len(next.Cells) != len(header)) {
		return nil, rows
	}
	units, next.Cells = next.Cells, nil
	return units, next
}

// WithUnits gives headings such as "x (ft)". A heading that is merged across columns goes with each of their units.
func WithUnits(header, units []string) []string {
	joined := slices.Clone(header)
	name := ""
	for i, cell := range units {
		if CellAt(header, i) != "" || !isUnit(cell) {
			name = CellAt(header, i)
		}
		if cell != "" {
			joined = append(joined, make([]string, max(0, i+1-len(joined)))...)
		}
		if name != "" && isUnit(cell) {
			joined[i] = name + " (" + bareUnit(cell) + ")"
		} else if cell != "" && joined[i] == "" {
			joined[i] = cell
		}
	}
	return joined
}

// WithUnitsJoined keeps "x (m)" as one heading where spaces part the cells.
func WithUnitsJoined(cells []string) (header []string) {
	for _, cell := range cells {
		if len(header) > 0 && strings.IndexAny(cell, "([") == 0 && len(header[len(header)-1]) < 64 {
			header[len(header)-1] += " " + cell
		} else {
			header = append(header, cell)
		}
	}
	return header
}

// NumberedHeader stands in for the header of a table that has none.
func NumberedHeader(width int) (header []string) {
	for i := range width {
		header = append(header, strconv.Itoa(i+1))
	}
	return header
}
