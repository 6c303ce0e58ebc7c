package sim

import (
	"runtime"
	"strings"
	"testing"

	"thetanet/internal/scheduler"
)

func isSearching() bool {
	stacks := make([]byte, 1<<20)
	return strings.Contains(string(stacks[:runtime.Stack(stacks, true)]), "topology/paths.")
}

func TestNoSearchOutlivesAnInterruptedRun(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(2))
	const world = "nodes: {random: {count: 10000}}\nengine: inline\nmeasure: [shortest]\ntraffic: {messages: 100000}"
	run := New(setupOf(t, world), Observers{Ended: func(*Message) {}}, nil)
	// By then a batch is long enough to outlast the run's own end.
	const late = 1000
	isComplete := run.Run(func(scheduler.Time) bool { return run.Totals().Sent < late || !isSearching() }, 256)
	if isComplete {
		t.Fatal("no other core ever searched")
	}
	if isSearching() {
		t.Error("a search goes on after the run")
	}
}
