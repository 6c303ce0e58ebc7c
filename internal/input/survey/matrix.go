package survey

import (
	"fmt"
	"slices"
	"strings"

	"thetanet/internal/base/format"
	"thetanet/internal/input/table"
)

// matrix is a survey with the senders down its first column, the receivers along its first row,
// and a value for each pair.
type matrix struct {
	// header is the corner cell, and then the ids.
	header []string
	// hasRSSI is set if a value under the header is below 0.
	hasRSSI bool
	// isExtra marks the columns that belong to no node, such as a mean or remarks.
	isExtra []bool
	// columns holds each id's column, by its normalised form.
	columns map[string]int
}

// findHeader takes a row of distinct ids, most of which also start the rows below it, which hold numbers.
func (m *matrix) findHeader(row []string, below [][]string) []string {
	for len(row) > 0 && row[len(row)-1] == "" {
		row = row[:len(row)-1]
	}
	// R, and a table that is aligned with spaces, have no corner cell.
	if len(below) > 0 && len(row) > 0 && row[0] != "" && cell(below[0], len(row)) != "" {
		row = slices.Concat([]string{""}, row)
	}
	if len(row) < 3 {
		return nil
	}
	found := matrix{header: slices.Clone(row), columns: map[string]int{}, isExtra: make([]bool, len(row))}
	for column := 1; column < len(row); column++ {
		if row[column] == "" || found.columnOf(row[column]) > 0 {
			return nil
		}
		found.columns[normalisedID(table.ID(row[column]))] = column
	}
	hasRow := map[int]bool{}
	for _, cells := range below {
		if own := found.columnOf(cells[0]); own > 0 && slices.ContainsFunc(cells[1:], isValue) {
			hasRow[own] = true
		}
	}
	if len(hasRow) < 2 || 2*len(hasRow) <= len(below) {
		return nil
	}
	for column := 1; column < len(row); column++ {
		found.isExtra[column] = isExtraColumn(row[column], column, below)
	}
	for _, cells := range below {
		isNodes := found.columnOf(cells[0]) > 0
		found.hasRSSI = found.hasRSSI || isNodes && slices.ContainsFunc(found.linksOf(cells), isNegative)
	}
	*m = found
	return row
}

// columnOf returns an id's column, or 0.
func (m *matrix) columnOf(id string) int { return m.columns[normalisedID(table.ID(id))] }

func isValue(text string) bool { return isNumber(withoutUnit(text)) }

// isExtraColumn knows the columns that people add beside the values. A node called max has a row of its own.
func isExtraColumn(heading string, column int, below [][]string) bool {
	const usual = "mean avg average median total sum min max count remark remarks note notes comment comments"
	hasOwnRow := func(cells []string) bool { return cells[0] == heading && !isValue(cell(cells, column)) }
	isSummary := slices.Contains(strings.Fields(usual), strings.ToLower(heading))
	return isSummary && !slices.ContainsFunc(below, hasOwnRow)
}

// linksOf returns a row's cells, with those that are no link's left empty.
func (m *matrix) linksOf(cells []string) []string {
	values := slices.Clone(cells[:min(len(cells), len(m.header))])
	own := m.columnOf(cells[0])
	for column := range values {
		if column == 0 || column == own || m.isExtra[column] {
			values[column] = ""
		}
	}
	return values
}

func isNegative(text string) bool {
	value, _ := table.Decimal(withoutUnit(text))
	return value < -1 // -1 often stands for no value
}

// isTransposed reports whether the corner puts the receivers first, as "rx\tx" and "to/from" do.
func (m *matrix) isTransposed() bool {
	words := format.Words(m.header[0])
	firstOf := func(names []string) int {
		return slices.IndexFunc(words, func(word string) bool { return len(word) > 1 && slices.Contains(names, word) })
	}
	src, dst := firstOf(srcNames), firstOf(dstNames)
	return dst >= 0 && (src < 0 || dst < src)
}

// openMatrix returns the step that reads its rows, or nil if the file is not a matrix.
func (r *reader) openMatrix(open opener) (readRows func() error) {
	var m matrix
	options := r.options.table()
	options.IsHeader, options.HeaderAbove = nil, m.findHeader
	options.LeastColumns = 0
	source, err := open(options)
	if err != nil || r.options.Columns != (Columns{}) {
		return nil
	}
	r.Format = Matrix
	return func() error { return r.readMatrix(source, &m) }
}

// readMatrix reads each cell as a row of a table with three columns.
func (r *reader) readMatrix(source *table.Table, m *matrix) (err error) {
	heading, err := m.measure(source.FirstLine)
	if err != nil {
		return err
	}
	links := *source
	links.Header = []string{"src", "dst", heading}
	r.table = &links
	r.columnSet, _ = findColumns(links.Header[:2], Columns{}, links.Column)
	switch {
	case m.hasRSSI:
		r.rssi = 2
	case hasWord(heading, "per", "plr", "loss", "lost"):
		r.loss = 2
	default:
		r.pdr = 2
	}
	for column, heading := range m.header {
		if m.isExtra[column] {
			r.warn("the column %q is not read, as it belongs to no node", format.Shorten(heading))
		}
	}
	isData := func(cells []string) bool { return slices.ContainsFunc(cells[1:], isValue) }
	isTransposed := m.isTransposed()
	return source.Each(isData, func(line int, cells []string) error {
		id := cells[0]
		if own := m.columnOf(id); own > 0 {
			id = m.header[own] // the two may differ in case, or in leading zeros
		}
		for column, value := range m.linksOf(cells) {
			if table.IsMissing(value) || strings.EqualFold(value, "nan") {
				continue
			}
			link := []string{id, m.header[column], value}
			if isTransposed {
				link[0], link[1] = link[1], link[0]
			}
			if err := r.row(line, link); err != nil {
				return fmt.Errorf("under %s: %w", format.Shorten(m.header[column]), err)
			}
		}
		return nil
	})
}

// measure names the values, by the corner cell or the title. It refuses those that are neither PDRs nor RSSIs.
func (m *matrix) measure(firstLine string) (heading string, err error) {
	title := strings.Trim(firstLine, ",;|\t\r \"#")
	isHeader := strings.Contains(title, m.header[1]) && strings.Contains(title, m.header[len(m.header)-1])
	heading = m.header[0]
	if !isHeader && (isPercent(title) || hasWord(title, otherMeasures...) || hasWord(title, "per", "plr", "loss")) {
		heading = strings.TrimSpace(title + " " + heading)
	}
	switch {
	case !m.hasRSSI && hasWord(heading, otherMeasures...):
		return "", fmt.Errorf("the matrix of %q holds neither delivery ratios nor RSSI in dBm; "+
			"convert it to one of them", format.Shorten(heading))
	case heading == "":
		return "matrix", nil
	}
	return heading, nil
}

var otherMeasures = strings.Fields("etx lqi snr db dbm rssi distance distances metres meters latency count counts")
