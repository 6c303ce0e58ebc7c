package sim

import (
	"fmt"
	"slices"
	"testing"

	"thetanet/internal/scheduler"
)

// startsOf runs a scenario, and lists the time and the ends of each message by its class.
func startsOf(t *testing.T, text string) map[string][]string {
	t.Helper()
	run, starts := simulate(t, text), map[string][]string{}
	for _, m := range run.messages {
		name, names := run.classes[m.Class].Name, run.Topology.Names
		starts[name] = append(starts[name], fmt.Sprint(names[m.Source], ">", names[m.Destination], " ", m.Sent))
	}
	for _, each := range starts {
		slices.Sort(each)
	}
	return starts
}

const gridOfClasses = `
duration: 10m
nodes: {grid: {columns: 3, rows: 3, spacing: 10}}
traffic:
  sink: [g0, g8]
  interval: 1m
  classes:
`

func TestEditingOneClassLeavesTheOthersDraws(t *testing.T) {
	const kept = gridOfClasses + `
    chat: {from: [g4], pairs: any, arrivals: poisson}
    orders: {to: [g1, g7]}
    reports: {from: [g2, g5], jitter: 5s}
`
	before := startsOf(t, kept)
	after := startsOf(t, kept+"    another: {pairs: any, interval: 7s}\n    more: {from: [g2, g5], jitter: 5s}")
	for _, class := range []string{"chat", "orders", "reports"} {
		if len(before[class]) == 0 || !slices.Equal(before[class], after[class]) {
			t.Errorf("%s sent %v, and beside other classes %v", class, before[class], after[class])
		}
	}
	if slices.Equal(after["reports"], after["more"]) {
		t.Error("two classes with the same keys send at the same times")
	}
}

func TestEachClassHasItsOwnEnds(t *testing.T) {
	for keys, want := range map[string]string{
		"from: [g1, g7]":                  "[g1>g0 g7>g8]",
		"from: [g1, g7], sink: g4":        "[g1>g4 g7>g4]",
		"to: [g1, g7]":                    "[g0>g1 g8>g7]",
		"from: [g3, g4], to: [g4, g5]":    "[g3>g4 g3>g5 g4>g5]",
		"pairs: [[g1, g2], [g2, g3]]":     "[g1>g2 g2>g3]",
		"from: g4, pairs: any, jitter: 0": "[g4>g0 g4>g1 g4>g2 g4>g3 g4>g5 g4>g6 g4>g7 g4>g8]",
	} {
		var ends []string
		for _, start := range startsOf(t, gridOfClasses+"    a: {messages: all, "+keys+"}")["a"] {
			ends = append(ends, start[:len("g0>g0")])
		}
		if got := fmt.Sprint(ends); got != want {
			t.Errorf("%s sends %s, want %s", keys, got, want)
		}
	}
}

func TestFramesCarryTheirClassesPayload(t *testing.T) {
	run := simulate(t, gridOfClasses+"    long: {from: g1, payload: 100}\n    short: {from: g7, payload: 0}")
	latency := map[uint8]scheduler.Time{}
	for _, m := range run.messages {
		latency[m.Class] = m.Latency
	}
	radio, header := run.Scenario.Radio, run.Router.Size()
	if got, want := latency[0]-latency[1], radio.Airtime(header+100)-radio.Airtime(header); got != want {
		t.Errorf("100 more bytes take %v longer, want %v", got, want)
	}
}
