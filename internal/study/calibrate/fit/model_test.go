package fit

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/mat"

	"thetanet/internal/input/survey"
)

func TestKrigingPredictsTheLossOfAWall(t *testing.T) {
	s := hall
	s.shadowing = 1
	s.extra = func(p, q Place) float64 {
		if (p.X < 10) != (q.X < 10) {
			return -15
		}
		return 0
	}
	d, _ := s.measure()
	model, heldOut := crossValidate(t, d)
	without, with := d.RMSE(heldOut.Stages[WithOffsets]).RSSI, d.RMSE(heldOut.Stages[WithNeighbours]).RSSI
	if with > 0.6*without || model.CorrelationLength() == 0 {
		t.Errorf("kriging over %g m takes the RMSE from %g to %g dB", model.CorrelationLength(), without, with)
	}
}

func TestKrigingWeightsSolveTheirEquations(t *testing.T) {
	d, _ := hall.measure()
	k := newKriging(d)
	k.setLength(4)
	k.nugget = 0.15
	target := k.pairs[100]
	sum := k.nearestPairs(target)
	k.solveWeights(target, &sum, new(solver))

	covariance := func(p, q pair) float64 {
		gap := func(a, b int32) float64 { return d.Places[a].Distance(d.Places[b]) }
		return math.Exp(-(gap(p.a, q.a)+gap(p.b, q.b))/4) + math.Exp(-(gap(p.a, q.b)+gap(p.b, q.a))/4)
	}
	among, toTarget := mat.NewDense(neighbours, neighbours, nil), mat.NewVecDense(neighbours, nil)
	for i, p := range sum.pairs {
		if p == 100 {
			t.Fatal("a pair is its own neighbour")
		}
		toTarget.SetVec(i, covariance(target, k.pairs[p]))
		for j, q := range sum.pairs {
			among.Set(i, j, covariance(k.pairs[p], k.pairs[q]))
		}
		among.Set(i, i, among.At(i, i)+k.nugget)
	}
	var want mat.VecDense
	if err := want.SolveVec(among, toTarget); err != nil {
		t.Fatal(err)
	}
	for i, weight := range sum.weights {
		near(t, "a weight", float64(weight), want.AtVec(i), 1e-5)
	}
}

func TestLinksOfOneShapePredictEachOther(t *testing.T) {
	var places []Place
	for i := range 49 {
		places = append(places, Place{X: float64(3 * (i % 7)), Y: float64(3 * (i / 7))})
	}
	rng := rand.New(rand.NewPCG(1, 2))
	effects := map[[2]float64]float64{}
	var links []survey.Link
	for a, p := range places {
		for b, q := range places[:a] {
			offset := [2]float64{p.X - q.X, p.Y - q.Y}
			if effects[offset] == 0 {
				effects[offset] = 6 * rng.NormFloat64()
			}
			reading := survey.Reading{PDR: 1, RSSI: -40 - 2*logDistance(p.Distance(q)) + effects[offset]}
			links = append(links, survey.Link{Src: int32(a), Dst: int32(b), Readings: []survey.Reading{reading}})
		}
	}
	d := dataOf(places, links)
	_, heldOut := crossValidate(t, d)
	without, with := d.RMSE(heldOut.Stages[WithOffsets]).RSSI, d.RMSE(heldOut.Stages[WithNeighbours]).RSSI
	if with > 0.6*without {
		t.Errorf("the shapes take the RMSE from %g to %g dB", without, with)
	}
}

func TestALinkIsPredictedFromItsReverse(t *testing.T) {
	d, _ := hall.measure()
	predictor := New(d.Filter(func(l Link) bool { return l.Src != 0 })).Predictor()
	for _, l := range d.Links {
		if l.Src == 0 {
			near(t, "the RSSI", predictor.Predict(l.Src, l.Dst, WithNeighbours).RSSI, l.RSSI, 0.1)
		}
	}
}

func TestANodeThatWasNeverMeasuredIsLessCertain(t *testing.T) {
	s := hall
	s.shadowing, s.gainStdDev = 2, 4
	d, _ := s.measure()
	m := New(d.Filter(func(l Link) bool { return l.Src != 0 && l.Dst != 0 }))
	near(t, "the standard deviation between surveyed nodes", m.Predictor().Predict(1, 2, WithOffsets).StdDev, 2, 0.2)
	near(t, "that with the other", m.Predictor().Predict(0, 2, WithOffsets).StdDev, math.Hypot(2, 4), 0.6)
}
