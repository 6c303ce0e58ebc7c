package propagation

import (
	"slices"

	"thetanet/internal/radio/portable"
)

// Curve is the PHY's PDR by SNR, for its reference frames.
type Curve struct {
	// PDR takes the SNR as a ratio.
	PDR func(snr float64) float64
	// Between these SNRs, in dB, the frames go from nearly all lost to nearly none.
	HopelessSNR, ClearSNR float64

	steps []float64 // the PDRs between them, to invert the curve
}

const curveStep = 1.0 / 64 // dB

func (c Curve) tabulated() Curve {
	for snr := c.HopelessSNR; snr <= c.ClearSNR; snr += curveStep {
		c.steps = append(c.steps, c.at(snr))
	}
	return c
}

// at takes the SNR in dB.
func (c Curve) at(snr float64) float64 {
	return c.PDR(portable.FromDecibels(max(-MaxSNR, min(snr, MaxSNR))))
}

// snrFor is the SNR that gives a PDR, from HopelessSNR to ClearSNR.
func (c Curve) snrFor(pdr float64) float64 {
	above, _ := slices.BinarySearch(c.steps, pdr)
	switch above {
	case 0:
		return c.HopelessSNR
	case len(c.steps):
		return c.ClearSNR
	}
	short := (c.steps[above] - pdr) / (c.steps[above] - c.steps[above-1])
	return c.HopelessSNR + float64((float64(above)-short)*curveStep)
}
