package run_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"thetanet/internal/record/runfolder"
)

func warnsOf(summary *runfolder.Summary, words string) bool {
	return slices.ContainsFunc(summary.Warnings, func(warning string) bool { return strings.Contains(warning, words) })
}

// wantWarning runs each scenario, and checks whether it has a warning with the words.
func wantWarning(t *testing.T, words, world string, byKeys map[string]bool) {
	t.Helper()
	for keys, want := range byKeys {
		if summary, _ := simulate(t, world+keys); warnsOf(summary, words) != want {
			t.Errorf("with %s\na warning of %q is wanted: %t; got %q", keys, words, want, summary.Warnings)
		}
	}
}

func TestABatteryOnTheMainsIsWarnedOf(t *testing.T) {
	wantWarning(t, "battery: has no effect on mains-powered", row+"traffic: {sink: g0, messages: 0}\n", map[string]bool{
		"radio: {preset: cc2420, nodes: {g0: {battery: 10}}}":              true,
		"radio: {preset: cc2420, nodes: {sinks: {battery: 10}}}":           true,
		"radio: {preset: cc2420, nodes: {g1: {battery: 10}}, mains: [g1]}": true,
		"radio: {preset: cc2420, nodes: {g0: {battery: 10}}, mains: []}":   false,
		"radio: {preset: cc2420, nodes: {g0: {battery: 0}}}":               false,
		"radio: {preset: cc2420, nodes: {sensors: {battery: 10}}}":         false,
	})
}

// The shortest path on the graph goes by b, and is 48.8 m long.
const triangle = `
nodes: {list: [{id: a, x: 0, y: 0}, {id: b, x: 20, y: 14}, {id: c, x: 40, y: 0}]}
traffic: {sink: a, pairs: [[c, a]], start: 1m, messages: 1}
measure: [shortest]
output: {report: false}
`

func TestARangeThatDoesNotLimitTheAlgorithmIsWarnedOf(t *testing.T) {
	const onAir, short = "radio: {preset: ns3}\n", "topology: {graph: range, range: 25}\n"
	wantWarning(t, "topology.range: does not limit", triangle, map[string]bool{
		onAir + short + "routing: {algorithm: rpl}":                                      true,
		onAir + short + "routing: {algorithm: flood}":                                    true,
		onAir + "topology: {graph: fenced-theta6, range: 25}\nrouting: {algorithm: rpl}": true,
		onAir + "topology: {graph: range, range: 41}\nrouting: {algorithm: rpl}":         false,
		short + "routing: {algorithm: direct}":                                           true,
		"topology: {graph: range, range: 40}\nrouting: {algorithm: direct}":              false,
		onAir + short + "routing: {algorithm: gpsr}":                                     false,
		short + "routing: {algorithm: rpl}":                                              false,
	})
}

func TestARouteIsComparedWithPathsThatItsAlgorithmCouldTake(t *testing.T) {
	const onAir, short = "radio: {preset: ns3}\n", "topology: {graph: range, range: 25}\n"
	const direct, byB = 40, 48.826
	for keys, want := range map[string]float64{
		onAir + short + "routing: {algorithm: rpl}":    direct,
		onAir + short + "routing: {algorithm: flood}":  direct,
		onAir + short + "routing: {algorithm: direct}": direct,
		onAir + short + "routing: {algorithm: gpsr}":   byB,
		short + "routing: {algorithm: rpl}":            byB,
		// The message is lost, so only the working pairs can give the length.
		onAir + short + "routing: {algorithm: rpl}\nfailures: {list: [{node: a, at: 59s}]}": direct,
	} {
		_, dir := simulate(t, triangle+keys)
		wantNear(t, "the shortest path with "+keys, *messagesOf(t, dir)[0].Shortest, want)
	}
}

func TestOnlyAMessageThatSetsOutEarlyMeetsAFormingNetwork(t *testing.T) {
	wantWarning(t, "still forming", row+"routing: {algorithm: rpl}\ntopology: {range: 15}\n", map[string]bool{
		"traffic: {sink: g0, interval: 1h, messages: 3}":            false,
		"traffic: {sink: g0, interval: 1s}\nduration: 1m":           true,
		"traffic: {sink: g0, interval: 1s, start: 1m, messages: 9}": false,
	})
}

func TestNodesThatDidNotJoinAreToldWhy(t *testing.T) {
	const (
		quiet = "output: {report: false}\nengine: inline\ntraffic: {messages: 0, sink: [%s]}\nduration: %s\n" +
			"nodes: {grid: {columns: %d, rows: 1, spacing: %d}}\n"
		rpl   = "topology: {range: 25}\nrouting: {algorithm: rpl, settings: {downward_routes: false}}\n"
		hello = "topology: {range: 25, discovery: hello}\n"
	)
	for keys, want := range map[string]string{
		fmt.Sprintf(quiet, "g0", "30m", 257, 20) + rpl:                                         "limit of 255 hops",
		fmt.Sprintf(quiet, "g0", "30m", 256, 20) + rpl:                                         "",
		fmt.Sprintf(quiet, "g0, g256", "30m", 257, 20) + rpl:                                   "",
		fmt.Sprintf(quiet, "g0", "10s", 256, 20) + rpl:                                         "need more time",
		fmt.Sprintf(quiet, "g0", "1s", 3, 20) + hello:                                          "need more time",
		fmt.Sprintf(quiet, "g0", "5m", 3, 30) + rpl:                                            "no working links",
		fmt.Sprintf(quiet, "g0", "5m", 3, 30) + hello:                                          "no working links",
		fmt.Sprintf(quiet, "g0", "5m", 3, 20) + rpl + "failures: {list: [{node: g1, at: 0s}]}": "no working links",
	} {
		summary, _ := simulate(t, keys)
		reasons := slices.DeleteFunc(summary.Warnings, func(w string) bool { return !strings.Contains(w, "had not joined") })
		if len(reasons) != min(1, len(want)) || !strings.Contains(strings.Join(reasons, ""), want) {
			t.Errorf("with %s\nwant %q, got %q", keys, want, reasons)
		}
	}
}

func TestOnlySensorsThatReachNoSinkAreWarnedOf(t *testing.T) {
	const (
		world = "nodes: {list: [{id: gwA, x: 0, y: 0}, {id: a1, x: 20, y: 0}, {id: a2, x: 0, y: 20}, " +
			"{id: gwB, x: 1000, y: 0}, {id: b1, x: 1020, y: 0}]}\noutput: {report: false}\n"
		both, onlyB = "traffic: {messages: 0, sink: [gwA, gwB]}\n", "traffic: {messages: 0, sink: gwB}\n"
		inRange     = "topology: {graph: range, range: 50}\n"
		tooShort    = "topology: {graph: range, range: 5}\n"
		onAir       = "radio: {preset: cc2420, shadowing: 0}\n"
		gpsr        = "routing: {algorithm: gpsr}\n"
		rpl         = "routing: {algorithm: rpl}\n"
		flood       = "routing: {algorithm: flood}\n"
		three       = "3 sensors (such as gwA) to a sink; "
	)
	for keys, want := range map[string]string{
		both + inRange + gpsr:                                "",
		both + "topology: {graph: fenced-theta6, range: 50}": "",
		both + onAir + tooShort + rpl:                        "",
		both + onAir + tooShort + flood:                      "",
		both + tooShort + flood:                              "3 sensors (such as a1) to a sink; a longer topology.range",
		onlyB + inRange + gpsr:                               three + "a longer topology.range",
		onlyB + rpl:                                          "",
		onlyB + rpl + "topology: {range: 50}":                three + "no node with such a path",
		onlyB + onAir + rpl:                                  three + "any link that could connect them has a PDR below",
		onlyB + onAir + flood:                                three + "any link that could connect them has a PDR below",
		onlyB + onAir + "topology: {discovery: hello}":       three + "any link that could connect them has a PDR below",
		inRange + gpsr + "traffic: {messages: 0}":            "2 sensors to the main part",
	} {
		summary, _ := simulate(t, world+keys)
		if warnsOf(summary, "links joins "+want) != (want != "") {
			t.Errorf("with %s\nwant %q, got %q", keys, want, summary.Warnings)
		}
	}
}
