package sim

import (
	"slices"

	"thetanet/internal/topology"
)

// NoPath stands for the hops of a node that has nothing to join.
const NoPath = -1

// HopsOfUnjoined gives, for each node that is up and has never joined, the fewest hops over usable links
// and living nodes to a sink. Where the algorithm has no roots, any node that it could link to will do.
func (s *Sim) HopsOfUnjoined() (hops []int) {
	var all []int
	if s.Router.IsProtocol() && len(s.sinks) > 0 {
		all = s.hopsToSinks()
	} else {
		all = s.hopsToAnyOther()
	}
	for id, count := range all {
		if state := &s.states[id]; !state.hasJoined && !state.isDown() {
			hops = append(hops, count)
		}
	}
	return hops
}

func (s *Sim) hopsToSinks() []int {
	links, hops := s.UsableLinks(), slices.Repeat([]int{NoPath}, len(s.Topology.Points))
	var queue []topology.NodeID
	reach := func(id topology.NodeID, count int) {
		if hops[id] == NoPath && !s.states[id].isDown() {
			hops[id] = count
			queue = append(queue, id)
		}
	}
	for _, sink := range s.sinks {
		reach(sink, 0)
	}
	for ; len(queue) > 0; queue = queue[1:] {
		for _, neighbour := range links.Of(queue[0]) {
			reach(neighbour, hops[queue[0]]+1)
		}
	}
	return hops
}

func (s *Sim) hopsToAnyOther() []int {
	var living []topology.NodeID
	for id := range topology.NodeID(len(s.Topology.Points)) {
		if !s.states[id].isDown() {
			living = append(living, id)
		}
	}
	hasCompany := s.reachability.ToAnother(living)
	hops := slices.Repeat([]int{NoPath}, len(s.Topology.Points))
	for id := range hops {
		if hasCompany(topology.NodeID(id)) {
			hops[id] = 1
		}
	}
	return hops
}
