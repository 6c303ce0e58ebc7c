package fit

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/diff/fd"
	"gonum.org/v1/gonum/stat"

	"thetanet/internal/input/survey"
)

// leastSquares regresses the RSSI of the heard links on their distance.
func leastSquares(d *Data) (rssiAt1m, exponent float64) {
	var xs, ys []float64
	for _, l := range d.Links {
		if !math.IsNaN(l.RSSI) {
			xs, ys = append(xs, -l.logDistance), append(ys, l.RSSI)
		}
	}
	return stat.LinearRegression(xs, ys, nil, false)
}

func TestWithoutCensoringTheFitIsLeastSquares(t *testing.T) {
	d, _ := hall.measure()
	line, _ := fitLogDistance(d)
	rssiAt1m, exponent := leastSquares(d)
	near(t, "the RSSI at 1 m", line.RSSIAt1m, rssiAt1m, 0.01)
	near(t, "the exponent", line.Exponent, exponent, 0.001)

	// The two directions of a pair count once.
	var xs []float64
	for _, l := range d.Links {
		xs = append(xs, l.logDistance)
	}
	want := line.Shadowing / stat.PopStdDev(xs, nil) / math.Sqrt(float64(len(xs)/2))
	near(t, "its standard error", line.ExponentError, want, 0.001)
}

func TestCensoringDoesNotBiasTheFit(t *testing.T) {
	unclipped := office
	unclipped.floor = -200
	for name, s := range map[string]site{"a chip that clips": office, "only the noise": unclipped} {
		t.Run(name, func(t *testing.T) {
			d, _ := s.measure()
			if _, naive := leastSquares(d); naive > s.exponent-0.8 {
				t.Fatalf("least squares finds the exponent %g, so the site tests nothing", naive)
			}
			line, _ := fitLogDistance(d)
			near(t, "the loss at 1 m", -line.RSSIAt1m, s.loss, 2)
			near(t, "the exponent", line.Exponent, s.exponent, 0.15)
			near(t, "the shadowing", line.Shadowing, s.shadowing, 0.3)
		})
	}
}

func TestTheBoundedFitHasNoGainAndStillFitsItsLinks(t *testing.T) {
	s := office
	s.side, s.loss, s.exponent = 400, -20, 6
	d, _ := s.measure()
	bounded, free := fitLogDistance(d)
	near(t, "the unconstrained exponent", free.Exponent, 6, 0.4)
	near(t, "the bounded RSSI at 1 m", bounded.RSSIAt1m, 0, 0.2)
	near(t, "the bounded RSSI at 60 m", bounded.At(60), 20-60*math.Log10(60), 2)
}

func TestTheFitRecoversOffsets(t *testing.T) {
	s := office
	s.nodes, s.gainStdDev, s.shadowing, s.heightLoss = 90, 4, 3, 2
	d, gains := s.measure()
	_, line := fitLogDistance(d)
	trend := fitOffsets(d, line, nil)
	squares := 0.0
	for node, gain := range gains {
		send, _ := trend.Offsets(int32(node))
		squares += (send - gain) * (send - gain)
	}
	near(t, "the offsets' RMSE", math.Sqrt(squares/float64(s.nodes)), 0, 0.9)
	near(t, "their standard deviation", trend.GainStdDev, stat.StdDev(gains, nil), 0.3)
	near(t, "the loss with height", trend.HeightLoss, 2, 0.15)
	near(t, "the remaining shadowing", trend.Shadowing, 3, 0.3)
}

func TestALoudSenderHasOnlyASendOffset(t *testing.T) {
	s := hall
	s.shadowing = 1
	d, _ := s.measure()
	for i := range d.Links {
		if d.Links[i].Src == 7 {
			d.Links[i].mean += 10
		}
	}
	_, line := fitLogDistance(d)
	trend := fitOffsets(d, line, nil)
	send, receive := trend.Offsets(7)
	near(t, "the send offset", send, 10, 0.8)
	near(t, "the receive offset", receive, 0, 0.8)
}

func TestTheGradientIsThatOfTheCost(t *testing.T) {
	s := office
	s.nodes = 8
	d, _ := s.measure()
	// This link has a channel of each kind: exact, heard with no RSSI, and unheard.
	d.Add(0, 1, []survey.Reading{{PDR: 1, RSSI: -80}, {PDR: 1, RSSI: -84}, {PDR: 0.6, RSSI: math.NaN()}}, 4)
	model := newTobit(d)
	model.nodes, model.gainPrior, model.asymmetryPrior = s.nodes, 3, 1
	x := slices.Clone(model.x)
	rng := rand.New(rand.NewPCG(1, 2))
	for range 2 * s.nodes {
		x = append(x, rng.NormFloat64())
	}
	gradient := make([]float64, len(x))
	model.cost(x, gradient)
	cost := func(x []float64) float64 { return model.cost(x, make([]float64, len(x))) }
	for i, want := range fd.Gradient(nil, cost, x, &fd.Settings{Formula: fd.Central}) {
		near(t, "a partial derivative", gradient[i], want, 1e-4)
	}
}

func TestTheNormalTail(t *testing.T) {
	near(t, "the mean of a half-normal", meanAbove(10, 2, 10), 10+2*math.Sqrt(2/math.Pi), 1e-12)
	near(t, "the mean below one standard deviation", meanBelow(0, 1, 1), -0.2876, 1e-4)
	// The series must take over smoothly, and stay finite where the probability underflows.
	exact, exactSlope := logCDF(farTail)
	series, seriesSlope := logCDF(math.Nextafter(farTail, -100))
	near(t, "the series", series, exact, 1e-4)
	near(t, "its slope", seriesSlope, exactSlope, 1e-3)
	near(t, "the mean far in the tail", meanBelow(0, 1, -100), -100.01, 1e-3)
}
