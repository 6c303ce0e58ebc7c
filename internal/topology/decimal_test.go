package topology_test

import (
	"math"
	"math/big"
	"strings"
	"testing"

	"thetanet/internal/topology"
)

func TestDecimalsMatchExactFractions(t *testing.T) {
	for _, value := range []int64{0, 1, -1, 7, 10, -100, 1001, 120_300, 5_916_079_192, 1e18, math.MaxInt64, math.MinInt64} {
		for decimals := range 20 {
			unit := new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(decimals)), nil)
			want := new(big.Rat).SetFrac(big.NewInt(value), unit).FloatString(decimals + 1)
			want = "x=" + strings.TrimSuffix(strings.TrimRight(want, "0"), ".")
			if got := string(topology.AppendDecimal([]byte("x="), value, decimals)); got != want {
				t.Errorf("%d with %d decimals: got %s, want %s", value, decimals, got, want)
			}
		}
	}
}
