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

// checkLimits covers what the scenario alone cannot show, as it depends on the number of nodes.
func (p *Setup) checkLimits() error {
	s := p.Scenario
	if err := CheckEngine(s, p.Topology.Size()); err != nil {
		return err
	}
	for _, c := range p.classes {
		interval := c.Key("interval")
		if s.Duration == 0 && !c.IsSaturated() && c.end() > scenario.MaxTime {
			return s.Errorf(interval, "%s would take longer than the limit of %s; shorten %s, or send fewer",
				format.Counted(c.pairs.total, "message"), format.Seconds(scenario.MaxTime.Seconds()), interval)
		}
		if s.HasClasses() && !c.IsSaturated() && c.ExpectedMessages() > scenario.MaxMessages {
			return s.Errorf(interval, "the class would send more than the limit of %s messages; lengthen this",
				format.Count(int64(scenario.MaxMessages)))
		}
	}
	return nil
}

// CheckBacklog refuses a run that its queueLimit would stop.
func (p *Setup) CheckBacklog(size Size) error {
	if size.backlog*SafeShare <= maxFramesInFlight {
		return nil
	}
	need := p.Busiest().waitingMessages(size.backlog)
	return p.Scenario.Errorf(need.Key, "%s need about %s of memory, and are more than the limit of %s frames; %s",
		need.What, format.Bytes(need.Bytes), format.Count(maxFramesInFlight), need.Fix)
}

// WatchMemory makes the run stop with a fault if its queues fill the memory.
func (p *Setup) WatchMemory(freeBytes func() float64) { p.freeBytes = freeBytes }

// queueLimit stops a run whose queues grow too long. It checks the memory each time that they have grown by a step.
type queueLimit struct {
	scenario *scenario.Scenario
	// key is the interval of the busiest class.
	key       string
	freeBytes func() float64 // may be nil
	steps     int
	err       error
}

// check takes the most frames that the queues have held. It fails once they exceed the limit or nearly fill the memory.
func (q *queueLimit) check(frames int) error {
	const cause = "messages start faster than the radios can carry them"
	// Go takes its memory from the system 64 MiB at a time.
	const step, reserve = 1 << 14, 64 << 20
	if frames > maxFramesInFlight {
		return q.scenario.Errorf(q.key, "%s, and more than the limit of %s frames are waiting; %s",
			cause, format.Count(maxFramesInFlight), q.fix())
	}
	if frames/step > q.steps && q.freeBytes != nil && q.err == nil {
		q.steps = frames / step
		if q.freeBytes() < reserve {
			q.err = q.scenario.Errorf(q.key, "%s, and the %s frames that are waiting take about %s, "+
				"which is all the memory that is left; %s",
				cause, format.Count(frames), format.Bytes(float64(frames)*bytesOfWaiting), q.fix())
		}
	}
	return q.err
}

func (q *queueLimit) fix() string { return "lengthen " + q.key + ", or use saturated" }
