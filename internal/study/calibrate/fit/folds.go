package fit

import (
	"context"
	"math"

	"thetanet/internal/base/parallel"
	"thetanet/internal/base/random"
	"thetanet/internal/input/survey"
)

// Folds is how many parts a survey is cut into, each to be predicted from the others.
const Folds = 5

// HeldOut has, for each link of the data, what was predicted without it and without its reverse.
type HeldOut struct {
	Stages [Stages][]survey.Reading
	// Mean is the baseline, which predicts the mean of the training links.
	Mean []survey.Reading
}

// CrossValidate fits a model to all the data, and one without each fold. The data must have two pairs or more.
// It calls done after each fit, and returns an error if the context ends first.
func CrossValidate(ctx context.Context, d *Data, seed uint64, done func()) (*Model, *HeldOut, error) {
	foldOf := assignFolds(d, seed)
	h := &HeldOut{Mean: make([]survey.Reading, len(d.Links))}
	for stage := range h.Stages {
		h.Stages[stage] = make([]survey.Reading, len(d.Links))
	}
	var whole *Model
	parallel.Each(Folds+1, func(job int) {
		defer done()
		fold := job - 1
		switch {
		case ctx.Err() != nil:
		case fold < 0:
			whole = New(d)
		default:
			h.predict(d, func(l Link) bool { return foldOf(l) == fold })
		}
	})
	return whole, h, ctx.Err()
}

// assignFolds keeps a pair's two directions together, since either would leak the other.
func assignFolds(d *Data, seed uint64) (foldOf func(Link) int) {
	nodes := len(d.Places)
	stream := random.New(seed, "folds")
	pairOf := func(l Link) int { return int(min(l.Src, l.Dst))*nodes + int(max(l.Src, l.Dst)) }
	folds := make([]int8, nodes*nodes)
	isListed := make([]bool, nodes*nodes)
	var pairs []int
	for _, l := range d.Links {
		if p := pairOf(l); !isListed[p] {
			isListed[p] = true
			pairs = append(pairs, p)
		}
	}
	random.Shuffle(&stream, pairs)
	for i := range pairs {
		folds[pairs[i]] = int8(i % Folds)
	}
	return func(l Link) int { return int(folds[pairOf(l)]) }
}

func (h *HeldOut) predict(d *Data, isHeldOut func(Link) bool) {
	training := d.Filter(func(l Link) bool { return !isHeldOut(l) })
	predictor := New(training).Predictor()
	mean := survey.Reading{
		PDR:  meanOf(training.Links, func(l Link) float64 { return l.PDR }),
		RSSI: meanOf(training.Links, func(l Link) float64 { return l.RSSI }),
	}
	for i, l := range d.Links {
		if !isHeldOut(l) {
			continue
		}
		h.Mean[i] = mean
		for stage := range Stages {
			h.Stages[stage][i] = predictor.Predict(l.Src, l.Dst, stage).Reading
		}
	}
}

// meanOf ignores NaN, and is NaN if all are.
func meanOf(links []Link, value func(Link) float64) float64 {
	var m survey.Mean
	for _, l := range links {
		m.Add(value(l), 1)
	}
	return m.Value()
}

// RMSE returns the root mean square error of predictions: of PDR over all links, and of RSSI over
// those that were heard. Either is NaN if the survey did not measure it.
func (d *Data) RMSE(predicted []survey.Reading) survey.Reading {
	var pdr, rssi survey.Mean
	for i, l := range d.Links {
		pdrError, rssiError := predicted[i].PDR-l.PDR, d.Reported(predicted[i].RSSI)-l.RSSI
		if d.HasPDR {
			pdr.Add(pdrError*pdrError, 1)
		}
		rssi.Add(rssiError*rssiError, 1)
	}
	return survey.Reading{PDR: math.Sqrt(pdr.Value()), RSSI: math.Sqrt(rssi.Value())}
}
