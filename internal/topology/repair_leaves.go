package topology

import (
	"slices"

	"thetanet/internal/geometry/geom"
	"thetanet/internal/geometry/spatial"
)

// leafRepairer gives what attach would. Only the leaves that a change can concern choose again.
type leafRepairer struct {
	t      *Topology
	usable *usablePairs
	// links and isDown are as of the last repair. Unlike the Repairer's, this isDown is true to the leaves.
	links  *Graph
	isDown []bool
}

func newLeafRepairer(t *Topology) *leafRepairer {
	return &leafRepairer{t, t.usablePairs(t.everyNode()), t.Links, make([]bool, len(t.Points))}
}

// repair is given the backbone of the living forwarders.
func (r *leafRepairer) repair(backbone *Graph, isAlive func(NodeID) bool) *Graph {
	linker := r.t.newLeafLinker(backbone, r.usable, isAlive)
	isNearChange := r.inReachOf(r.regrouped(linker.component, isAlive))
	isDead := func(node NodeID) bool { return !isAlive(node) }
	forwardersOf := make([][]NodeID, len(r.isDown))
	var choosing []NodeID
	for _, leaf := range r.t.Leaves() {
		switch before := r.links.Of(leaf); {
		case isDead(leaf):
		case r.isDown[leaf] || slices.ContainsFunc(before, isDead) || isNearChange(leaf):
			choosing = append(choosing, leaf)
		default:
			forwardersOf[leaf] = before
		}
	}
	linker.choose(choosing, forwardersOf)
	r.links = backbone.withLeaves(r.t.isLeaf, forwardersOf)
	for node := range r.isDown {
		r.isDown[node] = isDead(NodeID(node))
	}
	return r.links
}

// regrouped lists the forwarders that have come back, and those whose component has split or merged. It leaves out
// the largest group that has stayed together, as a leaf that can reach no others keeps its choice among those.
func (r *leafRepairer) regrouped(after []NodeID, isAlive func(NodeID) bool) []NodeID {
	before := r.links.Backbone().Components()
	type group struct{ before, after NodeID }
	living := r.t.livingForwarders(isAlive)
	sizes, sizesBefore, sizesAfter := map[group]int{}, make([]int, len(before)), make([]int, len(after))
	var largest group
	for _, node := range living {
		own := group{before[node], after[node]}
		sizes[own]++
		sizesBefore[own.before]++
		sizesAfter[own.after]++
		if sizes[own] > sizes[largest] {
			largest = own
		}
	}
	return slices.DeleteFunc(living, func(node NodeID) bool {
		own := group{before[node], after[node]}
		isWhole := sizes[own] == sizesBefore[own.before] && sizes[own] == sizesAfter[own.after]
		return !r.isDown[node] && (own == largest || isWhole)
	})
}

// inReachOf makes a test of whether a leaf is in reach of one of some nodes, or nearly.
func (r *leafRepairer) inReachOf(nodes []NodeID) func(leaf NodeID) bool {
	tree := spatial.NewPointTree[NodeID](placesOf(r.t.Points, nodes))
	return func(leaf NodeID) (isFound bool) {
		tree.Within(geom.BoxAround(r.t.Points[leaf], r.usable.reach), func(NodeID) bool {
			isFound = true
			return false
		})
		return isFound
	}
}
