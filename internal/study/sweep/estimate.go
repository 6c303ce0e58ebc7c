package sweep

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

// Estimate is a figure's mean over the runs that have it.
type Estimate struct {
	Runs int
	// Margin is half the width of Student's 95% interval. It is NaN with fewer
	// than two runs, and Mean is with none.
	Mean, Margin float64
}

// estimate leaves out the values that are NaN.
func estimate(values []float64) Estimate {
	values = slices.DeleteFunc(slices.Clone(values), math.IsNaN)
	count := float64(len(values))
	switch {
	case count == 0:
		return Estimate{0, math.NaN(), math.NaN()}
	case count == 1:
		return Estimate{1, values[0], math.NaN()}
	case slices.Min(values) == slices.Max(values): // sums would leave a trace of rounding
		return Estimate{len(values), values[0], 0}
	}
	mean, variance := stat.MeanVariance(values, nil)
	// The quantile is rounded because its last bits differ between processors.
	t := float64(float32(distuv.StudentsT{Sigma: 1, Nu: count - 1}.Quantile(0.975)))
	return Estimate{len(values), mean, t * math.Sqrt(max(variance, 0)/count)}
}
