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
func (links Links) reachabilityWithout(failed topology.NodeID, network *topology.Topology) topology.Reachability {
	groups := spatial.NewGroups[topology.NodeID](len(network.Points))
	var leafLinks []topology.Link
	for node := range topology.NodeID(len(network.Points)) {
		for _, other := range links(node) {
			switch {
			case node == failed || other == failed || network.IsLeaf(other):
			case network.IsLeaf(node):
				leafLinks = append(leafLinks, topology.Link{A: node, B: other})
			case node < other:
				groups.Join(node, other)
			}
		}
	}
	return topology.ReachabilityWithin(groups).WithLeaves(leafLinks)
}

// FaceLinks returns the links of a network's face graph, and those of its leaves.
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
		if network.IsLeaf(node) || network.IsLeaf(other) || routing.InFaceGraph(&n, link) {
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
	before := links.reachabilityWithout(topology.NoNode, network)
	reached, maySplit := articulations(network, links, to.Sinks, before)
	for _, node := range reached {
		isOneOfSeveralSinks := len(to.Sinks) > 1 && slices.Contains(to.Sinks, node)
		if !maySplit[node] && !isOneOfSeveralSinks {
			continue
		}
		others := slices.DeleteFunc(slices.Clone(network.Sensors), func(sensor topology.NodeID) bool {
			return sensor == node || !before.Reaches(sensor, node)
		})
		if lost := to.disconnected(others, before, links.reachabilityWithout(node, network)); len(lost) > 0 {
			cuts = append(cuts, Cut{node, lost})
		}
	}
	return cuts
}

// articulations lists the forwarders that some terminal reaches. It marks those whose failure splits the terminals or
// the leaves' forwarders, and those that are a leaf's only link into a component.
func articulations(
	network *topology.Topology, links Links, sinks []topology.NodeID, r topology.Reachability,
) (reached []topology.NodeID, maySplit []bool) {
	nodes := len(network.Points)
	terminals := slices.DeleteFunc(slices.Concat(sinks, network.Sensors), network.IsLeaf)
	maySplit = make([]bool, nodes)
	for _, leaf := range network.Leaves() {
		terminals = append(terminals, links(leaf)...)
		for _, forwarder := range links(leaf) {
			isStandIn := func(other topology.NodeID) bool { return other != forwarder && r.Reaches(other, forwarder) }
			maySplit[forwarder] = maySplit[forwarder] || !slices.ContainsFunc(links(leaf), isStandIn)
		}
	}
	isTerminal := make([]bool, nodes)
	for _, node := range terminals {
		isTerminal[node] = true
	}
	onward := links
	if network.HasLeaves() {
		onward = func(node topology.NodeID) []topology.NodeID {
			return slices.DeleteFunc(slices.Clone(links(node)), network.IsLeaf)
		}
	}
	c := newConnectivity(nodes)
	c.findCutNodes(graph{terminals, onward}, isTerminal)
	for _, node := range c.reached {
		maySplit[node] = maySplit[node] || c.fragments[node] > 1
	}
	return c.reached, maySplit
}

// disconnected filters, in place, the sensors that reach their destinations before a failure but not after it.
func (d Destinations) disconnected(sensors []topology.NodeID, before, after topology.Reachability) []topology.NodeID {
	if len(sensors) == 0 {
		return nil
	}
	if len(d.Sinks) == 0 {
		bySize := func(a, b []topology.NodeID) int { return cmp.Compare(len(a), len(b)) }
		largest := slices.MaxFunc(after.Partition(sensors), bySize)
		isInLargest := map[topology.NodeID]bool{}
		for _, sensor := range largest {
			isInLargest[sensor] = true
		}
		return slices.DeleteFunc(sensors, func(sensor topology.NodeID) bool { return isInLargest[sensor] })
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
