package calibrate

import (
	"fmt"
	"slices"
	"strings"
)

// minImprovement is the share of the mean's error that a fit must remove to be better than it.
const minImprovement = 0.1

// A fit is good if its errors are within these. They are in PDR, and in dB.
const goodPDRRMSE, goodRSSIRMSE = 0.1, 4

// Verdict says in a few words how good the fit is.
func (r *Result) Verdict() string {
	if slices.ContainsFunc(r.Unidentified, func(d FitWarning) bool { return d.Parameter == "missing" }) {
		return "The fit cannot be trusted, as the survey looks partial."
	}
	fitted, mean := r.fittedAndMean()
	own, guessed, good := fitted.PDR, mean.PDR, goodPDRRMSE
	// Where nearly all links work, their PDR tests nothing.
	if own == nil || guessed == nil || *guessed <= goodPDRRMSE && *own <= goodPDRRMSE {
		own, guessed, good = fitted.RSSI, mean.RSSI, goodRSSIRMSE
	}
	switch {
	case own == nil || guessed == nil || *guessed <= good && *own <= good && *own > (1-minImprovement)**guessed:
		return "The links are too alike to show how good the fit is."
	case *own > (1-minImprovement)**guessed:
		return "The fit is poor: it predicts links hardly better than their mean does."
	case *own <= good:
		return "The fit is good."
	}
	return "The fit is rough: it shows the trend, but a single link may be far from its prediction."
}

// Accuracy gives the errors on which the verdict rests.
func (r *Result) Accuracy() string {
	fitted, mean := r.fittedAndMean()
	var own, guessed []string
	if fitted.PDR != nil && mean.PDR != nil {
		own = append(own, fmt.Sprintf("%.2f in packet delivery ratio (PDR)", *fitted.PDR))
		guessed = append(guessed, fmt.Sprintf("%.2f", *mean.PDR))
	}
	if fitted.RSSI != nil && mean.RSSI != nil {
		own = append(own, fmt.Sprintf("%.1f dB in RSSI", *fitted.RSSI))
		guessed = append(guessed, fmt.Sprintf("%.1f dB", *mean.RSSI))
	}
	if len(own) == 0 {
		return ""
	}
	return fmt.Sprintf("On held-out links its RMSE is %s, against %s for the survey's mean.",
		strings.Join(own, " and "), strings.Join(guessed, " and "))
}

// fittedAndMean gives the errors of the whole model, and of guessing the mean for every link.
func (r *Result) fittedAndMean() (fitted, mean RMSE) {
	at := slices.IndexFunc(r.HeldOut, func(e RMSE) bool { return e.Model == meanModel })
	return r.HeldOut[len(r.HeldOut)-1], r.HeldOut[at]
}
