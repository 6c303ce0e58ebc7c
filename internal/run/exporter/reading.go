package exporter

import (
	"sort"

	"github.com/prometheus/client_golang/prometheus"
)

type labels = prometheus.Labels

// reading is a run's metrics at one moment. They never change, so any goroutine may read them.
type reading struct{ metrics []prometheus.Metric }

func (r *reading) counter(name, help string, value float64, with labels) {
	description := prometheus.NewDesc(name, help, nil, with)
	r.metrics = append(r.metrics, prometheus.MustNewConstMetric(description, prometheus.CounterValue, value))
}

func (r *reading) gauge(name, help string, value float64, with labels) {
	description := prometheus.NewDesc(name, help, nil, with)
	r.metrics = append(r.metrics, prometheus.MustNewConstMetric(description, prometheus.GaugeValue, value))
}

func (r *reading) histogram(name, help string, h histogram, with labels) {
	upTo := map[float64]uint64{}
	var count uint64
	for i, bound := range h.bounds {
		count += h.counts[i]
		upTo[bound] = count
	}
	count += h.counts[len(h.bounds)]
	description := prometheus.NewDesc(name, help, nil, with)
	r.metrics = append(r.metrics, prometheus.MustNewConstHistogram(description, count, h.sum, upTo))
}

// histogram counts values by their least upper bound. The last count is of those above every bound.
type histogram struct {
	bounds []float64
	counts []uint64
	sum    float64
}

func newHistogram(bounds []float64) histogram {
	return histogram{bounds: bounds, counts: make([]uint64, len(bounds)+1)}
}

func (h *histogram) add(value float64) {
	h.counts[sort.SearchFloat64s(h.bounds, value)]++
	h.sum += value
}
