// Package stats owns the statistics of a sweep: the metrics that are taken from each run, their confidence
// intervals, paired differences, and the ranking of settings. It knows nothing of folders, scenarios or pages.
package stats

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

// Estimate is a metric's mean over the runs that have it.
type Estimate struct {
	Runs int
	// HalfWidth is that of Student's 95% confidence interval. It is NaN with fewer than two runs, and Mean is NaN
	// with none.
	Mean, HalfWidth float64
}

// EstimateOf ignores the values that are NaN.
func EstimateOf(values []float64) Estimate {
	values = slices.DeleteFunc(slices.Clone(values), math.IsNaN)
	count := float64(len(values))
	switch {
	case count == 0:
		return Estimate{0, math.NaN(), math.NaN()}
	case count == 1:
		return Estimate{1, values[0], math.NaN()}
	case slices.Min(values) == slices.Max(values): // sums would leave a rounding error
		return Estimate{len(values), values[0], 0}
	}
	mean, variance := stat.MeanVariance(values, nil)
	// The quantile is rounded because its last bits differ between processors.
	t := float64(float32(distuv.StudentsT{Sigma: 1, Nu: count - 1}.Quantile(0.975)))
	return Estimate{len(values), mean, t * math.Sqrt(max(variance, 0)/count)}
}

// Replicates holds a setting's values, by replicate and then by metric. A run that did not finish has nil.
// Sums follow this order, never that in which the runs ended, so that they always have the same bits.
type Replicates [][]float64

func (all Replicates) at(replicate, metric int) float64 {
	if all[replicate] == nil {
		return math.NaN()
	}
	return all[replicate][metric]
}

// Mean estimates a metric over the seeds that have it.
func (all Replicates) Mean(metric int) Estimate {
	values := make([]float64, len(all))
	for replicate := range all {
		values[replicate] = all.at(replicate, metric)
	}
	return EstimateOf(values)
}

// Minus estimates the paired difference in a metric, over the seeds on which both settings have it.
// What a seed does to both, such as drawing a hard map, then cancels.
func (all Replicates) Minus(other Replicates, metric int) Estimate {
	differences := make([]float64, len(all))
	for replicate := range all {
		differences[replicate] = all.at(replicate, metric) - other.at(replicate, metric)
	}
	return EstimateOf(differences)
}

// SentNothing reports whether no finished run sent a message.
func (all Replicates) SentNothing() bool { return all.Mean(MetricIndex("delivery")).Runs == 0 }

// Average returns the mean of some settings, seed by seed. A seed lacks any metric that one of them lacks on it.
func Average(settings []Replicates) Replicates {
	means := make(Replicates, len(settings[0]))
	for replicate := range means {
		means[replicate] = make([]float64, len(Metrics))
		for metric := range Metrics {
			var sum float64
			for _, runs := range settings {
				sum += runs.at(replicate, metric)
			}
			means[replicate][metric] = sum / float64(len(settings))
		}
	}
	return means
}
