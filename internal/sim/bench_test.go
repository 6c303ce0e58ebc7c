package sim

import (
	"testing"
	"time"

	"thetanet/bench/layouts"
)

func BenchmarkHop(b *testing.B) {
	const grid = "nodes: {grid: {columns: 32, rows: 32, spacing: 30}}\ntraffic: {messages: 10000}\n"
	const million = "nodes: {random: {count: 1000000}}\ntraffic: {messages: 10000}\n"
	for _, c := range []struct{ name, text string }{
		{"ideal", grid},
		{"ieee802154", grid + "radio: {preset: ns3}"},
		{"million", million},
		{"million-inline", million + "engine: inline"},
	} {
		b.Run(c.name, func(b *testing.B) {
			setup, hops := setupOf(b, c.text), uint64(0)
			for b.Loop() {
				run := New(setup, Observers{Ended: func(*Message) {}}, nil)
				run.Run(neverInterrupt, 1024)
				hops += run.Totals().Hops
			}
			b.ReportMetric(float64(b.Elapsed())/float64(hops), "ns/hop")
		})
	}
}

// BenchmarkBusyGrid is the work on which bench compares simd with ns-3.
func BenchmarkBusyGrid(b *testing.B) {
	text, hops := layouts.Grid{Side: 32, Messages: 1500, Interval: 10 * time.Millisecond}.Scenario(), uint64(0)
	setup := setupOf(b, text)
	for b.Loop() {
		run := New(setup, Observers{Ended: func(*Message) {}}, nil)
		run.Run(neverInterrupt, 1024)
		hops += run.Totals().Hops
	}
	b.ReportMetric(float64(hops)/b.Elapsed().Seconds(), "hops/s")
}
