package planner

import (
	"fmt"
	"slices"
	"testing"
)

// A plan's own check routes every pair, fails each node and simulates, so a plan that is met has no path through a leaf.
func TestPlansAmongLeavesAreMetAndKeepTheLeaves(t *testing.T) {
	sites := "x,y\n"
	for i := range 36 {
		sites += fmt.Sprintf("%d,%d\n", 14*(i%6)+i%5, 14*(i/6)+i%3)
	}
	const oneSink, twoSinks, repair = "traffic: {sink: r0}\n", "traffic: {sink: [r0, r1]}\n", "failures: {repair: 1s}\n"
	for name, keys := range map[string]struct{ plan, others string }{
		"reports":            {"detour: 0", oneSink},
		"short paths":        {"detour: 2", oneSink},
		"two sinks":          {"detour: 0", twoSinks},
		"any pair":           {"detour: 0", ""},
		"survive":            {"detour: 0, survive: 1", oneSink},
		"survive, any pair":  {"detour: 0, survive: 1", repair},
		"survive, two sinks": {"detour: 0, survive: 1", twoSinks + repair},
		"survive, flood":     {"detour: 0, survive: 1", oneSink + "routing: {algorithm: flood}"},
	} {
		for seed := range 2 {
			t.Run(fmt.Sprint(name, " ", seed), func(t *testing.T) {
				answer, network := plan(t, fmt.Sprintf(`
seed: %d
coordinates: metres
nodes: {random: {count: 7, width: 70, height: 70}, leaves: all}
obstacles: {polygons: [[[25, 25], [45, 25], [45, 45], [25, 45]]]}
topology: {range: 30}
plan: {%s, messages: 1000, sites: {file: sites.csv}}
%s`, seed, keys.plan, keys.others), "sites.csv", sites)
				if !answer.IsMet {
					t.Fatalf("the plan is not met: %q", answer.Unmet)
				}
				if got, want := len(network.Leaves()), 7-len(answer.Sinks); got != want {
					t.Errorf("its scenario has %d leaves, want %d", got, want)
				}
				for _, leaf := range network.Leaves() {
					if links := len(network.Links.Of(leaf)); links <= answer.Survive {
						t.Errorf("the leaf %s has %d forwarders", network.Names[leaf], links)
					}
				}
			})
		}
	}
}

func TestALeafInAChainNeedsARelayBesideIt(t *testing.T) {
	const chain = "nodes: {grid: {columns: 3, rows: 1, spacing: 20}%s}\ntopology: {range: 25}\ntraffic: {sink: g0}\nplan: {detour: 0}"
	for keys, want := range map[string]int{"": 0, ", leaves: [g2]": 0, ", leaves: [g1]": 1} {
		if answer, _ := plan(t, fmt.Sprintf(chain, keys)); !answer.IsMet || answer.Relays != want {
			t.Errorf("with %q the plan has %d relays, want %d; unmet: %q", keys, answer.Relays, want, answer.Unmet)
		}
	}
}

func TestALeafBetweenTwoFragmentsJoinsNeither(t *testing.T) {
	answer, _ := plan(t, `
nodes: {list: [{id: sink, x: 0, y: 0}, {id: leaf, x: 20, y: 0}, {id: far, x: 40, y: 0}], leaves: [leaf]}
topology: {range: 25}
traffic: {sink: sink}
plan: {sites: {list: [{id: useless, x: 0, y: 10}]}}`)
	if answer.IsMet || !slices.Equal(answer.Unreachable, []string{"far"}) || answer.Relays != 0 {
		t.Errorf("the plan has %d relays, and cannot reach %q", answer.Relays, answer.Unreachable)
	}
}
