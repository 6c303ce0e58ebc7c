package layout

import (
	"slices"

	"thetanet/internal/geometry/geom"
	"thetanet/internal/record/runfolder"
	"thetanet/internal/topology"
)

// Built gives what reading a network's tables would, to a caller that still has the network.
type Built struct {
	*Nodes
	network *topology.Topology
	// rows holds each node's place in the list.
	rows []int32
}

// NewBuilt stands for ReadNodes.
func NewBuilt(t *topology.Topology) *Built {
	b := &Built{&Nodes{List: make([]Node, 0, t.Size())}, t, make([]int32, t.Size())}
	runfolder.EachListed(t, func(node topology.NodeID) {
		b.rows[node] = int32(len(b.List))
		b.List = append(b.List, Node{t.Names[node], t.Grid.Position(t.Place(node)), t.Kinds[node]})
	})
	b.makeIndex()
	return b
}

// EachLink stands for ReadLinks.
func (b *Built) EachLink(visit func(a, b int)) {
	for hop := range b.network.RadioHops() {
		visit(int(b.rows[hop.A]), int(b.rows[hop.B]))
	}
}

// Outlines stands for ReadOutlines.
func (b *Built) Outlines() (outlines []Outline, isCornerRelay []bool) {
	t := b.network
	walls, ends := make([]Wall, len(t.Walls.Walls)), make([]int, 0, 2*len(t.Walls.Walls))
	for i, wall := range t.Walls.Walls {
		walls[i] = Wall{t.Grid.Position(wall.A), t.Grid.Position(wall.B), wall.Solid}
		ends = append(ends, b.rowAt(wall.A), b.rowAt(wall.B))
	}
	return chain(walls), b.cornerRelays(ends, slices.Contains(ends, -1))
}

func (b *Built) rowAt(p geom.Point) int {
	if node := b.network.NodeAt(p); node != topology.NoNode {
		return int(b.rows[node])
	}
	return -1
}
