package csma_test

import (
	"testing"
	"time"

	"thetanet/internal/radio"
)

func TestIdleChecksCostTimeButNoEvents(t *testing.T) {
	site := line(0, 10)
	site.Mains = func(id radio.ID) bool { return id == 1 }
	r := newRig(sleepy(), site)
	r.run(100 * time.Second)
	if got, want := r.Usage(0).Listening, 800*1200*microsecond; got != want || r.clock.Fired() != 0 {
		t.Errorf("listened for %v, want %v; %d events", got, want, r.clock.Fired())
	}
	if got := r.Usage(1).Sleeping; got != 0 {
		t.Errorf("a mains-powered radio slept for %v", got)
	}
}

func TestEveryStrobeMeetsACheck(t *testing.T) {
	for seed := range uint64(200) {
		site := line(0, 10, 20, -15)
		site.Seed = seed
		r := newRig(sleepy(), site)
		for _, to := range []radio.ID{1, 1, radio.Broadcast} { // a full strobe, an aimed one, and one that nobody stops
			r.Send(&radio.Frame{From: 0, To: to, Payload: uint16(seed % 117)})
			r.run(time.Second + time.Duration(seed)*time.Millisecond)
		}
		if len(r.received) != 1+1+3 || r.count(radio.Sent) != 3 || len(r.incidents) != 0 {
			t.Fatalf("seed %d: received %v, finished %v, incidents %v", seed, r.received, r.finished, r.incidents)
		}
	}
}

func TestPhaseLockShortensStrobes(t *testing.T) {
	copiesPerFrame := func(phaseLock bool) float64 {
		s := sleepy()
		s.PhaseLock = phaseLock
		r := newRig(s, line(0, 10))
		for range 500 {
			r.send(0, 1, 0)
			r.run(1013 * time.Millisecond)
		}
		return float64(r.Usage(0).Sending) / float64(frameTime) / 500
	}
	// Half an interval holds 28 copies and their gaps.
	if without, with := copiesPerFrame(false), copiesPerFrame(true); without < 26 || without > 32 || with > 3 {
		t.Errorf("%.1f copies a frame without phase lock, %.1f with", without, with)
	}
}

func TestBurstNeedsOneCheck(t *testing.T) {
	r := newRig(sleepy(), line(0, 10))
	for tag := range uint32(10) {
		r.send(0, 1, tag)
	}
	r.run(10 * time.Second)
	if len(r.received) != 10 || r.received[9].when-r.received[0].when > 60*time.Millisecond || r.incidents[radio.Retried] != 0 {
		t.Errorf("received %v, incidents %v", r.received, r.incidents)
	}
}

func TestOverhearingCostsOneCopy(t *testing.T) {
	r := newRig(punctual(sleepy()), line(0, 500, 10))
	r.send(0, 1, 0)
	r.run(time.Second)
	// A full strobe is a little longer than the interval, so it may meet two checks.
	if got := r.Usage(2).Receiving; got != frameTime && got != 2*frameTime {
		t.Errorf("a bystander received for %v of a full strobe; a copy takes %v", got, frameTime)
	}
}

func TestHiddenSendersThatAimAtOneCheckSeparate(t *testing.T) {
	r := newRig(sleepy(), hiddenPair(40, 40))
	for range 300 {
		r.send(0, 1, 0)
		r.send(2, 1, 1)
		r.run(20 * time.Second)
	}
	if len(r.received) != 600 || r.incidents[radio.Collided] == 0 {
		t.Errorf("received %d of 600, incidents %v", len(r.received), r.incidents)
	}
}

func TestSenderForgetsThePhaseOfASilentReceiver(t *testing.T) {
	r := newRig(punctual(sleepy()), line(0, 10))
	copies := func() time.Duration {
		before := r.Usage(0).Sending
		r.send(0, 1, 0)
		r.run(time.Second)
		return (r.Usage(0).Sending - before) / frameTime
	}
	copies()
	r.SetPower(1, false)
	// A whole interval holds 56 copies and their gaps.
	if aimed, next := copies(), copies(); aimed > 4 || next < 56 {
		t.Errorf("%d copies at the known phase, and %d after they went unanswered", aimed, next)
	}
}
