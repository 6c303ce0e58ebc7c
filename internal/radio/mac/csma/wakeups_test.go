package csma

import (
	"testing"

	"thetanet/internal/radio/mac"
	"thetanet/internal/radio/phy"
	"thetanet/internal/radio/propagation"
	"thetanet/internal/scheduler"
)

// The twin steps through every nanosecond of a short interval.
func TestWakeUpsAgreeWithSteppingThroughTime(t *testing.T) {
	const radios, interval, check, signal = 30, 97, 11, 7
	w := newWakeUps(&mac.Config{
		Attributes: mac.Attributes{WakeInterval: interval, CheckTime: check},
		Mains:      func(mac.ID) bool { return false },
		Key:        func(id mac.ID) uint64 { return uint64(id) },
	}, radios)
	awake := make([]phy.AwakePeriod, radios)
	skipped := 0
	for id := range mac.ID(radios) {
		var listened scheduler.Time
		for now := scheduler.Time(1); now < 3*interval; now++ {
			next := now
			for (next+interval-w.phases[id])%interval >= check {
				next++
			}
			if got := w.NextListen(id, now); got != next || w.ListeningTime(id, 1, now) != listened {
				t.Fatalf("phase %d at %d: next listens at %d after %d, want %d after %d",
					w.phases[id], now, got, w.ListeningTime(id, 1, now), next, listened)
			}
			asleep := w.CountAsleep([]propagation.Link{{To: id}}, awake, now, now+signal)
			if asleep == 1 && next < now+signal {
				t.Fatalf("phase %d at %d: counted as asleep, but listens at %d", w.phases[id], now, next)
			}
			skipped += asleep
			if next == now {
				listened++
			}
		}
	}
	if skipped < radios*2*interval {
		t.Errorf("only %d signals were skipped", skipped)
	}
}
