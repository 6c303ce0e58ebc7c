package sim

import (
	"cmp"
	"slices"
	"time"

	"thetanet/internal/base/random"
	"thetanet/internal/input/scenario"
	"thetanet/internal/scheduler"
	"thetanet/internal/topology"
)

// crash stops a node at one time, and restarts it at another unless that is 0.
type crash struct {
	node        topology.NodeID
	at, recover scheduler.Time
}

func (p *Setup) planCrashes() error {
	for _, listed := range p.Scenario.Failures.List {
		id, err := p.find("failures.list", listed.Node)
		if err != nil {
			return err
		}
		p.crashes = append(p.crashes, crash{id, listed.At, listed.Recover})
	}
	chance := p.Scenario.Failures.Random
	if chance.Count == 0 {
		return nil
	}
	var victims []topology.NodeID
	for id := range topology.NodeID(p.Topology.Size()) {
		if p.inGroup(chance.Among, id) && !p.inGroup(scenario.GroupSinks, id) {
			victims = append(victims, id)
		}
	}
	if chance.Count > len(victims) {
		return p.Scenario.Errorf(
			"failures.random.count",
			"%d crashes need as many nodes, and failures.random.among: %s has %d that are not sinks",
			chance.Count,
			chance.Among,
			len(victims),
		)
	}
	if chance.Until == 0 {
		chance.Until = max(chance.From, p.trafficSpan())
	}
	// Each node draws its own lot, so that an edit elsewhere changes neither whether nor when it crashes, unless it is displaced.
	streams := random.New(p.Scenario.Seed, "crashes")
	streamOf := func(id topology.NodeID) random.Stream { return streams.For(p.Topology.Key(id)) }
	lots := make([]uint64, p.Topology.Size())
	for _, id := range victims {
		lots[id] = new(streamOf(id)).Uint64()
	}
	slices.SortFunc(victims, func(a, b topology.NodeID) int { return cmp.Compare(lots[a], lots[b]) })
	for _, id := range victims[:chance.Count] {
		timing := streamOf(id).ForName("time")
		c := crash{node: id, at: chance.From + time.Duration(timing.Below(int64(chance.Until-chance.From)))}
		if chance.Downtime > 0 {
			c.recover = c.at + chance.Downtime
		}
		p.crashes = append(p.crashes, c)
	}
	return nil
}

// hasTimelyCrash reports whether a crash can come before the run ends. Only then do headers carry a guard against loops.
func (p *Setup) hasTimelyCrash() bool {
	end := p.Scenario.Duration
	if end == 0 && p.isSaturated() {
		end = endOfTime
	} else if end == 0 {
		// The last messages may be late, by chance or in queues. If a crash does meet one, the hop limit ends it.
		end = p.Scenario.Traffic.Start + 2*min(p.Load().Span, endOfTime/2) + time.Minute
	}
	return slices.ContainsFunc(p.crashes, func(c crash) bool { return c.at < end })
}
