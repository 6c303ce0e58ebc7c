package sweep

import (
	"fmt"
	"maps"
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
	seconds      float64
	runsWithin   map[float64]uint64 // finished runs, by a bound on their seconds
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
		messages: map[string]uint64{}, runsWithin: map[float64]uint64{},
	}
	for _, outcome := range exporter.Outcomes(f.algorithms) {
		p.messages[outcome] = 0
	}
	for _, bound := range prometheus.ExponentialBuckets(0.01, 4, 11) {
		p.runsWithin[bound] = 0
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
	secondsMetric  = sweepMetric("run_duration_seconds", "Wall-clock time of each finished run.")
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
	finished := p.runs[string(Done)] + p.runs[string(Broken)]
	out <- prometheus.MustNewConstHistogram(secondsMetric, uint64(finished), p.seconds, maps.Clone(p.runsWithin))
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
		p.addFinished(summary, took.Seconds())
	}
	p.show()
}

func (p *progress) addFinished(summary *runfolder.Summary, seconds float64) {
	p.hops += summary.Hops
	p.events += summary.Events
	p.messages[outcome.Delivered] += summary.Delivered
	for reason, count := range summary.Dropped {
		p.messages[reason] += count
	}
	p.seconds += seconds
	for bound := range p.runsWithin {
		if seconds <= bound {
			p.runsWithin[bound]++
		}
	}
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
