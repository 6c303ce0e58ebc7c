package paths

import (
	"thetanet/internal/geom"
	"thetanet/internal/topology"
)

// Tables are routing tables over a graph's links, filled in as they are needed.
type Tables struct {
	graph      *topology.Graph
	components []topology.NodeID
	search     *search
}

// NewTables starts with empty tables.
func NewTables(points []geom.Point, graph *topology.Graph) *Tables {
	return &Tables{graph, graph.Components(), newSearch(points)}
}

// Next gives the first step of the shortest path between two nodes, or topology.NoNode.
func (t *Tables) Next(from, to topology.NodeID) topology.NodeID {
	s := t.search
	if t.components[from] != t.components[to] {
		return none
	}
	if next, found := s.known[[2]int32{from, to}]; found {
		return next
	}
	s.run(to, from, func(node int32) {
		for _, neighbour := range t.graph.Of(node) {
			s.relax(node, arc{neighbour, costOf(s.points[node], s.points[neighbour])})
		}
	})
	s.remember(from, to)
	return s.labels[from].parent
}

// Length is that of the shortest path in grid steps, or +Inf.
func (t *Tables) Length(from, to topology.NodeID) float64 {
	return lengthAlong(t.search.points, from, to, func(node int32) int32 { return t.Next(node, to) })
}
