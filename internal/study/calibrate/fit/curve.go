package fit

import (
	"maps"
	"math"
	"slices"

	"gonum.org/v1/gonum/optimize"

	"thetanet/internal/radio"
)

// Thresholds are the SNRs in dB at which equally likely frames just get through, by the PHY's own bit errors.
type Thresholds [9]float64

// ThresholdsOf computes the thresholds of a radio's PHY.
func ThresholdsOf(settings radio.Settings) *Thresholds {
	snrs := new(Thresholds)
	for i := range snrs {
		snrs[i] = settings.SurveySNRForLoss(1 - (float64(i)+0.5)/float64(len(snrs)))
	}
	return snrs
}

// PDRCurve gives a link's expected success from its expected RSSI.
type PDRCurve struct {
	// Noise is in dBm, and Spread is the deviation of the true RSSI about the expected one.
	Noise, StdDev float64
	// MaxPDR is the success of the strongest links.
	MaxPDR     float64
	Thresholds *Thresholds
}

// At averages a frame's success over the spread.
func (c PDRCurve) At(rssi float64) float64 {
	const leastSpread, sure = 0.2, 6 // the first smooths the thresholds' steps
	spread, snrs := max(c.StdDev, leastSpread), c.Thresholds
	switch snr := rssi - c.Noise; {
	case snr < snrs[0]-sure*spread:
		return 0
	case snr > snrs[len(snrs)-1]+sure*spread:
		return c.MaxPDR
	}
	sum := 0.0
	for _, threshold := range snrs {
		sum += normalCDF((rssi - c.Noise - threshold) / spread)
	}
	return c.MaxPDR * sum / float64(len(snrs))
}

// bin holds the links of about one expected RSSI.
type bin struct{ rssi, links, sum, squares, failing float64 }

type bins struct {
	list       []bin
	thresholds *Thresholds
	// maxPDR is 0 while it is to be fitted.
	maxPDR float64
}

func (d *Data) bins(expected func(i int) float64) bins {
	const perDB, poor = 4, 0.4
	all := bins{thresholds: d.Prior.Thresholds}
	byStep := map[int]bin{}
	for i, l := range d.Links {
		if rssi := expected(i); !math.IsNaN(l.PDR) {
			step := int(math.Round(perDB * rssi))
			b := byStep[step]
			if l.PDR < poor {
				b.failing++
			}
			byStep[step] = bin{b.rssi + rssi, b.links + 1, b.sum + l.PDR, b.squares + l.PDR*l.PDR, b.failing}
		}
	}
	for _, step := range slices.Sorted(maps.Keys(byStep)) {
		b := byStep[step]
		b.rssi /= b.links
		all.list = append(all.list, b)
	}
	return all
}

// fitMaxPDR gives a curve the ceiling of least squares, and the sum of those squares.
func (all bins) fitMaxPDR(noise, spread float64) (PDRCurve, float64) {
	curve := PDRCurve{noise, spread, 1, all.thresholds}
	var both, shape, squares float64
	for _, b := range all.list {
		at := curve.At(b.rssi)
		both, shape, squares = both+at*b.sum, shape+at*at*b.links, squares+b.squares
	}
	if all.maxPDR > 0 {
		curve.MaxPDR = all.maxPDR
	} else if shape > 1e-9 {
		curve.MaxPDR = max(0.01, min(1, both/shape))
	}
	return curve, squares - 2*curve.MaxPDR*both + curve.MaxPDR*curve.MaxPDR*shape
}

// The noise floors that are tried, in dBm. Under the lowest, every link is at its ceiling.
const lowestNoise, highestNoise = -150.0, -25.0

// bestNoise scans, since the squares are flat wherever all links are good or all are dead.
func (all bins) bestNoise(spread float64) (best PDRCurve, least float64) {
	least = math.Inf(1)
	scan := func(from, to, step float64) {
		for noise := from; noise <= to; noise += step {
			if curve, squares := all.fitMaxPDR(noise, spread); squares < least {
				best, least = curve, squares
			}
		}
	}
	scan(lowestNoise, highestNoise, 1)
	scan(best.Noise-1, best.Noise+1, 0.05)
	return best, least
}

// fitNoise keeps the prior's noise unless the links that fail are the weak ones, and enough of them do.
func (all bins) fitNoise(spread, prior float64) (curve PDRCurve, isIdentified bool) {
	const leastGain, leastFailing, leastShare, tolerance = 0.05, 3, 0.005, 1.02
	best, least := all.bestNoise(spread)
	_, flat := bins{list: all.list, thresholds: all.thresholds}.fitMaxPDR(math.Inf(-1), spread)
	_, atCeiling := all.fitMaxPDR(math.Inf(-1), spread)
	var links, failing float64
	for _, b := range all.list {
		links, failing = links+b.links, failing+b.failing
	}
	if least < (1-leastGain)*flat && failing >= max(leastFailing, leastShare*links) {
		return best, true
	}
	// The prior's must not kill links that were heard well.
	for noise := prior; ; noise-- {
		if curve, squares := all.fitMaxPDR(noise, spread); squares <= tolerance*atCeiling+0.01 || noise <= lowestNoise {
			return curve, false
		}
	}
}

// fitCurve frees the spread too, where the noise can be told.
func (all bins) fitCurve(spread, prior float64) PDRCurve {
	curve, isIdentified := all.fitNoise(spread, prior)
	if !isIdentified {
		return curve
	}
	spreadOf := func(x []float64) float64 { return math.Exp(min(x[1], 4)) }
	problem := optimize.Problem{Func: func(x []float64) float64 {
		_, squares := all.fitMaxPDR(x[0], spreadOf(x))
		return squares
	}}
	settings := &optimize.Settings{FuncEvaluations: 150}
	result, err := optimize.Minimize(problem, []float64{curve.Noise, math.Log(spread)}, settings, &optimize.NelderMead{SimplexSize: 0.5})
	if err == nil {
		curve, _ = all.fitMaxPDR(result.X[0], spreadOf(result.X))
	}
	return curve
}
