package mapfile

import (
	"cmp"
	"fmt"
	"slices"

	"thetanet/internal/base/format"
	"thetanet/internal/base/lists"
	"thetanet/internal/input/rawfile"
	"thetanet/internal/input/reading"
	"thetanet/internal/input/table"
)

const bareFormulaAdvice = "its formulas have no stored results, so open it in a spreadsheet and save it again"

// readWorkbook reads as tables the sheets that the filter names, or else the likeliest one.
func readWorkbook(a *rawfile.Archive, c *collector) error {
	c.file.Format = "workbook"
	c.setSupportedKeys(everyKey &^ encodingKey)
	c.Encoding = ""
	sheets, areNamed, err := table.Sheets(a, c.State)
	if err != nil {
		return err
	}
	if len(sheets) == 0 {
		return fmt.Errorf("the workbook has no values; check %s.file", c.Section)
	}
	chosen := chooseSheets(sheets, areNamed, c)
	for i, s := range chosen {
		crs, heightUnit := c.file.CRS, c.file.HeightUnit
		err := readSheet(s, c, len(chosen) > 1)
		if err == nil && i > 0 && (!c.file.CRS.IsLike(crs) || c.wantsHeights && c.file.HeightUnit != heightUnit) {
			err = fmt.Errorf("its coordinates differ in kind or unit from those of %q; "+
				"give the sheets the same headings", format.Shorten(chosen[0].Name))
		}
		if err != nil {
			return fmt.Errorf("sheet %q: %w", format.Shorten(s.Name), err)
		}
		c.file.CRS.Caveat = cmp.Or(c.file.CRS.Caveat, crs.Caveat)
	}
	return nil
}

// chooseSheets notes those that it leaves out.
func chooseSheets(sheets []table.Sheet, areNamed bool, c *collector) (chosen []table.Sheet) {
	if len(sheets) == 1 {
		return sheets
	}
	ranks := lists.Map(sheets, func(s table.Sheet) int { return rankSheet(s, c) })
	best := slices.Index(ranks, slices.Max(ranks))
	for i, s := range sheets {
		if i == best || areNamed && ranks[i]/2 == ranks[best]/2 {
			chosen = append(chosen, s)
		} else {
			s.NoteLeftOut(c.State, areNamed)
		}
	}
	return chosen
}

// rankSheet puts first a sheet with positions under a header, and then one that is visible.
func rankSheet(s table.Sheet, c *collector) (rank int) {
	l, err := findLayout(s.Text, c.columnChoice())
	scratch := &collector{State: reading.NewState(c.Options), columns: c.columns, wantsHeights: c.wantsHeights}
	paired, _ := findPairLayout(s.Text, scratch)
	switch {
	case findWKTLayout(s.Text, c.role) != nil, c.role == Nodes && (l.isConfirmed || paired != nil):
		rank = 4
	case c.role == Nodes && err == nil:
		rank = 2
	}
	if !s.IsHidden {
		rank++
	}
	return rank
}

func readSheet(s table.Sheet, c *collector, isOneOfSeveral bool) error {
	if isOneOfSeveral {
		c.Sheet = s.Name
	}
	if s.HasBareFormula {
		c.whyEmpty = bareFormulaAdvice
	}
	if c.IsFiltered() || c.property != "" || c.wantsHeights || c.wantsFloors || c.wantsExtents() {
		l, _ := findLayout(s.Text, c.columnChoice()) // without one, every row counts
		s.WarnOfMergedCells(c.State, l.rows.LinesRead)
	}
	s.NoteHiddenRows(c.State)
	err := readRows(s.Text, c, true)
	if err != nil && s.HasBareFormula && len(c.file.Nodes) == 0 {
		return fmt.Errorf("%w; %s", err, bareFormulaAdvice)
	}
	return err
}
