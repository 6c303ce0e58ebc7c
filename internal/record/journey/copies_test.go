package journey_test

import (
	"strings"
	"testing"

	"thetanet/internal/record/journey"
	"thetanet/internal/testkit/testrun"
)

// troubled has links that lose frames and ACKs, short queues, crashes, and messages under way at the end.
const troubled = `
duration: 100s
nodes: {grid: {columns: 5, rows: 5, spacing: 22}}
radio: {preset: cc2420}
traffic: {sink: g0, interval: 2s, arrivals: poisson, start: 40s}
failures: {list: [{node: g6, at: 50s, recover: 70s}, {node: g12, at: 60s}]}
output: {report: false}
`

func TestTheRouteHasTheHopsOfItsRow(t *testing.T) {
	seen := map[journey.Fate]int{}
	for _, sets := range []string{
		"seed=1",
		"topology.max_link=12",
		"topology.discovery=hello",
		"failures.repair=5s",
		"routing.algorithm=gpsr",
		"routing.algorithm=shortest",
		"routing.algorithm=flood traffic.interval=20s",
		"routing.algorithm=rpl",
		"routing.algorithm=rpl radio.low_power_listening=true",
		"radio.low_power_listening=true",
		"nodes.grid.spacing=55",
		"nodes.grid.spacing=55 routing.algorithm=rpl",
		"nodes.grid.spacing=110 topology.max_link=70",
	} {
		dir := testrun.Make(t, troubled, strings.Fields(sets)...)
		log := testrun.Entries(t, dir)
		for _, m := range testrun.Messages(t, dir) {
			trace := &journey.Trace{Message: &m, Entries: log[m.ID]}
			at, hops := m.Source, 0
			for i, leg := range trace.Legs() {
				e := trace.Entries[i]
				if e.Event != "hop" {
					continue
				}
				seen[leg.Fate]++
				if leg.Fate != journey.OnRoute {
					continue
				}
				hops++
				if e.From != at || leg.Hops != hops {
					t.Errorf("%s: hop %d of %s is numbered %d, and leaves %s and not %s",
						sets, hops, m.ID, leg.Hops, e.From, at)
				}
				at = e.To
			}
			if hops != m.Hops || m.Stretch != nil && at != m.EndedAt {
				t.Errorf("%s: the route of %+v has %d hops, to %s", sets, m, hops, at)
			}
		}
	}
	if seen[journey.FailedHop] < 100 || seen[journey.OtherCopy] < 100 {
		t.Errorf("the runs had too few failed hops or copies: %v", seen)
	}
}
