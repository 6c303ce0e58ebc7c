package sim

import (
	"thetanet/internal/base/format"
	"thetanet/internal/input/scenario"
)

// These keep a run within the memory of a large laptop.
const (
	maxGoroutines     = 4_000_000
	maxFramesInFlight = 5_000_000
)

// CheckEngine refuses more nodes than the scenario's engine can run.
func CheckEngine(s *scenario.Scenario, nodes int) error {
	if nodes <= maxGoroutines || s.Engine == scenario.EngineInline {
		return nil
	}
	return s.Errorf("engine", "%s are more than the limit of %s for a goroutine each, "+
		"which would take about %s of memory; set engine: inline, which gives the same results",
		format.Counted(nodes, "node"), format.Count(maxGoroutines), format.Bytes(float64(nodes)*bytesOfGoroutine))
}

// checkLimits covers what the scenario alone cannot tell, as it depends on the number of nodes.
func (p *Setup) checkLimits() error {
	s := p.Scenario
	if err := CheckEngine(s, p.Topology.Size()); err != nil {
		return err
	}
	if s.Duration == 0 && !p.isSaturated() && p.trafficSpan() > scenario.MaxTime {
		return s.Errorf("traffic.interval", "%s would take longer than the limit of %s; shorten traffic.interval, or send fewer",
			format.Counted(p.pairs.total, "message"), format.Seconds(scenario.MaxTime.Seconds()))
	}
	return nil
}

// CheckBacklog refuses a run that overload would stop.
func (p *Setup) CheckBacklog(size Size) error {
	if size.backlog*SafeShare <= maxFramesInFlight {
		return nil
	}
	need := waitingMessages(size.backlog)
	return p.Scenario.Errorf(need.Key, "%s need about %s of memory, and are more than the limit of %s frames; %s",
		need.What, format.Bytes(need.Bytes), format.Count(maxFramesInFlight), need.Fix)
}

// queueWatch asks about the memory each time that the queues have grown by a step.
type queueWatch struct {
	freeBytes func() float64 // nil where nobody watches
	steps     int
	err       error
}

// WatchMemory has the run stop with a fault, should its queues fill the memory.
func (p *Setup) WatchMemory(freeBytes func() float64) { p.queues.freeBytes = freeBytes }

// overload gives an error once the radios' queues have ever held more than the limit, or all but filled the memory.
func (s *Sim) overload() error {
	const cause = "messages start faster than the radios can carry them"
	const fix = "lengthen traffic.interval, or use saturated"
	// Go takes its memory from the system 64 MiB at a time.
	const step, reserve = 1 << 14, 64 << 20
	frames, watch := len(s.packets.items), &s.queues
	if frames > maxFramesInFlight {
		return s.Scenario.Errorf("traffic.interval", "%s, and more than the limit of %s frames are waiting; %s",
			cause, format.Count(maxFramesInFlight), fix)
	}
	if frames/step > watch.steps && watch.freeBytes != nil && watch.err == nil {
		watch.steps = frames / step
		if watch.freeBytes() < reserve {
			watch.err = s.Scenario.Errorf("traffic.interval", "%s, and the %s frames that are waiting take about %s, "+
				"which is all the memory that is left; %s",
				cause, format.Count(frames), format.Bytes(float64(frames)*bytesOfWaiting), fix)
		}
	}
	return watch.err
}
