package radio

import (
	"math"
	"testing"
	"time"

	"thetanet/internal/base/random"
	"thetanet/internal/scheduler"
)

const (
	listeningWatts = 0.0188 * 3
	secondsInAYear = 365.25 * 24 * 3600
	oneSymbol      = 16 * time.Microsecond
)

// leaking sets the self-discharge so that the battery loses so many watts.
func leaking(s Settings, watts float64) Settings {
	s.SelfDischarge = watts * secondsInAYear / s.Battery
	return s
}

func inSeconds(seconds float64) scheduler.Time { return scheduler.Time(seconds * 1e9) }

func (r *rig) wantDepletion(t *testing.T, id ID, want scheduler.Time) {
	t.Helper()
	if got, isDepleted := r.drained[id]; !isDepleted || (got-want).Abs() > oneSymbol {
		t.Errorf("radio %d was depleted at %v (%t), want %v", id, got, isDepleted, want)
	}
}

func TestAReadingBringsDepletionForward(t *testing.T) {
	s := plainCC2420()
	s.Battery, s.ReadingEnergy = 100*listeningWatts, 20*listeningWatts
	site := line(0, 10, 20, 30)
	site.Mains = func(id ID) bool { return id == 3 }
	r := newRig(s, site)
	r.run(10 * time.Second)
	r.TakeReading(0)
	for range 6 {
		r.TakeReading(1)
		r.TakeReading(3)
	}
	r.wantDepletion(t, 1, 10*time.Second)
	r.run(time.Hour)
	r.wantDepletion(t, 0, 80*time.Second)
	r.wantDepletion(t, 2, 100*time.Second)
	if u := r.Usage(1); math.Abs(u.Joules-s.Battery) > 1e-12 || math.Abs(u.Readings-90*listeningWatts) > 1e-12 {
		t.Errorf("the reading that took the last joule left the usage %+v", u)
	}
	if u := r.Usage(3); len(r.drained) != 3 || math.Abs(u.Readings-6*s.ReadingEnergy) > 1e-12 {
		t.Errorf("the mains-powered radio has the usage %+v; depleted: %v", u, r.drained)
	}
}

func TestABatterySelfDischargesAsleepAndCrashed(t *testing.T) {
	const duty, leak = 1.2 / 125, 0.001
	s := sleepy()
	s.Battery = 1
	site := line(0, 10, 20)
	site.Mains = func(id ID) bool { return id == 2 }
	r := newRig(leaking(s, leak), site)
	r.SetPower(1, false)
	r.run(time.Hour)
	want := s.Battery / (3*(duty*0.0188+(1-duty)*0.00002) + leak)
	if got := r.drained[0].Seconds(); math.Abs(got-want) > s.WakeInterval.Seconds() {
		t.Errorf("the sleeper was depleted at %.3f s, want %.3f s", got, want)
	}
	r.wantDepletion(t, 1, 1000*time.Second)
	for id, want := range []float64{leak * r.drained[0].Seconds(), s.Battery, 0} {
		if got := r.Usage(ID(id)).SelfDischarge; math.Abs(got-want) > 1e-9 {
			t.Errorf("radio %d lost %g J by itself, want %g", id, got, want)
		}
	}
}

// The twin follows the charge from one crash, restart or reading to the next.
func TestDepletionAgainstALedger(t *testing.T) {
	const leak = 0.01
	for seed := range uint64(200) {
		draws := random.New(seed, "ledger")
		s := plainCC2420()
		s.Battery, s.ReadingEnergy = 10, float64(draws.Below(20))/10
		r := newRig(leaking(s, leak), line(0))
		left, isOn := s.Battery, true
		for left > 0 {
			watts := leak
			if isOn {
				watts += listeningWatts
			}
			gap := time.Duration(draws.Below(int64(time.Minute)))
			if watts*gap.Seconds() >= left {
				break
			}
			left -= watts * gap.Seconds()
			r.run(gap)
			if draws.Below(3) == 0 {
				isOn = !isOn
				r.SetPower(0, isOn)
				continue
			}
			r.TakeReading(0)
			if isOn {
				left = max(0, left-s.ReadingEnergy)
			}
		}
		want := r.clock.Now() + inSeconds(left/leak)
		if isOn {
			want = r.clock.Now() + inSeconds(left/(leak+listeningWatts))
		}
		r.run(time.Hour)
		r.wantDepletion(t, 0, want)
	}
}

func TestReadingsSetFewTimers(t *testing.T) {
	s := plainCC2420()
	s.Battery, s.ReadingEnergy = 1000, 0.01
	r := newRig(s, line(0))
	for len(r.drained) == 0 {
		r.TakeReading(0)
		r.run(time.Second)
	}
	r.run(24 * time.Hour)
	if r.clock.Fired() > 100 {
		t.Errorf("%d events for one battery", r.clock.Fired())
	}
}
