package phy_test

import (
	"math"
	"testing"
	"time"

	"thetanet/internal/radio/phy"
	"thetanet/internal/radio/propagation"
	"thetanet/internal/scheduler"
)

// bench is three radios 10 m apart, with radio 0 in the middle, and no MAC.
type bench struct {
	*phy.PHY
	clock scheduler.Scheduler
}

func newBench() *bench {
	key := func(id phy.ID) uint64 { return uint64(id) }
	site := propagation.Config{
		Model: propagation.LogDistance, Positions: []propagation.Position{{}, {X: 10}, {X: -10}}, Key: key,
		Noise: -95, ReferenceLoss: 40, PathLossExponent: 2,
	}
	medium := propagation.New(propagation.NewModel(site), site, propagation.Cache{MaxLinks: propagation.DefaultMaxLinks})
	b := new(bench)
	b.PHY = phy.New(phy.Config{Noise: -95, CCAThreshold: -85, Key: key}, medium, &b.clock)
	return b
}

// send puts a frame on the air at some time, and runs to its end.
func (b *bench) send(from, to phy.ID, at scheduler.Time) []phy.Reception {
	b.StopReceiving(from)
	b.clock.AdvanceTo(at)
	b.StartTransmission(from, to, phy.Airtime(20))
	b.clock.AdvanceTo(at + phy.Airtime(20))
	receptions, _ := b.EndTransmission(from)
	return receptions
}

func TestSenderHearsNothingUntilItHasTurnedRound(t *testing.T) {
	for gap, want := range map[scheduler.Time]int{192*time.Microsecond - 1: 0, 192 * time.Microsecond: 1} {
		b := newBench()
		b.send(0, 2, 0)
		if got := b.send(1, 0, b.clock.Now()+gap); len(got) != want {
			t.Errorf("%v after its own frame, received %v", gap, got)
		}
	}
}

// The PHY assumes nothing of CSMA/CA: here two senders take turns in the slot for which a sink wakes.
func TestSlottedMACNeedsOnlyThePHY(t *testing.T) {
	const slot, slotframe, rounds = 5 * time.Millisecond, 100 * time.Millisecond, 10
	b := newBench()
	b.SetDutyCycle(phy.DutyCycle{Interval: slotframe, Check: slot})
	b.Sleep(0, 0)
	for round := range rounds {
		from, start := phy.ID(1+round%2), scheduler.Time(round)*slotframe
		if got := b.send(from, 0, start); len(got) != 1 || math.Abs(b.RSSI(got[0])+60) > 1e-4 {
			t.Errorf("round %d: in the slot, received %v", round, got)
		}
		if got := b.send(from, 0, start+2*slot); len(got) != 0 {
			t.Errorf("round %d: outside the slot, received %v", round, got)
		}
	}
	if u := b.Usage(0); u.Listening+u.Receiving != rounds*slot {
		t.Errorf("the sink used %+v, want %v awake", u, rounds*slot)
	}
}
