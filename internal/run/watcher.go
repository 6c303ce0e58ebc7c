package run

import (
	"context"
	"time"

	"thetanet/internal/base/format"
	"thetanet/internal/scheduler"
	"thetanet/internal/sim"
)

// watcher is where a run meets the wall clock: pacing, progress, live metrics, flushes and interruption.
type watcher struct {
	ctx       context.Context
	options   Options
	run       *sim.Sim
	outputs   *outputs
	began     time.Time
	refreshed time.Time
	flushed   time.Time
}

const (
	refreshEvery = 100 * time.Millisecond
	// flushEvery bounds what a killed run loses.
	flushEvery = 500 * time.Millisecond
)

// stride is how many events may pass unwatched.
func (w *watcher) stride() int {
	if w.options.Speed > 0 {
		return 1
	}
	return 1024
}

func (w *watcher) control(next scheduler.Time) bool {
	for w.ctx.Err() == nil && !w.outputs.hasFailed() && w.run.Fault() == nil {
		w.refresh()
		w.flush()
		if w.options.Speed == 0 {
			return true
		}
		early := next.Seconds()/w.options.Speed - time.Since(w.began).Seconds()
		if early <= 0 {
			return true
		}
		time.Sleep(time.Duration(min(early, refreshEvery.Seconds()) * float64(time.Second)))
	}
	return false
}

func (w *watcher) flush() {
	if time.Since(w.flushed) >= flushEvery {
		w.outputs.flush()
		w.flushed = time.Now()
	}
}

func (w *watcher) refresh() {
	if w.options.Registry == nil && w.options.Status == nil || time.Since(w.refreshed) < refreshEvery {
		return
	}
	if w.options.Registry != nil {
		w.outputs.collectors.Refresh(w.run)
	}
	totals := w.run.Totals()
	done := float64(totals.Sent) / float64(max(1, w.run.ExpectedMessages()))
	if duration := w.run.Scenario.Duration; duration > 0 {
		done = float64(totals.Now) / float64(duration)
	}
	w.options.Status.show("Simulating: %.0f%%, %s, %s, %s", 100*done, format.Seconds(totals.Now.Seconds()),
		format.Counted(totals.Sent, "message"), format.Counted(totals.Hops, "hop"))
	w.refreshed = time.Now()
}
