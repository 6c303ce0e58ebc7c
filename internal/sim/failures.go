package sim

import (
	"cmp"
	"slices"
	"time"

	"thetanet/internal/base/outcome"
	"thetanet/internal/base/random"
	"thetanet/internal/input/scenario"
	"thetanet/internal/node"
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

// failures times the crashes and the repairs.
type failures struct {
	repair      scheduler.Kind
	isRepairDue bool
	drainedAt   map[topology.NodeID]scheduler.Time
	// openCrashes counts those that a node has not yet recovered from.
	openCrashes map[topology.NodeID]int
	// crashesOf counts each node's crashes so far, and downSince has the nodes that are down.
	crashesOf map[topology.NodeID]int
	downSince map[topology.NodeID]scheduler.Time
}

func (s *Sim) startFailures() {
	s.failures.repair = s.clock.Register(s.repair)
	crashes := s.clock.Register(func(id uint32) { s.setCrashed(topology.NodeID(id), Crash) })
	recovers := s.clock.Register(func(id uint32) { s.setCrashed(topology.NodeID(id), Recover) })
	crashesForGood := s.clock.Register(func(id uint32) { s.crashForGood(topology.NodeID(id)) })
	s.failures.drainedAt, s.failures.openCrashes = map[topology.NodeID]scheduler.Time{}, map[topology.NodeID]int{}
	s.failures.crashesOf, s.failures.downSince = map[topology.NodeID]int{}, map[topology.NodeID]scheduler.Time{}
	for _, c := range s.crashes {
		if c.recover == 0 {
			s.clock.At(c.at, crashesForGood, uint32(c.node))
			continue
		}
		s.clock.At(c.at, crashes, uint32(c.node))
		s.clock.At(c.recover, recovers, uint32(c.node))
	}
}

func (s *Sim) crashForGood(id topology.NodeID) {
	s.states[id].hasCrashedForGood = true
	s.totals.LastCrashForGood = s.clock.Now()
	s.setCrashed(id, Crash)
}

// HasCrashedForGood reports whether a node has had a crash from which it is not to recover.
func (s *Sim) HasCrashedForGood(id topology.NodeID) bool { return s.states[id].hasCrashedForGood }

// DrainedAt gives the time at which a node's battery ran out, if it has.
func (s *Sim) DrainedAt(id topology.NodeID) (at scheduler.Time, isDrained bool) {
	at, isDrained = s.failures.drainedAt[id]
	return at, isDrained
}

// Crashes counts a node's crashes so far.
func (s *Sim) Crashes(id topology.NodeID) int { return s.failures.crashesOf[id] }

// DownSince gives the time at which a node last went down, if it still is.
func (s *Sim) DownSince(id topology.NodeID) (at scheduler.Time, isDown bool) {
	at, isDown = s.failures.downSince[id]
	return at, isDown
}

// setCrashed counts, so that a node with overlapping crashes recovers after the last.
func (s *Sim) setCrashed(id topology.NodeID, change Kind) {
	state := &s.states[id]
	wasDown := state.isDown()
	if change == Crash {
		s.failures.openCrashes[id]++
		s.failures.crashesOf[id]++
		s.totals.Crashes++
	} else {
		s.failures.openCrashes[id]--
	}
	state.isCrashed = s.failures.openCrashes[id] > 0
	switch {
	case state.isDown() == wasDown:
	case wasDown:
		s.medium.SetPower(id, true)
		s.comeUp(id)
	default:
		s.goDown(id, Crash)
		s.medium.SetPower(id, false)
	}
}

func (s *Sim) drain(id topology.NodeID) {
	s.totals.Drained++
	if s.totals.Drained == 1 {
		s.totals.FirstDrained, s.totals.FirstDrainedAt = id, s.clock.Now()
	}
	s.states[id].isDrained = true
	s.failures.drainedAt[id] = s.clock.Now()
	s.goDown(id, Drain)
}

func (s *Sim) goDown(id topology.NodeID, cause Kind) {
	s.totals.Down++
	s.failures.downSince[id] = s.clock.Now()
	s.trace(Event{Kind: cause, From: id, To: topology.NoNode})
	s.endLife(id)
	s.notePowerChange(id)
	s.recovery.begin(max(s.clock.Now(), s.Scenario.Traffic.Start))
	s.scheduleRepair()
}

// comeUp starts a node afresh, with the links as last planned.
func (s *Sim) comeUp(id topology.NodeID) {
	s.totals.Down--
	delete(s.failures.downSince, id)
	s.trace(Event{Kind: Recover, From: id, To: topology.NoNode})
	s.notePowerChange(id)
	if s.states[id].isMasking || s.upkeep.startsWithoutLinks {
		s.noteLinks(id, s.linksAtBoot(id), outcome.Restarted, false)
	}
	s.scheduleRepair()
	if s.bootsAtOnce() {
		s.takeTurn(id, node.Boot, noHolding)
	}
}
