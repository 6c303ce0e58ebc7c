package metrics

import (
	"io"
	"strings"
	"sync/atomic"

	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/promauto"
	"github.com/prometheus/common/expfmt"

	"thetanet/internal/sim"
	"thetanet/internal/topology"
)

// Collectors hold a run's Prometheus metrics. The run's goroutine feeds them, and any may gather them.
type Collectors struct {
	stretch, shortest, geodesic, hops, latency prometheus.Histogram
	messages                                   *prometheus.CounterVec
	checked, broken                            prometheus.Counter
	latest                                     atomic.Pointer[reading]
}

// reading is a copy of what only the run's goroutine may look at.
type reading struct {
	sim.Totals
	joules float64
}

var (
	stretchBuckets = []float64{1, 1.02, 1.05, 1.1, 1.15, 1.2, 1.3, 1.4, 1.5, 1.75, 2, 2.5, 3, 4, 6, 9, 13, 18, 50}
	hopBuckets     = []float64{1, 2, 3, 4, 6, 8, 12, 16, 24, 32, 48, 64, 96, 128, 192, 256, 512, 1024, 4096}
	latencyBuckets = []float64{0.001, 0.002, 0.005, 0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1, 2, 5, 10, 30, 100}
)

// NewCollectors registers the metrics of one run.
func NewCollectors(registry prometheus.Registerer, name string, network Network) *Collectors {
	with := promauto.With(registry)
	histogram := func(name, help string, buckets []float64) prometheus.Histogram {
		return with.NewHistogram(prometheus.HistogramOpts{Name: name, Help: help, Buckets: buckets})
	}
	c := &Collectors{
		stretch:  histogram("simd_route_stretch", "Length of each delivered route over the straight line.", stretchBuckets),
		shortest: histogram("simd_route_stretch_shortest", "Length of each delivered route over the shortest path in the graph, when measured.", stretchBuckets),
		geodesic: histogram("simd_route_stretch_geodesic", "Length of each delivered route over the geodesic, when measured.", stretchBuckets),
		hops:     histogram("simd_route_hops", "Radio hops of each delivered route.", hopBuckets),
		latency:  histogram("simd_route_latency_seconds", "Simulated time from sending to delivery.", latencyBuckets),
		messages: with.NewCounterVec(prometheus.CounterOpts{Name: "simd_messages_total", Help: "Messages that have ended."}, []string{"outcome"}),
		checked:  with.NewCounter(prometheus.CounterOpts{Name: "simd_bound_checks_total", Help: "Messages that a proven stretch bound applied to."}),
		broken:   with.NewCounter(prometheus.CounterOpts{Name: "simd_bound_violations_total", Help: "Messages that broke a guarantee."}),
	}
	c.messages.WithLabelValues(sim.Delivered)
	c.latest.Store(&reading{})

	counter := func(name, help string, read func(*reading) float64) {
		with.NewCounterFunc(prometheus.CounterOpts{Name: name, Help: help}, func() float64 { return read(c.latest.Load()) })
	}
	counter("simd_messages_sent_total", "Messages that have started.", func(r *reading) float64 { return float64(r.Sent) })
	counter("simd_hops_total", "Radio hops made by all messages.", func(r *reading) float64 { return float64(r.Hops) })
	counter("simd_retries_total", "Frames that went on the air again.", func(r *reading) float64 { return float64(r.Retries) })
	counter("simd_collisions_total", "Frames lost to interference.", func(r *reading) float64 { return float64(r.Collisions) })
	counter("simd_events_total", "Events simulated.", func(r *reading) float64 { return float64(r.Events) })
	counter("simd_simulated_seconds_total", "Simulated time.", func(r *reading) float64 { return r.Now.Seconds() })
	counter("simd_energy_joules_total", "Energy used by all radios; the ideal radio uses none.", func(r *reading) float64 { return r.joules })
	with.NewGaugeFunc(prometheus.GaugeOpts{Name: "simd_nodes_down", Help: "Nodes that are crashed or have an empty battery."},
		func() float64 { return float64(c.latest.Load().Down) })

	nodes := with.NewGaugeVec(prometheus.GaugeOpts{Name: "simd_nodes", Help: "Nodes in the network."}, []string{"kind"})
	for kind, count := range []int{topology.Sensor: network.Sensors, topology.Relay: network.Relays, topology.Repeater: network.Repeaters} {
		nodes.WithLabelValues(topology.KindNames[kind]).Set(float64(count))
	}
	with.NewGauge(prometheus.GaugeOpts{Name: "simd_links", Help: "Links in the network as built."}).Set(float64(network.Links))
	with.NewGauge(prometheus.GaugeOpts{Name: "simd_run_info", Help: "The run's settings, as labels.", ConstLabels: prometheus.Labels{
		"scenario": strings.ToValidUTF8(name, "?"), "algorithm": network.Algorithm, "graph": network.Graph, "radio": network.Radio,
	}}).Set(1)
	return c
}

// Observe counts a message that has ended.
func (c *Collectors) Observe(m *sim.Message) {
	c.messages.WithLabelValues(m.Outcome).Inc()
	if m.Bound > 0 {
		c.checked.Inc()
	}
	if m.Breach != "" {
		c.broken.Inc()
	}
	if m.Outcome != sim.Delivered {
		return
	}
	c.stretch.Observe(m.StretchOver(m.Distance))
	c.hops.Observe(float64(m.Hops))
	c.latency.Observe(m.Latency.Seconds())
	if isKnown(m.Shortest) {
		c.shortest.Observe(m.StretchOver(m.Shortest))
	}
	if isKnown(m.Geodesic) {
		c.geodesic.Observe(m.StretchOver(m.Geodesic))
	}
}

// Refresh takes a new reading of the run. With an energy model it visits every radio.
func (c *Collectors) Refresh(run *sim.Sim) {
	r := &reading{Totals: run.Totals()}
	if run.Scenario.Radio.HasEnergy() {
		for node := range topology.NodeID(run.Topology.Size()) {
			r.joules += run.Usage(node).Joules
		}
	}
	c.latest.Store(r)
}

// WriteText writes metrics in Prometheus's text format.
func WriteText(w io.Writer, gatherer prometheus.Gatherer) error {
	families, err := gatherer.Gather()
	for _, family := range families {
		if err == nil {
			_, err = expfmt.MetricFamilyToText(w, family)
		}
	}
	return err
}
