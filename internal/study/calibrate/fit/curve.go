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

// PDRCurve maps a link's expected RSSI to its expected PDR.
type PDRCurve struct {
	// Noise is the noise floor in dBm, and StdDev the standard deviation of the true RSSI about the expected one.
	Noise, StdDev float64
	// MaxPDR is that of the strongest links.
	MaxPDR     float64
	Thresholds *Thresholds
}

// At averages the PDR over the distribution of the true RSSI.
func (c PDRCurve) At(rssi float64) float64 {
	const smoothing, tail = 0.2, 6 // dB, to hide the thresholds' steps; standard deviations
	stdDev, snrs := max(c.StdDev, smoothing), c.Thresholds
	switch snr := rssi - c.Noise; {
	case snr < snrs[0]-tail*stdDev:
		return 0
	case snr > snrs[len(snrs)-1]+tail*stdDev:
		return c.MaxPDR
	}
	sum := 0.0
	for _, threshold := range snrs {
		sum += normalCDF((rssi - c.Noise - threshold) / stdDev)
	}
	return c.MaxPDR * sum / float64(len(snrs))
}

// bin holds the links of about one expected RSSI. Its sum and squares are of their PDRs.
type bin struct{ rssi, links, sum, squares, failing float64 }

type bins struct {
	list       []bin
	thresholds *Thresholds
	// maxPDR is 0 if it is to be fitted.
	maxPDR float64
}

func (d *Data) bins(expected []float64) bins {
	const perDB, poor = 4, 0.4
	all := bins{thresholds: d.Prior.Thresholds}
	byStep := map[int]bin{}
	for i, l := range d.Links {
		if rssi := expected[i]; !math.IsNaN(l.PDR) {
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

// fitMaxPDR returns the curve with the least-squares maximum PDR, and its residual sum of squares.
func (all bins) fitMaxPDR(noise, stdDev float64) (PDRCurve, float64) {
	curve := PDRCurve{noise, stdDev, 1, all.thresholds}
	var xy, xx, yy float64
	for _, b := range all.list {
		x := curve.At(b.rssi)
		xy += x * b.sum
		xx += x * x * b.links
		yy += b.squares
	}
	if all.maxPDR > 0 {
		curve.MaxPDR = all.maxPDR
	} else if xx > 1e-9 {
		curve.MaxPDR = max(0.01, min(1, xy/xx))
	}
	return curve, yy - 2*curve.MaxPDR*xy + curve.MaxPDR*curve.MaxPDR*xx
}

// The noise floors that are tried, in dBm. Below the lowest, every link has the maximum PDR.
const lowestNoise, highestNoise = -150.0, -25.0

// bestNoise scans, since the sum of squares is flat wherever all links are good or all are dead.
func (all bins) bestNoise(stdDev float64) (best PDRCurve, least float64) {
	least = math.Inf(1)
	scan := func(from, to, step float64) {
		for noise := from; noise <= to; noise += step {
			if curve, squares := all.fitMaxPDR(noise, stdDev); squares < least {
				best, least = curve, squares
			}
		}
	}
	scan(lowestNoise, highestNoise, 1)
	scan(best.Noise-1, best.Noise+1, 0.05)
	return best, least
}

// fitNoise keeps the prior's noise unless the links that fail are the weak ones, and enough of them do.
func (all bins) fitNoise(stdDev, prior float64) (curve PDRCurve, isIdentified bool) {
	const minImprovement, minFailing, minFraction, tolerance = 0.05, 3, 0.005, 1.02
	best, least := all.bestNoise(stdDev)
	_, flat := bins{list: all.list, thresholds: all.thresholds}.fitMaxPDR(math.Inf(-1), stdDev)
	_, atMaxPDR := all.fitMaxPDR(math.Inf(-1), stdDev)
	var links, failing float64
	for _, b := range all.list {
		links, failing = links+b.links, failing+b.failing
	}
	if least < (1-minImprovement)*flat && failing >= max(minFailing, minFraction*links) {
		return best, true
	}
	// The prior's noise floor must not kill links that were heard well.
	for noise := prior; ; noise-- {
		curve, squares := all.fitMaxPDR(noise, stdDev)
		if squares <= tolerance*atMaxPDR+0.01 || noise <= lowestNoise {
			return curve, false
		}
	}
}

// fitCurve also fits the standard deviation, where the noise floor is identified.
func (all bins) fitCurve(stdDev, prior float64) PDRCurve {
	curve, isIdentified := all.fitNoise(stdDev, prior)
	if !isIdentified {
		return curve
	}
	stdDevOf := func(x []float64) float64 { return math.Exp(min(x[1], 4)) }
	problem := optimize.Problem{Func: func(x []float64) float64 {
		_, squares := all.fitMaxPDR(x[0], stdDevOf(x))
		return squares
	}}
	settings := &optimize.Settings{FuncEvaluations: 150}
	start := []float64{curve.Noise, math.Log(stdDev)}
	result, err := optimize.Minimize(problem, start, settings, &optimize.NelderMead{SimplexSize: 0.5})
	if err == nil {
		curve, _ = all.fitMaxPDR(result.X[0], stdDevOf(result.X))
	}
	return curve
}
