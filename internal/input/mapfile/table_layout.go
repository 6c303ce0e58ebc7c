package mapfile

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"thetanet/internal/input/coordsys"
	"thetanet/internal/input/table"
)

// layout is how a table is arranged.
type layout struct {
	columnSet
	header      []string // the columns' numbers, if the table has no header
	names       []string // the header without any row of units under it
	hasHeader   bool
	isConfirmed bool          // the header has numbers under it
	pair        pairOrder     // if x and y are one column
	rows        table.Scanner // placed before the first row of data
}

// findLayout prefers a separator that reveals a header above numbers; failing
// that, the one that reveals the most numbers.
func findLayout(text string, named columnChoice) (layout, error) {
	var best []table.Row
	var bare *layout // a header with no good row under it
	for _, separator := range []byte(table.Separators) {
		rows := table.Sample(text, separator)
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

func score(rows []table.Row) []int {
	var data, others, split int
	for _, row := range rows {
		if isData(row) {
			data++
			others += table.FilledWidth(row.Cells) - row.Numbers
		}
		if len(row.Cells) > 1 {
			split++
		}
	}
	return []int{data, -others, split}
}

// findHeader returns the last row that names the columns before numbers appear in
// them, so that a title which mentions x and y is skipped.
func findHeader(rows []table.Row, named columnChoice) (found *layout, confirmed bool) {
	firstData := slices.IndexFunc(rows, isData)
	for at, row := range rows {
		if found != nil && found.hasPosition(row.Cells) {
			return found, true
		}
		header := row.Cells
		if row.IsComment {
			header = slices.Clone(header)
			header[0] = strings.TrimLeft(header[0], "#/ ")
			if header[0] == "" && row.After.Separator == ' ' {
				header = header[1:]
			}
		}
		if row.After.Separator == ' ' {
			header = table.WithUnitsJoined(header)
		}
		set, err := findColumns(header, named)
		if err != nil || table.IsNumber(header[set.x]) || table.IsNumber(header[set.y]) {
			continue
		}
		// Columns chosen by number fit any row, and a comment may be mere prose.
		followsHeader := found != nil && !found.rows.IsComment()
		misfitsData := firstData >= 0 && table.FilledWidth(rows[firstData].Cells) != table.FilledWidth(header)
		if row.IsComment && (followsHeader || misfitsData) {
			continue
		}
		if filled := table.WithHeadingsFromAbove(header, rows[:at]); !slices.Equal(filled, header) {
			if fuller, err := findColumns(filled, named); err == nil && fuller.x == set.x && fuller.y == set.y {
				header, set = filled, fuller
			}
		}
		found = &layout{columnSet: set, header: header, names: header, hasHeader: true, rows: row.After}
		found.joinUnits(named)
	}
	return found, false
}

func (set columnSet) hasPosition(cells []string) bool {
	isDegrees := set.crs.Kind == coordsys.Degrees
	return isCoordinate(table.CellAt(cells, set.x), isDegrees) && isCoordinate(table.CellAt(cells, set.y), isDegrees)
}

// joinUnits takes a row of units under the header as a part of it.
func (l *layout) joinUnits(named columnChoice) {
	units, rest := table.UnitsUnder(l.names, l.rows)
	if units == nil {
		return
	}
	header := table.WithUnits(l.names, units)
	if set, err := findColumns(header, named); err == nil {
		l.columnSet = set
		l.header = header
		l.rows = rest
	}
}

// layoutWithoutNames handles a table in which no header was recognised.
func layoutWithoutNames(rows []table.Row, named columnChoice) (layout, error) {
	rows = slices.DeleteFunc(rows, func(row table.Row) bool { return row.IsComment })
	data := slices.DeleteFunc(slices.Clone(rows), func(row table.Row) bool { return !isData(row) })
	if len(data) == 0 {
		return layout{}, fmt.Errorf("no row has two numbers in it, and the file is in no other known format; "+
			"check %s.file, and give x and y a column each", named.section)
	}
	// A title may hold numbers too, so the table starts at the first row of the usual shape.
	usual := data[len(data)/2]
	width := table.FilledWidth(usual.Cells)
	first := slices.IndexFunc(rows, func(row table.Row) bool {
		return table.FilledWidth(row.Cells) == width && row.Numbers >= usual.Numbers-1 && isData(row)
	})
	hasTextAbove := first > 0 && rows[first-1].Numbers == 0 && table.FilledWidth(rows[first-1].Cells) == width
	if hasTextAbove && (usual.After.Separator != ' ' || named.Columns != Columns{}) {
		if _, err := findColumns(rows[first-1].Cells, named); err != nil {
			return layout{}, fmt.Errorf("line %d: %w", rows[first-1].After.Line, err)
		}
	}
	data = slices.DeleteFunc(rows[first:], func(row table.Row) bool { return !isData(row) })
	l := layout{columnSet: columnSet{id: -1, z: -1}, header: table.NumberedHeader(width), rows: data[0].Before}
	var err error
	if named.X == "" || named.Y == "" {
		var isClear bool
		l.columnSet, isClear = guessColumns(data, width, table.IndexOfColumn(l.header, named.ID))
		if !isClear {
			err = errors.New("the table has no header, and it is unclear which columns are x and y; add a header, or " +
				named.numberingAdvice())
		}
	}
	if err = cmp.Or(l.applyNamed(named, l.header), err); err != nil {
		return layout{}, fmt.Errorf("line %d: %w", data[0].After.Line, err)
	}
	if l.id < 0 && l.x != 0 && l.y != 0 && width == 3 {
		l.id = 0
	}
	l.names, l.angles = l.header, unnamedAngles
	if x, y := l.lettersBeside(data[0].Cells); x < 0 {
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

func profile(rows []table.Row, column int) columnProfile {
	p := columnProfile{distinct: map[string]bool{}}
	previous := 0
	for i, row := range rows {
		cell := table.CellAt(row.Cells, column)
		p.distinct[cell] = true
		if !table.IsNumberOrAngle(cell) {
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
func guessColumns(rows []table.Row, width, id int) (set columnSet, isClear bool) {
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
		first := profile(rows, numeric[0])
		second := profile(rows, numeric[1])
		third := profile(rows, numeric[2])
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

// mayBeTime distinguishes "time x y" from "x y z". A time never falls; and either it is a
// date, or what follows spreads wider than a height would beside it.
func mayBeTime(rows []table.Row, first, last int) bool {
	times, heights := numbersOf(rows, first), numbersOf(rows, last)
	if len(times) < 2 || len(heights) < 2 || !slices.IsSorted(times) {
		return false
	}
	const earliestDate = 1e8 // in seconds since 1970, and beyond any easting
	return math.Abs(times[0]) > earliestDate || slices.Max(heights)-slices.Min(heights) > times[len(times)-1]-times[0]
}

func numbersOf(rows []table.Row, column int) (numbers []float64) {
	for _, row := range rows {
		if number, ok := table.ParseNumber(strings.Replace(table.CellAt(row.Cells, column), ",", ".", 1), '.'); ok {
			numbers = append(numbers, number)
		}
	}
	return numbers
}

// isData reports a row that may hold a position.
func isData(r table.Row) bool { return r.Numbers >= 2 && !r.IsComment }
