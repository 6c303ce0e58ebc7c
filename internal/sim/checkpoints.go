package sim

import (
	"math"
	"slices"

	"thetanet/internal/input/scenario"
	"thetanet/internal/scheduler"
	"thetanet/internal/topology"
)

// Checkpoint is what a run had spent by one time. Checkpoints let a lifetime count the forming of the network once.
type Checkpoint struct {
	At            scheduler.Time
	ControlFrames uint64
	ControlJoules float64
	// Nodes is indexed by node.
	Nodes []Spent
}

// Spent is the energy that one radio has used, and the time for which it has been off.
type Spent struct {
	Joules float64
	Off    scheduler.Time
}

// checkpoints are taken between events, so that they change nothing in the run.
type checkpoints struct {
	// due ends with a time that never comes.
	due   []scheduler.Time
	taken []Checkpoint
}

// SpendsOnForming reports whether control frames may shorten the batteries' lives: the nodes
// can send some, and their radios sleep, so that idle listening does not dwarf all else.
func (p *Setup) SpendsOnForming() bool {
	r := p.Scenario.Radio
	return (p.Router.IsProtocol() || p.Scenario.SendsHellos()) && r.HasEnergy() && r.HasBatteries() && r.LowPowerListening
}

// checkpointTimes gives the start of the traffic, and then times that double up to its middle.
func (p *Setup) checkpointTimes() []scheduler.Time {
	const halvings = 8
	var times []scheduler.Time
	if traffic := p.Scenario.Traffic; p.SpendsOnForming() {
		start, end := traffic.Start, p.trafficSpan()
		times = append(times, start)
		for halved := halvings; halved > 0; halved-- {
			rest := end - start - (end-start)>>halved
			// A whole number of intervals has as many reports from each sensor.
			if interval := scheduler.Time(traffic.Interval); traffic.Pairs.Mode == scenario.PairsSink && 0 < interval && interval < rest {
				rest = (rest + interval - 1) / interval * interval
			}
			times = append(times, max(start, end-rest))
		}
	}
	return append(slices.Compact(times), math.MaxInt64)
}

// takeCheckpoints takes those that are due by the time of the next event.
func (s *Sim) takeCheckpoints(next scheduler.Time) {
	for c := &s.checkpoints; len(c.due) > 1 && c.due[0] <= next; c.due = c.due[1:] {
		s.clock.AdvanceTo(c.due[0])
		c.taken = append(c.taken, s.SpentSoFar())
	}
}

// SpentSoFar is the checkpoint of the present. It visits every radio.
func (s *Sim) SpentSoFar() Checkpoint {
	nodes := make([]Spent, len(s.nodes))
	for id := range nodes {
		usage := s.Usage(topology.NodeID(id))
		nodes[id] = Spent{usage.Joules, usage.Off}
	}
	return Checkpoint{s.clock.Now(), s.totals.ControlFrames, s.ControlJoules(), nodes}
}

// Checkpoints gives those taken so far, in order. There are none unless the plan SpendsOnForming.
func (s *Sim) Checkpoints() []Checkpoint { return s.checkpoints.taken }
