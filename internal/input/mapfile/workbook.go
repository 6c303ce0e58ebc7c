package mapfile

import (
	"fmt"
	"slices"
	"strconv"

	"thetanet/internal/base/format"
)

var (
	otherSheet = oddity{"other sheet",
		"left out %s (a filter such as {sheet: [A, B]} reads several, and {sheet: NAME} chooses one)"}
	unfitSheet = oddity{"sheet", "left out %s with no table of the kind that is needed"}
	hiddenRow  = oddity{"hidden row", "read %s too"}
)

const bareFormulaAdvice = "its formulas have no stored results, so open it in a spreadsheet and save it again"

// readWorkbook reads as tables the sheets that the filter names, or else the likeliest one.
func readWorkbook(a *archive, c *collector) error {
	c.file.Format = "workbook"
	c.heedOnly(everyKey &^ encodingKey)
	c.Encoding = ""
	sheets, areNamed, err := sheetsOf(a, c)
	if err != nil {
		return err
	}
	if len(sheets) == 0 {
		return fmt.Errorf("the workbook has no values; check %s.file", c.section())
	}
	chosen := chooseSheets(sheets, areNamed, c)
	for i, s := range chosen {
		crs, heightUnit := c.file.CRS, c.file.HeightUnit
		err := s.read(c, len(chosen) > 1)
		if err == nil && i > 0 && (!c.file.CRS.isLike(crs) || c.Heights && c.file.HeightUnit != heightUnit) {
			err = fmt.Errorf("its coordinates differ in kind or unit from those of %q; give the sheets the same headings",
				format.Shorten(chosen[0].name))
		}
		if err != nil {
			return fmt.Errorf("sheet %q: %w", format.Shorten(s.name), err)
		}
		if c.file.CRS.Doubt == "" {
			c.file.CRS.Doubt = crs.Doubt
		}
	}
	return nil
}

func (crs CRS) isLike(other CRS) bool {
	return crs.Kind == other.Kind && crs.Code == other.Code && crs.Metres == other.Metres
}

// sheetsOf gives the sheets that have values, or those of them that the filter names.
func sheetsOf(a *archive, c *collector) (sheets []sheet, areNamed bool, err error) {
	b, err := openBook(a)
	if err != nil {
		return nil, false, err
	}
	var names []string
	for _, part := range b.sheets {
		names = append(names, part.name)
	}
	wanted := c.Filter["sheet"]
	named := c.takePartFilter("sheet", names)
	if err := c.checkPartFilter("sheet", names); err != nil {
		return nil, false, err
	}
	for _, name := range wanted {
		isIt := func(each string) bool { return isAmong(each, []string{name}) }
		if named != nil && !slices.ContainsFunc(names, isIt) {
			c.warn("no sheet is named %q; %s.filter may choose among %s", format.Shorten(name), c.section(), listed(names))
		}
	}
	room := c.limits.bytes
	for _, part := range b.sheets {
		if named != nil && !slices.Contains(named, part.name) {
			continue
		}
		s, err := b.readSheet(part, room)
		if err != nil {
			return nil, false, err
		}
		if s.text != "" {
			sheets = append(sheets, s)
		}
		room -= len(s.text)
	}
	return sheets, named != nil, nil
}

// chooseSheets notes those that it leaves out.
func chooseSheets(sheets []sheet, areNamed bool, c *collector) (chosen []sheet) {
	if len(sheets) == 1 {
		return sheets
	}
	ranks := make([]int, len(sheets))
	for i, s := range sheets {
		ranks[i] = s.rank(c)
	}
	best := slices.Index(ranks, slices.Max(ranks))
	for i, s := range sheets {
		switch {
		case i == best, areNamed && ranks[i]/2 == ranks[best]/2:
			chosen = append(chosen, s)
		case areNamed:
			c.note(unfitSheet, s.name)
		default:
			c.note(otherSheet, s.name)
		}
	}
	return chosen
}

// rank puts first a sheet with positions under a header, and then one that is visible.
func (s sheet) rank(c *collector) (rank int) {
	l, err := findLayout(s.text, c.columnChoice())
	scratch := &collector{Options: c.Options}
	paired, _ := findPairLayout(s.text, scratch)
	switch {
	case findWKTLayout(s.text, c.Role) != nil, c.Role == Nodes && (l.isConfirmed || paired != nil):
		rank = 4
	case c.Role == Nodes && err == nil:
		rank = 2
	}
	if !s.isHidden {
		rank++
	}
	return rank
}

func (s sheet) read(c *collector, isOneOfSeveral bool) error {
	if isOneOfSeveral {
		c.sheet = s.name
	}
	if s.hasBareFormula {
		c.whyEmpty = bareFormulaAdvice
	}
	if len(c.Filter)+len(c.Exclude)+len(c.Property) > 0 || c.Heights {
		l, _ := findLayout(s.text, c.columnChoice()) // without one, every row counts
		s.warnOfMergedCells(c, l.rows.linesRead)
	}
	s.noteHiddenRows(c)
	err := readRows(s.text, c, true)
	if err != nil && s.hasBareFormula && len(c.file.Nodes) == 0 {
		return fmt.Errorf("%w; %s", err, bareFormulaAdvice)
	}
	return err
}

func (s sheet) noteHiddenRows(c *collector) {
	for _, row := range s.hiddenRows {
		c.note(hiddenRow, "line "+strconv.Itoa(row))
	}
}

// warnOfMergedCells passes over the title and the header, where merging loses nothing.
func (s sheet) warnOfMergedCells(c *collector, headerRow int) {
	var merged format.Tally
	for _, each := range s.merged {
		if each.lastRow > headerRow {
			merged.Add(c.inSheet(each.cells))
		}
	}
	if merged.Count > 0 {
		c.warn("cells are merged across rows, and only the first of those rows has the value: %s; unmerge and fill them",
			&merged)
	}
}

// inSheet adds the sheet to a place, where several are read.
func (c *collector) inSheet(place string) string {
	if c.sheet == "" {
		return place
	}
	return place + " of " + c.sheet
}
