package mapfile

import (
	"slices"
	"strings"

	"thetanet/internal/base/format"
)

// A header may take several rows: groups such as "Position" above the names, and units under them.

// withHeadingsFromAbove fills a header's gaps from the rows above it, where a heading that is merged down has its text.
func withHeadingsFromAbove(header []string, above []sampleRow) []string {
	const mostRows = 2
	for _, row := range slices.Backward(above[max(0, len(above)-mostRows):]) {
		if !row.mayBeHeadings() {
			break
		}
		header = filledFrom(header, row.cells)
	}
	return header
}

// mayBeHeadings is false for data, and for a title in one cell.
func (r sampleRow) mayBeHeadings() bool {
	first := slices.IndexFunc(r.cells, func(cell string) bool { return cell != "" })
	return !r.comment && r.numbers == 0 && r.after.separator != ' ' && first+1 < filledWidth(r.cells)
}

func filledFrom(header, above []string) []string {
	filled := make([]string, max(len(header), filledWidth(above)))
	for i := range filled {
		if filled[i] = cellAt(header, i); filled[i] == "" {
			filled[i] = cellAt(above, i)
		}
	}
	return filled
}

// isLowerHeader reports a row of text that names the columns of a group, all but the first of which have no heading.
func isLowerHeader(header []string, row sampleRow) bool {
	if !row.mayBeHeadings() || row.cells[0] != "" || isUnitsRow(row.cells) {
		return false
	}
	for i, cell := range row.cells {
		if cell != "" && cellAt(header, i) == "" {
			return true
		}
	}
	return false
}

// otherUnits are those that are not lengths, in lower case.
var otherUnits = strings.Fields(`° ' " ′ ″ °n °e °s °w rad % s sec seconds ms us µs μs ns min minutes h hours d days ` +
	`dbm db dbi mw w hz khz mhz ghz v mv ma mah °c count packets frames utc`)

func bareUnit(cell string) string { return strings.Trim(cell, "()[] ") }

func isUnit(cell string) bool {
	unit := strings.ToLower(bareUnit(cell))
	return unitsByName[format.PlainName(unit)] != noUnit || slices.Contains(otherUnits, unit)
}

// isUnitsRow wants no number, and units in at least half of the cells that are filled.
func isUnitsRow(cells []string) bool {
	units, others := 0, 0
	for _, cell := range cells {
		switch {
		case isMissing(bareUnit(cell)):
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

// unitsUnder gives the row of units that follows a header, if there is one, and the rows after that.
func unitsUnder(header []string, rows rowScanner) (units []string, rest rowScanner) {
	next := rows
	next.cells = nil
	if !next.next() || !isUnitsRow(next.cells) || (next.separator == ' ' && len(next.cells) != len(header)) {
		return nil, rows
	}
	units, next.cells = next.cells, nil
	return units, next
}

// withUnits gives headings such as "x (ft)". A heading that is merged across columns goes with each of their units.
func withUnits(header, units []string) []string {
	joined := slices.Clone(header)
	name := ""
	for i, cell := range units {
		if cellAt(header, i) != "" || !isUnit(cell) {
			name = cellAt(header, i)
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
