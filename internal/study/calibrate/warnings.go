package calibrate

import (
	"fmt"
	"slices"

	"thetanet/internal/base/format"
	"thetanet/internal/input/survey"
	"thetanet/internal/study/calibrate/fit"
)

// fitWarnings says what the survey cannot identify.
func (c *calibration) fitWarnings() []FitWarning {
	doubts := []FitWarning{}
	doubt := func(holds bool, parameter, layout string, args ...any) {
		if holds {
			doubts = append(doubts, FitWarning{parameter, fmt.Sprintf(layout, args...)})
		}
	}
	d, m, s, p := c.data, c.model, c.result.Survey, c.result.Parameters

	doubt(c.whyPartial != "", "missing",
		"The survey looks partial, as %s. If the links with no row were not tried, every figure here is wrong: "+
			"add --missing unmeasured.", c.whyPartial)
	doubt(!d.HasRSSI, "reference_loss",
		"Without RSSI, only the distance at which links fail, and how sharply, can be told. The shadowing and the noise "+
			"floor are assumed, and the losses and every RSSI are scaled to them.")
	doubt(!d.HasPDR, "max_success", "No success was measured, so it follows from the RSSI and an assumed noise floor.")
	if d.HasRSSI && !m.IsNoiseIdentified {
		kept := fmt.Sprintf("The %s preset's is kept, %.1f dBm; --preset names your chip.", p.Preset, p.Noise)
		if p.Noise < d.Prior.Noise-0.1 {
			kept = fmt.Sprintf("It is put at %.1f dBm, since the %s preset's would silence links that were heard.", p.Noise, p.Preset)
		}
		doubt(true, "noise", "The noise floor cannot be identified, as too few links fail for being weak. %s", kept)
	}

	const vagueExponent = 0.5
	doubt(m.Unconstrained.Exponent != m.LogDistance.Exponent, "path_loss_exponent",
		"The best line has an exponent of %.2f and %.1f dB at 1 m. A scenario takes 1 to 10, and no gain, so it has the "+
			"best such line. The predictions keep the best of all.", m.Unconstrained.Exponent, c.txPower-m.Unconstrained.RSSIAt1m)
	doubt(p.ExponentError > vagueExponent, "path_loss_exponent",
		"The exponent is known only to ±%.1f, as the links are too few or too alike in length. Measure longer and shorter ones.",
		2*p.ExponentError)
	doubt(m.LogDistance.Shadowing > maxShadowing, "shadowing",
		"The links scatter by %.1f dB, more than a scenario takes, so it has %d. Check the positions and --missing.",
		m.LogDistance.Shadowing, maxShadowing)
	loss := c.txPower - m.LogDistance.RSSIAt1m
	doubt(loss < -0.5 || loss > maxReferenceLoss, "reference_loss",
		"The best loss at 1 m is %.1f dB, which a scenario does not take, so it has %g. Check the positions' unit and the power.",
		loss, p.ReferenceLoss)
	isStated := c.scenario.IsGiven("radio.tx_power") || c.scenario.Radio.Links.TxPower != nil || c.survey.TxPower != nil
	doubt(!isStated, "tx_power", "The power cannot be told from the loss at 1 m. It is taken as %g dBm; --tx-power changes that.",
		c.txPower)

	best, mean := c.result.fittedAndMean()
	if best.PDR != nil && c.whyPartial == "" {
		const worthTelling = 0.1 // an error under this is that of a site where every link works
		doubt(*mean.PDR > worthTelling && *best.PDR > (1-minImprovement)**mean.PDR, "success",
			"The places say little of which links fail: the fit is hardly better than the mean. Interference, or too few "+
				"frames a link, may be the cause.")
	}
	const nearlyAll = 0.95
	doubt(float64(s.Heard) > nearlyAll*float64(s.Links) && !m.IsNoiseIdentified, "range",
		"Nearly every link was heard, so the range is not known: any link beyond %s m is an extrapolation.", format.Number(s.Longest))
	doubt(s.Heard == s.Links && m.IsNoiseIdentified && s.Links < s.Surveyed*(s.Surveyed-1)/2, "range",
		"Some links are poor, and yet none is listed as unheard. If those were left out, the fit is too hopeful: "+
			"list them with a success of 0.")

	var absent []string
	for node, sensor := range c.scene.Sensors {
		if !m.IsSurveyed(int32(node)) {
			absent = append(absent, sensor.ID)
		}
	}
	doubt(len(absent) > 0, "offsets", "The survey does not name %s, whose links are predicted from their places alone: %s.",
		format.Counted(len(absent), "node"), survey.Some(absent))
	senders := len(slices.CompactFunc(slices.Clone(d.Links), func(a, b fit.Link) bool { return a.Src == b.Src }))
	doubt(senders < s.Surveyed, "offsets", "Only %s of the %s sent. The others are taken to send as well as they receive.",
		format.Count(senders), format.Counted(s.Surveyed, "surveyed node"))
	return doubts
}
