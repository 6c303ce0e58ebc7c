package sim

import (
	"slices"

	"thetanet/internal/base/random"
	"thetanet/internal/topology"
)

// sender is a sensor as the traffic sees it. Sensors that were merged share a node, and each sends its own messages.
type sender struct {
	node topology.NodeID
	// merged is its place in the topology's MergedSensors, counted from 1, or 0 if the node has its id.
	merged int32
}

type pair struct {
	source      sender
	destination topology.NodeID
}

// sendersOf lists the sensors that have a node of their own, and then the merged ones.
func sendersOf(t *topology.Topology) []sender {
	senders := make([]sender, 0, len(t.Sensors)+len(t.MergedSensors))
	for _, node := range t.Sensors {
		senders = append(senders, sender{node: node})
	}
	for i, name := range t.MergedSensors {
		senders = append(senders, sender{t.Merged[name], int32(i + 1)})
	}
	return senders
}

func (p *Setup) nameOf(sensor sender) string {
	if sensor.merged > 0 {
		return p.Topology.MergedSensors[sensor.merged-1]
	}
	return p.Topology.Names[sensor.node]
}

// senderNamed takes a name that has been resolved to a node.
func (p *Setup) senderNamed(name string, node topology.NodeID) sender {
	return sender{node, int32(slices.Index(p.Topology.MergedSensors, name) + 1)}
}

// keyOf identifies a sensor in random draws.
func (p *Setup) keyOf(sensor sender) uint64 {
	key := p.Topology.Key(sensor.node)
	if sensor.merged > 0 {
		return new(random.New(key, p.nameOf(sensor))).Uint64()
	}
	return key
}

// keyOfStream ties a sensor's sending times to the sensor. On the ideal radio, where no frame depends on a random
// draw, the key is the stream's index, as in stored results.
func (p *Setup) keyOfStream(stream int) uint64 {
	if p.Scenario.Radio.IsIdeal() || p.pairs.sourceOf == nil {
		return uint64(stream)
	}
	return p.keyOf(p.pairs.sourceOf(stream))
}
