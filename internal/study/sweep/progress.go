package sweep

import (
	"fmt"
	"strings"
	"sync"
	"time"

	"github.com/prometheus/client_golang/prometheus"

	"thetanet/internal/base/format"
	"thetanet/internal/base/outcome"
	"thetanet/internal/record/runfolder"
	"thetanet/internal/run"
	"thetanet/internal/run/exporter"
)

// progress reports a sweep's progress to a terminal and to Prometheus.
type progress struct {
	status       run.Status
	began        time.Time
	name, shard  string
	toDo, reused int

	// The mutex makes each scrape a consistent snapshot.
	mutex        sync.Mutex
	runs         map[string]int    // by state
	messages     map[string]uint64 // by outcome
	hops, events uint64
	seconds      prometheus.Histogram
}

const (
	statePending = "pending"
	stateRunning = "running"
	stateReused  = "reused"
)

func newProgress(f *Folder, toDo, reused int, options Options) *progress {
	p := &progress{
		status: options.Status, began: time.Now(), toDo: toDo, reused: reused,
		name: strings.ToValidUTF8(f.Name, "?"), shard: options.Shard.String(),
		runs: map[string]int{
			statePending: toDo, stateReused: reused, stateRunning: 0,
			string(Done): 0, string(Broken): 0, string(Failed): 0,
		},
		messages: map[string]uint64{},
		seconds: prometheus.NewHistogram(prometheus.HistogramOpts{
			Name: "simd_sweep_run_duration_seconds", Help: "Wall-clock time of each finished run.",
			Buckets: prometheus.ExponentialBuckets(0.01, 4, 11),
		}),
	}
	for _, outcome := range exporter.Outcomes(f.algorithms) {
		p.messages[outcome] = 0
	}
	if options.Registry != nil {
		options.Registry.MustRegister(prometheus.CollectorFunc(p.collect))
	}
	p.show()
	return p
}

var (
	runsMetric     = sweepMetric("runs", "The runs of this sweep or shard.", "state")
	messagesMetric = sweepMetric("messages_total", "Messages of the runs that this process has finished.", "outcome")
	hopsMetric     = sweepMetric("hops_total", "Radio hops of the runs that this process has finished.")
	eventsMetric   = sweepMetric("events_total", "Events of the runs that this process has finished.")
	infoMetric     = sweepMetric("info", "The sweep, as labels.", "scenario", "shard")
)

func sweepMetric(name, help string, labels ...string) *prometheus.Desc {
	return prometheus.NewDesc("simd_sweep_"+name, help, labels, nil)
}

func (p *progress) collect(out chan<- prometheus.Metric) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	for state, count := range p.runs {
		out <- prometheus.MustNewConstMetric(runsMetric, prometheus.GaugeValue, float64(count), state)
	}
	for outcome, count := range p.messages {
		out <- prometheus.MustNewConstMetric(messagesMetric, prometheus.CounterValue, float64(count), outcome)
	}
	out <- prometheus.MustNewConstMetric(hopsMetric, prometheus.CounterValue, float64(p.hops))
	out <- prometheus.MustNewConstMetric(eventsMetric, prometheus.CounterValue, float64(p.events))
	out <- p.seconds
	out <- prometheus.MustNewConstMetric(infoMetric, prometheus.GaugeValue, 1, p.name, p.shard)
}

func (p *progress) begin() {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	p.runs[statePending]--
	p.runs[stateRunning]++
}

// end counts a run. Only a finished one has a summary.
func (p *progress) end(status Status, summary *runfolder.Summary, took time.Duration) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	p.runs[stateRunning]--
	if status == Missing {
		p.runs[statePending]++
		return
	}
	p.runs[string(status)]++
	if summary != nil {
		p.hops += summary.Hops
		p.events += summary.Events
		p.messages[outcome.Delivered] += summary.Delivered
		for reason, count := range summary.Dropped {
			p.messages[reason] += count
		}
		p.seconds.Observe(took.Seconds())
	}
	p.show()
}

func (p *progress) show() {
	if p.status == nil {
		return
	}
	failed := p.runs[string(Failed)] + p.runs[string(Broken)]
	ended := failed + p.runs[string(Done)]
	line := fmt.Sprintf("Sweeping: %s of %s", format.Count(p.reused+ended), format.Counted(p.reused+p.toDo, "run"))
	if failed > 0 {
		line += ", " + format.Count(failed) + " failed"
	}
	if ended > 0 && ended < p.toDo {
		left := time.Since(p.began).Seconds() * float64(p.toDo-ended) / float64(ended)
		line += ", about " + format.Seconds(left) + " left"
	}
	p.status(line)
}
