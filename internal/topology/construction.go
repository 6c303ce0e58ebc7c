package topology

import (
	"fmt"

	"thetanet/internal/geometry/graphs"
	"thetanet/internal/geometry/spatial"
	"thetanet/internal/topology/walls"
)

// construction is how one of the graphs is made.
type construction struct {
	// build links some of the nodes, which the result numbers as the input does.
	build func(t *Topology, among nodeSubset) (Wiring, error)
	// newRepair may be nil, and each repair then builds the graph afresh. It shares isDown with the Repairer.
	newRepair func(t *Topology, isDown []bool) localRepair
}

var constructions = map[string]construction{
	graphs.Theta6:       {buildTheta6, newSubconeRepair},
	graphs.HalfTheta6:   {buildTheta6, newSubconeRepair},
	graphs.Range:        {buildRange, newLossOnlyRepair},
	graphs.FencedTheta6: {buildFenced, newFenceRepair},
}

// nodeSubset is the nodes that a graph is built on: all of them, or the living.
type nodeSubset struct {
	points spatial.Set
	// obstacles have nodes only at those points.
	obstacles *walls.Map
	// nodeOf gives a point's number in the topology.
	nodeOf func(NodeID) NodeID
}

func (t *Topology) everyNode() nodeSubset {
	return nodeSubset{t.Points, t.Walls, func(node NodeID) NodeID { return node }}
}

func (t *Topology) wire(among nodeSubset) (Wiring, error) {
	construction, isKnown := constructions[t.Options.Graph]
	if !isKnown {
		return Wiring{}, fmt.Errorf("the graph %q has no builder", t.Options.Graph)
	}
	return construction.build(t, among)
}

// Rebuilt gives the links among the living nodes, from scratch. No repeater can be added in
// the field, so it leaves out the long links that lack living repeaters.
func (t *Topology) Rebuilt(isAlive func(NodeID) bool) Wiring {
	var living []NodeID
	var points spatial.Set
	for node, p := range t.Points {
		if isAlive(NodeID(node)) {
			living, points = append(living, NodeID(node)), append(points, p)
		}
	}
	among, err := t.wire(nodeSubset{points, t.Walls.WithNodesAt(points), func(i NodeID) NodeID { return living[i] }})
	if err != nil {
		panic("fewer nodes cannot pass a limit that all of them kept: " + err.Error())
	}
	var links []Link
	for link := range among.Links.All() {
		link = Link{living[link.A], living[link.B]}
		if t.isServed(link, isAlive) {
			links = append(links, link)
		}
	}
	return Wiring{Links: NewGraph(t.Points, links), Fences: among.Fences}
}
