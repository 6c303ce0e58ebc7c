package placement

import (
	"cmp"
	"slices"

	"thetanet/internal/geometry/spatial"
	"thetanet/internal/routing"
	"thetanet/internal/topology"
)

// Links returns a node's neighbours over the links that some algorithm depends on.
type Links func(topology.NodeID) []topology.NodeID

// reachabilityWithout says who reaches whom while one node, which may be NoNode, has failed.
func (links Links) reachabilityWithout(failed topology.NodeID, nodes int) topology.Reachability {
	groups := spatial.NewGroups[topology.NodeID](nodes)
	for node := range topology.NodeID(nodes) {
		for _, other := range links(node) {
			if node < other && node != failed && other != failed {
				groups.Join(node, other)
			}
		}
	}
	return topology.ReachabilityWithin(groups)
}

// FaceLinks returns the links of a network's face graph.
func FaceLinks(network *topology.Topology) Links {
	neighbours := make([][]topology.NodeID, len(network.Points))
	for node := range neighbours {
		neighbours[node] = faceNeighbours(network, topology.NodeID(node))
	}
	return func(node topology.NodeID) []topology.NodeID { return neighbours[node] }
}

func faceNeighbours(network *topology.Topology, node topology.NodeID) (neighbours []topology.NodeID) {
	n := network.Neighbourhood(network.Wiring, node)
	for link, other := range network.Links.Of(node) {
		if routing.InFaceGraph(&n, link) {
			neighbours = append(neighbours, other)
		}
	}
	return neighbours
}

// Destinations says where the sensors' messages go. With no Sinks, they go to other sensors.
type Destinations struct {
	Sinks []topology.NodeID
	// SinkOf returns the only sink that a sensor uses. It is nil if a report can go to any.
	SinkOf func(sensor topology.NodeID) topology.NodeID
}

// Cut is a cut node: a single point of failure.
type Cut struct {
	Node topology.NodeID
	// Disconnected lists the sensors that its failure cuts off from their sinks, or else from the largest component.
	Disconnected []topology.NodeID
}

// Cuts lists a network's cut nodes. A lone sink is listed only if it also connects sensors to each other.
func Cuts(network *topology.Topology, links Links, to Destinations) (cuts []Cut) {
	nodes := len(network.Points)
	terminals, isTerminal := slices.Concat(to.Sinks, network.Sensors), make([]bool, nodes)
	for _, node := range terminals {
		isTerminal[node] = true
	}
	c := newConnectivity(nodes)
	c.findCutNodes(graph{terminals, links}, isTerminal)
	before := links.reachabilityWithout(topology.NoNode, nodes)
	for _, node := range c.reached {
		isArticulation := network.Forwards(node) && c.fragments[node] > 1
		isOneOfSeveralSinks := len(to.Sinks) > 1 && slices.Contains(to.Sinks, node)
		if !isArticulation && !isOneOfSeveralSinks {
			continue
		}
		others := slices.DeleteFunc(slices.Clone(network.Sensors), func(sensor topology.NodeID) bool {
			return sensor == node || !before.Reaches(sensor, node)
		})
		if lost := to.disconnected(others, before, links.reachabilityWithout(node, nodes)); len(lost) > 0 {
			cuts = append(cuts, Cut{node, lost})
		}
	}
	return cuts
}

// disconnected filters, in place, the sensors that reach their destinations before a failure but not after it.
func (d Destinations) disconnected(sensors []topology.NodeID, before, after topology.Reachability) []topology.NodeID {
	if len(d.Sinks) == 0 {
		bySize := func(a, b []topology.NodeID) int { return cmp.Compare(len(a), len(b)) }
		largest := slices.MaxFunc(after.Partition(sensors), bySize)
		return slices.DeleteFunc(sensors, after.ToAny(largest))
	}
	hadSink, hasSink := before.ToAny(d.Sinks), after.ToAny(d.Sinks)
	return slices.DeleteFunc(sensors, func(sensor topology.NodeID) bool {
		if d.SinkOf == nil {
			return !hadSink(sensor) || hasSink(sensor)
		}
		sink := d.SinkOf(sensor)
		return !before.Reaches(sensor, sink) || after.Reaches(sensor, sink)
	})
}
