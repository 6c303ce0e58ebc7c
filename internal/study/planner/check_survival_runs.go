package planner

import (
	"cmp"
	"context"
	"slices"
	"time"

	"thetanet/internal/base/outcome"
	"thetanet/internal/base/parallel"
	"thetanet/internal/input/scenario"
	"thetanet/internal/scheduler"
	"thetanet/internal/sim"
	"thetanet/internal/topology"
)

// A protocol keeps state, so only a simulation shows how it copes with a failure. Each node gets a short failure
// test: the network converges, the node fails, and the second half of some rounds of traffic is judged.
const (
	convergenceTime = 5 * time.Minute
	testRounds      = 10
	shortestRound   = time.Minute
	longestRound    = 10 * time.Minute
	// eventsPerMessage derives the limit on all those runs from plan.messages.
	eventsPerMessage = 10_000
)

// failureTest is the outcome of one such run.
type failureTest struct {
	failed []topology.NodeID
	events uint64
	err    error
}

// simulateFailures runs a failure test for each node, on the network of one seed.
func (j *Job) simulateFailures(ctx context.Context, c *seedCheck, progress Progress) (found survival, err error) {
	nodes := j.failuresToTest(c)
	if len(nodes) == 0 {
		return found, nil
	}
	meter := newProgressMeter(len(nodes), func(done float64) { progress("Testing node failures", done) })
	s := j.failureTestScenario(*c.scenario)
	tests := make([]failureTest, len(nodes))
	// The first test runs alone, as its cost shows how many there is time for.
	tests[0] = j.runFailureTest(ctx, s, c.network, nodes[0])
	affordable := eventsPerMessage * uint64(s.Plan.Messages) / max(tests[0].events, 1)
	if tests[0].err == nil && affordable >= uint64(len(nodes)) {
		c.network.Sight() // which the runs must not race to build
		parallel.Each(len(nodes)-1, func(i int) {
			tests[i+1] = j.runFailureTest(ctx, s, c.network, nodes[i+1])
			meter.set(i+1, 1)
		})
	} else {
		found.untested = len(nodes) - 1
	}
	for i, test := range tests {
		err = cmp.Or(err, test.err)
		found.addMissed(nodes[i], test.failed)
	}
	return found, cmp.Or(ctx.Err(), err)
}

// failureTestScenario keeps each class's rate, unless its rounds would be too quick for a protocol
// to react, or needlessly slow. All classes last for the rounds of the slowest.
func (j *Job) failureTestScenario(s scenario.Scenario) scenario.Scenario {
	classes := j.baseSetup.Classes()
	start, slowest := convergenceTime, time.Duration(0)
	for _, c := range classes {
		_, round := testPace(c)
		start, slowest = max(start, c.Start), max(slowest, round)
	}
	s.Duration = 0
	return *s.Retimed(func(i int, c *scenario.Class) {
		if c.Messages == 0 && s.HasClasses() {
			return
		}
		interval, round := testPace(classes[i])
		c.Start, c.Interval = start, scenario.Interval(interval)
		c.Arrivals, c.Jitter = scenario.ArrivalsPeriodic, 0
		senders := int64(max(1, classes[i].Load().Senders))
		c.Messages = scenario.Count(scaled(testRounds*senders, int64(slowest), int64(round)))
	})
}

// testPace returns a class's interval in a failure test, and the time in which each of its senders has a turn.
func testPace(c *sim.Class) (interval, round time.Duration) {
	turns := int64(max(1, c.Load().Senders))
	if c.IsPerSensor() {
		turns = 1
	}
	shortest, longest := shortestRound/time.Duration(turns), longestRound/time.Duration(turns)
	interval = min(max(time.Duration(c.Interval), shortest), longest)
	return interval, interval * time.Duration(turns)
}

func (j *Job) runFailureTest(ctx context.Context, s scenario.Scenario, n *network, dead topology.NodeID) failureTest {
	s.Failures.List = []scenario.Crash{{Node: n.Names[dead], At: s.TrafficStart()}}
	setup, err := sim.NewSetup(&s, n.Topology, j.radios)
	if err != nil {
		return failureTest{err: err}
	}
	judgedFrom := s.TrafficStart() + setup.Load().Span/2
	all, bySender := tally{}, make([]tally, len(n.Points))
	ended := func(m *sim.Message) {
		hasDeadEnd := m.Source == dead || m.Destination == dead && !slices.Contains(n.sinks, dead)
		if m.Sent >= judgedFrom && m.Connected && !hasDeadEnd {
			all.add(m.Outcome == outcome.Delivered)
			bySender[m.Source].add(m.Outcome == outcome.Delivered)
		}
	}
	run := sim.New(setup, sim.Observers{Ended: ended}, nil)
	const stride = 10_000 // events between checks of the context
	run.Run(func(scheduler.Time) bool { return ctx.Err() == nil }, stride)

	test := failureTest{events: run.Totals().Events, err: run.Fault()}
	for sender, messages := range bySender {
		if messages.isSilenced() || messages.lost > 0 && all.surelyLosesOverATenth() {
			test.failed = append(test.failed, topology.NodeID(sender))
		}
	}
	return test
}

// isSilenced reports whether a sender had several messages, and none was delivered.
func (t tally) isSilenced() bool {
	const minSent = 3
	return t.sent >= minSent && t.lost == t.sent
}
