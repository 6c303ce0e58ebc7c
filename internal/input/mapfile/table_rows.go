package mapfile

import (
	"errors"
	"regexp"
	"strconv"
	"strings"
)

// rowScanner splits text into rows of trimmed cells. Unlike encoding/csv it
// allocates nothing for a row, and takes runs of spaces as a separator.
type rowScanner struct {
	text      string
	separator byte // ' ' stands for any run of spaces and tabs
	at        int
	linesRead int

	line  int      // where the current row starts
	raw   string   // its first line
	cells []string // reused by the next row
	err   error
}

var errOpenQuote = errors.New("a quotation mark is never closed; close or remove it")

// next moves to the next row that is not blank.
func (s *rowScanner) next() bool {
	for s.at < len(s.text) && s.err == nil {
		s.raw, _, _ = strings.Cut(s.text[s.at:], "\n")
		s.linesRead++
		s.line, s.cells = s.linesRead, s.cells[:0]
		blank := true
		for more := true; more && s.err == nil; {
			var cell string
			cell, more = s.cell()
			if count, isGap := strings.CutPrefix(cell, gapMark); isGap {
				s.addEmptyCells(count)
				continue
			}
			s.cells, blank = append(s.cells, cell), blank && cell == ""
			if len(s.cells) > MaxProperties {
				s.err = errProperties
			}
		}
		if !blank {
			return s.err == nil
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

func (s *rowScanner) addEmptyCells(digits string) {
	count, _ := strconv.Atoi(digits) // 0 under a separator other than the tab
	s.cells = append(s.cells, make([]string, count)...)
}

// cell reads one cell and its separator, and reports whether the row goes on.
func (s *rowScanner) cell() (cell string, more bool) {
	s.skipSpaces()
	quoted := ""
	if s.at < len(s.text) && s.text[s.at] == '"' {
		quoted = s.quoted()
	}
	start := s.at
	for s.at < len(s.text) && !s.endsCell(s.text[s.at]) {
		s.at++
	}
	cell = strings.TrimSpace(quoted + s.text[start:s.at])
	if s.separator == ' ' {
		s.skipSpaces()
	}
	more = s.at < len(s.text) && s.text[s.at] != '\n'
	if !more || s.separator != ' ' {
		s.at++
	}
	return cell, more
}

func (s *rowScanner) endsCell(b byte) bool {
	return b == s.separator || b == '\n' || (b == '\t' && s.separator == ' ')
}

func (s *rowScanner) skipSpaces() {
	for s.at < len(s.text) && (s.text[s.at] == ' ' || (s.text[s.at] == '\t' && s.separator != '\t')) {
		s.at++
	}
}

// quoted reads up to the closing quotation mark, which may be on a later line.
func (s *rowScanner) quoted() string {
	start := s.at + 1
	for s.at = start; ; s.at++ {
		length := strings.IndexByte(s.text[s.at:], '"')
		if length < 0 {
			s.at, s.err = len(s.text), errOpenQuote
			return ""
		}
		if s.at += length + 1; s.at == len(s.text) || s.text[s.at] != '"' {
			break
		}
	}
	content := s.text[start : s.at-1]
	lineEnds := strings.Count(content, "\n")
	// A stray mark would otherwise swallow every row up to the next one.
	if lineEnds > 0 && s.at < len(s.text) && !s.endsCell(s.text[s.at]) {
		s.err = errOpenQuote
	}
	s.linesRead += lineEnds
	return strings.ReplaceAll(content, `""`, `"`)
}

// failedFormula matches what a spreadsheet leaves in such a cell, as in #DIV/0!, #NAME? and #N/A.
var failedFormula = regexp.MustCompile(`^#([\p{Lu}/0]+[!?]|N/A|NV)([\s,;|]|$)`)

// isComment reports a row that starts with "#" or "//".
func (s *rowScanner) isComment() bool {
	raw := strings.TrimLeft(s.raw, " \t")
	return (strings.HasPrefix(raw, "#") && !failedFormula.MatchString(raw)) || strings.HasPrefix(raw, "//")
}

// cellAt gives "" for a column that the row lacks.
func cellAt(cells []string, column int) string {
	if column < 0 || column >= len(cells) {
		return ""
	}
	return cells[column]
}

// filledWidth ignores the empty cells that spreadsheets leave at a row's end.
func filledWidth(cells []string) int {
	width := len(cells)
	for width > 0 && cells[width-1] == "" {
		width--
	}
	return width
}
