package layout

import (
	"slices"

	"thetanet/internal/geometry/geom"
	"thetanet/internal/record/runfolder"
	"thetanet/internal/topology"
)

// InMemory provides the same data as a network's tables, to a caller that still has the network.
type InMemory struct {
	*Nodes
	network *topology.Topology
	// rows holds each node's index in the list.
	rows []int32
}

// NewInMemory is the counterpart of ReadNodes.
func NewInMemory(t *topology.Topology) *InMemory {
	m := &InMemory{&Nodes{List: make([]Node, 0, t.Size())}, t, make([]int32, t.Size())}
	runfolder.EachListed(t, func(node topology.NodeID) {
		m.rows[node] = int32(len(m.List))
		m.List = append(m.List, Node{t.Names[node], t.Grid.Position(t.Place(node)), t.Kinds[node]})
	})
	m.makeIndex()
	return m
}

// EachLink is the counterpart of ReadPairs on links.csv.
func (m *InMemory) EachLink(visit func(a, b int)) {
	for hop := range m.network.RadioHops() {
		visit(int(m.rows[hop.A]), int(m.rows[hop.B]))
	}
}

// Outlines is the counterpart of ReadOutlines.
func (m *InMemory) Outlines() (outlines []Outline, isCornerRelay []bool) {
	t := m.network
	walls, ends := make([]Wall, len(t.Walls.Walls)), make([]int, 0, 2*len(t.Walls.Walls))
	for i, wall := range t.Walls.Walls {
		walls[i] = Wall{t.Grid.Position(wall.A), t.Grid.Position(wall.B), wall.Solid}
		ends = append(ends, m.rowAt(wall.A), m.rowAt(wall.B))
	}
	return chain(walls), m.cornerRelays(ends, slices.Contains(ends, -1))
}

func (m *InMemory) rowAt(p geom.Point) int {
	if node := m.network.NodeAt(p); node != topology.NoNode {
		return int(m.rows[node])
	}
	return -1
}
