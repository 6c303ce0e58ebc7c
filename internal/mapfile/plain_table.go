package mapfile

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"
)

// Table is a table of anything, however it was saved: as text in any encoding and with any separator,
// compressed or not, or as a workbook. What its columns mean is left to the caller.
type Table struct {
	SHA256 string
	// Header holds the columns' numbers if the table has no header.
	Header []string
	// FirstLine is the file's, as written.
	FirstLine  string
	IsWorkbook bool

	rows      rowScanner // placed before the first row of data
	hasHeader bool
	c         *collector
}

// TableOptions say how to read a Table. Of Options it heeds Section, Encoding, Filter and Exclude.
type TableOptions struct {
	Options
	// IsHeader reports whether a row names the columns that the caller needs.
	IsHeader func(cells []string) bool
	// LeastColumns, if above 0, lets the table have no header, and so many columns or more.
	LeastColumns int
}

// NoHeaderError says that no row passes for the header.
type NoHeaderError struct {
	// Likeliest is the row that most looks like one.
	Likeliest []string
}

func (e *NoHeaderError) Error() string { return "its columns are: " + listed(e.Likeliest) }

// ReadTable reads a file up to its header. Every error is a fault of the input, and leaves out the path.
func ReadTable(path string, options TableOptions) (*Table, error) {
	in, err := load(path)
	if err != nil {
		return nil, fmt.Errorf("%w; check the path", err)
	}
	t, err := ParseTable(in.data, options)
	if err == nil {
		t.SHA256 = in.hash()
	}
	return t, err
}

// ParseTable is ReadTable for bytes in memory.
func ParseTable(data []byte, options TableOptions) (*Table, error) {
	c := &collector{Options: options.Options, limits: productLimits}
	sheets, isWorkbook, err := tableTexts(data, c)
	if err != nil {
		return nil, err
	}
	var firstErr error
	for _, s := range sheets {
		t := &Table{IsWorkbook: isWorkbook, c: c}
		if err := t.findHeader(s.text, options); err != nil {
			if firstErr == nil {
				firstErr = err
			}
			continue
		}
		t.FirstLine, _, _ = strings.Cut(strings.TrimSpace(s.text), "\n")
		for _, other := range sheets {
			if other.name != s.name {
				c.note(otherSheet, other.name)
			}
		}
		for _, row := range s.hiddenRows {
			c.note(hiddenRow, "line "+strconv.Itoa(row))
		}
		return t, nil
	}
	return nil, firstErr
}

// tableTexts gives a file's text, or each sheet of a workbook with the visible ones first.
func tableTexts(data []byte, c *collector) (sheets []sheet, isWorkbook bool, err error) {
	if data, err = decompress(data, c.limits.bytes); err != nil {
		return nil, false, err
	}
	if isZip(data) {
		a, err := openArchive(data, c.limits.bytes)
		if err != nil {
			return nil, false, err
		}
		if a.members["xl/workbook.xml"] != nil {
			sheets, err = workbookTexts(data, a, c)
			return sheets, true, err
		}
		if len(a.names) != 1 {
			return nil, false, errors.New("the file is an archive of several files, or a workbook that is not .xlsx; " +
				"unpack it, or save the table as CSV")
		}
		if data, err = a.unpack(a.names[0]); err != nil {
			return nil, false, err
		}
	}
	if err := refuseForeign(data); err != nil {
		return nil, false, err
	}
	text, err := decodeOrGuess(data, c)
	switch {
	case err != nil:
		return nil, false, err
	case len(bytes.TrimSpace(text)) == 0:
		return nil, false, errors.New("the file is empty")
	case isBinary(text):
		return nil, false, errors.New("the file is binary; save the table as CSV or .xlsx")
	}
	return []sheet{{text: string(text)}}, false, nil
}

func workbookTexts(data []byte, a *archive, c *collector) ([]sheet, error) {
	if _, err := checkParts(a); err != nil {
		return nil, err
	}
	sheets, err := sheetsOf(data, c)
	if err == nil && len(sheets) == 0 {
		err = errors.New("the workbook has no values")
	}
	var visible, hidden []sheet
	for _, s := range sheets {
		if s.isHidden {
			hidden = append(hidden, s)
		} else {
			visible = append(visible, s)
		}
	}
	return append(visible, hidden...), err
}

// findHeader takes the first separator that reveals a header. Only a table with none may do without.
func (t *Table) findHeader(text string, options TableOptions) error {
	var widest *sampleRow
	for _, separator := range []byte(separators) {
		rows := sample(text, separator)
		for i, row := range rows {
			header := headerOf(row)
			// A title may hold the right words too, so the next row must be no header.
			isTitle := i+1 < len(rows) && options.IsHeader(headerOf(rows[i+1])) && !slices.Equal(row.cells, rows[i+1].cells)
			if !isTitle && options.IsHeader(header) {
				t.Header, t.hasHeader, t.rows = header, true, row.after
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
	t.rows = widest.before
	if widest.numbers == 0 {
		t.Header, t.hasHeader, t.rows = widest.cells, true, widest.after
		return nil
	}
	for i := range width {
		t.Header = append(t.Header, strconv.Itoa(i+1))
	}
	return nil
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

// Each visits the rows of data that pass the filter. The cells last until the next visit.
// An error gains the row's line. A row whose first cell starts like a comment is data only if isData says so.
func (t *Table) Each(isData func(cells []string) bool, visit func(line int, cells []string) error) error {
	rows := t.rows
	rows.cells = nil
	var p properties
	for rows.next() {
		cells := rows.cells
		switch {
		case t.hasHeader && slices.Equal(cells, t.Header): // files were joined
			continue
		case rows.isComment() && (!isData(cells) || strings.HasPrefix(cells[0], "# ") || cells[0][0] != '#'):
			if isData(cells) {
				t.c.note(commentedRow, rows.place())
			}
			continue
		case isSummary(cells[0]):
			t.c.note(summaryRow, rows.place())
			continue
		case filledWidth(cells) == 1, rows.separator == ' ' && len(cells) != len(t.Header) && !slices.ContainsFunc(cells, isNumber):
			t.c.note(textRow, rows.place())
			continue
		}
		if t.c.wantsProperties() {
			p = p[:0]
			for i, cell := range cells[:min(len(cells), len(t.Header))] {
				p = append(p, property{t.Header[i], UnescapeCell(cell)})
			}
			if !t.c.accepts(p) {
				continue
			}
		}
		err := checkWidth(cells, t.Header, rows.separator)
		if err == nil {
			err = visit(rows.line, cells)
		}
		if err != nil {
			return fmt.Errorf("%s: %w", rows.place(), err)
		}
	}
	if rows.err != nil {
		return fmt.Errorf("%s: %w", rows.place(), rows.err)
	}
	return nil
}

// Column finds a column by its header or its number from 1, or gives -1.
func (t *Table) Column(name string) int { return indexOfColumn(t.Header, name) }

// Rejected counts the rows that the filter has left out.
func (t *Table) Rejected() int {
	count := t.c.rejected
	for _, excluded := range t.c.excluded {
		count += excluded
	}
	return count
}

// Warnings tell what was skipped or guessed, given the ids that were read.
func (t *Table) Warnings(ids []string) []string {
	warnings := slices.Clone(t.c.file.Warnings)
	for _, f := range t.c.findings {
		warnings = append(warnings, fmt.Sprintf(f.text, f.Of(f.noun))+": "+f.String())
	}
	isForeign := func(id string) bool { return utf8.RuneCountInString(id) != len(id) }
	if t.c.guessedEncoding && slices.ContainsFunc(ids, isForeign) {
		warnings = append(warnings, "the text is not UTF-8, so its ids were read as windows-1252")
	}
	return warnings
}

// FindColumn gives the first column with the best of the names, or -1. Names are in lower case, without punctuation.
// A heading may add a bracket or a unit of length.
func FindColumn(header, names []string) int { return findHeading(headingsOf(header), names) }

// Decimal reads a measured value, which is never so large as to group its thousands, with either mark.
func Decimal(cell string) (value float64, ok bool) {
	if strings.Contains(cell, ",") && !strings.Contains(cell, ".") {
		return parseNumber(cell, ',')
	}
	return parseNumber(cell, '.')
}

// Whole reads a count, in which a mark before three digits groups thousands.
func Whole(cell string) (value float64, ok bool) {
	if eitherWay.MatchString(cell) && !strings.HasSuffix(cell, ".000") || groupedDigits.MatchString(cell) && len(cell) > 7 {
		return Decimal(strings.NewReplacer(".", "", ",", "").Replace(cell))
	}
	return Decimal(cell)
}

// IsMissing knows how spreadsheets and databases write "no value".
func IsMissing(cell string) bool { return isMissing(cell) }

// ID gives the id that a cell holds.
func ID(cell string) string { return Printable(idOfCell(cell)) }

// Brief makes text from a file fit for a message.
func Brief(text string) string { return shorten(text) }
