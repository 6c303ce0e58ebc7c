package fit

import (
	"context"
	"errors"
	"math"
	"slices"
	"testing"

	"thetanet/internal/input/survey"
)

func TestFoldsAreEvenAndKeepAPairTogether(t *testing.T) {
	d, _ := hall.measure()
	foldOf, otherSeed := assignFolds(d, 1), assignFolds(d, 2)
	sizes := make([]int, Folds)
	for _, l := range d.Links {
		sizes[foldOf(l)]++
		if foldOf(l) != foldOf(Link{Src: l.Dst, Dst: l.Src}) {
			t.Fatalf("%d to %d and its reverse are in different folds", l.Src, l.Dst)
		}
	}
	if slices.Max(sizes)-slices.Min(sizes) > 2 {
		t.Errorf("the folds have %v links", sizes)
	}
	if !slices.ContainsFunc(d.Links, func(l Link) bool { return foldOf(l) != otherSeed(l) }) {
		t.Error("the seed changes no fold")
	}
}

// Independent shadowing cannot be predicted, so a smaller error would mean that a link had leaked into its own fit.
func TestHeldOutLinksAreNotSeen(t *testing.T) {
	d, _ := hall.measure()
	model, heldOut := crossValidate(t, d)
	for stage := range Stages {
		near(t, "the held-out RMSE", d.RMSE(heldOut.Stages[stage]).RSSI, hall.shadowing, 0.25)
	}
	near(t, "the correlation length", model.CorrelationLength(), 0, 0)

	d.Links[0].mean += 40
	d.Links[0].RSSI += 40
	_, changed := crossValidate(t, d)
	for _, i := range []int{0, 1} { // the link and its reverse
		near(t, "a held-out prediction", changed.Stages[WithNeighbours][i].RSSI, heldOut.Stages[WithNeighbours][i].RSSI, 0)
		near(t, "a held-out mean", changed.Mean[i].RSSI, heldOut.Mean[i].RSSI, 0)
	}
}

func TestRMSECoversWhatWasMeasured(t *testing.T) {
	d := &Data{Floor: -90, HasRSSI: true, HasPDR: true, Links: []Link{
		{Reading: survey.Reading{PDR: 1, RSSI: -60}},
		{Reading: survey.Reading{PDR: 0.5, RSSI: -86}},
		{Reading: survey.Reading{PDR: 0, RSSI: math.NaN()}},
	}}
	// The chip would report the second prediction as its floor.
	predicted := []survey.Reading{{PDR: 1, RSSI: -63}, {PDR: 0.5, RSSI: -99}, {PDR: 0.3, RSSI: -70}}
	near(t, "the RMSE of RSSI", d.RMSE(predicted).RSSI, math.Sqrt((9+16)/2.0), 1e-12)
	near(t, "the RMSE of PDR", d.RMSE(predicted).PDR, math.Sqrt(0.09/3), 1e-12)
	d.HasPDR = false
	if pdr := d.RMSE(predicted).PDR; !math.IsNaN(pdr) {
		t.Errorf("a survey without PDR has an RMSE of %g in it", pdr)
	}
}

func TestACancelledValidationReturnsAnError(t *testing.T) {
	d, _ := hall.measure()
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, _, err := CrossValidate(ctx, d, 1, func() {}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
