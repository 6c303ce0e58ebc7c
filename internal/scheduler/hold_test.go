package scheduler

import (
	"fmt"
	"testing"
	"time"

	"thetanet/internal/base/random"
)

// newHold sets up the hold model as bench/peers/hold.cc does: each event
// schedules one successor, an exponential time later.
func newHold(pending int, meanGap Time) *Scheduler {
	stream := random.New(1, "hold")
	draw := func() Time { return 1 + Time(stream.Exponential()*float64(meanGap)) }
	gaps := new([1 << 20]Time) // drawn beforehand, so that the generator is not timed
	for i := range gaps {
		gaps[i] = draw()
	}
	s := new(Scheduler)
	var hold Kind
	var cursor uint
	hold = s.Register(func(uint32) {
		s.After(gaps[cursor%uint(len(gaps))], hold, 0)
		cursor++
	})
	for range pending {
		s.After(draw(), hold, 0)
	}
	for range pending {
		s.Step()
	}
	return s
}

func benchmarkSteps(b *testing.B, s *Scheduler) {
	b.ReportAllocs()
	for b.Loop() {
		s.Step()
	}
	b.ReportMetric(float64(b.N)/b.Elapsed().Seconds()/1e6, "Mev/s")
}

func BenchmarkHold(b *testing.B) {
	for _, pending := range []int{10_000, 1_000_000} {
		b.Run(fmt.Sprintf("pending=%d", pending), func(b *testing.B) {
			benchmarkSteps(b, newHold(pending, time.Second))
		})
	}
}

// BenchmarkFewAmongTimers is a quiet network: a few frames under way, and a far timer for each node.
func BenchmarkFewAmongTimers(b *testing.B) {
	s := newHold(4, time.Millisecond)
	stream, timer := random.New(1, "timers"), s.Register(func(uint32) {})
	for range 100_000 {
		s.After(100*time.Hour+Time(stream.Below(int64(time.Hour))), timer, 0)
	}
	benchmarkSteps(b, s)
}
