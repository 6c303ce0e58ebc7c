package report

import (
	"thetanet/internal/record/runfolder"
	"thetanet/internal/topology"
	"thetanet/internal/view/layout"
)

// Network is what a page shows of the tables that a run writes first. A run can build it while it simulates.
type Network struct {
	nodes    *layout.Nodes
	nodesErr error

	outlines      []layout.Outline
	isCornerRelay []bool
	outlinesErr   error

	// eachLink visits the rows of the links' table.
	eachLink func(visit func(a, b int)) error
}

// NetworkOf returns the same as reading the network's tables would.
func NetworkOf(t *topology.Topology) *Network {
	built := layout.NewInMemory(t)
	n := &Network{nodes: built.Nodes}
	n.outlines, n.isCornerRelay = built.Outlines()
	n.eachLink = func(visit func(a, b int)) error {
		built.EachLink(visit)
		return nil
	}
	return n
}

// readNetwork keeps any damage for the page to report. It leaves the links on disk, as they may be very many.
func readNetwork(dir string) *Network {
	n := &Network{}
	n.nodes, n.nodesErr = layout.ReadNodes(dir)
	n.outlines, n.isCornerRelay, n.outlinesErr = n.nodes.ReadOutlines(dir)
	n.eachLink = func(visit func(a, b int)) error { return n.nodes.ReadPairs(dir, runfolder.LinksFile, visit) }
	return n
}
