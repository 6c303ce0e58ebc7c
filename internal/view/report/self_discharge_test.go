package report_test

import (
	"testing"

	"thetanet/internal/testkit/testrun"
)

func TestABatteryDepletedDuringACrashIsListedAfterIt(t *testing.T) {
	const world = `
nodes: {grid: {columns: 2, rows: 1, spacing: 10}}
duration: 3y
traffic: {messages: 0}
radio: {preset: cc2420, mains: [g0], self_discharge: 50%}
failures: {list: [{node: g1, at: 0s, recover: 2.5y}]}
`
	const want = "g1,0 years,crash,no|g1,2.00 years,depleted battery,no"
	for _, journeys := range []string{"all", "none"} {
		if got := failuresOf(t, testrun.Make(t, world, "output.journeys="+journeys)); got != want {
			t.Errorf("with %s journeys the failures are %s", journeys, got)
		}
	}
}
