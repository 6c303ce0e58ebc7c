package placement

import (
	"math"
	"slices"

	"thetanet/internal/geometry/geom"
)

// The cheapest way round a cut node runs close beside it, and taking each of those doubles a whole
// chain. A way that closes a wide ring mends all the cuts on that ring at once. So a way earns a
// credit for each cut that it mends, and the one with the least relays less credits is taken.

// shore is a node that a way round a cut node may start or end at, with the credit for the cuts between the two.
type shore struct {
	at     vertex
	credit float64
}

// bypass adds a way round a cut node that the last search for cuts found in a graph.
// In a whole city it looks near that node first.
func (s *search) bypass(g graph, cut vertex, window geom.Box, shunned []vertex) {
	const firstStrides = 16
	shores := s.shoresOf(g, cut)
	s.survey.label(g, s.isTerminal, cut)
	for reach := firstStrides * s.stride; window == everywhere && reach < geom.MaxCoordinate; reach *= 2 {
		if s.closeRing(shores, geom.BoxAround(s.points[cut], reach), shunned) {
			return
		}
	}
	s.closeRing(shores, window, shunned)
}

// shoresOf lists the nodes of a cut node's group, by the number of other cuts on the way to each.
func (s *search) shoresOf(g graph, cut vertex) (shores []shore) {
	// Doubling costs a relay for each cut, so the credit stays below that.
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
				isSeen[v], shores = true, append(shores, shore{v, credit})
				if s.avoidablePieces(v) > 0 {
					cuts = append(cuts, v)
				} else {
					level = append(level, v)
				}
			}
		}
		level = cuts
	}
	return shores
}

// closeRing joins the last survey's group of the last shore to another, by Dijkstra's search. It reports whether it could.
func (s *search) closeRing(shores []shore, window geom.Box, shunned []vertex) bool {
	shores = slices.DeleteFunc(slices.Clone(shores), func(sh shore) bool {
		return !s.survey.isAnchored(sh.at) || !window.Holds(s.points[sh.at])
	})
	if len(shores) == 0 {
		return false
	}
	w, home := &s.ways, s.survey.group[shores[len(shores)-1].at]
	w.reset()
	creditAt, mostCredit := map[vertex]float64{}, 0.0
	for _, sh := range shores {
		if s.survey.group[sh.at] == home {
			w.take(step{sh.at, none, -sh.credit}, -sh.credit)
		} else {
			creditAt[sh.at], mostCredit = sh.credit, sh.credit
		}
	}

	best, bestCost := vertex(none), math.Inf(1)
	for len(w.queue) > 0 && len(creditAt) > 0 {
		index := w.queue.Pop()
		from := w.steps[index]
		if from.length-mostCredit >= bestCost {
			break
		}
		if w.last[from.to] != index {
			continue
		}
		// A little chance in each relay's cost breaks the ties.
		onward := from.length + 1 + s.stream.Float64()/100
		for _, v := range s.looked(s.usableWith(from.to)) {
			switch {
			case !s.isOn[v]:
				if onward < w.length[v] && window.Holds(s.points[v]) && !slices.Contains(shunned, v) {
					w.take(step{v, index, onward}, onward)
				}
			case s.survey.isAnchored(v):
				// A pair of nodes that are there already is no way, or it would be in the graph.
				if credit, isGoal := creditAt[v]; isGoal && from.before != none && from.length-credit < bestCost {
					best, bestCost = from.to, from.length-credit
				}
			case from.length < w.length[v] && !slices.Contains(shunned, v):
				w.take(step{v, index, from.length}, from.length)
			}
		}
	}
	if best == none {
		return false
	}
	for _, v := range w.pathTo(best) {
		s.add(v)
	}
	return true
}
