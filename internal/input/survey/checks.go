package survey

import (
	"errors"
	"fmt"
	"math"

	"thetanet/internal/base/format"
)

// These check a column as a whole, once every row is read.

func (r *reader) checkNotEmpty() error {
	switch {
	case len(r.Rows) > 0:
		return nil
	case r.table.Rejected() > 0:
		return fmt.Errorf("%[1]s.filter and %[1]s.exclude leave no row; fix them", r.options.Section)
	case r.blanks.Count+r.loops.Count+r.noEndpoint.Count > 0:
		return errors.New("the survey has no links: each row lacks a measurement or an end, " +
			"or leads from a node to itself")
	}
	return errors.New("the survey has no links: there is a header, and no row under it")
}

// resolvePDRUnit decides between ratios and per cent.
func (r *reader) resolvePDRUnit() error {
	if len(r.bareRatios) == 0 {
		return nil
	}
	most, heading := 0.0, r.table.Header[max(r.pdr, r.loss)]
	for _, i := range r.bareRatios {
		most = max(most, r.Rows[i].PDR)
	}
	name, header := fmt.Sprintf("the column %q", format.Shorten(heading)), "header"
	remedy := "choose another in " + r.options.ColumnsKey
	if r.Format == Matrix {
		name, header = "the matrix", "corner cell"
		remedy = "divide counts by the number sent"
	}
	if most > maxRatio && !isPercent(heading) && r.ratiosAreCounts() {
		r.warn("%s reaches the number sent, so it is read as counts; put %% in its header if it is per cent", name)
		for _, i := range r.bareRatios {
			r.Rows[i].PDR = r.asPDR(r.Rows[i].PDR / r.Rows[i].Sent)
		}
		return nil
	}
	whole := 1.0
	switch {
	case most > 100*maxRatio:
		return fmt.Errorf("%s reaches %g, which is neither a ratio nor per cent; %s", name, most, remedy)
	// A workbook stores 90% as 0.9, whatever its heading says.
	case isPercent(heading) && (most > 1 || !r.table.IsWorkbook):
		whole = 100
	case most > maxRatio:
		whole = 100
		r.warn("%s reaches %g, so it is read as per cent; put %% in its %s to confirm that", name, most, header)
	}
	if most > whole {
		r.warn("%s reaches %g, and all above 100%% is taken as 100%%", name, most)
	}
	for _, i := range r.bareRatios {
		r.Rows[i].PDR = r.asPDR(r.Rows[i].PDR / whole)
	}
	if r.loss < 0 && most > 0 && most/whole <= 0.01*maxRatio {
		r.warn("no link exceeds 1%% or so (the best has %.3g%%), as if %s had been divided by 100 once too often; "+
			"if so, multiply it by 100", 100*most/whole, name)
	}
	return nil
}

// ratiosAreCounts reports whether the values are whole numbers that reach the frames sent, and never exceed them.
func (r *reader) ratiosAreCounts() bool {
	reaches := false
	for _, i := range r.bareRatios {
		row := r.Rows[i]
		if row.PDR > row.Sent || row.PDR != math.Trunc(row.PDR) {
			return false
		}
		reaches = reaches || row.PDR == row.Sent && row.Sent != 100
	}
	return reaches
}

// checkCounts warns of frames received that stop at 1 or at 100, far short of those sent.
func (r *reader) checkCounts() error {
	if r.sent < 0 || r.received < 0 {
		return nil
	}
	most, fewestSent := 0.0, math.Inf(1)
	for _, row := range r.Rows {
		if row.PDR > 0 {
			most, fewestSent = max(most, row.PDR*row.Sent), min(fewestSent, row.Sent)
		}
	}
	for _, whole := range []float64{1, 100} {
		if most > 0.9*whole && rounded(most) <= whole && fewestSent > maxRatio*whole {
			r.warn("the column %q is read as counts, and reaches only %.4g of %g or more sent; "+
				"if it is a PDR, name it as success in %s",
				format.Shorten(r.table.Header[r.received]), most, fewestSent, r.options.ColumnsKey)
		}
	}
	return nil
}
