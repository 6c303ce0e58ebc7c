package survey

import (
	"errors"
	"fmt"
	"math"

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

// checkStrengths drops what stands in for the RSSI of frames that never came, and refuses what is not dBm.
func (r *reader) checkStrengths() error {
	const weakest, strongest = -160, 30
	heard, notNegative := 0, 0
	for i := range r.Rows {
		row := &r.Rows[i]
		switch {
		case row.Success == 0 && !(row.RSSI < 0 && row.RSSI > weakest):
			row.RSSI = math.NaN()
		case row.Success == 0:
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
