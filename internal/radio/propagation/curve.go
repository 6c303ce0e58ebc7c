package propagation

import (
	"slices"

	"thetanet/internal/radio/portable"
)

// Between these SNRs, in dB, the largest frames go from nearly all lost to nearly none.
const hopelessSNR, clearSNR = -3.0, 1.5

// successCurve is the PHY's success by the dB of SNR, with a table to read it backwards.
type successCurve struct {
	ofRatio func(snr float64) float64
	steps   []float64
}

const curveStep = 1.0 / 64 // dB

func newSuccessCurve(ofRatio func(snr float64) float64) successCurve {
	c := successCurve{ofRatio: ofRatio}
	for snr := hopelessSNR; snr <= clearSNR; snr += curveStep {
		c.steps = append(c.steps, c.at(snr))
	}
	return c
}

func (c successCurve) at(snr float64) float64 {
	return c.ofRatio(portable.FromDecibels(max(-MaxSNR, min(snr, MaxSNR))))
}

// snrFor is the SNR that gives a success, from hopelessSNR to clearSNR.
func (c successCurve) snrFor(success float64) float64 {
	above, _ := slices.BinarySearch(c.steps, success)
	switch above {
	case 0:
		return hopelessSNR
	case len(c.steps):
		return clearSNR
	}
	short := (c.steps[above] - success) / (c.steps[above] - c.steps[above-1])
	return hopelessSNR + float64((float64(above)-short)*curveStep)
}
