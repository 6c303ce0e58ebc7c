package metrics

import (
	"iter"
	"math"

	"thetanet/internal/base/outcome"
	"thetanet/internal/record/runfolder"
	"thetanet/internal/scheduler"
	"thetanet/internal/sim"
	"thetanet/internal/topology"
)

// sent adds up the messages of one source.
type sent struct {
	count, delivered uint64
	seconds          float64
	longest          scheduler.Time
}

type sentBy []sent

// of makes room for a source that is new.
func (s *sentBy) of(source int) *sent {
	if missing := source + 1 - len(*s); missing > 0 {
		*s = append(*s, make([]sent, missing)...)
	}
	return &(*s)[source]
}

func (t *Tally) observeSource(m *sim.Message) {
	source := t.byNode.of(int(m.Source))
	if m.MergedSensor > 0 {
		source = t.byMergedSensor.of(int(m.MergedSensor) - 1)
	}
	source.count++
	if m.Outcome == outcome.Delivered {
		source.delivered++
		source.seconds += m.Latency.Seconds()
		source.longest = max(source.longest, m.Latency)
	}
}

// Sensors yields the sensors of a run that has stopped: those with a node of their own in the order
// of the input, then those that share one, and then those left out.
func (t *Tally) Sensors(run *sim.Sim) iter.Seq[runfolder.Sensor] {
	network, none := run.Topology, math.NaN()
	return func(yield func(runfolder.Sensor) bool) {
		for _, node := range network.Sensors {
			if !yield(sensorOf(run, network.Names[node], node, t.byNode.of(int(node)))) {
				return
			}
		}
		for i, id := range network.MergedSensors {
			node := network.Merged[id]
			sensor := sensorOf(run, id, node, t.byMergedSensor.of(i))
			sensor.Reason = "merged with " + network.Names[node]
			if !yield(sensor) {
				return
			}
		}
		for _, id := range network.Buried {
			sensor := runfolder.Sensor{ID: id, Latency: none, MaxLatency: none, Lifetime: none}
			sensor.Reason = runfolder.InsideObstacle
			if !yield(sensor) {
				return
			}
		}
	}
}

func sensorOf(run *sim.Sim, id string, node topology.NodeID, messages *sent) runfolder.Sensor {
	none := math.NaN()
	s := runfolder.Sensor{
		ID: id, Sent: messages.count, Delivered: messages.delivered,
		Latency: none, MaxLatency: none, Lifetime: none, Moved: run.Topology.Moved[id],
	}
	if s.Delivered > 0 {
		s.Latency, s.MaxLatency = messages.seconds/float64(s.Delivered), messages.longest.Seconds()
	}
	if run.Scenario.Radio.HasEnergy() {
		lifetime := LifetimeOf(run, node, run.Usage(node))
		s.Lifetime, s.LifetimeKind = lifetime.Seconds, lifetime.Kind
	}
	return s
}
