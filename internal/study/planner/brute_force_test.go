package planner

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"thetanet/internal/base/outcome"
	"thetanet/internal/input/scenario"
	"thetanet/internal/routing"
	"thetanet/internal/run"
	"thetanet/internal/scheduler"
	"thetanet/internal/sim"
)

// The brute force shares nothing with the planner. It has geometry of its own, and runs the plan's scenario as a user would.
func TestWheneverAPlanIsMetABruteForceAgrees(t *testing.T) {
	worlds := uint64(90)
	if testing.Short() {
		worlds = 12
	}
	var met, survivors uint64
	for seed := range worlds {
		w, out := randomWorld(seed), t.TempDir()
		answer, err := prepare(t, w.scenario()).Make(t.Context(), out, silently)
		if err != nil {
			t.Fatalf("world %d: %v\n%s", seed, err, w.scenario())
		}
		if answer.IsMet != strings.Contains(answer.Text(), "This is met.") || answer.IsMet != (len(answer.Unmet) == 0) {
			t.Errorf("world %d says two things:\n%s", seed, answer.Text())
		}
		if strings.Contains(answer.Text(), "a bug in simd") {
			t.Errorf("world %d:\n%s", seed, answer.Text())
		}
		if !answer.IsMet {
			continue
		}
		met++
		survivors += uint64(w.survive)
		b := bruteForce{t: t, world: w, dir: out, reach: answer.Range}
		if fault := b.findFault(); fault != "" {
			t.Errorf("world %d: %s\n%s\n%s", seed, fault, w.scenario(), answer.Text())
		}
	}
	if met < worlds/4 || survivors < worlds/12 || met > worlds*3/4 {
		t.Errorf("%d of %d plans are met, and %d of those survive, which tests too little", met, worlds, survivors)
	}
}

type bruteForce struct {
	t *testing.T
	world
	dir   string
	reach float64
	nodes []place
}

func (b *bruteForce) findFault() string {
	bought, err := os.ReadFile(filepath.Join(b.dir, RelaysFile))
	if err != nil {
		b.t.Fatal(err)
	}
	b.nodes = slices.Clone(b.sensors)
	for _, site := range b.sites {
		if strings.Contains(string(bought), "\n"+site.id+",") {
			b.nodes = append(b.nodes, site)
		}
	}
	if fault := b.findMisplacedRelay(b.nodes[len(b.sensors):]); fault != "" {
		return fault
	}
	deaths := []string{""}
	for _, node := range b.nodes {
		if b.survive > 0 && !slices.Equal(b.sinks, []string{node.id}) {
			deaths = append(deaths, node.id)
		}
	}
	for _, dead := range deaths {
		if fault := b.findFaultWith(dead); fault != "" {
			return fmt.Sprintf("with %q dead, %s", dead, fault)
		}
	}
	return ""
}

func (w world) findMisplacedRelay(relays []place) string {
	beyond := func(a, b float64) float64 { return max(0, math.Abs(a-b)-barredHalfSide) }
	for i, p := range relays {
		if w.barred != nil && math.Hypot(beyond(p.x, w.barred.x), beyond(p.y, w.barred.y)) <= w.buffer {
			return p.id + " is in the barred area"
		}
		for _, q := range relays[:i] {
			if math.Hypot(math.Hypot(p.x-q.x, p.y-q.y), p.z-q.z) < w.separation {
				return p.id + " is too near " + q.id
			}
		}
	}
	return ""
}

func (b *bruteForce) findFaultWith(dead string) string {
	living := slices.DeleteFunc(slices.Clone(b.nodes), func(p place) bool { return p.id == dead })
	ways := shortestPaths(living, b.linkLength)
	if sensor := b.findDisconnectedSensor(ways, dead); sensor != "" {
		return "no planned links reach " + sensor
	}
	for seed := range uint64(seedsOfAWorld) {
		messages := b.simulate(seed, dead)
		if fault := b.findLosses(messages, dead); fault != "" {
			return fmt.Sprintf("on seed %d, %s", seed+1, fault)
		}
		if dead != "" || b.detour == 0 {
			continue
		}
		geodesics := b.geodesics()
		for _, m := range messages {
			if ends := [2]string{m.from, m.to}; ways[ends] > 1.0001*b.detour*geodesics[ends] {
				return fmt.Sprintf("%v has a way of %g m, and a geodesic of %g m", ends, ways[ends], geodesics[ends])
			}
		}
	}
	return ""
}

func (b *bruteForce) findDisconnectedSensor(ways map[[2]string]float64, dead string) string {
	goals := b.sinks
	if goals == nil {
		first := slices.IndexFunc(b.sensors, func(p place) bool { return p.id != dead })
		goals = []string{b.sensors[first].id}
	}
	for _, sensor := range b.sensors {
		isReached := func(goal string) bool { return goal != dead && ways[[2]string{sensor.id, goal}] < math.Inf(1) }
		if sensor.id != dead && !slices.ContainsFunc(goals, isReached) {
			return sensor.id
		}
	}
	return ""
}

type fate struct {
	from, to    string
	isDelivered bool
}

// simulate keeps the traffic up for far longer than the scenario does. With a death, it gives the
// messages that start well after it, at a rate that is no load.
func (b *bruteForce) simulate(seed uint64, dead string) (messages []fate) {
	s, err := scenario.Load(filepath.Join(b.dir, ScenarioFile), routing.BuiltIn)
	if err != nil {
		b.t.Fatal(err)
	}
	s.Seed += seed
	s.Engine, s.Traffic.Messages = scenario.EngineInline, 1500
	judgedFrom := s.Traffic.Start
	if dead != "" {
		s.Failures.List = []scenario.Crash{{Node: dead, At: s.Traffic.Start + time.Minute}}
		s.Traffic.Messages, s.Traffic.Interval = 300, scenario.Interval(time.Minute)
		judgedFrom += 20 * time.Minute
	}
	prepared, err := run.Prepare(s, nil)
	if err != nil {
		b.t.Fatal(err)
	}
	names := prepared.Setup.Topology.Names
	ended := func(m *sim.Message) {
		from, to := names[m.Source], names[m.Destination]
		if m.Sent >= judgedFrom && from != dead && (to != dead || b.sinks != nil) {
			messages = append(messages, fate{from, to, m.Outcome == outcome.Delivered})
		}
	}
	sim.New(prepared.Setup, sim.Observers{Ended: ended}, nil).Run(func(scheduler.Time) bool { return true }, math.MaxInt)
	return messages
}

func (b *bruteForce) findLosses(messages []fate, dead string) string {
	sent, lost, allLost := map[string]int{}, map[string]int{}, 0
	for _, m := range messages {
		sent[m.from]++
		if !m.isDelivered {
			lost[m.from]++
			allLost++
		}
	}
	if len(messages) == 0 && dead == "" {
		return "nothing is sent"
	}
	// The neighbours of a dead node may go on trying it now and then, which the answer warns of.
	if dead == "" && 10*allLost > len(messages) {
		return fmt.Sprintf("%d of %d messages are lost", allLost, len(messages))
	}
	for sender, count := range lost {
		if 2*count > sent[sender] {
			return fmt.Sprintf("%s loses %d of its %d messages", sender, count, sent[sender])
		}
	}
	return ""
}

func (w world) sees(a, b place) bool {
	side := func(from, to, p place) float64 { return (to.x-from.x)*(p.y-from.y) - (to.y-from.y)*(p.x-from.x) }
	crosses := func(wall [2]place) bool {
		return side(a, b, wall[0])*side(a, b, wall[1]) < 0 && side(wall[0], wall[1], a)*side(wall[0], wall[1], b) < 0
	}
	return !slices.ContainsFunc(w.walls, crosses)
}

func (b *bruteForce) linkLength(p, q place) float64 {
	length := math.Hypot(math.Hypot(p.x-q.x, p.y-q.y), p.z-q.z)
	// The answer's range is rounded down to a tenth of a metre.
	if length > b.reach+0.1 || !b.sees(p, q) {
		return math.Inf(1)
	}
	return length
}

// geodesics go around the walls' ends on the plane, and climb steadily.
func (w world) geodesics() map[[2]string]float64 {
	places := slices.Clone(w.sensors)
	for i, wall := range w.walls {
		for k, end := range wall {
			end.id = fmt.Sprint("wall ", i, k)
			places = append(places, end)
		}
	}
	lengths := shortestPaths(places, func(p, q place) float64 {
		if !w.sees(p, q) {
			return math.Inf(1)
		}
		return math.Hypot(p.x-q.x, p.y-q.y)
	})
	for _, p := range w.sensors {
		for _, q := range w.sensors {
			lengths[[2]string{p.id, q.id}] = math.Hypot(lengths[[2]string{p.id, q.id}], p.z-q.z)
		}
	}
	return lengths
}

// shortestPaths is Floyd and Warshall's.
func shortestPaths(places []place, length func(p, q place) float64) map[[2]string]float64 {
	ways := map[[2]string]float64{}
	for _, p := range places {
		for _, q := range places {
			ways[[2]string{p.id, q.id}] = length(p, q)
		}
	}
	for _, via := range places {
		for _, p := range places {
			for _, q := range places {
				ends := [2]string{p.id, q.id}
				ways[ends] = min(ways[ends], ways[[2]string{p.id, via.id}]+ways[[2]string{via.id, q.id}])
			}
		}
	}
	return ways
}
