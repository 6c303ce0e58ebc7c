package placement

import (
	"math"
	"slices"

	"thetanet/internal/geometry/geom"
	"thetanet/internal/topology"
)

var everywhere = geom.Box{Max: geom.Point{X: geom.MaxCoordinate, Y: geom.MaxCoordinate}}

// gaps is how far a graph falls short of the one with a relay on every site.
type gaps struct {
	// groups counts the groups of terminals too many, and cuts the pieces too many that single deaths would leave.
	groups, cuts int
}

func (g gaps) isWorseThan(other gaps) bool {
	return g.groups > other.groups || g.groups == other.groups && g.cuts > other.cuts
}

func (s *search) gapsOf(g graph) gaps {
	if !s.Survive {
		return gaps{groups: s.survey.label(g, s.isTerminal, none) - s.leastGroups}
	}
	found := gaps{groups: s.survey.findCuts(g, s.isTerminal) - s.leastGroups}
	for _, v := range s.survey.reached {
		found.cuts += s.avoidablePieces(v)
	}
	return found
}

func (s *search) avoidablePieces(v vertex) int {
	return int(max(0, s.survey.pieces[v]-max(1, s.leastPieces[v])))
}

func (s *search) avoidableCuts(g graph, window geom.Box) []vertex {
	s.survey.findCuts(g, s.isTerminal)
	return slices.DeleteFunc(
		slices.Clone(s.survey.reached),
		func(v vertex) bool { return s.avoidablePieces(v) == 0 || !window.Holds(s.points[v]) },
	)
}

// connect joins the terminals by relays within a window, and reports whether it could.
func (s *search) connect(window geom.Box) bool {
	for s.survey.label(s.usable(), s.isTerminal, none) > s.leastGroups {
		if s.isStopped() || !s.joinGroups(window) {
			return false
		}
	}
	return true
}

// reinforce closes the gaps that single deaths would open, and reports whether no more are left than were before the search began.
func (s *search) reinforce(window geom.Box, patience int) bool {
	return !s.Survive || !s.closeGaps(s.dependable, window, patience).isWorseThan(s.stubborn)
}

// closeGaps adds relays to a graph in which they may not all help, as their links can cross others.
// It keeps those that do, until so many tries in a row have failed, and gives the gaps that are left.
func (s *search) closeGaps(current func() graph, window geom.Box, patience int) gaps {
	g := current()
	left := s.gapsOf(g)
	var failed []vertex
	for failures := 0; left != (gaps{}) && failures < patience && !s.isStopped(); {
		before := len(s.relays)
		if left.groups > 0 {
			s.survey.label(g, s.isTerminal, none)
			s.joinGroups(window, failed...)
		} else if cuts := s.avoidableCuts(g, window); len(cuts) > 0 {
			cut := s.pick(cuts)
			s.bypass(g, cut, window, append(failed, cut))
		}
		added := slices.Clone(s.relays[before:])
		mended := current()
		if now := s.gapsOf(mended); left.isWorseThan(now) {
			g, left, failed, failures = mended, now, nil, 0
			continue
		}
		for _, relay := range added {
			s.remove(relay)
		}
		failed, failures = append(failed, added...), failures+1
	}
	return left
}

// faceGraph is what delivery rests on. It can hang together worse than the usable pairs do, as none of its links cross.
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
	return graph{s.fixed, func(v vertex) []vertex { return neighbours[v] }}.joining(s.sinks)
}

// mendCrossings adds relays where the face graph has gaps, and gives those that are left.
func (s *search) mendCrossings(patience int) gaps {
	return s.closeGaps(func() graph { return s.faceGraph(s.built()) }, everywhere, patience)
}

// rebuildRoundCuts is for the cuts that no added relay mends, because the links of those near them are in the way.
func (s *search) rebuildRoundCuts() {
	const tries, patience = 30, 5
	for effort := s.newEffort(tries, rebuildWork); s.faceGaps.cuts > 0 && !s.isStopped() && effort.next(); {
		before := s.save()
		cuts := s.avoidableCuts(s.faceGraph(s.built()), everywhere)
		if len(cuts) == 0 {
			return
		}
		cut := s.pick(cuts)
		for _, relay := range s.relaysIn(geom.BoxAround(s.points[cut], s.stream.Below(2*s.stride))) {
			s.remove(relay)
		}
		if s.connect(everywhere) && s.shorten(everywhere, math.MaxInt) {
			s.closeGaps(s.dependable, everywhere, patience)
			s.auditAll()
			if left := s.mendCrossings(patience); s.faceGaps.isWorseThan(left) {
				s.faceGaps, s.stubborn = left, s.gapsOf(s.dependable())
				continue
			}
		}
		s.restore(before)
	}
}
