package sweep

import (
	"math"
	"slices"
)

// replicates holds a setting's figures, by replicate and then by figure. A run that did not finish has nil.
type replicates [][]float64

func (all replicates) at(replicate, figure int) float64 {
	if all[replicate] == nil {
		return math.NaN()
	}
	return all[replicate][figure]
}

func (all replicates) mean(figure int) Estimate {
	values := make([]float64, len(all))
	for replicate := range all {
		values[replicate] = all.at(replicate, figure)
	}
	return estimate(values)
}

// minus is the mean difference in a figure, over the seeds on which both have it.
func (all replicates) minus(other replicates, figure int) Estimate {
	differences := make([]float64, len(all))
	for replicate := range all {
		differences[replicate] = all.at(replicate, figure) - other.at(replicate, figure)
	}
	return estimate(differences)
}

// averaged gives the mean of some settings, seed by seed. A seed lacks any figure that one of them lacks on it.
func averaged(settings []replicates) replicates {
	means := slices.Clone(settings[0])
	for replicate := range means {
		means[replicate] = make([]float64, len(figures))
		for figure := range figures {
			var sum float64
			for _, runs := range settings {
				sum += runs.at(replicate, figure)
			}
			means[replicate][figure] = sum / float64(len(settings))
		}
	}
	return means
}
