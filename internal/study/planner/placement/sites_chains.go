package placement

import (
	"math"
	"slices"

	"thetanet/internal/base/lists"
	"thetanet/internal/geometry/geom"
)

// On a grid, a chain of relays cannot use its full range at most bearings. So each wide gap between
// the nodes also gets sites along the straight line, as far apart as a link allows.

const (
	// minChainLinks is the length, in links, below which the grid wastes less than one relay.
	minChainLinks = 16
	// maxChainedNodes bounds the search for the gaps, which is quadratic.
	maxChainedNodes = 20_000
)

// chainSites lie along the long edges of the nodes' minimum spanning tree.
func chainSites(nodes []geom.Point, reach int64) (sites []geom.Point) {
	box, least := boxOf(nodes), minChainLinks*float64(reach)
	const rounding = 2 // steps
	if reach <= rounding || len(nodes) > maxChainedNodes || geom.Distance(box.Min, box.Max) < least {
		return nil
	}
	for _, edge := range spanningTree(nodes) {
		length := geom.Distance(edge.A, edge.B)
		if length < least {
			continue
		}
		links := math.Ceil(length / float64(reach-rounding))
		between := func(from, to int32, link float64) int32 {
			return from + int32(math.Round(float64(to-from)*link/links))
		}
		for link := 1.0; link < links; link++ {
			x, y := between(edge.A.X, edge.B.X, link), between(edge.A.Y, edge.B.Y, link)
			sites = append(sites, geom.Point{X: x, Y: y})
		}
	}
	return sites
}

// spanningTree is Prim's algorithm.
func spanningTree(nodes []geom.Point) (tree []geom.Segment) {
	// Each leads from the tree to a node that is not yet in it.
	waiting := lists.Map(nodes[1:], func(node geom.Point) geom.Segment { return geom.Segment{A: nodes[0], B: node} })
	for added := nodes[0]; len(waiting) > 0; {
		shortest, least := 0, int64(math.MaxInt64)
		for i, edge := range waiting {
			length := geom.SquaredDistance(edge.A, edge.B)
			if fromAdded := geom.SquaredDistance(added, edge.B); fromAdded < length {
				waiting[i].A, length = added, fromAdded
			}
			if length < least {
				shortest, least = i, length
			}
		}
		tree = append(tree, waiting[shortest])
		added = waiting[shortest].B
		waiting = slices.Delete(waiting, shortest, shortest+1)
	}
	return tree
}
