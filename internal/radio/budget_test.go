package radio

import (
	"math"
	"testing"
	"time"

	"thetanet/internal/base/random"
)

func randomPlaces(seed uint64, radios int, side float64) (places []Position) {
	stream := random.New(seed, "scatter")
	for range radios {
		places = append(places, Position{X: stream.Float64() * side, Y: stream.Float64() * side})
	}
	return places
}

func siteOf(seed uint64, places []Position) Site {
	site := Site{Seed: seed}
	site.AddRadios(places...)
	return site
}

// someWalls hides a quarter of the pairs, and weakens half.
func someWalls(a, b ID) float64 { return []float64{0, 3, 9, math.Inf(1)}[(a+b)%4] }

func TestOnePercentIsLostAtTheSensitivity(t *testing.T) {
	for _, sensitivity := range []float64{-95, -88} {
		s := plainCC2420()
		s.Sensitivity = sensitivity
		if got := NewLinkBudget(s, line(0, math.Pow(10, (-55-sensitivity)/24))).PDR(0, 1, 9); math.Abs(got-0.99) > 1e-6 {
			t.Errorf("at %v dBm a frame of 20 bytes arrives with probability %v", sensitivity, got)
		}
	}
}

func TestBudgetPredictsTheSimulatedLink(t *testing.T) {
	s := Defaults("ieee802154", "cc2420")
	s.Acks = false
	marginal := 0
	for seed := range uint64(30) {
		site := line(0, 40)
		site.Seed, site.WallLoss = seed, someWalls
		r := newRig(s, site)
		for range 2000 {
			r.send(0, 1, 0)
			r.run(10 * time.Millisecond)
		}
		want := NewLinkBudget(s, site).PDR(0, 1, 20)
		if got := float64(len(r.received)) / 2000; math.Abs(got-want) > 0.04 {
			t.Errorf("seed %d: %v arrived, predicted %v", seed, got, want)
		}
		if want > 0.1 && want < 0.9 {
			marginal++
		}
	}
	if marginal == 0 {
		t.Error("no link was marginal, so the test shows little")
	}
}

func TestSafeLengthHoldsInTheMaxShadowing(t *testing.T) {
	s := Defaults("ieee802154", "cc2420")
	places := make([]Position, 10_000)
	site := siteOf(0, places)
	places[0].X = NewLinkBudget(s, site).SafeLength(60)
	budget, worst := NewLinkBudget(s, site), 1.0
	for id := ID(1); id < 10_000; id++ {
		worst = min(worst, budget.PDR(0, id, 60))
	}
	if math.Abs(worst-0.9) > 1e-6 {
		t.Errorf("the worst link of %.1f m succeeds with probability %v", places[0].X, worst)
	}
	if ideal := NewLinkBudget(Defaults("", ""), site); ideal.PDR(0, 1, 60) != 1 || !math.IsInf(ideal.SafeLength(60), 1) {
		t.Error("the ideal model has a limit")
	}
}

func TestRSSIIsTheReceivedPower(t *testing.T) {
	s := plainCC2420()
	s.TxPower = -3
	site := line(0, 1, 10)
	site.WallLoss = func(_, b ID) float64 { return 2 * float64(b) }
	r := newRig(s, site)
	r.send(0, Broadcast, 0)
	r.run(time.Second)
	for id, want := range map[ID]float64{1: -3 - 55 - 2, 2: -3 - 55 - 24 - 4} {
		if got := r.rssi[id]; math.Abs(got-want) > 1e-4 {
			t.Errorf("radio %d: RSSI %v dBm, want %v", id, got, want)
		}
	}
}
