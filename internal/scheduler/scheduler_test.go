package scheduler

import (
	"math"
	"slices"
	"sort"
	"testing"
	"time"

	"thetanet/internal/base/random"
)

// slowQueue is the obvious twin of the scheduler's: one sorted slice.
type slowQueue []event

func (q *slowQueue) push(e event) {
	place := sort.Search(len(*q), func(i int) bool { return (*q)[i].at > e.at })
	*q = slices.Insert(*q, place, e)
}

// twins drives a scheduler and its slow twin with the same random calls.
type twins struct {
	t      *testing.T
	fast   Scheduler
	slow   slowQueue
	kinds  [2]Kind
	stream random.Stream
	scales []int64 // of the delays
	count  uint32
}

func newTwins(t *testing.T, seed uint64) *twins {
	w := &twins{t: t, stream: random.New(seed, "twins")}
	for range 1 + w.stream.Below(3) {
		w.scales = append(w.scales, 1<<w.stream.Below(50))
	}
	for i := range w.kinds {
		w.kinds[i] = w.fast.Register(func(subject uint32) {
			if got := (event{w.fast.Now(), subject, w.kinds[i]}); got != w.slow[0] {
				t.Fatalf("seed %d: fired %v, want %v", seed, got, w.slow[0])
			}
			w.slow = w.slow[1:]
			if w.stream.Below(2) == 0 {
				w.schedule()
			}
		})
	}
	return w
}

func (w *twins) schedule() {
	at := w.fast.Now() + Time(w.stream.Below(w.scales[w.stream.Below(int64(len(w.scales)))]))
	if len(w.slow) > 0 && w.stream.Below(4) == 0 {
		at = w.slow[w.stream.Below(int64(len(w.slow)))].at
	}
	w.count++
	e := event{at, w.count, w.kinds[w.count%2]}
	w.fast.At(e.at, e.kind, e.subject)
	w.slow.push(e)
}

func (w *twins) step() {
	next, pending := w.fast.Next()
	if pending != (len(w.slow) > 0) || pending && next != w.slow[0].at {
		w.t.Fatalf("Next gives %v, %v with %d pending", next, pending, len(w.slow))
	}
	if pending && w.stream.Below(8) == 0 {
		w.fast.AdvanceTo(w.fast.Now() + Time(w.stream.Below(int64(next-w.fast.Now())+1)))
		w.schedule() // often ahead of what Next has just given
	}
	if w.fast.Step() != pending {
		w.t.Fatalf("Step disagrees with Next, which gave %v", pending)
	}
}

func TestFiresInTheOrderOfItsSlowTwin(t *testing.T) {
	for seed := range uint64(300) {
		w := newTwins(t, seed)
		for range 30 {
			for range w.stream.Below(1 << w.stream.Below(10)) {
				w.schedule()
			}
			for range w.stream.Below(1 << w.stream.Below(11)) {
				w.step()
			}
		}
		for len(w.slow) > 0 {
			w.step()
		}
		if w.fast.Step() || w.fast.Fired() != uint64(w.count) {
			t.Fatalf("seed %d: fired %d of %d events", seed, w.fast.Fired(), w.count)
		}
	}
}

func TestHoldsEventsAtTheEndOfTime(t *testing.T) {
	var s Scheduler
	var order []uint32
	kind := s.Register(func(subject uint32) { order = append(order, subject) })
	s.At(math.MaxInt64, kind, 1)
	s.At(0, kind, 0)
	s.Step()
	s.At(math.MaxInt64, kind, 2)
	s.Step()
	s.After(0, kind, 3)
	for s.Step() {
	}
	if !slices.Equal(order, []uint32{0, 1, 2, 3}) {
		t.Errorf("fired %v", order)
	}
}

func TestRefusesAnEventInThePast(t *testing.T) {
	var s Scheduler
	s.AdvanceTo(time.Second)
	defer func() {
		if recover() == nil {
			t.Error("no panic")
		}
	}()
	s.At(time.Second-1, s.Register(func(uint32) {}), 0)
}

func TestSteadyStateAllocatesNothing(t *testing.T) {
	s := newHold(10_000, time.Second)
	run := func() {
		for range 100_000 {
			s.Step()
		}
	}
	for range 10 {
		run()
	}
	if allocations := testing.AllocsPerRun(10, run); allocations != 0 {
		t.Errorf("%v allocations in 100,000 events", allocations)
	}
}
