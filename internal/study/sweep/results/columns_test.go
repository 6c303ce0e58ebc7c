package results

import (
	"testing"

	"thetanet/internal/study/sweep/stats"
)

func TestACellShowsOnlyAnIntervalThatItCanWrite(t *testing.T) {
	for want, values := range map[string][]float64{
		"1.07":      {1.06936, 1.0693600000000003},
		"2.0 ± 2.5": {1, 2, 3},
		"5.00":      {5},
	} {
		c := column{Scale: stats.Scale{Size: 1}, estimates: []stats.Estimate{stats.EstimateOf(values)}}
		if got := c.cell(0); got != want {
			t.Errorf("%v gives %q, want %q", values, got, want)
		}
	}
}
