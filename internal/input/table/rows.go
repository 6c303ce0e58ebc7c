package table

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"thetanet/internal/base/format"
	"thetanet/internal/input/reading"
)

// Scanner splits text into rows of trimmed cells. Unlike encoding/csv it
// allocates nothing for a row, and takes runs of spaces as a separator.
type Scanner struct {
	Text      string
	Separator byte // ' ' stands for any run of spaces and tabs
	at        int
	LinesRead int

	Line  int      // where the current row starts
	Raw   string   // its first line
	Cells []string // reused by the next row
	Err   error
}

var errOpenQuote = errors.New("a quotation mark is never closed; close or remove it")

// Next moves to the next row that is not blank.
func (s *Scanner) Next() bool {
	for s.at < len(s.Text) && s.Err == nil {
		s.Raw, _, _ = strings.Cut(s.Text[s.at:], "\n")
		s.LinesRead++
		s.Line = s.LinesRead
		s.Cells = s.Cells[:0]
		blank := true
		for more := true; more && s.Err == nil; {
			var cell string
			cell, more = s.cell()
			if digits, isGap := strings.CutPrefix(cell, gapMark); isGap {
				count, _ := strconv.Atoi(digits) // 0 under a separator other than the tab
				s.Cells = append(s.Cells, make([]string, count)...)
				continue
			}
			s.Cells = append(s.Cells, cell)
			blank = blank && cell == ""
			if len(s.Cells) > reading.MaxProperties {
				s.Err = reading.ErrProperties
			}
		}
		if !blank {
			return s.Err == nil
		}
	}
	return false
}

// gapMark starts a cell that stands for a number of empty ones. No UTF-8 text holds this byte.
const gapMark = "\xff"

// emptyCells writes them, each with its tab, in a few bytes however many they are.
func emptyCells(count int) string {
	const mostWrittenOut = 16
	if count <= mostWrittenOut {
		return strings.Repeat("\t", count)
	}
	return gapMark + strconv.Itoa(count) + "\t"
}

// cell reads one cell and its separator, and reports whether the row continues.
func (s *Scanner) cell() (cell string, more bool) {
	s.skipSpaces()
	quoted := ""
	if s.at < len(s.Text) && s.Text[s.at] == '"' {
		quoted = s.quoted()
	}
	start := s.at
	for s.at < len(s.Text) && !s.endsCell(s.Text[s.at]) {
		s.at++
	}
	cell = strings.TrimSpace(quoted + s.Text[start:s.at])
	if s.Separator == ' ' {
		s.skipSpaces()
	}
	more = s.at < len(s.Text) && s.Text[s.at] != '\n'
	if !more || s.Separator != ' ' {
		s.at++
	}
	return cell, more
}

func (s *Scanner) endsCell(b byte) bool {
	return b == s.Separator || b == '\n' || (b == '\t' && s.Separator == ' ')
}

func (s *Scanner) skipSpaces() {
	for s.at < len(s.Text) && (s.Text[s.at] == ' ' || (s.Text[s.at] == '\t' && s.Separator != '\t')) {
		s.at++
	}
}

// quoted reads up to the closing quotation mark, which may be on a later line.
func (s *Scanner) quoted() string {
	start := s.at + 1
	for s.at = start; ; s.at++ {
		length := strings.IndexByte(s.Text[s.at:], '"')
		if length < 0 {
			s.at, s.Err = len(s.Text), errOpenQuote
			return ""
		}
		s.at += length + 1
		if s.at == len(s.Text) || s.Text[s.at] != '"' {
			break
		}
	}
	content := s.Text[start : s.at-1]
	lineEnds := strings.Count(content, "\n")
	// A stray mark would otherwise swallow every row up to the next one.
	if lineEnds > 0 && s.at < len(s.Text) && !s.endsCell(s.Text[s.at]) {
		s.Err = errOpenQuote
	}
	s.LinesRead += lineEnds
	return strings.ReplaceAll(content, `""`, `"`)
}

// failedFormula matches what a spreadsheet leaves in such a cell, as in #DIV/0!, #NAME? and #N/A.
var failedFormula = regexp.MustCompile(`^#([\p{Lu}/0]+[!?]|N/A|NV)([\s,;|]|$)`)

// IsComment reports a row that starts with "#" or "//".
func (s *Scanner) IsComment() bool {
	raw := strings.TrimLeft(s.Raw, " \t")
	return (strings.HasPrefix(raw, "#") && !failedFormula.MatchString(raw)) || strings.HasPrefix(raw, "//")
}

// Place names the current row in a message.
func (s *Scanner) Place() string { return "line " + strconv.Itoa(s.Line) }

// Consumed returns the text up to the end of the current row.
func (s *Scanner) Consumed() string { return s.Text[:min(s.at, len(s.Text))] }

// HasFixedCells is true of a workbook, unless a table of text was pasted into its first column.
func (s *Scanner) HasFixedCells(isWorkbook bool) bool { return isWorkbook && s.Separator == '\t' }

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

// CellAt returns "" for a column that the row lacks.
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

// ID returns the id that a cell holds.
func ID(cell string) string { return format.Printable(Unescape(cell)) }

// MayBeID takes the first cell of a row that starts like a comment: "#12" may be an id, but "# 12" and "//12" are not.
func MayBeID(cell string) bool { return strings.HasPrefix(cell, "#") && !strings.HasPrefix(cell, "# ") }
