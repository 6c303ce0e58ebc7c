package table

import (
	"fmt"
	"slices"
	"strings"

	"thetanet/internal/base/format"
)

// The warnings for rows that are not data.
const (
	CommentedRow = "skipped <row> marked as a comment"
	SummaryRow   = "skipped <row> of totals"
	TextRow      = "skipped <row> of text"
)

// Separators is in order of preference: the later ones also occur inside cells.
const Separators = "\t;|, "

// Row is one of a table's first rows, under one choice of separator.
type Row struct {
	Cells         []string
	Numbers       int // how many cells hold one
	IsComment     bool
	Before, After Scanner // placed around the row
}

// Sample returns the first rows of a text, from which to find its layout.
func Sample(text string, separator byte) (rows []Row) {
	const mostRows, mostCells = 200, 200_000
	s := Scanner{Text: text, Separator: separator}
	for before, cells := s, 0; len(rows) < mostRows && cells < mostCells && s.Next(); before = s {
		row := Row{Cells: s.Cells, IsComment: s.IsComment(), Before: before}
		s.Cells = nil
		row.After = s
		for _, cell := range row.Cells {
			if cell != "" && IsNumberOrAngle(cell) {
				row.Numbers++
			}
		}
		rows = append(rows, row)
		cells += len(row.Cells)
	}
	return rows
}

// CellAt gives "" for a column that the row lacks.
func CellAt(cells []string, column int) string {
	if column < 0 || column >= len(cells) {
		return ""
	}
	return cells[column]
}

// FilledWidth ignores the empty cells that spreadsheets leave at a row's end.
func FilledWidth(cells []string) int {
	width := len(cells)
	for width > 0 && cells[width-1] == "" {
		width--
	}
	return width
}

// CheckWidth refuses too many cells, or too few between spaces, as they shift values into other columns.
func CheckWidth(cells, header []string, separator byte) error {
	if width := FilledWidth(cells); width > len(header) || (width < len(header) && separator == ' ') {
		return fmt.Errorf("the row has %s where the table has %d; "+
			"quote any value that holds the separator, such as a decimal comma, or give every column a heading",
			format.Counted(width, "cell"), len(header))
	}
	return nil
}

var summaryLabels = []string{"total", "totals", "subtotal", "grand total", "sum", "average", "mean", "summe", "gesamt"}

// IsSummary knows the labels of the sums that spreadsheets put under a table.
func IsSummary(label string) bool {
	if label == "" || label[len(label)-1] <= '9' {
		return false
	}
	label = strings.TrimSuffix(label, ":")
	return slices.ContainsFunc(summaryLabels, func(each string) bool { return strings.EqualFold(each, label) })
}

// Unescape undoes how exporters protect a cell from a spreadsheet, as ="007" keeps its leading zeros.
func Unescape(cell string) string {
	if len(cell) > 3 && strings.HasPrefix(cell, `="`) && strings.HasSuffix(cell, `"`) {
		return cell[2 : len(cell)-1]
	}
	return format.UnescapeCell(cell)
}

// ID gives the id that a cell holds.
func ID(cell string) string { return format.Printable(Unescape(cell)) }
