package calibrate

import (
	"fmt"

	"thetanet/internal/base/format"
	"thetanet/internal/base/lists"
	"thetanet/internal/input/survey"
	"thetanet/internal/study/calibrate/fit"
)

// fitWarnings says what the survey cannot identify.
func (c *calibration) fitWarnings() []FitWarning {
	warnings := []FitWarning{}
	warnIf := func(holds bool, parameter, layout string, args ...any) {
		if holds {
			warnings = append(warnings, FitWarning{parameter, fmt.Sprintf(layout, args...)})
		}
	}
	d, m := c.data, c.model
	s, p := c.result.Survey, c.result.Parameters

	warnIf(c.whyPartial != "", "missing",
		"The survey looks partial, as %s. If the links with no row were never measured, every value here is wrong: "+
			"add --missing unmeasured.", c.whyPartial)
	warnIf(!d.HasRSSI, "reference_loss",
		"Without RSSI, only the distance at which links fail, and how sharply, can be estimated. The shadowing and "+
			"the noise floor are assumed, and the path loss and every RSSI are scaled to them.")
	warnIf(!d.HasPDR, "max_success", "No PDR was measured, so it is derived from the RSSI and an assumed noise floor.")
	kept := fmt.Sprintf("The %s preset's value of %.1f dBm is used; --preset names your chip.", p.Preset, p.Noise)
	if p.Noise < d.Prior.Noise-0.1 {
		kept = fmt.Sprintf("It is set to %.1f dBm, since the %s preset's value would silence links that were heard.",
			p.Noise, p.Preset)
	}
	warnIf(d.HasRSSI && !m.IsNoiseIdentified, "noise",
		"The noise floor cannot be identified, as too few links fail from a weak signal. %s", kept)

	const maxExponentError = 0.5
	warnIf(m.Unconstrained.Exponent != m.LogDistance.Exponent, "path_loss_exponent",
		"The unconstrained fit has a path loss exponent of %.2f and a loss of %.1f dB at 1 m. A scenario allows "+
			"exponents from 1 to 10 and no gain, so it has the best fit within those bounds. The predictions "+
			"are unconstrained.", m.Unconstrained.Exponent, c.txPower-m.Unconstrained.RSSIAt1m)
	warnIf(p.ExponentError > maxExponentError, "path_loss_exponent",
		"The path loss exponent is known only to ±%.1f, as the links are too few or too similar in length. "+
			"Measure longer and shorter ones.", 2*p.ExponentError)
	warnIf(m.LogDistance.Shadowing > maxShadowing, "shadowing",
		"The shadowing of %.1f dB is more than a scenario allows, so it has %d dB. Check the positions and --missing.",
		m.LogDistance.Shadowing, maxShadowing)
	loss := c.txPower - m.LogDistance.RSSIAt1m
	warnIf(loss < -0.5 || loss > maxReferenceLoss, "reference_loss",
		"The fitted path loss at 1 m is %.1f dB, which a scenario does not allow, so it has %g dB. "+
			"Check the positions' unit and the transmit power.", loss, p.ReferenceLoss)
	if c.losses != nil {
		warnings = append(warnings, c.lossWarnings()...)
	}
	isStated := c.scenario.IsGiven("radio.tx_power") || c.scenario.Radio.Links.TxPower != nil || c.survey.TxPower != nil
	warnIf(!isStated, "tx_power", "The transmit power cannot be separated from the path loss at 1 m. "+
		"It is assumed to be %g dBm; --tx-power changes that.", c.txPower)

	// An error within goodPDRRMSE for the mean is that of a site where every link works.
	if fitted, mean := c.result.fittedAndMean(); fitted.PDR != nil && c.whyPartial == "" {
		warnIf(*mean.PDR > goodPDRRMSE && !improvesOn(*fitted.PDR, *mean.PDR), "success",
			"The positions explain little of which links fail: the fit is hardly better than the mean. "+
				"The cause may be interference, or too few frames per link.")
	}
	const nearlyAll = 0.95
	warnIf(float64(s.Heard) > nearlyAll*float64(s.Links) && !m.IsNoiseIdentified, "range",
		"Nearly every link was heard, so the range is not known: any link beyond %s m is an extrapolation.",
		format.Number(s.Longest))
	warnIf(s.Heard == s.Links && m.IsNoiseIdentified && s.Links < s.Surveyed*(s.Surveyed-1)/2, "range",
		"Some links are poor, but none is listed as unheard. If those were omitted, the fit is too optimistic: "+
			"list them with a PDR of 0.")

	var absent []string
	for node, sensor := range c.scene.Sensors {
		if !m.IsSurveyed(int32(node)) {
			absent = append(absent, sensor.ID)
		}
	}
	warnIf(len(absent) > 0, "offsets", "The survey does not name %s, whose links are predicted from positions "+
		"only: %s.", format.Counted(len(absent), "node"), survey.Some(absent))
	senders := len(lists.DistinctBy(d.Links, func(l fit.Link) int32 { return l.Src }))
	warnIf(senders < s.Surveyed, "offsets",
		"Only %s of the %s sent. The others are assumed to have equal transmit and receive offsets.",
		format.Count(senders), format.Counted(s.Surveyed, "surveyed node"))
	return warnings
}
