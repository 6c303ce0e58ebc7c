package sim

import (
	"slices"

	"thetanet/internal/topology"
)

// NoPath is the hop count of a node that has nothing to join.
const NoPath = -1

// hopsToJoin returns, for each node, the hops to the nearest node at which it could join the network.
func (p *Setup) hopsToJoin(isUp func(topology.NodeID) bool) []int {
	if p.stack.hasRoots {
		return p.hopsToSinks(isUp)
	}
	return p.hopsToAnyOther(isUp)
}

func (p *Setup) hopsToSinks(isUp func(topology.NodeID) bool) []int {
	links, hops := p.UsableLinks(), slices.Repeat([]int{NoPath}, len(p.Topology.Points))
	var queue []topology.NodeID
	reach := func(id topology.NodeID, count int) {
		if hops[id] == NoPath && isUp(id) {
			hops[id] = count
			queue = append(queue, id)
		}
	}
	for _, sink := range p.sinks {
		reach(sink, 0)
	}
	for ; len(queue) > 0; queue = queue[1:] {
		for _, neighbour := range links.Of(queue[0]) {
			reach(neighbour, hops[queue[0]]+1)
		}
	}
	return hops
}

func (p *Setup) hopsToAnyOther(isUp func(topology.NodeID) bool) []int {
	var living []topology.NodeID
	for id := range topology.NodeID(len(p.Topology.Points)) {
		if isUp(id) {
			living = append(living, id)
		}
	}
	reachesAnother := p.reachability.ToAnother(living)
	hops := slices.Repeat([]int{NoPath}, len(p.Topology.Points))
	for id := range hops {
		if reachesAnother(topology.NodeID(id)) {
			hops[id] = 1
		}
	}
	return hops
}
