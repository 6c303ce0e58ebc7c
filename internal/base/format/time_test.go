package format_test

import (
	"math"
	"strings"
	"testing"

	"thetanet/internal/base/format"
)

func TestAColumnOfTimesKeepsTheUnitOfItsMedian(t *testing.T) {
	for want, column := range map[string][]float64{
		"5.00 ms|76.0 ms|35,700 ms":       {0.005, 0.076, 35.7},
		"0.500 s|2.00 s|3.00 s":           {0.5, 2, 3},
		"0 days|0 days|300 days|900 days": {0, 0, 300 * 86400, 900 * 86400},
		"0 s":                             {0},
	} {
		unit := format.UnitOfColumn(append([]float64{math.NaN(), math.Inf(1)}, column...))
		var cells []string
		for _, seconds := range column {
			cells = append(cells, unit.Show(seconds))
		}
		if got := strings.Join(cells, "|"); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}
