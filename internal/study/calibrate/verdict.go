package calibrate

import (
	"fmt"
	"slices"
	"strings"
)

// improvesOn reports whether a fit's RMSE is at least a tenth below that of predicting the mean.
func improvesOn(fitted, baseline float64) bool { return fitted <= 0.9*baseline }

// A fit is good if its RMSEs are within these. They are in PDR, and in dB.
const goodPDRRMSE, goodRSSIRMSE = 0.1, 4

// Verdict says in a few words how good the fit is.
func (r *Result) Verdict() string {
	if slices.ContainsFunc(r.Unidentified, func(w FitWarning) bool { return w.Parameter == "missing" }) {
		return "The fit cannot be trusted, as the survey looks partial."
	}
	fitted, mean := r.fittedAndMean()
	own, baseline := fitted.PDR, mean.PDR
	good := goodPDRRMSE
	// Where nearly all links work, their PDR tests nothing.
	if own == nil || baseline == nil || *baseline <= good && *own <= good {
		own, baseline = fitted.RSSI, mean.RSSI
		good = goodRSSIRMSE
	}
	switch {
	case own == nil || baseline == nil || *baseline <= good && *own <= good && !improvesOn(*own, *baseline):
		return "The links are too alike to show how good the fit is."
	case !improvesOn(*own, *baseline):
		return "The fit is poor: it predicts links hardly better than their mean does."
	case *own <= good:
		return "The fit is good."
	}
	return "The fit is rough: it shows the trend, but a single link may be far from its prediction."
}

// Accuracy states the RMSEs on which the verdict rests.
func (r *Result) Accuracy() string {
	fitted, mean := r.fittedAndMean()
	var own, baseline []string
	if fitted.PDR != nil && mean.PDR != nil {
		own = append(own, fmt.Sprintf("%.2f in packet delivery ratio (PDR)", *fitted.PDR))
		baseline = append(baseline, fmt.Sprintf("%.2f", *mean.PDR))
	}
	if fitted.RSSI != nil && mean.RSSI != nil {
		own = append(own, fmt.Sprintf("%.1f dB in RSSI", *fitted.RSSI))
		baseline = append(baseline, fmt.Sprintf("%.1f dB", *mean.RSSI))
	}
	if len(own) == 0 {
		return ""
	}
	return fmt.Sprintf("On held-out links its RMSE is %s, against %s for the survey's mean.",
		strings.Join(own, " and "), strings.Join(baseline, " and "))
}

// fittedAndMean returns the RMSEs of the whole model, and of predicting the mean for every link.
func (r *Result) fittedAndMean() (fitted, mean RMSE) {
	at := slices.IndexFunc(r.HeldOut, func(e RMSE) bool { return e.Model == meanModel })
	return r.HeldOut[len(r.HeldOut)-1], r.HeldOut[at]
}
