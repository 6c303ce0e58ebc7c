package sim

import (
	"cmp"
	"errors"
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"thetanet/internal/base/outcome"
	"thetanet/internal/input/scenario"
	"thetanet/internal/routing"
	"thetanet/protocol"
)

// The leaf's nearest forwarder, stray, reaches nothing else. Then come first and second, which reach the sink.
const leafWithChoices = `
nodes:
  list: [{id: leaf, x: 0, y: 0}, {id: sink, x: 50, y: 0}]
  leaves: all
relays: {list: [{id: stray, x: -15, y: 0}, {id: first, x: 24, y: 3}, {id: second, x: 25, y: -6}]}
topology:
  graph: fenced-theta6
  range: 30
`

func TestALeafPassesOverAForwarderThatLeadsNowhereOrHasDied(t *testing.T) {
	const reports = "traffic: {sink: sink, messages: 20, interval: 2m, start: 2m}\n"
	for name, keys := range map[string]string{
		"ideal":  "",
		"real":   "radio: {preset: cc2420}\n",
		"hellos": "  discovery: hello\nradio: {preset: cc2420}\n",
		"asleep": "radio: {preset: cc2420, low_power_listening: true, mains: [forwarders]}\n",
	} {
		r := simulate(t, leafWithChoices+keys+reports+"failures: {list: [{node: first, at: 10m}]}\n")
		if got := r.outcomes(); got != "[delivered:20]" || r.messages[19].Hops != 2 || !r.messages[0].Connected {
			t.Errorf("%s: the outcomes are %s, and the last message is %+v", name, got, r.messages[19])
		}
	}
}

func TestMessagesFindALeafWhoseForwarderHasDied(t *testing.T) {
	const commands = "traffic: {pairs: [[sink, leaf]], messages: 30, interval: 2m, start: 2m}\n"
	const death = "failures: {list: [{node: first, at: 11m}]"
	for name, keys := range map[string]string{
		"repair":        death + ", repair: 10s}\n",
		"hellos":        "  discovery: hello\n" + death + "}\n",
		"hellos asleep": "  discovery: hello\nradio: {preset: cc2420, low_power_listening: true, mains: [forwarders]}\n" + death + "}\n",
	} {
		r := simulate(t, leafWithChoices+keys+commands)
		for _, m := range r.messages {
			// Hellos take their longest interval and a half to miss a node.
			if isSettled := m.Sent.Minutes() < 11 || m.Sent.Minutes() > 20; isSettled && m.Outcome != outcome.Delivered {
				t.Errorf("%s: the message of %v ends as %s", name, m.Sent, m.Outcome)
			}
		}
	}
}

func TestOnlyLeavesSleepWhenForwardersAreOnMains(t *testing.T) {
	r := simulate(t, leafWithChoices+`
radio: {preset: cc2420, low_power_listening: true, wake_interval: 2s, mains: [forwarders]}
traffic: {sink: sink, pairs: [[leaf, sink], [sink, leaf]], messages: 20, interval: 10m}`)
	if got := r.outcomes(); got != "[delivered:20]" {
		t.Errorf("the outcomes are %s", got)
	}
	for _, name := range r.Topology.Names {
		usage := r.Usage(r.Topology.Lookup(name))
		if asleep := usage.Sleeping.Seconds() / r.Totals().Now.Seconds(); name == "leaf" && asleep < 0.999 || name != "leaf" && asleep > 0 {
			t.Errorf("%s sleeps for %g of the time", name, asleep)
		}
	}
}

func TestOnlyMessagesToLeavesPayForALongerHeader(t *testing.T) {
	size := func(traffic string) int { return setupOf(t, leafWithChoices+traffic).Router.Size() }
	if up, down := size("traffic: {sink: sink}"), size("traffic: {pairs: [[sink, leaf]]}"); down != up+8 {
		t.Errorf("the header has %d bytes for reports, and %d for commands", up, down)
	}
}

func TestTheBoundOfALeafsMessageAddsItsHops(t *testing.T) {
	r := simulate(t, `
nodes: {list: [{id: a, x: 0, y: 3}, {id: b, x: 0, y: 0}, {id: c, x: 40, y: 0}], leaves: [a]}
topology: {range: 5}
traffic: {pairs: [[a, c]], messages: 1}`)
	if m := r.messages[0]; m.Hops != 2 || math.Abs(m.Bound*m.Distance-(3+2*40)) > 1e-9 || m.routedBound != 2 || math.Abs(m.routedStretch-1) > 1e-9 {
		t.Errorf("the message is %+v", m)
	}
}

func TestAProtocolMustDeclareAndKeepItsRespectForLeaves(t *testing.T) {
	const text = `
nodes: {grid: {columns: 3, rows: 1, spacing: 10}, leaves: [g1]}
routing: {algorithm: careless}
traffic: {pairs: [[g0, g2]], messages: 1}`
	careless := script{
		originate: func(env protocol.Env, m protocol.Message) {
			env.Send(&protocol.Frame{To: env.Given().Leaves[0].Address, Data: m.Data})
		},
		receive: func(env protocol.Env, f *protocol.Frame) {
			env.Send(&protocol.Frame{To: env.Given().Neighbours[1], Data: f.Data})
		},
	}
	tableWith := func(heedsLeaves bool) routing.Table {
		table, err := routing.BuiltIn.With(protocol.Algorithm{
			Name: "careless", HeedsLeaves: heedsLeaves,
			Protocol: func(protocol.Config) protocol.Protocol { return &puppet{script: careless, lines: new([]string)} },
		})
		if err != nil {
			t.Fatal(err)
		}
		return table
	}
	_, err := scenario.Document{Data: []byte(text), Filename: "test.yaml", Dir: "."}.Among(tableWith(false)).Parse()
	if err == nil || !strings.Contains(err.Error(), "careless does not declare that it keeps leaves from forwarding") {
		t.Errorf("without the declaration, the error is %v", err)
	}
	run := New(setupAmong(t, tableWith(true), text), Observers{Ended: func(*Message) {}}, nil)
	run.Run(neverInterrupt, 1)
	if err := run.Fault(); !errors.Is(err, ErrAlgorithm) || !strings.Contains(err.Error(), `on node g1`) || !strings.Contains(err.Error(), `it is a leaf, and sent the data of "g0"`) {
		t.Errorf("with it, the fault is %v", err)
	}
}

// The senders often find the channel busy, and the sink broadcasts hellos.
func TestForwardersThatNeverSleepWaitForNoWakeInterval(t *testing.T) {
	r := simulate(t, `
nodes: {grid: {columns: 3, rows: 3, spacing: 8}, leaves: all}
topology: {graph: fenced-theta6, discovery: hello}
radio: {preset: cc2420, low_power_listening: true, wake_interval: 10s, mains: [forwarders]}
traffic: {sink: g4, interval: 100ms, messages: 400}`)
	slowest := slices.MaxFunc(r.messages, func(a, b Message) int { return cmp.Compare(a.Latency, b.Latency) })
	if got := r.outcomes(); got != "[delivered:400]" || slowest.Latency > time.Second {
		t.Errorf("the outcomes are %s, and the slowest message takes %v", got, slowest.Latency)
	}
}
