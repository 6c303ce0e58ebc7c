package phy

import (
	"thetanet/internal/radio/portable"
	"thetanet/internal/scheduler"
)

// A hazard is −ln of the probability that some bits all survive, so the hazards of
// the parts of a frame add up.
type hazard float64

// hopeless is a hazard that fewer than one frame in 10¹⁷ survives, so that no more need be added to it.
const hopeless hazard = 40

// survival is the probability that no bit is wrong.
func (h hazard) survival() float64 {
	if h == 0 {
		return 1
	}
	if h >= hopeless {
		return 0
	}
	return portable.Exp(-float64(h))
}

const hazardSteps = 2048

// hazardTable holds the hazard of one bit at even steps of SINR, from 0 to a step beyond the clean SINR.
type hazardTable struct {
	cleanSINR, stepsPerSINR float64
	bitTime                 float64 // nanoseconds
	perBit                  [hazardSteps + 2]float64
}

func (s *Spec) hazards() *hazardTable {
	s.tabulate.Do(func() {
		t := &hazardTable{cleanSINR: s.CleanSINR, stepsPerSINR: hazardSteps / s.CleanSINR, bitTime: 1e9 / s.BitRate}
		for i := range t.perBit {
			t.perBit[i] = -portable.Ln(1 - s.BitErrorRate(float64(i)/t.stepsPerSINR))
		}
		s.table = t
	})
	return s.table
}

// of returns the hazard of the bits sent in some time at a steady SINR.
func (t *hazardTable) of(sinr float64, length scheduler.Time) hazard {
	if sinr >= t.cleanSINR {
		return 0
	}
	position := float64(sinr * t.stepsPerSINR)
	i := int(position)
	perBit := t.perBit[i] + float64((position-float64(i))*(t.perBit[i+1]-t.perBit[i]))
	return hazard(perBit * float64(length) / t.bitTime)
}

// PDR is the probability that a frame of some size has no wrong bit at a steady SINR, given as a ratio.
func (s *Spec) PDR(sinr float64, frameBytes int) float64 {
	return s.hazards().of(sinr, s.Airtime(frameBytes)).survival()
}

// SNRForLoss is the SNR in dB at which a share of the frames of some size is lost.
func (s *Spec) SNRForLoss(share float64, frameBytes int) float64 {
	low, high := 0.0, s.CleanSINR
	for range 50 {
		middle := (low + high) / 2
		if s.PDR(middle, frameBytes) < 1-share {
			low = middle
		} else {
			high = middle
		}
	}
	return portable.ToDecibels(high)
}
