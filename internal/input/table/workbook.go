package table

import (
	"slices"
	"strconv"

	"thetanet/internal/base/format"
	"thetanet/internal/input/reading"

	"thetanet/internal/input/rawfile"
)

// The warnings about sheets.
const (
	OtherSheet = "left out <other sheet> (a filter such as {sheet: [A, B]} reads several, " +
		"and {sheet: NAME} chooses one)"
	UnfitSheet = "left out <sheet> with no table of the kind that is needed"
	hiddenRow  = "read <hidden row> too"
)

// IsWorkbook recognises an .xlsx file.
func IsWorkbook(a *rawfile.Archive) bool { return (&book{archive: a}).workbookPart() != "" }

// Sheets gives the sheets that have values, or those of them that the filter names.
func Sheets(a *rawfile.Archive, state *reading.State) (sheets []Sheet, areNamed bool, err error) {
	b, err := openBook(a)
	if err != nil {
		return nil, false, err
	}
	var names []string
	for _, part := range b.sheets {
		names = append(names, part.name)
	}
	wanted := state.Filter["sheet"]
	named := state.TakePartFilter("sheet", names)
	if err := state.CheckPartFilter("sheet", names); err != nil {
		return nil, false, err
	}
	for _, name := range wanted {
		isIt := func(each string) bool { return reading.IsAmong(each, []string{name}) }
		if named != nil && !slices.ContainsFunc(names, isIt) {
			state.Warn("no sheet is named %q; %s.filter may choose among %s", format.Shorten(name), state.Section, reading.List(names))
		}
	}
	room := a.Limit
	for _, part := range b.sheets {
		if named != nil && !slices.Contains(named, part.name) {
			continue
		}
		s, err := b.readSheet(part, room)
		if err != nil {
			return nil, false, err
		}
		if s.Text != "" {
			sheets = append(sheets, s)
		}
		room -= len(s.Text)
	}
	return sheets, named != nil, nil
}

// NoteHiddenRows warns that they are read like any other.
func (s Sheet) NoteHiddenRows(state *reading.State) {
	for _, row := range s.hiddenRows {
		state.Note(hiddenRow, "line "+strconv.Itoa(row))
	}
}

// WarnOfMergedCells ignores the title and the header, where merging loses nothing.
func (s Sheet) WarnOfMergedCells(state *reading.State, headerRow int) {
	var merged format.Tally
	for _, each := range s.merged {
		if each.lastRow > headerRow {
			merged.Add(state.InSheet(each.cells))
		}
	}
	if merged.Count > 0 {
		state.Warn("cells are merged across rows, and only the first of those rows has the value: %s; unmerge and fill them",
			&merged)
	}
}
