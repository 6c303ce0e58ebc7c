package topology

import "slices"

// leafRepairer gives what attach would. Only the leaves that a change can concern choose again.
type leafRepairer struct {
	t      *Topology
	usable *usablePairs
	// links and isDown are as of the last repair. Unlike the Repairer's, this isDown is true to the leaves.
	links  *Graph
	isDown []bool
}

func newLeafRepairer(t *Topology) *leafRepairer {
	return &leafRepairer{t: t, usable: t.usablePairs(t.everyNode()), links: t.Links, isDown: make([]bool, len(t.Points))}
}

// repair is given the backbone of the living forwarders.
func (r *leafRepairer) repair(backbone *Graph, isAlive func(NodeID) bool) *Graph {
	linker := r.t.newLeafLinker(backbone, r.usable, isAlive)
	mustAllChoose := !r.hasOnlyLostForwarders(linker.component, isAlive)
	isDead := func(node NodeID) bool { return !isAlive(node) }
	forwardersOf := make([][]NodeID, len(r.isDown))
	var choosing []NodeID
	for _, leaf := range r.t.Leaves() {
		switch before := r.links.Of(leaf); {
		case isDead(leaf):
		case mustAllChoose || r.isDown[leaf] || slices.ContainsFunc(before, isDead):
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

// hasOnlyLostForwarders reports whether no forwarder has come back, and no components have split or merged.
func (r *leafRepairer) hasOnlyLostForwarders(after []NodeID, isAlive func(NodeID) bool) bool {
	before := r.links.Backbone().Components()
	// firstOf holds the first living forwarder of each component that there was.
	firstOf := slices.Repeat([]NodeID{NoNode}, len(before))
	for node := range NodeID(len(before)) {
		if r.t.IsLeaf(node) || !isAlive(node) {
			continue
		}
		if firstOf[before[node]] == NoNode {
			firstOf[before[node]] = node
		}
		if r.isDown[node] || firstOf[before[node]] != after[node] {
			return false
		}
	}
	return true
}
