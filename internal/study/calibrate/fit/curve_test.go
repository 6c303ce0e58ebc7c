package fit

import (
	"fmt"
	"math"
	"testing"
)

func TestTheCurveIsThePHYsAveragedOverTheShadowing(t *testing.T) {
	for _, stdDev := range []float64{1, 6} {
		curve := PDRCurve{Noise: -95, StdDev: stdDev, MaxPDR: 0.9, Thresholds: prior.Thresholds}
		for rssi := -140.0; rssi < -50; rssi += 1.5 {
			const step = 0.01
			want := 0.0
			for z := -6.0; z < 6; z += step {
				density := math.Exp(-z*z/2) / math.Sqrt(2*math.Pi)
				want += 0.9 * step * density * settings.SurveyPDR(rssi+z*stdDev+95)
			}
			near(t, fmt.Sprintf("the PDR at %g ± %g dBm", rssi, stdDev), curve.At(rssi), want, 0.01)
		}
	}
}

func TestTheFitRecoversTheNoiseFloorAndTheMaximumPDR(t *testing.T) {
	lossy := office
	lossy.maxPDR, lossy.exponent, lossy.shadowing, lossy.noise, lossy.floor = 0.8, 4.2, 3, -90, -87
	for _, s := range []site{office, lossy} {
		d, _ := s.measure()
		m := New(d)
		near(t, "the noise floor", m.Curves[LogDistance].Noise, s.noise, 0.7)
		near(t, "the maximum PDR", m.Curves[LogDistance].MaxPDR, s.maxPDR, 0.02)
		if !m.IsNoiseIdentified {
			t.Error("the noise floor is not identified")
		}
	}
}

func TestAnUnidentifiedNoiseFloorIsThePriorsUnlessThatSilencesLinks(t *testing.T) {
	d, _ := hall.measure()
	for _, c := range []struct{ prior, least, most float64 }{{-130, -130, -130}, {-70, -130, -100}} {
		d.Prior.Noise = c.prior
		m := New(d)
		if noise := m.Curves[LogDistance].Noise; m.IsNoiseIdentified || noise < c.least || noise > c.most {
			t.Errorf("a prior of %g dBm gives %g, identified: %v", c.prior, noise, m.IsNoiseIdentified)
		}
	}
}
