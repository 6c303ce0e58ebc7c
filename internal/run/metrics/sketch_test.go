package metrics

import (
	"math"
	"slices"
	"testing"

	"thetanet/internal/base/random"
)

func TestSketchStaysNearTheExactQuantilesInBoundedMemory(t *testing.T) {
	stream := random.New(1, "sketch")
	for _, count := range []int{1, 2, 100, 400_000} {
		var s sketch
		values := make([]float64, count)
		for i := range values {
			values[i] = 1 + stream.Exponential()
			s.add(values[i])
		}
		slices.Sort(values)
		got := s.spread()
		for share, quantile := range map[float64]float64{0.5: got.P50, 0.99: got.P99} {
			if want := values[int(math.Ceil(share*float64(count)))-1]; quantile > want || quantile < want*(1-0.00025) {
				t.Errorf("%d values: the %g quantile is %g, want %g", count, share, quantile, want)
			}
		}
		if got.Max != values[count-1] || len(s.buckets) > 20_000 {
			t.Errorf("%d values: max %g in %d buckets", count, got.Max, len(s.buckets))
		}
	}
}
