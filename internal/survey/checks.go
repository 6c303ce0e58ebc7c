package survey

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"thetanet/internal/format"
	"thetanet/internal/mapfile"
)

// These judge a column as a whole, once every row is read.

func (r *reader) checkNotEmpty() error {
	switch {
	case len(r.Rows) > 0:
		return nil
	case r.table.Rejected() > 0:
		return fmt.Errorf("%[1]s.filter and %[1]s.exclude leave no row; mend them", r.options.Section)
	case r.blanks.Count+r.loops.Count > 0:
		return errors.New("the survey has no links: each row lacks a measurement, or leads from a node to itself")
	}
	return errors.New("the survey has no links: there is a header, and no row under it")
}

// settleShares decides between ratios and per cent.
func (r *reader) settleShares() error {
	if len(r.shares) == 0 {
		return nil
	}
	most, heading := 0.0, r.table.Header[max(r.success, r.loss)]
	for _, i := range r.shares {
		most = max(most, r.Rows[i].Success)
	}
	name, whole := mapfile.Brief(heading), 1.0
	if most > mostExcess && !isPercent(heading) && r.sharesAreCounts() {
		r.warn("the column %q reaches the number sent, so it is read as counts; put %% in its header if it is per cent", name)
		for _, i := range r.shares {
			r.Rows[i].Success = r.asSuccess(r.Rows[i].Success / r.Rows[i].Sent)
		}
		return nil
	}
	switch {
	case most > 100*mostExcess:
		return fmt.Errorf("the column %q reaches %g, which is neither a ratio nor per cent; choose another in %s",
			name, most, r.options.ColumnsKey)
	// A workbook stores 90% as 0.9, whatever its heading says.
	case isPercent(heading) && (most > 1 || !r.table.IsWorkbook):
		whole = 100
	case most > mostExcess:
		whole = 100
		r.warn("the column %q reaches %g, so it is read as per cent; put %% in its header to confirm that", name, most)
	}
	if most > whole {
		r.warn("the column %q reaches %g, and all above 100%% is taken as 100%%", name, most)
	}
	for _, i := range r.shares {
		r.Rows[i].Success = r.asSuccess(r.Rows[i].Success / whole)
	}
	if r.loss < 0 && most > 0 && most/whole <= 0.01*mostExcess {
		r.warn("no link exceeds 1%% or so (the best has %.3g%%), as if the column %q had been divided by 100 once too often; "+
			"if so, multiply it by 100", 100*most/whole, name)
	}
	return nil
}

// sharesAreCounts reports whether the shares are whole numbers that reach the frames sent, and never pass them.
func (r *reader) sharesAreCounts() bool {
	reaches := false
	for _, i := range r.shares {
		row := r.Rows[i]
		if row.Success > row.Sent || row.Success != math.Trunc(row.Success) {
			return false
		}
		reaches = reaches || row.Success == row.Sent && row.Sent != 100
	}
	return reaches
}

// checkCounts warns of frames received that stop at 1 or at 100, far short of those sent.
func (r *reader) checkCounts() error {
	if r.sent < 0 || r.arrived < 0 {
		return nil
	}
	most, fewestSent := 0.0, math.Inf(1)
	for _, row := range r.Rows {
		if row.Success > 0 {
			most, fewestSent = max(most, row.Success*row.Sent), min(fewestSent, row.Sent)
		}
	}
	for _, whole := range []float64{1, 100} {
		if most > 0.9*whole && tidy(most) <= whole && fewestSent > mostExcess*whole {
			r.warn("the column %q is read as counts, and reaches only %.4g of %g or more sent; if it is a share, name it as success in %s",
				mapfile.Brief(r.table.Header[r.arrived]), most, fewestSent, r.options.ColumnsKey)
		}
	}
	return nil
}

// The RSSIs that a radio may well report lie between these, in dBm.
const weakestUsual, strongestUsual = -120, 0

// placeholderTest tells what a chip or a script writes for no RSSI, such as 0 or -128: an unusual value
// that the usual ones do not lead up to. With no usual one at all, the column cannot be judged so.
func (r *reader) placeholderTest() func(rssi float64) bool {
	const gap = 6 // dB
	weakest, strongest := math.Inf(1), math.Inf(-1)
	for _, row := range r.Rows {
		if row.RSSI > weakestUsual && row.RSSI < strongestUsual {
			weakest, strongest = min(weakest, row.RSSI), max(strongest, row.RSSI)
		}
	}
	return func(rssi float64) bool {
		return weakest <= strongest && (rssi <= weakestUsual && rssi < weakest-gap && weakest > weakestUsual+gap ||
			rssi == 0 && strongest < -gap || slices.Contains([]float64{127, 255, -200, -255, -999, -9999}, rssi))
	}
}

// checkStrengths drops what stands in for an RSSI, and refuses what is not dBm.
func (r *reader) checkStrengths() error {
	const weakest, strongest = -160, 30
	isPlaceholder := r.placeholderTest()
	heard, notNegative, silenced, example := 0, 0, 0, 0.0
	for i := range r.Rows {
		row := &r.Rows[i]
		isVoid := row.Spread == 0 && isPlaceholder(row.RSSI)
		switch {
		case row.Success == 0 && (isVoid || !(row.RSSI < 0 && row.RSSI > weakest)):
			row.RSSI = math.NaN()
		case row.Success == 0:
		case isVoid && math.IsNaN(row.Success):
			example, row.RSSI, row.Success = row.RSSI, math.NaN(), 0
			silenced++
		case isVoid:
			example, row.RSSI = row.RSSI, math.NaN()
			heard++
			r.blinded++
		case row.RSSI < weakest || row.RSSI > strongest:
			return r.errNotDBm(fmt.Sprintf("it has %g from %s to %s",
				row.RSSI, mapfile.Brief(r.IDs[row.Src]), mapfile.Brief(r.IDs[row.Dst])))
		case row.RSSI >= 0:
			heard++
			notNegative++
		default:
			heard++
		}
	}
	if silenced > 0 {
		r.warn("an RSSI such as %g is a placeholder, so nothing is taken to have arrived in %s", example, format.Counted(silenced, "row"))
	}
	if r.blinded > 0 {
		r.warn("an RSSI such as %g is a placeholder, so the strength is unknown in %s", example, format.Counted(r.blinded, "row"))
	}
	if heard == 0 {
		r.warn("no frame arrived in any of its %s", format.Counted(len(r.Rows), "row"))
	}
	if 2*notNegative > heard {
		return r.errNotDBm("most of its values are not below 0")
	}
	return nil
}

func (r *reader) errNotDBm(why string) error {
	return fmt.Errorf("the column %q is not in dBm, as %s; convert it, or set rssi to none in %s",
		mapfile.Brief(r.table.Header[r.rssi]), why, r.options.ColumnsKey)
}
