package planner

import (
	"cmp"
	"context"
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

// failureTestScenario keeps the traffic's rate, unless the rounds would be too quick for a protocol
// to react, or needlessly slow.
func (j *Job) failureTestScenario(s scenario.Scenario) scenario.Scenario {
	senders := max(1, j.baseSetup.Load().Senders)
	intervalsInRound := time.Duration(senders)
	if s.Traffic.Pairs.Mode == scenario.PairsSink {
		intervalsInRound = 1
	}
	interval := time.Duration(s.Traffic.Interval)
	interval = min(max(interval, shortestRound/intervalsInRound), longestRound/intervalsInRound)
	s.Duration = 0
	s.Traffic.Start = max(s.Traffic.Start, convergenceTime)
	s.Traffic.Interval = scenario.Interval(interval)
	s.Traffic.Arrivals, s.Traffic.Jitter = scenario.ArrivalsPeriodic, 0
	s.Traffic.Messages = scenario.Count(testRounds * senders)
	return s
}

func (j *Job) runFailureTest(ctx context.Context, s scenario.Scenario, n *network, dead topology.NodeID) failureTest {
	s.Failures.List = []scenario.Crash{{Node: n.Names[dead], At: s.Traffic.Start}}
	setup, err := sim.NewSetup(&s, n.Topology, j.radios)
	if err != nil {
		return failureTest{err: err}
	}
	judgedFrom := s.Traffic.Start + setup.Load().Span/2
	all, bySender := tally{}, make([]tally, len(n.Points))
	ended := func(m *sim.Message) {
		hasDeadEnd := m.Source == dead || m.Destination == dead && len(n.sinks) == 0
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
