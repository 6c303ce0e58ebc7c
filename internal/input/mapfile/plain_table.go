package mapfile

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"thetanet/internal/base/format"
	"thetanet/internal/input/rawfile"
	"thetanet/internal/input/textenc"
)

// Table is a table of anything, however it was saved: as text in any encoding and with any separator,
// compressed or not, or as a workbook. What its columns mean is left to the caller.
type Table struct {
	SHA256 string
	// Header holds the columns' numbers if the table has no header. A row of units joins it, as in "time (ms)".
	Header []string
	// FirstLine is the file's, as written.
	FirstLine  string
	IsWorkbook bool

	parts []tablePart // one, unless the filter names several sheets
	c     *collector
}

// TableOptions say how to read a Table. Of Options it heeds Section, Encoding, Filter and Exclude.
type TableOptions struct {
	Options
	// IsHeader reports whether a row names the columns that the caller needs.
	IsHeader func(cells []string) bool
	// HeaderAbove, if set, replaces IsHeader, for a header that only the rows below it give away.
	// It gives the header to use, or nil.
	HeaderAbove func(row []string, below [][]string) []string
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
	in, err := rawfile.Load(path)
	if err != nil {
		return nil, fmt.Errorf("%w; check the path", err)
	}
	t, err := ParseTable(in.Data, options)
	if err == nil {
		t.SHA256 = in.SHA256()
	}
	return t, err
}

// ParseTable is ReadTable for bytes in memory.
func ParseTable(data []byte, options TableOptions) (*Table, error) {
	c := &collector{Options: options.Options, limits: productLimits}
	source, err := tableTexts(data, c)
	if err != nil {
		return nil, err
	}
	t := &Table{IsWorkbook: source.isWorkbook, c: c}
	var firstErr error
	var unread []string
	for _, s := range source.sheets {
		if len(t.parts) > 0 && !source.areNamed {
			unread = append(unread, s.name)
			continue
		}
		part := tablePart{sheet: s}
		if err := part.findHeader(options); err != nil {
			firstErr, unread = cmp.Or(firstErr, err), append(unread, s.name)
		} else if err := t.add(part); err != nil {
			return nil, err
		}
	}
	if len(t.parts) == 0 {
		return nil, firstErr
	}
	for _, name := range unread {
		if source.areNamed {
			c.note(unfitSheet, name)
		} else {
			c.note(otherSheet, name)
		}
	}
	return t, nil
}

// add takes the first sheet's columns for the table's. Any other sheet must have them too, in any order.
func (t *Table) add(part tablePart) error {
	if len(t.parts) == 0 {
		t.Header = part.header
		t.FirstLine, _, _ = strings.Cut(strings.TrimSpace(part.text), "\n")
	} else if !slices.Equal(part.header, t.Header) {
		for _, name := range t.Header {
			isSame := func(other string) bool { return strings.EqualFold(name, other) }
			part.order = append(part.order, slices.IndexFunc(part.header, isSame))
		}
		if slices.Contains(part.order, -1) || filledWidth(part.header) > len(t.Header) {
			return fmt.Errorf("the sheet %q has the columns %s, and %q has %s; give the sheets the same headings",
				format.Shorten(t.parts[0].name), listed(t.Header), format.Shorten(part.name), listed(part.header))
		}
	}
	t.parts = append(t.parts, part)
	return nil
}

// tableSource is a file's text, or each sheet of a workbook with the visible ones first.
type tableSource struct {
	sheets     []sheet
	isWorkbook bool
	areNamed   bool // by the filter
}

func tableTexts(data []byte, c *collector) (source tableSource, err error) {
	if data, err = decompress(data, c.limits.bytes); err != nil {
		return source, err
	}
	if isZip(data) {
		a, err := openArchive(data, c.limits.bytes)
		if err != nil {
			return source, err
		}
		if a.isWorkbook() {
			return workbookTexts(a, c)
		}
		if len(a.names) != 1 {
			return source, errors.New("the file is an archive of several files, or a workbook that is not .xlsx; " +
				"unpack it, or save the table as CSV")
		}
		if data, err = a.unpack(a.names[0]); err != nil {
			return source, err
		}
	}
	if err := refuseForeign(data); err != nil {
		return source, err
	}
	text, err := decodeOrGuess(data, c)
	switch {
	case err != nil:
		return source, err
	case len(bytes.TrimSpace(text)) == 0:
		return source, errors.New("the file is empty")
	case textenc.IsBinary(text):
		return source, errors.New("the file is binary; save the table as CSV or .xlsx")
	}
	return tableSource{sheets: []sheet{{text: string(text)}}}, nil
}

func workbookTexts(a *archive, c *collector) (tableSource, error) {
	sheets, areNamed, err := sheetsOf(a, c)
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
	return tableSource{sheets: append(visible, hidden...), isWorkbook: true, areNamed: areNamed}, err
}

// Each visits the rows of data that pass the filter. The cells last until the next visit.
// An error gains the row's line. A row whose first cell starts like a comment is data only if isData says so.
func (t *Table) Each(isData func(cells []string) bool, visit func(line int, cells []string) error) error {
	for _, part := range t.parts {
		if len(t.parts) > 1 {
			t.c.sheet = part.name
		}
		part.noteHiddenRows(t.c)
		part.warnOfMergedCells(t.c, part.rows.linesRead)
		if err := t.eachOf(part, isData, visit); err != nil {
			return err
		}
	}
	return nil
}

func (t *Table) eachOf(part tablePart, isData func([]string) bool, visit func(int, []string) error) error {
	rows := part.rows
	rows.cells = nil
	var p properties
	for rows.next() {
		cells := rows.cells
		switch {
		case part.isHeaderAgain(cells): // files were joined
			continue
		case rows.isComment() && (!isData(part.inOrder(cells)) || strings.HasPrefix(cells[0], "# ") || !strings.HasPrefix(cells[0], "#")):
			if isData(part.inOrder(cells)) {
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
			for i, cell := range cells[:min(len(cells), len(part.names))] {
				p = append(p, property{part.names[i], format.UnescapeCell(cell)})
			}
			if !t.c.accepts(p) {
				continue
			}
		}
		var err error
		if rows.hasFixedCells(t.IsWorkbook) {
			cells = cells[:min(len(cells), len(part.header))]
		} else {
			err = checkWidth(cells, part.header, rows.separator)
		}
		if err == nil {
			err = visit(rows.line, part.inOrder(cells))
		}
		if err != nil {
			return fmt.Errorf("%s: %w", format.Printable(t.c.inSheet(rows.place())), err)
		}
	}
	if rows.err != nil {
		return fmt.Errorf("%s: %w", rows.place(), rows.err)
	}
	return nil
}

// Column finds a column by its header or its number from 1, or gives -1.
func (t *Table) Column(name string) int {
	if column := indexOfColumn(t.Header, name); column >= 0 {
		return column
	}
	return indexOfColumn(t.parts[0].names, name)
}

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
func ID(cell string) string { return format.Printable(idOfCell(cell)) }

// Brief makes text from a file fit for a message.
func Brief(text string) string { return format.Shorten(text) }
