package table

import (
	"cmp"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"thetanet/internal/input/rawfile"
	"thetanet/internal/input/reading"
	"thetanet/internal/input/xmlwalk"
)

// Sheet is a worksheet as tab-separated text, with a line for each row.
type Sheet struct {
	Name, Text string
	IsHidden   bool
	part       string // the member of the archive
	hiddenRows []int
	merged     []mergedRows
	// HasBareFormula says that some formula has no stored result, as a script leaves it.
	HasBareFormula bool
}

// mergedRows is a range of cells, such as A2:A5, that is merged across rows.
type mergedRows struct {
	cells   string
	lastRow int
}

type sheetCell struct {
	column int // from 0
	text   string
}

// sheetReader turns a worksheet's XML into a sheet. It keeps nothing of an empty cell.
type sheetReader struct {
	Sheet
	book  *book
	room  int // for the text
	lines strings.Builder
	// written counts the lines.
	written int

	row         int // from 1
	isRowHidden bool
	cells       []sheetCell

	column      int
	kind, style string
	value       []byte
	isFormula   bool
}

func (b *book) readSheet(listed Sheet, room int) (Sheet, error) {
	r := &sheetReader{Sheet: listed, book: b, room: room}
	err := b.walkPart(listed.part, xmlwalk.Visitor{Open: r.open, Text: r.addText, Close: r.close})
	r.Text = r.lines.String()
	return r.Sheet, err
}

var cellRange = regexp.MustCompile(`^[A-Z]+(\d+):[A-Z]+(\d+)$`)

// open lets a row or a cell with no address follow the one before it.
func (r *sheetReader) open(at []string, attributes xmlwalk.Attributes) error {
	switch {
	case xmlwalk.IsAt(at, "sheetData", "row"):
		number, _ := strconv.Atoi(attributes.Get("r"))
		r.row = max(number, r.row+1)
		r.isRowHidden = IsTrue(attributes.Get("hidden"))
		r.cells, r.column = r.cells[:0], -1
	case xmlwalk.IsAt(at, "row", "c"):
		r.column = cmp.Or(columnNumber(attributes.Get("r")), r.column+2) - 1
		r.kind, r.style = attributes.Get("t"), attributes.Get("s")
		r.value, r.isFormula = r.value[:0], false
	case xmlwalk.IsAt(at, "c", "f"):
		r.isFormula = true
	case xmlwalk.IsAt(at, "mergeCell"):
		if rows := cellRange.FindStringSubmatch(attributes.Get("ref")); rows != nil && rows[1] != rows[2] {
			last, _ := strconv.Atoi(rows[2]) // the pattern has made sure of the digits
			r.merged = append(r.merged, mergedRows{rows[0], last})
		}
	}
	return nil
}

// columnNumber returns 28 for AB7, and 0 for an address with no column.
func columnNumber(address string) (number int) {
	for _, letter := range strings.ToUpper(strings.TrimLeft(address, "$")) {
		if letter < 'A' || letter > 'Z' || number > reading.MaxProperties {
			break
		}
		number = 26*number + int(letter-'A') + 1
	}
	return number
}

func (r *sheetReader) addText(at []string, text []byte) {
	if xmlwalk.IsAt(at, "c", "v") || isStringText(at) {
		r.value = append(r.value, text...)
	}
}

func (r *sheetReader) close(at []string, _ []byte) error {
	switch {
	case xmlwalk.IsAt(at, "row", "c"):
		return r.addCell()
	case xmlwalk.IsAt(at, "sheetData", "row") && len(r.cells) > 0:
		return r.writeRow()
	}
	return nil
}

func (r *sheetReader) addCell() error {
	text, err := r.cellText()
	if text == "" {
		r.HasBareFormula = r.HasBareFormula || r.isFormula && r.kind != "str"
		return err
	}
	if max(r.column, len(r.cells)) >= reading.MaxProperties {
		return reading.ErrProperties
	}
	r.cells = append(r.cells, sheetCell{r.column, text})
	return nil
}

func (r *sheetReader) cellText() (string, error) {
	stored := strings.TrimSpace(string(r.value))
	switch {
	case stored == "":
		return "", nil
	case r.kind == "s":
		text, err := r.book.sharedString(stored)
		return strings.TrimSpace(unescaped(text)), err
	case r.kind == "b" && IsTrue(stored):
		return "TRUE", nil
	case r.kind == "b":
		return "FALSE", nil
	case r.kind == "d": // a date or a time in ISO 8601
		return strings.TrimSpace(strings.Replace(stored, "T", " ", 1)), nil
	case r.kind != "" && r.kind != "n":
		return unescaped(stored), nil
	}
	var format numberFormat
	if style, _ := strconv.Atoi(r.style); style >= 0 && style < len(r.book.formats) {
		format = r.book.formats[style]
	}
	return format.text(stored, r.book.isFrom1904), nil
}

// cellMarks keeps a cell on one line, so that a message's line is the sheet's row.
var cellMarks = strings.NewReplacer("\n", " ", "\r", " ", "\t", " ", `"`, `""`)

func (r *sheetReader) writeRow() error {
	const mostRows = 20_000_000 // each costs a byte, even if it is empty
	if r.row > mostRows || r.row <= r.written {
		return errDamagedWorkbook("a row has the number " + strconv.Itoa(r.row))
	}
	if r.isRowHidden {
		r.hiddenRows = append(r.hiddenRows, r.row)
	}
	r.lines.WriteString(strings.Repeat("\n", r.row-1-r.written))
	slices.SortStableFunc(r.cells, func(a, b sheetCell) int { return a.column - b.column })
	next := 0
	for _, cell := range r.cells {
		if cell.column < next {
			return errDamagedWorkbook("row " + strconv.Itoa(r.row) + " has a cell twice")
		}
		if next > 0 {
			r.lines.WriteByte('\t')
		}
		r.lines.WriteString(emptyCells(cell.column - next))
		if strings.ContainsAny(cell.text, "\n\r\t\"") {
			cell.text = `"` + cellMarks.Replace(cell.text) + `"`
		}
		r.lines.WriteString(cell.text)
		if r.lines.Len() > r.room {
			return rawfile.TooLarge(r.book.archive.Limit)
		}
		next = cell.column + 1
	}
	r.lines.WriteByte('\n')
	r.written = r.row
	return nil
}
