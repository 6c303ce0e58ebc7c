package radio

import (
	"math"
	"testing"
	"time"
)

// surveyed has three radios a kilometre apart, which only the trace lets hear each other.
func surveyed(links map[[2]int32][]Sample) Site {
	site := line(0, 1000, 2000)
	site.Trace, site.TraceNumbers = &Trace{Links: links, IsComplete: true}, []int32{0, 1, 2}
	return site
}

func unacknowledged() Settings {
	s := punctual(plainCC2420())
	s.Acks = false
	return s
}

const trials = 4000

// share sends frames one by one, each after a start of the others' own, and gives the share that arrives.
func (r *rig) share(from, to ID, others ...ID) float64 {
	arrived := 0
	for range trials {
		r.received = r.received[:0]
		r.send(from, to, 1)
		r.run(10 * time.Microsecond)
		for _, other := range others {
			r.send(other, to, 2)
		}
		r.run(10 * time.Millisecond)
		if len(r.received) > 0 && r.received[0].tag == 1 {
			arrived++
		}
	}
	return float64(arrived) / trials
}

func wantShare(t *testing.T, what string, got, want float64) {
	t.Helper()
	if math.Abs(got-want) > 4*math.Sqrt(want*(1-want)/trials) {
		t.Errorf("%s: got %.3f, want %.3f", what, got, want)
	}
}

func TestALoneFrameHasTheMeasuredSuccessAtAnyStrength(t *testing.T) {
	for _, rssi := range []float64{-40, -95, -110} {
		site := surveyed(map[[2]int32][]Sample{{0, 1}: {{RSSI: rssi, PDR: 0.7}}, {1, 0}: {{RSSI: rssi, PDR: 1}}})
		r, budget := newRig(unacknowledged(), site), NewLinkBudget(unacknowledged(), site)
		wantShare(t, "there", r.share(0, 1), 0.7)
		wantShare(t, "back", r.share(1, 0), 1)
		wantShare(t, "with no row", r.share(0, 2), 0)
		wantShare(t, "the budget's weaker way", budget.ReferencePDR(1, 0), 0.7)
	}
}

func TestInterferenceAndCCAUseTheMeasuredStrengths(t *testing.T) {
	with := func(interferer float64) *rig {
		return newRig(unacknowledged(), surveyed(map[[2]int32][]Sample{
			{0, 1}: {{RSSI: -70, PDR: 0.8}}, {2, 1}: {{RSSI: interferer, PDR: 0}},
		}))
	}
	quiet := with(-85)
	wantShare(t, "under a weak interferer", quiet.share(0, 1, 2), 0.8)
	if got := quiet.rssi[1]; math.Abs(got+70) > 1e-3 {
		t.Errorf("the RSSI is %g", got)
	}
	wantShare(t, "under a strong one", with(-60).share(0, 1, 2), 0)

	r := with(-60)
	r.send(2, 0, 1)
	r.run(accessTime + 100*time.Microsecond)
	r.send(1, 0, 2)
	r.run(time.Second)
	if r.count(ChannelBusy) != 1 {
		t.Errorf("a loud frame left the channel clear: %v", r.finished)
	}
}

func TestALinkFollowsItsTrace(t *testing.T) {
	site := surveyed(map[[2]int32][]Sample{{0, 1}: {{RSSI: -60, PDR: 1}, {At: time.Minute, RSSI: math.Inf(-1)}, {At: time.Hour, RSSI: -80, PDR: 0.3}}})
	site.Trace.Changes = []time.Duration{time.Minute, time.Hour}
	r := newRig(unacknowledged(), site)
	wantShare(t, "at first", r.share(0, 1), 1)
	r.run(time.Minute)
	wantShare(t, "while dead", r.share(0, 1), 0)
	r.run(time.Hour)
	wantShare(t, "at last", r.share(0, 1), 0.3)
}

func TestWhatATraceLeavesOut(t *testing.T) {
	site := line(0, 5, 10, 15)
	site.Trace = &Trace{Links: map[[2]int32][]Sample{{0, 1}: {{RSSI: -80, PDR: 0.5}}}}
	site.TraceNumbers = []int32{0, 1, Silent, Newcomer}
	successes := func() (all [3]float64) {
		budget := NewLinkBudget(plainCC2420(), site)
		return [3]float64{budget.PDR(1, 0, 20), budget.PDR(2, 0, 20), budget.PDR(3, 0, 20)}
	}
	if got := successes(); got != [3]float64{0.5, 1, 1} {
		t.Errorf("unmeasured: the reverse, an unnamed sensor and a newcomer have %v", got)
	}
	site.Trace.IsComplete = true
	if got := successes(); got != [3]float64{0, 0, 1} {
		t.Errorf("unheard: the reverse, an unnamed sensor and a newcomer have %v", got)
	}
}

func TestLessPowerThanTheSurveysWeakensAMeasuredLink(t *testing.T) {
	site, s := surveyed(map[[2]int32][]Sample{{0, 1}: {{RSSI: -85, PDR: 0.9}}}), unacknowledged()
	for power, want := range map[float64]float64{5: 0.9, -3: 0.9, -14: 0} {
		s.TxPower = power
		if got := NewLinkBudget(s, site).PDR(0, 1, 20); math.Abs(got-want) > 1e-6 {
			t.Errorf("at %g dBm: got %g, want %g", power, got, want)
		}
	}
}

func TestMorePowerWinsBackWhatTheNoiseTook(t *testing.T) {
	for name, c := range map[string]struct {
		sample Sample
		want   float64 // with 20 dB more
	}{
		"at the noise":          {Sample{RSSI: -96, PDR: 0.3}, 1},
		"under it":              {Sample{RSSI: -104, PDR: 0.3}, 1},
		"fading above it":       {Sample{RSSI: -92, PDR: 0.6}, 1},
		"too weak for a frame":  {Sample{RSSI: -100, PDR: 0}, 1},
		"strong and lossy":      {Sample{RSSI: -70, PDR: 0.3}, 0.3},
		"strong and jammed":     {Sample{RSSI: -70, PDR: 0}, 0},
		"unheard":               {Sample{RSSI: math.Inf(-1)}, 0},
		"unheard but predicted": {Sample{RSSI: -90, Deviation: 2}, 1},
	} {
		site, s, last := surveyed(map[[2]int32][]Sample{{0, 1}: {c.sample}}), unacknowledged(), 0.0
		for s.TxPower = -20; s.TxPower <= 20; s.TxPower += 0.25 {
			got := NewLinkBudget(s, site).PDR(0, 1, 20)
			if got < last-1e-9 || s.TxPower == 0 && got != c.sample.PDR {
				t.Errorf("%s: %g at %g dBm, after %g", name, got, s.TxPower, last)
			}
			last = got
		}
		s.TxPower = 20
		wantShare(t, name, newRig(s, site).share(0, 1), c.want)
	}
}

func TestTheSeedDrawsAPredictedLink(t *testing.T) {
	const spread, seeds = 5, 2000
	s := unacknowledged()
	half := s.GoodRSSI(0.5)
	predicted := []Sample{{RSSI: half - spread, PDR: 0.16, Deviation: spread}}
	site := surveyed(map[[2]int32][]Sample{{0, 1}: predicted, {1, 0}: predicted})
	for power, want := range map[float64]float64{0: 0.16, spread: 0.5, 3 * spread: 0.977} {
		s.TxPower = power
		mean, silent := 0.0, 0.0
		for seed := range uint64(seeds) {
			site.Seed = seed
			success := NewLinkBudget(s, site).ReferencePDR(0, 1)
			mean += success / seeds
			if success == 0 {
				silent += 1.0 / seeds
			}
		}
		if math.Abs(mean-want) > 0.035 || power == 0 && silent < 0.5 {
			t.Errorf("at %g dBm: a mean of %.3f, want %g; %.2f of the links cannot be locked on to", power, mean, want, silent)
		}
	}
}

func TestMaxSuccessCapsEveryLink(t *testing.T) {
	s := unacknowledged()
	s.MaxPDR = 0.75
	wantShare(t, "a run", newRig(s, line(0, 1)).share(0, 1), 0.75)
	wantShare(t, "the budget", NewLinkBudget(s, line(0, 1)).ReferencePDR(0, 1), 0.75)
}

func TestHeightsAndOwnRadiosSetTheRSSI(t *testing.T) {
	const at10 = -55 - 24 // dBm, at 10 m
	for name, c := range map[string]struct {
		heights     []float64
		own         *Overrides
		there, back float64
	}{
		"heights":     {heights: []float64{1, 9}, there: at10, back: at10},
		"power":       {heights: []float64{1, 9}, own: &Overrides{TxPower: new(10.0)}, there: at10 + 10, back: at10},
		"antenna":     {heights: []float64{1, 9}, own: &Overrides{AntennaGain: new(3.0)}, there: at10 + 3, back: at10 + 3},
		"sensitivity": {heights: []float64{1, 9}, own: &Overrides{Sensitivity: new(-105.0)}, there: at10, back: at10},
	} {
		site := line(0, 6)
		site.Heights, site.Overrides = c.heights, []*Overrides{c.own, nil}
		r := newRig(unacknowledged(), site)
		r.send(0, 1, 0)
		r.run(time.Second)
		r.send(1, 0, 0)
		r.run(time.Second)
		if math.Abs(r.rssi[1]-c.there) > 1e-3 || math.Abs(r.rssi[0]-c.back) > 1e-3 {
			t.Errorf("%s: got %v, want %g there and %g back", name, r.rssi, c.there, c.back)
		}
	}
}

func TestABetterRadioReachesBeyondTheCommonCutOff(t *testing.T) {
	site := line(0, 150)
	site.Overrides = []*Overrides{{Sensitivity: new(-115.0)}, nil}
	r := newRig(unacknowledged(), site)
	wantShare(t, "to it", r.share(1, 0), 1)
	wantShare(t, "from it", r.share(0, 1), 0)
}

func TestEachRadioSpendsItsOwnBatteryAtItsOwnCurrent(t *testing.T) {
	s, site := plainCC2420(), line(0, 1000, 2000)
	s.Battery = 0
	site.Overrides = []*Overrides{nil, {Battery: new(1.0)}, {Preset: "nrf52840", Battery: new(1.0)}}
	r := newRig(s, site)
	r.run(time.Hour)
	for id, want := range []float64{0, 1 / (3 * 0.0188), 1 / (3 * 0.00653)} {
		if got := r.drained[ID(id)].Seconds(); math.Abs(got-want) > 1e-3 {
			t.Errorf("radio %d lasts %g s, want %g", id, got, want)
		}
	}
}

func TestEachChipLosesOnePerCentAtItsSensitivity(t *testing.T) {
	for name, sensitivity := range map[string]float64{"nrf52840": -100, "at86rf231": -101, "cc2652r": -100} {
		s := Defaults("ieee802154", name)
		s.Shadowing, s.ReferenceLoss = 0, -sensitivity
		if got := NewLinkBudget(s, line(0, 1)).PDR(0, 1, 20-11); math.Abs(got-0.99) > 1e-4 {
			t.Errorf("%s: %g", name, got)
		}
	}
}
