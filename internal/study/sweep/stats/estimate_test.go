package stats

import (
	"fmt"
	"math"
	"testing"
)

func TestEstimateMatchesStudentsTable(t *testing.T) {
	nan := math.NaN()
	show := func(e Estimate) string { return fmt.Sprintf("%d runs, %v ± %.5g", e.Runs, e.Mean, e.HalfWidth) }
	for _, c := range []struct {
		values []float64
		want   Estimate
	}{
		{[]float64{nan}, Estimate{0, nan, nan}},
		{[]float64{4, nan}, Estimate{1, 4, nan}},
		{[]float64{0.1, 0.1, 0.1}, Estimate{3, 0.1, 0}},
		{[]float64{1, 3}, Estimate{2, 2, 12.7062}},
		{[]float64{1, 2, nan, 3, 4, 5}, Estimate{5, 3, 2.776445 * math.Sqrt(0.5)}},
		{[]float64{1e9 + 1, 1e9 + 2, 1e9 + 3}, Estimate{3, 1e9 + 2, 4.302653 / math.Sqrt(3)}},
	} {
		if got := show(EstimateOf(c.values)); got != show(c.want) {
			t.Errorf("%v: got %s, want %s", c.values, got, show(c.want))
		}
	}
}

func TestADifferenceUsesOnlyTheSeedsThatBothHave(t *testing.T) {
	a := Replicates{{11}, {52}, {1000}, {math.NaN()}}
	b := Replicates{{10}, {49}, nil, {7}}
	if got, want := a.Minus(b, 0), EstimateOf([]float64{1, 3}); got != want {
		t.Errorf("got %v, want %v", got, want)
	}
}
