package placement

import "slices"

// A forwarder's failure cuts a leaf off from a root if it lies on every path from that root to each of the leaf's
// forwarders: if it dominates them all. So the cut nodes follow from the forwarders' dominator tree. In an
// undirected graph, a vertex's dominator is the head of its block, which the depth-first search finds.

// dominatorTree is indexed by vertex.
type dominatorTree struct {
	// parent is that in the depth-first search. startsBlock is set if the parent's failure cuts the subtree off.
	parent      []vertex
	startsBlock []bool
	// dominator is none for a root. block names a vertex's block by the member that was reached first.
	dominator, block []vertex
	// terminals counts those that a vertex dominates, itself included, and inBlock those that a block's members do.
	terminals, inBlock []int32
	// weight is like inBlock, and ranks the blocks among which a leaf may choose when their head fails.
	weight []int64
}

func newDominatorTree(vertices int) dominatorTree {
	return dominatorTree{
		parent: make([]vertex, vertices), startsBlock: make([]bool, vertices),
		dominator: make([]vertex, vertices), block: make([]vertex, vertices),
		terminals: make([]int32, vertices), inBlock: make([]int32, vertices), weight: make([]int64, vertices),
	}
}

// findCutNodesAmongLeaves is findCutNodes. With no sinks, it may take a node for a cut node that is none.
func (c *connectivity) findCutNodesAmongLeaves(g graph, isTerminal []bool) (components int) {
	r := c.leaves
	components = c.labelAmongLeaves(g, isTerminal, none)
	forwarders := c.growDominatorTree(g, isTerminal)
	for i, leaf := range r.leaves {
		c.fragments[leaf] = 0
		if isTerminal[leaf] && len(r.links[i]) > 0 {
			c.hangLeaf(leaf, r.links[i])
		}
	}
	t := &r.tree
	for _, v := range slices.Backward(forwarders) {
		if head := t.dominator[v]; head != none {
			t.terminals[head] += t.terminals[v]
			t.inBlock[t.block[v]] += t.terminals[v]
		}
	}
	var root vertex
	for _, v := range forwarders {
		switch head := t.dominator[v]; {
		case head == none:
			root = v
		case t.block[v] == v && t.inBlock[v] > 0:
			c.fragments[head]++
		}
		if t.terminals[v] < t.terminals[root] {
			c.fragments[v]++ // the rest of the component
		}
	}
	return components
}

// growDominatorTree searches the labelled components again, depth first. It keeps their labels, and gives their
// forwarders in preorder.
func (c *connectivity) growDominatorTree(g graph, isTerminal []bool) (forwarders []vertex) {
	r, t := c.leaves, &c.leaves.tree
	roots := c.rootsOfComponents(isTerminal)
	holdsTerminal := c.holdsTerminal
	c.reset()
	c.separated = c.separated[:0]
	for _, leaf := range r.leaves {
		c.preorder[leaf] = hidden
	}
	for component, root := range roots {
		c.holdsTerminal = holdsTerminal[:component] // which discover takes the label from
		t.parent[root] = none
		c.searchDepthFirst(g, isTerminal, root)
	}
	forwarders = c.reached
	c.holdsTerminal, c.reached = holdsTerminal, append(c.reached, r.leaves...)

	for _, v := range forwarders {
		switch parent := t.parent[v]; {
		case parent == none || t.startsBlock[v]:
			t.dominator[v], t.block[v] = parent, v
		default:
			t.dominator[v], t.block[v] = t.dominator[parent], t.block[parent]
		}
		c.fragments[v] = 0
		t.terminals[v], t.inBlock[v], t.weight[v] = 0, 0, 0
		if isTerminal[v] {
			t.terminals[v] = 1
		}
	}
	c.weighBlocks(forwarders, isTerminal)
	return forwarders
}

// rootsOfComponents prefers a sink, then another terminal, and then the forwarder that has the most leaves.
func (c *connectivity) rootsOfComponents(isTerminal []bool) (roots []vertex) {
	r := c.leaves
	rank := r.tree.weight
	forwarders := c.reached[:len(c.reached)-len(r.leaves)]
	for _, v := range forwarders {
		rank[v] = c.importance(v, isTerminal)
	}
	for _, links := range r.links {
		for _, v := range links {
			rank[v]++
		}
	}
	for _, v := range forwarders {
		if component := int(c.component[v]); component == len(roots) {
			roots = append(roots, v)
		} else if rank[v] > rank[roots[component]] {
			roots[component] = v
		}
	}
	return roots
}

// importance puts a sink above any number of terminals, and a terminal above any number of relays.
func (c *connectivity) importance(v vertex, isTerminal []bool) int64 {
	const rankApart = 1 << 24
	if _, isSink := slices.BinarySearch(c.leaves.sinks, v); isSink {
		return rankApart * rankApart
	}
	if isTerminal[v] {
		return rankApart
	}
	return 1
}

// weighBlocks sums the importance of all that each block's members dominate.
func (c *connectivity) weighBlocks(forwarders []vertex, isTerminal []bool) {
	t := &c.leaves.tree
	for _, v := range slices.Backward(forwarders) {
		t.weight[t.block[v]] += c.importance(v, isTerminal)
		if head := t.dominator[v]; head != none && t.block[v] == v {
			t.weight[t.block[head]] += t.weight[v]
		}
	}
}

// hangLeaf counts a leaf as a terminal of the lowest vertex that dominates all its forwarders.
func (c *connectivity) hangLeaf(leaf vertex, forwarders []vertex) {
	r, t := c.leaves, &c.leaves.tree
	if r.firstChoice != nil {
		t.terminals[r.firstChoice(leaf, forwarders)]++
	}
	top := forwarders[0]
	for _, v := range forwarders[1:] {
		for v != top {
			if c.preorder[v] > c.preorder[top] {
				v = t.dominator[v]
			} else {
				top = t.dominator[top]
			}
		}
	}
	t.terminals[top]++

	// When that vertex fails, the leaf stays with a block beneath it, or else is a fragment by itself.
	refuge := vertex(none)
	for _, v := range forwarders {
		for v != top && t.dominator[v] != top {
			v = t.dominator[v]
		}
		if v != top && (refuge == none || t.weight[t.block[v]] > t.weight[refuge]) {
			refuge = t.block[v]
		}
	}
	if refuge == none {
		c.fragments[top]++
	} else {
		t.inBlock[refuge]++
	}
}
