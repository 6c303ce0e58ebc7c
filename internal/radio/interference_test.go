package radio

import (
	"slices"
	"testing"
	"time"
)

func TestInterfererThatEndsDuringACCA(t *testing.T) {
	for _, c := range []struct {
		name        string
		endsAfter   time.Duration // the start of the CCA
		missesEnded bool
		want        Status
	}{
		{"64 µs in", 64 * microsecond, false, ChannelBusy},
		{"just before", -1, false, Sent},
		{"64 µs in, as ns-3 has it", 64 * microsecond, true, Sent},
		{"just after, as ns-3 has it", 129 * microsecond, true, ChannelBusy},
	} {
		// Either carrier sense or the power alone must be enough.
		for _, onlyPower := range []bool{false, true} {
			s := punctual(plainCC2420())
			s.CCAMissesEnded, s.CCAThreshold = c.missesEnded, -20
			if onlyPower {
				s.CCAThreshold, s.LockThreshold = 0, 30
			}
			s.Acks = false
			r := newRig(s, line(0, 10))
			r.send(0, Broadcast, 0)
			r.run(accessTime + frameTime - c.endsAfter)
			r.send(1, 0, 1)
			r.run(time.Second)
			if got := r.finished[slices.IndexFunc(r.finished, func(e ending) bool { return e.tag == 1 })]; got.status != c.want {
				t.Errorf("%s, only power %v: status %v, want %v", c.name, onlyPower, got.status, c.want)
			}
		}
	}
}

func TestReceiverKeepsToTheFrameThatCameFirst(t *testing.T) {
	for _, c := range []struct {
		name              string
		first, second     float64
		arrive, collision int
	}{
		{"a strong frame survives a weak one", 2, 20, 1, 1},
		{"a strong frame destroys a weak one, and is not heard", 20, 2, 0, 2},
	} {
		s := punctual(plainCC2420())
		s.Acks = false
		r := newRig(s, hiddenPair(c.first, c.second))
		r.send(0, 1, 0)
		r.run(100 * microsecond)
		r.send(2, 1, 1)
		r.run(time.Second)
		if len(r.received) != c.arrive || r.incidents[Collided] != c.collision || r.incidents[Corrupted] != 0 {
			t.Errorf("%s: received %v, incidents %v", c.name, r.received, r.incidents)
		}
	}
}

func TestInterferenceAddsUp(t *testing.T) {
	// Each interferer alone leaves a SINR of 5 dB; six together leave less than −2 dB.
	for interferers, want := range map[int]int{1: 1, 6: 0} {
		site := line(0, 5)
		for range interferers {
			site.AddRadios(Position{Y: 8})
		}
		r := newRig(punctual(plainCC2420()), site)
		r.send(1, 0, 0)
		r.run(microsecond)
		for i := range interferers {
			r.send(ID(2+i), 0, 1)
		}
		r.run(time.Second)
		if len(r.received) != want {
			t.Errorf("%d interferers: received %v", interferers, r.received)
		}
	}
}

func TestShortInterfererWithinALongFrame(t *testing.T) {
	for missesEnded, want := range map[bool]int{false: 0, true: 1} {
		s := punctual(plainCC2420())
		s.SINRMissesEnded = missesEnded
		r := newRig(s, hiddenPair(20, 2))
		r.Send(&Frame{From: 0, To: 1, Payload: 100})
		r.run(100 * microsecond)
		r.send(2, 1, 1)
		r.run(time.Second)
		if len(r.received) != want {
			t.Errorf("sinr_misses_ended %v: received %v", missesEnded, r.received)
		}
	}
}
