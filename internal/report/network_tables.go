package report

import (
	"thetanet/internal/export/layout"
	"thetanet/internal/parallel"
)

// Network is what a page shows of the tables that a run writes first. They can be read while the run goes on.
type Network struct {
	nodes    *layout.Nodes
	nodesErr error

	outlines      []layout.Outline
	isCornerRelay []bool
	outlinesErr   error

	// eachLink visits the rows of the links' table.
	eachLink func(visit func(a, b int)) error
}

// ShowsWhole reports whether a page has room for all of a network, which is then small enough to keep during its run.
func ShowsWhole(nodes, links int) bool { return nodes <= fullBudget.nodes && links <= fullBudget.links }

// ReadNetwork keeps any damage for the page to tell.
func ReadNetwork(dir string) *Network {
	n := &Network{}
	n.nodes, n.nodesErr = layout.ReadNodes(dir)
	parallel.Do(
		func() { n.outlines, n.isCornerRelay, n.outlinesErr = n.nodes.ReadOutlines(dir) },
		func() { n.readLinks(dir) },
	)
	return n
}

// readLinks leaves on disk those of a network that has to be cropped, as they may be very many.
func (n *Network) readLinks(dir string) {
	n.eachLink = func(visit func(a, b int)) error { return n.nodes.ReadLinks(dir, visit) }
	var links [][2]int32
	fits := func() bool { return ShowsWhole(len(n.nodes.List), len(links)) }
	if !fits() {
		return
	}
	err := n.eachLink(func(a, b int) {
		if fits() {
			links = append(links, [2]int32{int32(a), int32(b)})
		}
	})
	if !fits() {
		return
	}
	n.eachLink = func(visit func(a, b int)) error {
		for _, link := range links {
			visit(int(link[0]), int(link[1]))
		}
		return err
	}
}
