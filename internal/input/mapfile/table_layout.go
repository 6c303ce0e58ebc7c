package mapfile

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
)

// layout is how a table is arranged.
type layout struct {
	columnSet
	header      []string // the columns' numbers, if the table has no header
	names       []string // the header without any row of units under it
	hasHeader   bool
	isConfirmed bool       // the header has numbers under it
	pair        pairOrder  // if x and y are one column
	rows        rowScanner // placed before the first row of data
}

// separators is in order of preference: the later ones also occur inside cells.
const separators = "\t;|, "

// sampleRow is one of a table's first rows, under one choice of separator.
type sampleRow struct {
	cells   []string
	numbers int
	comment bool
	before  rowScanner
	after   rowScanner
}

func (r sampleRow) isData() bool { return r.numbers >= 2 && !r.comment }

func sample(text string, separator byte) (rows []sampleRow) {
	const mostRows, mostCells = 200, 200_000
	s := rowScanner{text: text, separator: separator}
	for before, cells := s, 0; len(rows) < mostRows && cells < mostCells && s.next(); before = s {
		row := sampleRow{cells: s.cells, comment: s.isComment(), before: before}
		s.cells = nil
		row.after = s
		for _, cell := range row.cells {
			if cell != "" && isNumberOrAngle(cell) {
				row.numbers++
			}
		}
		rows, cells = append(rows, row), cells+len(row.cells)
	}
	return rows
}

// findLayout prefers a separator that reveals a header above numbers; failing
// that, the one that reveals the most numbers.
func findLayout(text string, named columnChoice) (layout, error) {
	var best []sampleRow
	var bare *layout // a header with no good row under it
	for _, separator := range []byte(separators) {
		rows := sample(text, separator)
		found, confirmed := findHeader(rows, named)
		if confirmed {
			found.isConfirmed = true
			return *found, nil
		}
		bare = cmp.Or(bare, found)
		if slices.Compare(score(rows), score(best)) > 0 {
			best = rows
		}
	}
	if bare != nil {
		return *bare, nil
	}
	return layoutWithoutNames(best, named)
}

func score(rows []sampleRow) []int {
	data, others, split := 0, 0, 0
	for _, row := range rows {
		if row.isData() {
			data, others = data+1, others+filledWidth(row.cells)-row.numbers
		}
		if len(row.cells) > 1 {
			split++
		}
	}
	return []int{data, -others, split}
}

// findHeader gives the last row that names the columns before numbers appear in
// them, so that a title which mentions x and y is passed over.
func findHeader(rows []sampleRow, named columnChoice) (found *layout, confirmed bool) {
	for at, row := range rows {
		if found != nil && found.hasPosition(row.cells) {
			return found, true
		}
		header := row.cells
		if row.comment {
			header = slices.Clone(header)
			if header[0] = strings.TrimLeft(header[0], "#/ "); header[0] == "" && row.after.separator == ' ' {
				header = header[1:]
			}
		}
		if row.after.separator == ' ' {
			header = withUnitsJoined(header)
		}
		set, err := findColumns(header, named)
		if err != nil || isNumber(header[set.x]) || isNumber(header[set.y]) || (row.comment && found != nil && !found.rows.isComment()) {
			continue
		}
		// Columns chosen by number fit any row, and a comment may be mere prose.
		if i := slices.IndexFunc(rows, sampleRow.isData); row.comment && i >= 0 && filledWidth(rows[i].cells) != filledWidth(header) {
			continue
		}
		if filled := withHeadingsFromAbove(header, rows[:at]); !slices.Equal(filled, header) {
			if fuller, err := findColumns(filled, named); err == nil && fuller.x == set.x && fuller.y == set.y {
				header, set = filled, fuller
			}
		}
		found = &layout{columnSet: set, header: header, names: header, hasHeader: true, rows: row.after}
		found.joinUnits(named)
	}
	return found, false
}

func (set columnSet) hasPosition(cells []string) bool {
	isDegrees := set.crs.Kind == Degrees
	return isCoordinate(cellAt(cells, set.x), isDegrees) && isCoordinate(cellAt(cells, set.y), isDegrees)
}

// joinUnits takes a row of units under the header as a part of it.
func (l *layout) joinUnits(named columnChoice) {
	units, rest := unitsUnder(l.names, l.rows)
	if units == nil {
		return
	}
	header := withUnits(l.names, units)
	if set, err := findColumns(header, named); err == nil {
		l.columnSet, l.header, l.rows = set, header, rest
	}
}

// withUnitsJoined keeps "x (m)" as one heading where spaces part the cells.
func withUnitsJoined(cells []string) (header []string) {
	for _, cell := range cells {
		if len(header) > 0 && strings.IndexAny(cell, "([") == 0 && len(header[len(header)-1]) < 64 {
			header[len(header)-1] += " " + cell
		} else {
			header = append(header, cell)
		}
	}
	return header
}

// layoutWithoutNames handles a table in which no header was recognised.
func layoutWithoutNames(rows []sampleRow, named columnChoice) (layout, error) {
	rows = slices.DeleteFunc(rows, func(row sampleRow) bool { return row.comment })
	data := slices.DeleteFunc(slices.Clone(rows), func(row sampleRow) bool { return !row.isData() })
	if len(data) == 0 {
		return layout{}, fmt.Errorf("no row has two numbers in it, and the file is in no other known format; "+
			"check %s.file, and give x and y a column each", named.section)
	}
	// A title may hold numbers too, so the table starts at the first row of the usual shape.
	usual := data[len(data)/2]
	width := filledWidth(usual.cells)
	first := slices.IndexFunc(rows, func(row sampleRow) bool {
		return filledWidth(row.cells) == width && row.numbers >= usual.numbers-1 && row.isData()
	})
	hasTextAbove := first > 0 && rows[first-1].numbers == 0 && filledWidth(rows[first-1].cells) == width
	if hasTextAbove && (usual.after.separator != ' ' || named.Columns != Columns{}) {
		if _, err := findColumns(rows[first-1].cells, named); err != nil {
			return layout{}, fmt.Errorf("line %d: %w", rows[first-1].after.line, err)
		}
	}
	data = slices.DeleteFunc(rows[first:], func(row sampleRow) bool { return !row.isData() })
	l := layout{rows: data[0].before}
	for i := range width {
		l.header = append(l.header, strconv.Itoa(i+1))
	}
	var err error
	if named.X == "" || named.Y == "" {
		var isClear bool
		if l.columnSet, isClear = guessColumns(data, width, indexOfColumn(l.header, named.ID)); !isClear {
			err = errors.New("the table has no header, and it is unclear which columns are x and y; add a header, or " +
				named.numberingAdvice())
		}
	} else {
		l.columnSet = columnSet{id: -1, z: -1}
	}
	if err = cmp.Or(l.applyNamed(named, l.header), err); err != nil {
		return layout{}, fmt.Errorf("line %d: %w", data[0].after.line, err)
	}
	if l.id < 0 && l.x != 0 && l.y != 0 && width == 3 {
		l.id = 0
	}
	l.names, l.angles = l.header, unnamedAngles
	if x, y := l.lettersBeside(data[0].cells); x < 0 {
		l.angles = nil
	} else if l.id == x || l.id == y {
		l.id = -1
	}
	return l, nil
}

// columnProfile is what the sampled values of one column are like.
type columnProfile struct {
	numbers, fractions, rises, steps int
	distinct                         map[string]bool
}

func profile(rows []sampleRow, column int) columnProfile {
	p := columnProfile{distinct: map[string]bool{}}
	previous := 0
	for i, row := range rows {
		cell := cellAt(row.cells, column)
		p.distinct[cell] = true
		if !isNumberOrAngle(cell) {
			continue
		}
		p.numbers++
		whole, err := strconv.Atoi(strings.TrimSuffix(cell, ".0"))
		switch {
		case err != nil:
			p.fractions++
		case i > 0 && whole == previous+1:
			p.steps++
			fallthrough
		case i > 0 && whole > previous:
			p.rises++
		}
		previous = whole
	}
	return p
}

// guessColumns knows "x y", "id x y", "x y z" and "id x y z", with text anywhere.
// id is the column already named as the id, or -1.
func guessColumns(rows []sampleRow, width, id int) (set columnSet, isClear bool) {
	var numeric []int
	for column := range width {
		p := profile(rows, column)
		switch {
		case column == id:
		case 2*p.numbers > len(rows):
			numeric = append(numeric, column)
		case id < 0 && !p.distinct[""]:
			id = column
		}
	}
	unclear := columnSet{x: -1, y: -1}
	if len(numeric) < 2 || len(numeric) > 4 {
		return unclear, false
	}
	if len(numeric) > 2 && (id < 0 || id > numeric[0]) {
		first, second, third := profile(rows, numeric[0]), profile(rows, numeric[1]), profile(rows, numeric[2])
		unique := len(first.distinct) == len(rows)
		switch {
		case first.fractions > 0:
		case 2*first.steps >= len(rows) && 10*len(first.distinct) >= 7*len(rows),
			unique && second.fractions+third.fractions > 0,
			first.rises == len(rows)-1 && (len(third.distinct) > 1 || len(numeric) == 4):
			id, numeric = numeric[0], numeric[1:]
		case unique || len(third.distinct) > 1:
			return unclear, false
		}
	}
	if len(numeric) > 3 || (len(numeric) == 3 && mayBeTime(rows, numeric[0], numeric[2])) {
		return unclear, false
	}
	return columnSet{id: id, x: numeric[0], y: numeric[1], z: append(numeric, -1)[2]}, true
}

// mayBeTime tells "time x y" from "x y z". A time never falls; and either it is a
// date, or what follows spreads wider than a height would beside it.
func mayBeTime(rows []sampleRow, first, last int) bool {
	times, heights := numbersOf(rows, first), numbersOf(rows, last)
	if len(times) < 2 || len(heights) < 2 || !slices.IsSorted(times) {
		return false
	}
	const earliestDate = 1e8 // in seconds since 1970, and beyond any easting
	return math.Abs(times[0]) > earliestDate || slices.Max(heights)-slices.Min(heights) > times[len(times)-1]-times[0]
}

func numbersOf(rows []sampleRow, column int) (numbers []float64) {
	for _, row := range rows {
		if number, ok := parseNumber(strings.Replace(cellAt(row.cells, column), ",", ".", 1), '.'); ok {
			numbers = append(numbers, number)
		}
	}
	return numbers
}
