package sim

import (
	"fmt"
	"math"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/uuid"

	"thetanet/internal/base/outcome"
	"thetanet/internal/input/loader"
	"thetanet/internal/input/scenario"
	"thetanet/internal/routing"
	"thetanet/internal/scheduler"
	"thetanet/internal/topology"
)

func setupOf(t testing.TB, text string) *Setup {
	t.Helper()
	return setupAmong(t, routing.BuiltIn, text)
}

func setupAmong(t testing.TB, algorithms routing.Table, text string) *Setup {
	t.Helper()
	s, err := scenario.Document{Data: []byte(text), Filename: "test.yaml", Dir: "."}.Among(algorithms).Parse()
	if err != nil {
		t.Fatal(err)
	}
	source, err := loader.Load(s)
	if err != nil {
		t.Fatal(err)
	}
	built, err := topology.Build(source.Scene, loader.TopologyOptions(s, source.Radios))
	if err != nil {
		t.Fatal(err)
	}
	setup, err := NewSetup(s, built, source.Radios)
	if err != nil {
		t.Fatal(err)
	}
	return setup
}

type result struct {
	*Sim
	messages []Message
	events   map[string]int
}

func (r result) outcomes() string {
	counts := map[string]int{}
	for _, m := range r.messages {
		counts[m.Outcome]++
	}
	return strings.TrimPrefix(fmt.Sprint(counts), "map")
}

func neverInterrupt(scheduler.Time) bool { return true }

func (r result) deliveredShare() float64 {
	delivered := 0
	for _, m := range r.messages {
		if m.Outcome == outcome.Delivered {
			delivered++
		}
	}
	return float64(delivered) / float64(len(r.messages))
}

func simulate(t *testing.T, text string) result {
	t.Helper()
	return simulateSetup(t, setupOf(t, text), text)
}

// simulateSetup also checks what must hold of every run.
func simulateSetup(t *testing.T, setup *Setup, text string) result {
	t.Helper()
	r, ends := result{events: map[string]int{}}, map[uuid.UUID]int{}
	r.Sim = New(setup, Observers{
		Ended: func(m *Message) { r.messages, ends[m.ID] = append(r.messages, *m), ends[m.ID]+1 },
		Trace: func(e *Event) { r.events[strings.TrimSpace(KindNames[e.Kind]+" "+e.Reason)]++ },
	}, nil)
	r.Run(neverInterrupt, 1)
	if err := r.Fault(); err != nil {
		t.Fatal(err)
	}
	if sent := int(r.Totals().Sent); len(ends) != sent || len(r.messages) != sent || r.Scenario.Output.Journeys < 0 && r.events["done"] != sent {
		t.Fatalf("%d messages were sent, and %d ended %d times in\n%s", sent, len(ends), len(r.messages), text)
	}
	for _, m := range r.messages {
		if m.Breach != "" {
			t.Fatalf("%s in\n%s", m.Breach, text)
		}
	}
	for id := range topology.NodeID(r.Topology.Size()) {
		u := r.Usage(id)
		if sum := u.Sending + u.Receiving + u.Listening + u.Sleeping + u.Off; r.Scenario.Radio.HasEnergy() && sum != r.Totals().Now {
			t.Fatalf("node %d accounts for %v of %v in\n%s", id, sum, r.Totals().Now, text)
		}
	}
	return r
}

const (
	line3 = "nodes: {grid: {columns: 3, rows: 1, spacing: 10}}\n"
	grid5 = "nodes: {grid: {columns: 5, rows: 5, spacing: 10}}\n"
)

func TestTwoSourcesShareARelayAtOneInstant(t *testing.T) {
	const star = `
nodes: {list: [{id: a, x: 0, y: 10}, {id: b, x: 0, y: -10}, {id: relay, x: 10, y: 0}, {id: z, x: 20, y: 0}]}
traffic: {pairs: [[a, z], [b, z]], messages: 2, interval: 0}
`
	r := simulate(t, star)
	if r.outcomes() != "[delivered:2]" || r.events["queue"] != 1 || 2*r.messages[1].Latency != 3*r.messages[0].Latency {
		t.Errorf("%s, %v, after %v and %v", r.outcomes(), r.events, r.messages[0].Latency, r.messages[1].Latency)
	}
	simulate(t, star+"radio: {preset: ns3}")
}

// builtIn holds the routers, and is made before any test has registered an algorithm.
var builtIn = slices.DeleteFunc(routing.BuiltIn.Names(), func(name string) bool { return routing.BuiltIn.Find(name).IsProtocol() })

func TestEveryMessageEndsOnceUnderLossAndFailures(t *testing.T) {
	seen := map[string]int{}
	for seed := range 42 {
		algorithm := builtIn[seed%len(builtIn)]
		links := map[string]string{"gpsr": "graph: range, range: 50", "direct": "graph: theta6"}[algorithm]
		if links == "" {
			links = []string{"max_link: 45", "graph: half-theta6"}[seed%2]
		}
		r := simulate(t, fmt.Sprintf(`
seed: %d
duration: 4s
nodes: {random: {count: 25, width: 130, height: 130}}
obstacles: {polygons: [[[30, 30], [80, 40], [50, 90]]], walls: [[[90, 10], [100, 100]]]}
topology: {%s}
routing: {algorithm: %s}
radio: {preset: cc2420, resends: %d, retries: 1, queue: 3, battery: 0.2, low_power_listening: %v, wall_loss: 15}
traffic: {interval: 15ms, arrivals: poisson}
failures: {random: {count: 5, downtime: 700ms}, repair: %dms, forget_after: 1, forget_for: 500ms}`,
			seed, links, algorithm, seed%2, seed%5 == 0, 300*(seed%4)))
		for event, count := range r.events {
			seen[event] += count
		}
	}
	for _, event := range []string{
		"deliver delivered", "lose duplicate", "drop no_ack", "drop queue_full", "drop channel_busy", "drop node_down", "drop source_down", "drop unfinished", "drop link_down",
		"neighbours forgot", "neighbours retried", "neighbours repaired", "collide", "retry", "drain", "recover",
	} {
		if seen[event] == 0 {
			t.Errorf("no run had a %q event, so the test does not cover it", event)
		}
	}
}

func TestADeadNodeThatItsNeighboursStillList(t *testing.T) {
	const traffic = "traffic: {pairs: [[g10, g14]], messages: 5}\nfailures: {list: [{node: g12, at: 500ms}]}\n"
	r := simulate(t, grid5+traffic)
	if r.outcomes() != "[delivered:5]" || r.events["neighbours forgot"] == 0 || r.messages[0].Bound != 2 || r.messages[1].Bound != 0 || r.messages[1].Length <= 40 {
		t.Errorf("%s, %v, %+v", r.outcomes(), r.events, r.messages[:2])
	}
	r = simulate(t, "nodes: {grid: {columns: 15, rows: 1, spacing: 10}}\n"+traffic)
	if r.outcomes() != "[delivered:1 link_down:4]" || r.Totals().Hops > 200 {
		t.Errorf("in a line: %s after %d hops", r.outcomes(), r.Totals().Hops)
	}
}

func TestTimeGoesOnAndMessagesEndAtTheWorst(t *testing.T) {
	simulate(t, grid5+"duration: 1s\nradio: {preset: ns3, queue: 1}\ntraffic: {interval: saturated}")
	r := simulate(t, line3+"traffic: {pairs: [[g1, g2]], messages: 1}\nfailures: {list: [{node: g0, at: 0}, {node: g2, at: 0}], forget_for: 1ns}")
	if r.outcomes() != "[no_ack:1]" {
		t.Error(r.outcomes())
	}
}

func TestLimitsNameTheSettingThatFixesThem(t *testing.T) {
	setup := setupOf(t, line3+"traffic: {sink: g0, interval: 300d, messages: 20}")
	setup.classes[0].pairs.total = 2000
	if err := setup.checkLimits(); err == nil || !strings.Contains(err.Error(), "traffic.interval") {
		t.Errorf("800 years of traffic gave %v", err)
	}
	setup = setupOf(t, line3)
	setup.Topology.Names = make([]string, maxGoroutines+1)
	if err := setup.checkLimits(); err == nil || !strings.Contains(err.Error(), "engine: inline") {
		t.Errorf("too many goroutines gave %v", err)
	}
	run := New(setupOf(t, line3), Observers{}, nil)
	if run.frames.packets.items = make([]*packet, maxFramesInFlight+1); run.Fault() == nil {
		t.Error("an overload went unnoticed")
	}
}

func TestALostFloodSaysWhyAndHowFarItGot(t *testing.T) {
	r := simulate(t, "nodes: {grid: {columns: 8, rows: 8, spacing: 10}}\nrouting: {algorithm: flood}\ntraffic: {messages: 1000, interval: 0}")
	if r.outcomes() != "[delivered:1000]" {
		t.Error(r.outcomes())
	}
	r = simulate(t, line3+"routing: {algorithm: flood}\ntraffic: {pairs: [[g0, g2]], messages: 1}\nfailures: {list: [{node: g2, at: 0}]}")
	if m := r.messages[0]; m.Outcome != outcome.NotReceived || m.Hops != 1 || m.Length != 10 || r.Topology.Names[m.At] != "g1" {
		t.Errorf("%+v", m)
	}
}

func TestASampleSpansASaturatedRun(t *testing.T) {
	r := simulate(t, line3+"duration: 20s\ntraffic: {pairs: [[g0, g1]], interval: saturated}\noutput: {journeys: 200}")
	late := 0
	for _, m := range r.messages {
		if m.isLogged && m.Sent > 10*time.Second {
			late++
		}
	}
	if late < 80 || late > 120 {
		t.Errorf("%d of 200 journeys are from the second half", late)
	}
}

func TestRepairLinksAcrossAGap(t *testing.T) {
	r := simulate(t, line3+"traffic: {pairs: [[g0, g2]], messages: 6}\nfailures: {list: [{node: g1, at: 500ms, recover: 3500ms}], repair: 1s}")
	var got []string
	for _, m := range r.messages {
		got = append(got, fmt.Sprint(m.Outcome, m.Hops))
	}
	if want := "delivered2 no_ack0 delivered1 delivered1 delivered1 delivered2"; strings.Join(got, " ") != want {
		t.Errorf("got %v, want %s", got, want)
	}
}

func TestRepeatersAddHopsButNoLength(t *testing.T) {
	const world = "nodes: {random: {count: 30, width: 200, height: 200}}\nobstacles: {polygons: [[[30, 30], [150, 40], [50, 120]]]}\ntraffic: {messages: 100}\n"
	plain, repeated := simulate(t, world), simulate(t, world+"topology: {max_link: 9}")
	for i, m := range plain.messages {
		if other := repeated.messages[i]; other.Length != m.Length || other.Bound != m.Bound || float64(other.Hops) < m.Length/9 {
			t.Fatalf("%+v became %+v", m, other)
		}
	}
}

func TestASilentListenerUses5point64JoulesIn100Seconds(t *testing.T) {
	r := simulate(t, "duration: 100s\nnodes: {list: [{x: 0, y: 0}]}\nradio: {preset: cc2420}\ntraffic: {messages: 0}")
	if got := r.Usage(0).Joules; math.Abs(got-5.64) > 1e-9 {
		t.Errorf("%g J", got)
	}
}

func TestAWallCostsItsLoss(t *testing.T) {
	const link = "nodes: {list: [{x: 0, y: 0}, {x: 110, y: 0}]}\nrouting: {algorithm: direct}\ntraffic: {messages: 300, payload: 9}\n"
	const wall = "obstacles: {walls: [[[50, -5], [50, 5]]], corners: none}\n"
	outcomes := func(walls, loss string) string {
		return simulate(t, link+walls+"radio: {preset: ns3, acks: false, wall_loss: "+loss+"}").outcomes()
	}
	if open := outcomes("", "0"); outcomes(wall, "0") != open || outcomes(wall, "1") == open || outcomes(wall, "opaque") != "[not_received:300]" {
		t.Errorf("no wall %s, 0 dB %s, 1 dB %s, opaque %s", open, outcomes(wall, "0"), outcomes(wall, "1"), outcomes(wall, "opaque"))
	}
}

func TestTrafficPatterns(t *testing.T) {
	for text, want := range map[string]int{
		"traffic: {messages: all}":                                       25 * 24,
		"traffic: {messages: 0}":                                         0,
		"duration: 100s":                                                 100,
		"duration: 100s\ntraffic: {sink: g0, interval: 10s}":             240,
		"traffic: {sink: [g0, g24], messages: all}":                      23,
		"traffic: {sink: g0, messages: 50, jitter: 5s}":                  50,
		"traffic: {sink: g0, messages: 77, interval: saturated}":         77,
		"traffic: {messages: 77, interval: saturated, pairs: visible}":   77,
		"traffic: {pairs: [[g0, g9]], messages: 9, interval: saturated}": 9,
	} {
		if got := len(simulate(t, grid5+text).messages); got != want {
			t.Errorf("%s sent %d, want %d", text, got, want)
		}
	}
	r := simulate(t, grid5+"traffic: {sink: [g0, g24], messages: all}")
	for _, m := range r.messages {
		if other := r.sinks[0] + r.sinks[1] - m.Destination; r.Topology.Distance(m.Source, other) < m.Distance {
			t.Errorf("%s does not report to its nearest sink", r.Topology.Names[m.Source])
		}
	}
}

func TestPoissonGapsAreExponential(t *testing.T) {
	r := simulate(t, line3+"traffic: {messages: 4000, interval: 1000s, arrivals: poisson}")
	long := 0
	for i, m := range r.messages[1:] {
		if m.Sent-r.messages[i].Sent > 1000*time.Second {
			long++
		}
	}
	if share := float64(long) / 4000; math.Abs(share-1/math.E) > 0.025 {
		t.Errorf("%.3f of the gaps are over the mean", share)
	}
}

func TestTheRouterLeavesTheTrafficAsItWas(t *testing.T) {
	const traffic = "traffic: {messages: 50, arrivals: poisson, interval: 1h}\n"
	a, b := simulate(t, grid5+traffic), simulate(t, grid5+traffic+"routing: {algorithm: flood}")
	for i, m := range a.messages {
		if other := b.messages[i]; m.ID != other.ID || m.Source != other.Source || m.Destination != other.Destination || m.Sent != other.Sent || other.Outcome != outcome.Delivered {
			t.Fatalf("%+v became %+v", m, other)
		}
	}
}

func TestRareVisiblePairsAreStillDrawn(t *testing.T) {
	var walls []string
	for i := 2; i < 400; i++ {
		walls = append(walls, fmt.Sprintf("[[%d, -5], [%d, 5]]", 10*i-5, 10*i-5))
	}
	r := simulate(t, "nodes: {grid: {columns: 400, rows: 1, spacing: 10}}\ntraffic: {pairs: visible, messages: 20}\n"+
		"obstacles: {walls: ["+strings.ReplaceAll(strings.Join(walls, ", "), ", -5]", ", -500]")+"]}\narea: [0, -500, 4000, 500]")
	for _, m := range r.messages {
		if !m.Visible {
			t.Fatalf("%+v", m)
		}
	}
}

func TestABrokenGuaranteeIsCaught(t *testing.T) {
	setup := setupOf(t, line3+"routing: {algorithm: waypoint}")
	for want, m := range map[string]Message{
		"over the bound of 2":    {Outcome: outcome.Delivered, Visible: true, Length: 40.0001, Geodesic: math.NaN()},
		"times the geodesic":     {Outcome: outcome.Delivered, Length: 61, Geodesic: 30},
		"had to be delivered":    {Outcome: outcome.Unreachable, Connected: true},
		"":                       {Outcome: outcome.Delivered, Visible: true, Length: 40, Geodesic: 20},
		"and ended as hop_limit": {Outcome: "hop_limit", Visible: true},
	} {
		m.Destination, m.Distance, m.byAlgorithm = 2, 20, true
		if setup.checkGuarantees(&m); !strings.Contains(m.Breach, want) || want == "" && m.Breach != "" {
			t.Errorf("got %q, want %q", m.Breach, want)
		}
	}
}

func TestEachNodeHasAGoroutineAndNoneOutlivesTheRun(t *testing.T) {
	for engine, want := range map[string]int{"goroutine": 25, "inline": 0} {
		run := New(setupOf(t, grid5+"engine: "+engine), Observers{Ended: func(*Message) {}}, nil)
		during := 0
		isComplete := run.Run(func(next scheduler.Time) bool {
			if next > 500*time.Second {
				during = nodeGoroutines()
			}
			return next <= 500*time.Second
		}, 1)
		if isComplete || during != want || nodeGoroutines() != 0 {
			t.Errorf("%s: %d node goroutines during the run, and %d after it", engine, during, nodeGoroutines())
		}
	}
}

func nodeGoroutines() int {
	stacks := make([]byte, 1<<20)
	return strings.Count(string(stacks[:runtime.Stack(stacks, true)]), "node.(*Node).live(")
}

func TestAHopAllocatesNothing(t *testing.T) {
	for _, radio := range []string{"model: ideal", "preset: ns3"} {
		allocations := func(messages int) float64 {
			text := fmt.Sprintf("nodes: {grid: {columns: 201, rows: 1, spacing: 30}}\nradio: {%s}\ntraffic: {pairs: [[g0, g200]], messages: %d, interval: 10s}", radio, messages)
			return testing.AllocsPerRun(1, func() { New(setupOf(t, text), Observers{Ended: func(*Message) {}}, nil).Run(neverInterrupt, 1024) })
		}
		// A message's id may cost a few; its 200 hops may not.
		if perMessage := (allocations(300) - allocations(100)) / 200; perMessage > 8 {
			t.Errorf("%s: %g allocations for each message", radio, perMessage)
		}
	}
}
