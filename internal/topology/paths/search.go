// Package paths owns shortest paths: along the links, and through free space.
// Its answers are pure functions of the topology, whatever was asked before,
// so a logged hop can be decided again on its own. It knows nothing of messages.
package paths

import (
	"thetanet/internal/geometry/geom"
	"thetanet/internal/geometry/spatial"
)

const none int32 = -1

// A cost is a length in fine units, rounded up.
const unitsPerStep = 1024

// costOf stays above any drop in estimate, however those are rounded. So every
// best predecessor of a vertex is settled before it, and the choice among
// equally short paths does not depend on where the search is heading.
func costOf(a, b geom.Point) int64 { return int64(geom.Distance(a, b)*unitsPerStep) + 3 }

// search is A* outward from a destination, so a vertex's parent is its next step.
type search struct {
	points []geom.Point
	labels []label
	round  uint32
	goalAt geom.Point
	queue  spatial.Heap[int64] // by the estimated cost of the whole path
	// bounds sharpen the estimates.
	bounds []landmarkBound
	// settled counts the vertices that it has expanded, in all its rounds.
	settled int
}

// label is what a search knows of a vertex. Its round is the search's while the vertex waits,
// one more once it is settled, and less if it is left from an earlier search.
type label struct {
	cost   int64
	round  uint32
	parent int32
}

func newSearch(points []geom.Point) *search {
	return &search{points: points, labels: make([]label, len(points))}
}

func (s *search) settledCount() int { return s.settled }

// run searches from a path's end until it settles its start. expand must call relax for each arc out of a vertex.
func (s *search) run(pair Pair, expand func(vertex int32)) path {
	s.round += 2
	s.goalAt = s.points[pair.From]
	s.labels[pair.To] = label{round: s.round, parent: none}
	s.queue = s.queue[:0]
	for s.queue.Push(pair.To, 0); len(s.queue) > 0; {
		vertex := s.queue.Pop()
		if vertex == pair.From {
			return s.pathFrom(vertex)
		}
		if l := &s.labels[vertex]; l.round == s.round {
			l.round++
			s.settled++
			expand(vertex)
		}
	}
	return nil
}

// relax offers a vertex a path of some cost through a parent.
func (s *search) relax(parent, vertex int32, at geom.Point, cost int64) {
	switch l := &s.labels[vertex]; {
	case l.round < s.round || cost < l.cost:
		*l = label{cost: cost, round: s.round, parent: parent}
		s.queue.Push(vertex, cost+s.estimate(vertex, at))
	case cost == l.cost:
		l.parent = min(l.parent, parent)
	}
}

// estimate is at most the cost that is left to the goal.
func (s *search) estimate(vertex int32, at geom.Point) int64 {
	least := int64(geom.Distance(at, s.goalAt) * unitsPerStep)
	if least == 0 {
		return 0 // the landmarks need not know the goal
	}
	steps := int64(0)
	for i := range s.bounds {
		steps = max(steps, s.bounds[i].stepsLeft(vertex))
	}
	return max(least, steps*unitsPerStep)
}

func (s *search) pathFrom(vertex int32) path {
	route := path{}
	for next := s.labels[vertex].parent; next != none; next = s.labels[next].parent {
		route = append(route, next)
	}
	return route
}
