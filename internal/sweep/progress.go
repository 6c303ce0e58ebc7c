package sweep

import (
	"fmt"
	"strings"
	"sync"
	"time"

	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/promauto"

	"thetanet/internal/format"
	"thetanet/internal/metrics"
	"thetanet/internal/run"
	"thetanet/internal/sim"
)

// progress tells a terminal and Prometheus how far a sweep has come.
type progress struct {
	status       run.Status
	began        time.Time
	runs         *prometheus.GaugeVec
	messages     *prometheus.CounterVec
	hops, events prometheus.Counter
	seconds      prometheus.Histogram

	mutex                       sync.Mutex
	toDo, reused, ended, failed int
}

const (
	statePending = "pending"
	stateRunning = "running"
	stateReused  = "reused"
)

func newProgress(name string, toDo, reused int, options Options) *progress {
	with := promauto.With(options.Registry)
	p := &progress{
		status: options.Status, began: time.Now(), toDo: toDo, reused: reused,
		runs:     with.NewGaugeVec(prometheus.GaugeOpts{Name: "simd_sweep_runs", Help: "The runs of this sweep or shard."}, []string{"state"}),
		messages: with.NewCounterVec(prometheus.CounterOpts{Name: "simd_sweep_messages_total", Help: "Messages of the runs that this process has finished."}, []string{"outcome"}),
		hops:     with.NewCounter(prometheus.CounterOpts{Name: "simd_sweep_hops_total", Help: "Radio hops of the runs that this process has finished."}),
		events:   with.NewCounter(prometheus.CounterOpts{Name: "simd_sweep_events_total", Help: "Events of the runs that this process has finished."}),
		seconds: with.NewHistogram(prometheus.HistogramOpts{Name: "simd_sweep_run_duration_seconds", Help: "Time on the clock of each finished run.",
			Buckets: prometheus.ExponentialBuckets(0.01, 4, 11)}),
	}
	with.NewGauge(prometheus.GaugeOpts{Name: "simd_sweep_info", Help: "The sweep, as labels.", ConstLabels: prometheus.Labels{
		"scenario": strings.ToValidUTF8(name, "?"), "shard": options.Shard.String(),
	}}).Set(1)
	for state, count := range map[string]int{statePending: toDo, stateReused: reused, stateRunning: 0, string(Done): 0, string(Broken): 0, string(Failed): 0} {
		p.runs.WithLabelValues(state).Set(float64(count))
	}
	p.messages.WithLabelValues(sim.Delivered)
	p.show()
	return p
}

func (p *progress) move(from, to string) {
	p.runs.WithLabelValues(from).Dec()
	p.runs.WithLabelValues(to).Inc()
}

func (p *progress) begin() { p.move(statePending, stateRunning) }

// end counts a run. Only a finished one has a summary.
func (p *progress) end(status Status, summary *metrics.Summary, took time.Duration) {
	if status == Missing {
		p.move(stateRunning, statePending)
		return
	}
	p.move(stateRunning, string(status))
	if summary != nil {
		p.hops.Add(float64(summary.Hops))
		p.events.Add(float64(summary.Events))
		p.seconds.Observe(took.Seconds())
		p.messages.WithLabelValues(sim.Delivered).Add(float64(summary.Delivered))
		for reason, count := range summary.Dropped {
			p.messages.WithLabelValues(reason).Add(float64(count))
		}
	}
	p.mutex.Lock()
	defer p.mutex.Unlock()
	p.ended++
	if status != Done {
		p.failed++
	}
	p.show()
}

func (p *progress) show() {
	if p.status == nil {
		return
	}
	line := fmt.Sprintf("Sweeping: %s of %s", format.Count(p.reused+p.ended), format.Counted(p.reused+p.toDo, "run"))
	if p.failed > 0 {
		line += ", " + format.Count(p.failed) + " failed"
	}
	if p.ended > 0 && p.ended < p.toDo {
		line += ", about " + format.Seconds(time.Since(p.began).Seconds()*float64(p.toDo-p.ended)/float64(p.ended)) + " left"
	}
	p.status(line)
}
