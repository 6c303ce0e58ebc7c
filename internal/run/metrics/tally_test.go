package metrics

import (
	"reflect"
	"testing"

	"thetanet/internal/base/outcome"
	"thetanet/internal/record/runfolder"
	"thetanet/internal/sim"
)

func TestBoundsKeepTheWorstAndCountEveryBreach(t *testing.T) {
	tally := Tally{byClass: make([]classTally, 1)}
	for _, m := range []sim.Message{
		{Length: 50, Distance: 10, Bound: 4, Breach: "too long"},
		{Length: 15, Distance: 10, Bound: 2},
		{Length: 90, Distance: 10}, // under no bound
	} {
		m.Outcome = outcome.Delivered
		tally.Observe(&m)
	}
	want := runfolder.Bounds{
		Checked: 2, Broken: 1, Limit: 4, Worst: 5,
		Breaches: []string{"message 00000000-0000-0000-0000-000000000000: too long"},
	}
	if got := tally.summary.Bounds; !reflect.DeepEqual(got, want) {
		t.Errorf("the bounds are %+v, want %+v", got, want)
	}
}
