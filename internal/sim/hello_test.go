package sim

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"thetanet/internal/geometry/graphs"
	"thetanet/internal/geometry/scene"
	"thetanet/internal/input/radiosite"
	"thetanet/internal/input/scenario"
	"thetanet/internal/testkit/worlds"
	"thetanet/internal/topology"
)

// simulateOn runs a scenario's other keys on a network that is built already.
func simulateOn(t *testing.T, built *topology.Topology, text string) result {
	t.Helper()
	s, err := scenario.Parse([]byte("engine: inline\nnodes: {random: {count: 2}}\n"+text), "test.yaml", ".")
	if err != nil {
		t.Fatal(err)
	}
	setup, err := NewSetup(s, built, radiosite.Radios{})
	if err != nil {
		t.Fatal(err)
	}
	return simulateSetup(t, setup, text)
}

// wantLinks holds each node that is up to just its own links in a graph.
func wantLinks(t *testing.T, r result, graph *topology.Graph, when string) {
	t.Helper()
	for id := range topology.NodeID(r.Topology.Size()) {
		if got, want := r.links.tables[id], graph.Of(id); r.failures.isUp(id) && !slices.Equal(got, want) {
			t.Fatalf("%s, %s on %+v holds %v, want %v", when, r.Topology.Names[id], r.Topology.Options, got, want)
		}
	}
	if got := len(r.LearntLinks()); got != graph.Count() {
		t.Fatalf("%s, %d links are listed, want %d", when, got, graph.Count())
	}
}

func TestHellosFindTheGivenGraphAndMendIt(t *testing.T) {
	worlds.Each(t, 12, func(t *testing.T, s *scene.Scene) {
		span := math.Hypot(s.Sensors[1].At.X-s.Sensors[0].At.X, s.Sensors[1].At.Y-s.Sensors[0].At.Y)
		for i, options := range []topology.Options{
			{Graph: graphs.Theta6, Relays: true},
			{Graph: graphs.Theta6},
			{Graph: graphs.HalfTheta6, Relays: true},
			{Graph: graphs.Range, Range: span},
		} {
			built := worlds.Build(t, s, options)
			keys := fmt.Sprintf("topology: {discovery: hello, graph: %s, range: %.9f}\n", options.Graph, options.Range) +
				"routing: {algorithm: greedy}\ntraffic: {messages: 0}\n"
			wantLinks(t, simulateOn(t, built, keys+"duration: 20s"), built.Links, "at first")

			// The last node of a scene with relays is often one at a corner.
			for _, dead := range []topology.NodeID{built.Sensors[i%len(built.Sensors)], topology.NodeID(built.Size() - 1)} {
				without := built.Rebuilt(func(id topology.NodeID) bool { return id != dead }).Links
				crash := fmt.Sprintf("failures: {list: [{node: %q, at: 10m, recover: 20m}]}\n", built.Names[dead])
				wantLinks(t, simulateOn(t, built, keys+crash+"duration: 18m"), without, "after a death")
				wantLinks(t, simulateOn(t, built, keys+crash+"duration: 21m"), built.Links, "after a restart")
			}
		}
	})
}

func TestANodeThatRestartsBeforeItIsMissedGetsItsLinksBack(t *testing.T) {
	r := simulate(t, "nodes: {random: {count: 60, width: 100, height: 100}}\ntopology: {discovery: hello}\ntraffic: {messages: 0}\n"+
		"duration: 11m\nfailures: {random: {count: 20, from: 10m, until: 601s, downtime: 1s}}")
	wantLinks(t, r, r.Topology.Links, "after restarts")
}

func TestAHubWithMoreChoicesThanFitInAHelloKeepsItsLinks(t *testing.T) {
	const spokes = 70
	s := &scene.Scene{Sensors: []scene.Sensor{{ID: "hub"}}}
	for i := range spokes {
		sin, cos := math.Sincos(2 * math.Pi * float64(i) / spokes)
		s.Obstacles = append(s.Obstacles, scene.Obstacle{Shape: scene.Thin, Rings: [][]scene.XY{{{}, {X: 50 * cos, Y: 50 * sin}}}})
		s.Sensors = append(s.Sensors, scene.Sensor{ID: fmt.Sprint("n", i), At: scene.XY{X: 20*cos - sin, Y: 20*sin + cos}})
	}
	built := worlds.Build(t, s, topology.Options{Graph: graphs.Theta6, Relays: true})
	r := simulateOn(t, built, "topology: {discovery: hello}\ntraffic: {messages: 0}\nduration: 20m\n"+
		"failures: {random: {count: 30, from: 10m, until: 11m, downtime: 1s}}")
	wantLinks(t, r, built.Links, "after restarts")
}

func TestNoHelloPassesAWallWhereADeadNodeStands(t *testing.T) {
	r := simulate(t, `
nodes: {list: [{id: a, x: -10, y: 0}, {id: gate, x: 0, y: 0}, {id: b, x: 10, y: 0}]}
obstacles: {walls: [[[0, -5], [0, 5]]], corners: none}
topology: {discovery: hello}
traffic: {messages: 0}
duration: 20m
failures: {list: [{node: gate, at: 1m}]}`)
	if links := r.LearntLinks(); len(links) > 0 {
		t.Errorf("the links are %v", links)
	}
}

func TestAHelloReachesNoFurtherThanTheRange(t *testing.T) {
	const nodes = "nodes: {list: [{id: a, x: 0, y: 0}, {id: b, x: 10, y: 0}, {id: c, x: 21, y: 0}]}\n"
	r := simulate(t, nodes+"topology: {discovery: hello, range: 10}\ntraffic: {pairs: [[a, b], [a, c]], messages: 2, start: 1m}")
	if formation, _ := r.Formation(); len(r.LearntLinks()) != 1 || formation.Unjoined != 1 || r.outcomes() != "[delivered:1 unreachable:1]" {
		t.Errorf("%v, %+v, %s", r.LearntLinks(), formation, r.outcomes())
	}
}

func TestOnceFormedHellosRouteAsGivenLinksDo(t *testing.T) {
	const world = `
nodes: {random: {count: 40, width: 120, height: 120}}
obstacles: {polygons: [[[20, 20], [90, 25], [85, 45], [40, 40], [45, 95], [22, 90]]], walls: [[[70, 60], [110, 100]]]}
traffic: {messages: 300, start: 30s}
`
	given, learnt := simulate(t, world), simulate(t, world+"topology: {discovery: hello}")
	bounded := 0
	for i, m := range learnt.messages {
		if want := given.messages[i]; m.Outcome != "delivered" || m.Length != want.Length || m.Bound != want.Bound {
			t.Fatalf("got %+v, want %+v", m, want)
		}
		if m.Bound > 0 {
			bounded++
		}
	}
	if end := learnt.Totals().Now.Seconds(); bounded == 0 || end < 329 || end > 330 {
		t.Errorf("%d messages had a bound, and the run ends at %g s", bounded, end)
	}
}

func TestRoutersSurviveTablesThatAreHalfMade(t *testing.T) {
	worlds.Each(t, 3, func(t *testing.T, s *scene.Scene) {
		for i, algorithm := range []string{"competitive-face", "competitive", "waypoint", "theta", "gpsr", "flood", "competitive-face"} {
			built := worlds.Build(t, s, topology.Options{Graph: []string{graphs.HalfTheta6, graphs.Theta6}[i%2], Relays: i < 6})
			if len(built.Sensors) > 2 {
				simulateOn(t, built, fmt.Sprintf("topology: {discovery: hello, graph: %s}\nrouting: {algorithm: %s}\n", built.Options.Graph, algorithm)+
					"traffic: {messages: 150, interval: 200ms}\nfailures: {random: {count: 2, downtime: 5s}}")
			}
		}
	})
}

func TestOnFencesHellosOnlyMaskAndUnmask(t *testing.T) {
	const world = grid5 + "topology: {graph: fenced-theta6, range: 15, discovery: hello}\ntraffic: {messages: 0}\n" +
		"failures: {list: [{node: g12, at: 10m, recover: 20m}]}\n"
	r := simulate(t, world+"duration: 18m")
	dead, left := r.Topology.Lookup("g12"), slices.Collect(r.Topology.Links.All())
	left = slices.DeleteFunc(left, func(link topology.Link) bool { return link.A == dead || link.B == dead })
	wantLinks(t, r, topology.NewGraph(r.Topology.Points, left), "after a death")
	r = simulate(t, world+"duration: 21m")
	wantLinks(t, r, r.Topology.Links, "after a restart")
}

func TestOnARealRadioHellosLinkOnlyWhatWorks(t *testing.T) {
	for _, sleeps := range []bool{false, true} {
		r := simulate(t, fmt.Sprintf("nodes: {random: {count: 60, width: 200, height: 200}}\ntopology: {discovery: hello}\n"+
			"radio: {preset: cc2420, low_power_listening: %t}\ntraffic: {messages: 500, interval: 2s, start: 5m}", sleeps))
		channel, unusable := r.Radios.Channel(r.Topology, r.Scenario.Radio.Settings, 0.9), 0
		for _, link := range r.LearntLinks() {
			if !channel.Works(link.A, link.B) || !slices.Contains(r.links.tables[link.B], link.A) {
				t.Errorf("the link %v is weak, or held by one end", link)
			}
		}
		for link := range r.Topology.Links.All() {
			if !channel.Works(link.A, link.B) {
				unusable++
			} else if !slices.Contains(r.links.tables[link.A], link.B) {
				t.Errorf("the link %v works, and was not found", link)
			}
		}
		if unusable == 0 || r.deliveredShare() < 0.99 {
			t.Errorf("%d given links are too weak, and the outcomes are %s", unusable, r.outcomes())
		}
	}
}
