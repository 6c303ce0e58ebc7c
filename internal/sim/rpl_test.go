package sim

import (
	"fmt"
	"slices"
	"testing"
	"time"

	"thetanet/internal/topology"
)

const rplGrid = "nodes: {grid: {columns: 7, rows: 7, spacing: 20}}\nrouting: {algorithm: rpl}\nengine: inline\n"

func cc2420(sleeps bool) string {
	return fmt.Sprintf("radio: {preset: cc2420, low_power_listening: %t}\n", sleeps)
}

// since keeps the messages that set out from some time on, between nodes that are up at the end.
func (r result) since(start time.Duration) result {
	r.messages = slices.DeleteFunc(slices.Clone(r.messages), func(m Message) bool {
		return m.Sent < start || !r.failures.isUp(m.Source) || !r.failures.isUp(m.Destination) && !r.Router.Config.ToSinks
	})
	return r
}

// leastHops searches the graph breadth first from the sinks.
func leastHops(links *topology.Graph, sinks []topology.NodeID) map[topology.NodeID]int {
	hops, queue := map[topology.NodeID]int{}, slices.Clone(sinks)
	for _, sink := range sinks {
		hops[sink] = 0
	}
	for ; len(queue) > 0; queue = queue[1:] {
		for _, next := range links.Of(queue[0]) {
			if _, isReached := hops[next]; !isReached {
				hops[next], queue = hops[queue[0]]+1, append(queue, next)
			}
		}
	}
	return hops
}

func TestOnLosslessLinksRPLSettlesOnTheFewestHops(t *testing.T) {
	for seed := range 12 {
		// The range graph has just the pairs that hear each other. The denser ones overflow the tables, and suppress DIOs.
		for threshold, mostSpare := range map[float64]int{0.75: 0, 1.5: 1} {
			r := simulate(t, fmt.Sprintf(`
seed: %d
engine: inline
nodes: {random: {count: 150, width: 200, height: 200}}
obstacles: {polygons: [[[30, 30], [160, 40], [150, 90], [60, 70]]], walls: [[[90, 110], [100, 190]]], corners: none}
topology: {graph: range, range: %d}
routing: {algorithm: rpl, settings: {parent_switch_threshold: %g}}
traffic: {sink: %s, messages: all, start: 5m}`, seed, 22+5*seed, threshold, []string{"r0", "[r0, r1]"}[seed%2]))
			least := leastHops(r.Topology.Links, r.sinks)
			for _, m := range r.messages {
				hops, isConnected := least[m.Source]
				// A parent may be up to the hysteresis worse than the best, and so may each of its ancestors' be.
				if isConnected != (m.Outcome == "delivered") || isConnected && (m.Hops < hops || m.Hops > hops*(1+mostSpare)) {
					t.Fatalf("seed %d, threshold %g: %+v, where %d hops would do", seed, threshold, m, hops)
				}
			}
		}
	}
}

func TestRPLDeliversOnTheGrid(t *testing.T) {
	for seed := range 3 {
		for _, sleeps := range []bool{false, true} {
			world := fmt.Sprintf("seed: %d\n", seed) + rplGrid + cc2420(sleeps)
			if r := simulate(t, world+"traffic: {sink: g0, start: 3m, interval: 1m, messages: 1500}"); r.deliveredShare() < 0.99 {
				t.Errorf("to the sink, %s in\n%s", r.outcomes(), world)
			}
			if r := simulate(t, world+"traffic: {sink: g0, pairs: any, start: 3m, messages: 1500}"); r.deliveredShare() < 0.97 {
				t.Errorf("between any pairs, %s in\n%s", r.outcomes(), world)
			}
		}
	}
}

func TestRPLRecoversFromItsBusiestNodesDeath(t *testing.T) {
	for _, traffic := range []string{"interval: 30s", "pairs: any"} {
		for _, sleeps := range []bool{false, true} {
			world := rplGrid + cc2420(sleeps) + "duration: 40m\ntraffic: {sink: g0, start: 3m, " + traffic + "}\n"
			sound, busiest := simulate(t, world), topology.NodeID(1)
			for id := range topology.NodeID(sound.Topology.Size()) {
				if id != sound.sinks[0] && sound.Activity(id).Forwarded > sound.Activity(busiest).Forwarded {
					busiest = id
				}
			}
			r := simulate(t, world+fmt.Sprintf("failures: {repair: 0, list: [{node: %s, at: 15m}]}", sound.Topology.Names[busiest]))
			recovery, later := r.Recovery(), r.since(20*time.Minute)
			if !recovery.IsObserved || recovery.Longest == 0 || recovery.Longest > 5*time.Minute || later.deliveredShare() < 0.99 {
				t.Errorf("%+v, and then %s in\n%s", recovery, later.outcomes(), world)
			}
			if links := r.LearntLinks(); len(links) != 47 || slices.ContainsFunc(links, func(l topology.Link) bool { return l.B == busiest }) {
				t.Errorf("the tree is %v, and %d is dead", links, busiest)
			}
		}
	}
}

func TestRPLMovesToAnotherRoot(t *testing.T) {
	for _, traffic := range []string{"interval: 30s", "pairs: any"} {
		for _, dead := range []string{"g0", "g48"} {
			r := simulate(t, rplGrid+cc2420(false)+"duration: 30m\ntraffic: {sink: [g0, g48], start: 3m, "+traffic+"}\n"+
				"failures: {list: [{node: "+dead+", at: 15m}]}")
			before := r
			before.messages = slices.DeleteFunc(slices.Clone(r.messages), func(m Message) bool { return m.Sent > 14*time.Minute })
			later := r.since(20 * time.Minute)
			if before.deliveredShare() < 0.99 || later.deliveredShare() < 0.99 {
				t.Errorf("with %s and %s dead: %s before, and %s after", traffic, dead, before.outcomes(), later.outcomes())
			}
			for _, m := range later.messages {
				if m.Outcome == "delivered" && (m.At != m.Destination || m.Distance != r.Topology.Distance(m.Source, m.At)) {
					t.Fatalf("%+v is not measured to the sink that took it", m)
				}
			}
		}
	}
}

func TestRPLGoesBackToARootThatHasRestarted(t *testing.T) {
	for _, root := range []string{"g0", "g48"} {
		r := simulate(t, rplGrid+"topology: {range: 20}\nduration: 25m\ntraffic: {sink: [g0, g48], pairs: any, start: 3m}\n"+
			"failures: {list: [{node: "+root+", at: 10m, recover: 13m}]}")
		if later := r.since(15 * time.Minute); later.outcomes() != "[delivered:600]" {
			t.Errorf("two minutes after %s is back: %s", root, later.outcomes())
		}
	}
}

func TestRPLTakesADetourOfAnyLength(t *testing.T) {
	// A ring of 36 nodes round a block. When the root's neighbour dies, the next must go 34 hops instead of 2.
	r := simulate(t, `
nodes: {grid: {columns: 10, rows: 10, spacing: 10}}
obstacles: {polygons: [[[1, 1], [89, 1], [89, 89], [1, 89]]], corners: none}
topology: {range: 10}
routing: {algorithm: rpl}
duration: 20m
traffic: {sink: g0, pairs: [[g2, g0], [g0, g2]], start: 3m}
failures: {list: [{node: g1, at: 5m}]}`)
	later := r.since(10 * time.Minute)
	if later.outcomes() != "[delivered:600]" || later.messages[0].Hops != 34 || r.events["drop loop"] > 0 {
		t.Errorf("%s after %d hops, %v", later.outcomes(), later.messages[0].Hops, r.events)
	}
}

func TestWithNoRootLeftRPLFallsQuiet(t *testing.T) {
	r := simulate(t, rplGrid+cc2420(false)+"duration: 30m\ntraffic: {sink: g0, start: 3m, interval: 1m}\nfailures: {list: [{node: g0, at: 10m}]}")
	if later := r.since(20 * time.Minute); len(r.LearntLinks()) > 0 || later.outcomes() != "[no_route:480]" {
		t.Errorf("%d links are held, and the outcomes are %s", len(r.LearntLinks()), later.outcomes())
	}
}

func TestWithoutDownwardRoutesReportsStillArrive(t *testing.T) {
	const world = "nodes: {grid: {columns: 7, rows: 7, spacing: 20}}\ntopology: {range: 30}\ntraffic: {sink: g0, start: 3m, messages: 96}\n"
	with := simulate(t, world+"routing: {algorithm: rpl}")
	without := simulate(t, world+"routing: {algorithm: rpl, settings: {downward_routes: false}}")
	_, state := without.LargestState()
	if _, fullState := with.LargestState(); without.outcomes() != "[delivered:96]" || 2*state > fullState {
		t.Errorf("%s, with %d bytes against %d", without.outcomes(), state, fullState)
	}
}

func TestEveryMessageEndsOnceWhereNodesKeepTheirOwnLinks(t *testing.T) {
	seeds := 24
	if testing.Short() {
		seeds = 6
	}
	for seed := range seeds {
		simulate(t, fmt.Sprintf(`
seed: %d
duration: 3m
nodes: {random: {count: 25, width: 160, height: 160}}
obstacles: {polygons: [[[30, 30], [80, 40], [50, 90]]], walls: [[[90, 10], [100, 100]]]}
topology: {discovery: hello, graph: %s, hello: {interval: 500ms}}
routing: {algorithm: %s, settings: {dio_interval_min: 9, neighbours: 3, route_lifetime: 1m, probing_interval: 5s}}
radio: {preset: cc2420, resends: 0, retries: 1, queue: 3, battery: 10, low_power_listening: %v, wall_loss: 15}
traffic: {sink: [r0, r1], pairs: %s, interval: 300ms, arrivals: poisson}
failures: {list: [{node: r0, at: 1m, recover: 90s}], random: {count: 12, downtime: 7s}, repair: %ds}`,
			seed, []string{"theta6", "fenced-theta6"}[seed/2%2], []string{"rpl", "competitive-face"}[seed%2],
			seed%5 == 0, []string{"any", "any", "sink"}[seed%3], seed%7))
	}
}

// BenchmarkAnHourOfRPL has 1,000 nodes, each of which reports every 10 minutes.
func BenchmarkAnHourOfRPL(b *testing.B) {
	for _, sleeps := range []bool{false, true} {
		b.Run(fmt.Sprint("low_power_listening=", sleeps), func(b *testing.B) {
			for b.Loop() {
				delivered := 0.0
				run := New(setupOf(b, "nodes: {grid: {columns: 40, rows: 25, spacing: 20}}\nrouting: {algorithm: rpl}\n"+
					cc2420(sleeps)+"duration: 1h\ntraffic: {sink: g0, interval: 10m}"), Observers{Ended: func(m *Message) {
					if m.Outcome == "delivered" {
						delivered++
					}
				}}, nil)
				run.Run(neverInterrupt, 1024)
				b.ReportMetric(100*delivered/float64(run.Totals().Sent), "%delivered")
			}
		})
	}
}
