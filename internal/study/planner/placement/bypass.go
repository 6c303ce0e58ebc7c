package placement

import (
	"math"
	"slices"

	"thetanet/internal/geometry/geom"
)

// The cheapest bypass of a cut node runs close beside it, and bypassing each one like that doubles a whole
// chain. A path that closes a wide ring removes all the cut nodes on that ring at once. So a path earns a
// credit for each cut node that it removes, and the search minimises relays less credits.

// endpoint is a node at which a bypass may start or end, with the credit for the cut nodes on the path to it.
type endpoint struct {
	at     vertex
	credit float64
}

// bypass adds a path around a cut node that the last findCutNodes found in a graph. If the window is unbounded,
// it searches near that node first.
func (s *search) bypass(g graph, cut vertex, window geom.Box, excluded []vertex) {
	const firstHops = 16
	ends := s.endpointsAround(g, cut)
	s.connectivity.label(g, s.withFirstChoices(), cut)
	for reach := firstHops * s.hopLength; window == everywhere && reach < geom.MaxCoordinate; reach *= 2 {
		if s.closeRing(ends, geom.BoxAround(s.points[cut], reach), excluded) {
			return
		}
	}
	s.closeRing(ends, window, excluded)
}

// withFirstChoices marks the terminals and, where they must survive too, the leaves' first choices as last labelled.
func (s *search) withFirstChoices() (isTerminal []bool) {
	rules := s.connectivity.leaves
	if rules == nil || rules.firstChoice == nil {
		return s.isTerminal
	}
	isTerminal = slices.Clone(s.isTerminal)
	for i, leaf := range rules.leaves {
		if s.isTerminal[leaf] && len(rules.links[i]) > 0 {
			isTerminal[rules.firstChoice(leaf, rules.links[i])] = true
		}
	}
	return isTerminal
}

// endpointsAround lists the nodes of a cut node's component, by the number of other cut nodes on the path to each.
func (s *search) endpointsAround(g graph, cut vertex) (ends []endpoint) {
	// Doubling a chain costs one relay for each cut node, so the credit stays below that.
	const least, most = 0.2, 0.9
	each := least + float64((most-least)*s.stream.Float64())
	isSeen := s.marks
	clear(isSeen)
	isSeen[cut] = true
	for level, credit := []vertex{cut}, 0.0; len(level) > 0; credit += each {
		var cuts []vertex
		for i := 0; i < len(level); i++ {
			for _, v := range g.neighbours(level[i]) {
				if isSeen[v] {
					continue
				}
				isSeen[v] = true
				ends = append(ends, endpoint{v, credit})
				switch {
				case s.isLeaf[v]:
				case s.avoidableFragments(v) > 0:
					cuts = append(cuts, v)
				default:
					level = append(level, v)
				}
			}
		}
		level = cuts
	}
	return ends
}

// closeRing joins the last endpoint's component, as last labelled, to another one, by Dijkstra's algorithm. It
// reports whether it could.
func (s *search) closeRing(ends []endpoint, window geom.Box, excluded []vertex) bool {
	ends = slices.DeleteFunc(slices.Clone(ends), func(end endpoint) bool {
		isEnd := s.connectivity.reachesTerminal(end.at) && s.connectivity.mayExtendFrom(end.at)
		return !isEnd || !window.Holds(s.points[end.at])
	})
	if len(ends) == 0 {
		return false
	}
	// A path starts among forwarders, since one between two leaves would connect neither to the rest.
	last := len(ends) - 1
	for last > 0 && s.isLeaf[ends[last].at] {
		last--
	}
	home := s.connectivity.component[ends[last].at]
	p := &s.paths
	p.reset()
	creditAt, mostCredit := map[vertex]float64{}, 0.0
	for _, end := range ends {
		switch {
		case s.connectivity.component[end.at] != home:
			creditAt[end.at], mostCredit = end.credit, end.credit
		case !s.isLeaf[end.at]:
			p.push(step{end.at, none, -end.credit}, -end.credit)
		}
	}

	best, bestCost := vertex(none), math.Inf(1)
	for len(p.queue) > 0 && len(creditAt) > 0 {
		index := p.queue.Pop()
		from := p.steps[index]
		if from.length-mostCredit >= bestCost {
			break
		}
		if p.last[from.to] != index {
			continue
		}
		// A small random term in each relay's cost breaks ties.
		onward := from.length + 1 + s.stream.Float64()/100
		for _, v := range s.scanned(s.usableWith(from.to)) {
			switch {
			case !s.isOccupied[v]:
				if onward < p.length[v] && window.Holds(s.points[v]) && !slices.Contains(excluded, v) &&
					s.mayStep(index, v) {
					p.push(step{v, index, onward}, onward)
				}
			case s.connectivity.reachesTerminal(v):
				// A direct link between existing nodes is no bypass, or it would already be in the graph.
				if credit, isGoal := creditAt[v]; isGoal && from.previous != none && from.length-credit < bestCost {
					best, bestCost = from.to, from.length-credit
				}
			case from.length < p.length[v] && !s.isLeaf[v] && !slices.Contains(excluded, v):
				p.push(step{v, index, from.length}, from.length)
			}
		}
	}
	return best != none && s.addAll(p.pathTo(best))
}
