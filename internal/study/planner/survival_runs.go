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
	"thetanet/internal/study/planner/placement"
	"thetanet/internal/topology"
)

// A protocol keeps state, so only a run shows what it makes of a death. Each death gets a short
// one: the network forms, the node dies, and the later half of some rounds of traffic is judged.
const (
	formingTime   = 5 * time.Minute
	drillRounds   = 10
	shortestRound = time.Minute
	longestRound  = 10 * time.Minute
	// eventsForEachMessage makes the limit on all those runs from plan.messages.
	eventsForEachMessage = 10_000
)

// drill is the outcome of one such run.
type drill struct {
	failed []topology.NodeID
	events uint64
	err    error
}

// runDeaths simulates the death of each of some nodes, on the network of one seed.
func (j *Job) runDeaths(
	ctx context.Context, s *scenario.Scenario, n *network, deaths []topology.NodeID, progress Progress,
) (found survival, err error) {
	if len(deaths) == 0 {
		return found, nil
	}
	meter := newMeter(len(deaths), func(done float64) { progress("Trying each death", done) })
	s = j.drillScenario(s)
	drills := make([]drill, len(deaths))
	// The first runs alone, as it tells how many there is time for.
	drills[0] = j.runDrill(ctx, s, n, deaths[0])
	affordable := eventsForEachMessage * uint64(s.Plan.Messages) / max(drills[0].events, 1)
	if drills[0].err == nil && affordable >= uint64(len(deaths)) {
		n.Sight() // which the runs must not race to build
		parallel.Each(len(deaths)-1, func(i int) {
			drills[i+1] = j.runDrill(ctx, s, n, deaths[i+1])
			meter.set(i+1, 1)
		})
	} else {
		found.untried = len(deaths) - 1
	}
	for i, d := range drills {
		err = cmp.Or(err, d.err)
		if len(d.failed) > 0 {
			found.failures = append(found.failures, weakSpot{placement.Cut{Node: deaths[i], Disconnected: d.failed}, wayMissed})
		}
	}
	return found, cmp.Or(ctx.Err(), err)
}

// drillScenario keeps the traffic's rate, unless the rounds would be too quick for a protocol
// to react, or needlessly slow.
func (j *Job) drillScenario(given *scenario.Scenario) *scenario.Scenario {
	s := *given
	senders := max(1, j.unrelayed.Load().Senders)
	intervalsInRound := time.Duration(senders)
	if s.Traffic.Pairs.Mode == scenario.PairsSink {
		intervalsInRound = 1
	}
	interval := time.Duration(s.Traffic.Interval)
	interval = min(max(interval, shortestRound/intervalsInRound), longestRound/intervalsInRound)
	s.Duration = 0
	s.Traffic.Start = max(s.Traffic.Start, formingTime)
	s.Traffic.Interval = scenario.Interval(interval)
	s.Traffic.Arrivals, s.Traffic.Jitter = scenario.ArrivalsPeriodic, 0
	s.Traffic.Messages = scenario.Count(drillRounds * senders)
	return &s
}

func (j *Job) runDrill(ctx context.Context, given *scenario.Scenario, n *network, dead topology.NodeID) drill {
	s := *given
	s.Failures.List = []scenario.Crash{{Node: n.Names[dead], At: s.Traffic.Start}}
	plan, err := sim.NewSetup(&s, n.Topology, j.radios)
	if err != nil {
		return drill{err: err}
	}
	judgedFrom := s.Traffic.Start + plan.Load().Span/2
	all, bySender := tally{}, make([]tally, len(n.Points))
	ended := func(m *sim.Message) {
		hasDeadEnd := m.Source == dead || m.Destination == dead && len(n.sinks) == 0
		if m.Sent >= judgedFrom && m.Connected && !hasDeadEnd {
			all.add(m.Outcome == outcome.Delivered)
			bySender[m.Source].add(m.Outcome == outcome.Delivered)
		}
	}
	run := sim.New(plan, sim.Observers{Ended: ended}, nil)
	const stride = 10_000 // events between looks at the context
	run.Run(func(scheduler.Time) bool { return ctx.Err() == nil }, stride)

	d := drill{events: run.Totals().Events, err: run.Fault()}
	for sender, messages := range bySender {
		if messages.isSilenced() || messages.lost > 0 && all.surelyLosesOverATenth() {
			d.failed = append(d.failed, topology.NodeID(sender))
		}
	}
	return d
}

// isSilenced reports whether a sender of some messages got none through.
func (t tally) isSilenced() bool {
	const fewest = 3
	return t.sent >= fewest && t.lost == t.sent
}
