package calibrate

import (
	"math"
	"strings"
	"testing"
)

func TestTheVerdictFollowsTheHeldOutErrors(t *testing.T) {
	none := math.NaN()
	for _, c := range []struct {
		pdr, meanPDR, rssi, meanRSSI float64
		want                         string
	}{
		{0.07, 0.33, 3.1, 14.7, "The fit is good. On held-out links its RMSE is 0.07 in packet delivery ratio (PDR) " +
			"and 3.1 dB in RSSI, against 0.33 and 14.7 dB for the survey's mean."},
		{0.15, 0.4, 2, 6, "is rough"},
		{0.19, 0.2, 3, 8, "is poor"},
		{0.2, 0.05, 3, 8, "is poor"},
		{0.03, 0.03, 3.2, 7.9, "is good"},
		{0.03, 0.03, 7.8, 7.9, "is poor"},
		{0.03, 0.03, 2, 2, "too alike"},
		{0, 0, none, none, "too alike"},
		{none, none, 5, 9, "a single link may be far from its prediction. On held-out links its RMSE is 5.0 dB in"},
	} {
		r := &Result{HeldOut: []RMSE{
			{meanModel, optional(c.meanPDR, 4), optional(c.meanRSSI, 2)},
			{"neighbours", optional(c.pdr, 4), optional(c.rssi, 2)},
		}}
		if got := r.Verdict() + " " + r.Accuracy(); !strings.Contains(got, c.want) {
			t.Errorf("got %q, want %q", got, c.want)
		}
		r.Unidentified = []FitWarning{{Parameter: "missing"}}
		if got := r.Verdict(); !strings.Contains(got, "cannot be trusted") {
			t.Errorf("of a partial survey: got %q", got)
		}
	}
}
