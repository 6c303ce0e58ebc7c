package sim

import (
	"time"

	"thetanet/internal/scheduler"
	"thetanet/internal/topology"
)

// failures owns which nodes are down, and times the crashes, the restarts and the repairs.
type failures struct {
	clock       *scheduler.Scheduler
	tracer      *tracer
	handler     failureHandler
	repairDelay time.Duration
	repairEvent scheduler.Kind

	isRepairDue bool
	isDown      []bool
	// outages has only the nodes that have failed.
	outages map[topology.NodeID]outages
	totals  FailureTotals
}

// failureHandler carries out the consequences for the rest of the run.
type failureHandler interface {
	nodeDown(id topology.NodeID, cause Kind)
	nodeUp(id topology.NodeID)
	repair()
}

// outages is the history of one node's failures.
type outages struct {
	// openCrashes counts those from which the node has not yet recovered. They may overlap.
	crashes, openCrashes   int
	isPermanent, isDrained bool
	downSince, drainedAt   scheduler.Time
}

// FailureTotals are the Totals that concern failures.
type FailureTotals struct {
	Crashes, Drained, Down, Repairs  int
	FirstDrained                     topology.NodeID
	FirstDrainedAt, LastCrashForGood scheduler.Time
}

func newFailures(p *Setup, clock *scheduler.Scheduler, tracer *tracer, handler failureHandler) *failures {
	f := &failures{
		clock: clock, tracer: tracer, handler: handler, repairDelay: p.Scenario.Failures.Repair,
		isDown: make([]bool, p.Topology.Size()), outages: map[topology.NodeID]outages{},
	}
	f.repairEvent = clock.Register(f.repair)
	crashEvent := clock.Register(func(i uint32) { f.crash(p.crashes[i]) })
	restartEvent := clock.Register(func(i uint32) { f.restart(p.crashes[i].node) })
	for i, c := range p.crashes {
		clock.At(c.at, crashEvent, uint32(i))
		if c.recover != 0 {
			clock.At(c.recover, restartEvent, uint32(i))
		}
	}
	return f
}

func (f *failures) isUp(id topology.NodeID) bool { return !f.isDown[id] }

func (f *failures) crash(c crash) {
	history := f.outages[c.node]
	history.crashes++
	history.openCrashes++
	f.totals.Crashes++
	if c.recover == 0 {
		history.isPermanent = true
		f.totals.LastCrashForGood = f.clock.Now()
	}
	f.outages[c.node] = history
	if f.isUp(c.node) {
		f.goDown(c.node, Crash)
	}
}

func (f *failures) drain(id topology.NodeID) {
	history := f.outages[id]
	history.isDrained, history.drainedAt = true, f.clock.Now()
	f.outages[id] = history
	f.totals.Drained++
	if f.totals.Drained == 1 {
		f.totals.FirstDrained, f.totals.FirstDrainedAt = id, f.clock.Now()
	}
	f.goDown(id, Drain)
}

func (f *failures) goDown(id topology.NodeID, cause Kind) {
	history := f.outages[id]
	history.downSince = f.clock.Now()
	f.outages[id] = history
	f.isDown[id] = true
	f.totals.Down++
	f.tracer.emit(Event{Kind: cause, From: id, To: topology.NoNode})
	f.handler.nodeDown(id, cause)
}

// restart ends one crash. The node comes up if that was its last, and its battery is not depleted.
func (f *failures) restart(id topology.NodeID) {
	history := f.outages[id]
	history.openCrashes--
	f.outages[id] = history
	if history.openCrashes > 0 || history.isDrained {
		return
	}
	f.isDown[id] = false
	f.totals.Down--
	f.tracer.emit(Event{Kind: Recover, From: id, To: topology.NoNode})
	f.handler.nodeUp(id)
}

func (f *failures) scheduleRepair() {
	if f.repairDelay > 0 && !f.isRepairDue {
		f.isRepairDue = true
		f.clock.After(f.repairDelay, f.repairEvent, 0)
	}
}

func (f *failures) repair(uint32) {
	f.isRepairDue = false
	f.totals.Repairs++
	f.handler.repair()
}
