package paths

import (
	"thetanet/internal/geometry/geom"
	"thetanet/internal/topology"
)

// Tables are routing tables over a graph's links, filled in as they are needed.
type Tables struct {
	*pathCache
	graph        *topology.Graph
	reachability topology.Reachability
}

// NewTables starts with empty tables.
func NewTables(points []geom.Point, graph *topology.Graph) *Tables {
	t := &Tables{graph: graph, reachability: graph.Reachability()}
	t.pathCache = newPathCache(points, func() searcher { return &linkSearcher{t, newSearch(points)} })
	return t
}

// Next gives the first step of the shortest path between two nodes, or topology.NoNode.
func (t *Tables) Next(from, to topology.NodeID) topology.NodeID {
	if next, isKnown := t.steps[PairOf(from, to)]; isKnown {
		return topology.NodeID(next)
	}
	return topology.NodeID(t.cacheSteps(t.path(PairOf(from, to))))
}

// Length is that of the shortest path in grid steps, or +Inf.
func (t *Tables) Length(from, to topology.NodeID) float64 { return t.length(PairOf(from, to)) }

// Expect finishes any searches that it began last time, and sets other cores to find the paths of these pairs.
// It changes no answer.
func (t *Tables) Expect(pairs []Pair) {
	t.finishBatch()
	if t.wantsLandmarks() {
		t.placeLandmarks()
	}
	t.beginBatch(pairs)
}

func (t *Tables) placeLandmarks() { t.landmarks = newLandmarks(t.points, t.graph) }

type linkSearcher struct {
	tables *Tables
	*search
}

func (s *linkSearcher) find(pair Pair) path {
	t := s.tables
	if !t.reachability.Reaches(topology.NodeID(pair.From), topology.NodeID(pair.To)) {
		return nil
	}
	goal := s.points[pair.From]
	s.bounds = t.landmarks.bounds(pair.To, goal, []arc{{pair.From, goal}})
	return s.run(pair, func(node int32) {
		if node != pair.To && t.graph.IsLeaf(topology.NodeID(node)) {
			return
		}
		at, base := s.points[node], s.labels[node].cost
		for _, neighbour := range t.graph.Of(topology.NodeID(node)) {
			s.relax(node, int32(neighbour), s.points[neighbour], base+costOf(at, s.points[neighbour]))
		}
	})
}
