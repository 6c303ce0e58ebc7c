package placement

import (
	"slices"

	"thetanet/internal/base/lists"
	"thetanet/internal/geometry/geom"
	"thetanet/internal/topology"
)

var everywhere = geom.Box{Max: geom.Point{X: geom.MaxCoordinate, Y: geom.MaxCoordinate}}

// gaps measures how far a graph's connectivity falls short of that with a relay on every site.
type gaps struct {
	// components counts the excess components with terminals, and cuts the excess fragments of single failures.
	components, cuts int
}

func (g gaps) isWorseThan(other gaps) bool {
	return g.components > other.components || g.components == other.components && g.cuts > other.cuts
}

func (s *search) gapsOf(g graph) gaps {
	if !s.Survive {
		return gaps{components: s.connectivity.label(g, s.isTerminal, none) - s.minComponents}
	}
	found := gaps{components: s.connectivity.findCutNodes(g, s.isTerminal) - s.minComponents}
	for _, v := range s.connectivity.reached {
		found.cuts += s.avoidableFragments(v)
	}
	return found
}

func (s *search) avoidableFragments(v vertex) int {
	return int(max(0, s.connectivity.fragments[v]-max(1, s.minFragments[v])))
}

func (s *search) avoidableCuts(g graph, window geom.Box) []vertex {
	s.connectivity.findCutNodes(g, s.isTerminal)
	isAvoidable := func(v vertex) bool { return s.avoidableFragments(v) > 0 && window.Holds(s.points[v]) }
	return lists.Filter(s.connectivity.reached, isAvoidable)
}

// connect joins the terminals by relays within a window, and reports whether it could.
func (s *search) connect(window geom.Box) bool {
	for s.connectivity.label(s.usable(), s.isTerminal, none) > s.minComponents+s.stranded {
		if s.isStopped() || !s.joinComponents(window) {
			return false
		}
	}
	return true
}

// biconnect bypasses cut nodes, and reports whether the gaps are then no worse than the baseline.
func (s *search) biconnect(window geom.Box, patience int) bool {
	return !s.Survive || !s.closeGaps(s.proxyGraph, window, patience).isWorseThan(s.baselineGaps)
}

// closeGaps adds relays to a graph in which some may not help, because their links cross others. It keeps those
// that do, stops after patience failed attempts in a row, and returns the remaining gaps.
func (s *search) closeGaps(current func() graph, window geom.Box, patience int) gaps {
	g := current()
	left := s.gapsOf(g)
	var failed []vertex
	for failures := 0; left != (gaps{}) && failures < patience && !s.isStopped(); {
		before := len(s.relays)
		if left.components > 0 {
			s.connectivity.label(g, s.isTerminal, none)
			s.joinComponents(window, failed...)
		} else if cuts := s.avoidableCuts(g, window); len(cuts) > 0 {
			cut := s.pick(cuts)
			s.bypass(g, cut, window, append(failed, cut))
		}
		added := slices.Clone(s.relays[before:])
		repaired := current()
		if now := s.gapsOf(repaired); left.isWorseThan(now) {
			g, left = repaired, now
			failed, failures = nil, 0
			continue
		}
		for _, relay := range added {
			s.remove(relay)
		}
		failed = append(failed, added...)
		failures++
	}
	return left
}

// faceGraph is the plane subgraph on which delivery depends. It can be less well connected than the usable pairs,
// as none of its links cross.
func (s *search) faceGraph(network *topology.Topology, vertexOf []vertex) graph {
	if s.UsesAllPairs {
		return s.usable()
	}
	neighbours := make(map[vertex][]vertex, len(vertexOf))
	for node, v := range vertexOf {
		for _, other := range faceNeighbours(network, topology.NodeID(node)) {
			neighbours[v] = append(neighbours[v], vertexOf[other])
		}
	}
	return graph{s.fixed, func(v vertex) []vertex { return neighbours[v] }}.withClique(s.sinks)
}

// closeFaceGaps adds relays where the face graph has gaps, and returns the remaining ones.
func (s *search) closeFaceGaps(patience int) gaps {
	return s.closeGaps(func() graph { return s.faceGraph(s.buildNetwork()) }, everywhere, patience)
}

// rebuildAroundCuts replaces the relays near cut nodes that no added relay can bypass, because existing links
// cross every bypass.
func (s *search) rebuildAroundCuts() {
	const tries, patience = 30, 5
	budget := s.newBudget(tries, rebuildWork)
	for s.faceGaps.cuts > 0 && !s.isStopped() && budget.next() {
		cuts := s.avoidableCuts(s.faceGraph(s.buildNetwork()), everywhere)
		if len(cuts) == 0 {
			return
		}
		s.rebuildAround(s.pick(cuts), patience)
	}
}
