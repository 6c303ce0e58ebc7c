package parallel

import (
	"runtime"
	"slices"
	"sync/atomic"
	"testing"
)

func TestAFinishedJobHasMadeEachCallOnce(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	for _, cores := range []int{1, 4} {
		runtime.GOMAXPROCS(cores)
		calls := make([]int, 1000)
		Begin(3, len(calls), func(_, i int) { calls[i]++ }).Finish()
		if slices.Min(calls) != 1 || slices.Max(calls) != 1 {
			t.Errorf("%d cores: from %d to %d calls for each", cores, slices.Min(calls), slices.Max(calls))
		}
	}
}

func TestAJobGoesOnBesideItsCallerUntilItIsAbandoned(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(3))
	const endless = 1 << 30
	var begun, ended, byCaller atomic.Int64
	job := Begin(3, endless, func(worker, _ int) {
		begun.Add(1)
		if worker == 0 {
			byCaller.Add(1)
		}
		runtime.Gosched()
		ended.Add(1)
	})
	for begun.Load() < 100 {
		runtime.Gosched()
	}
	job.Abandon()
	if begun.Load() != ended.Load() || begun.Load() == endless || byCaller.Load() > 0 {
		t.Errorf("%d calls began, %d ended, and %d were worker 0's", begun.Load(), ended.Load(), byCaller.Load())
	}
}
