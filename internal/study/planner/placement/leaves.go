package placement

import (
	"cmp"
	"math"
	"slices"

	"thetanet/internal/base/lists"
)

// No path passes through a leaf, so a leaf joins no two components. The searches of connectivity therefore run on
// the forwarders, and then give each leaf to one of the components that it has a link into.

// leafRules says how a graph's leaves are connected. It also holds the scratch space for that.
type leafRules struct {
	leaves []vertex
	isLeaf []bool // by vertex
	// sinks are sorted. A leaf joins their component if it can.
	sinks []vertex
	// region, unless nil, labels each vertex with its component when every site has a relay. A leaf's links
	// count only within its own region, as no relays could take it anywhere by the others.
	region []int32
	// firstChoice, unless nil, gives the one of some forwarders to which a leaf sends for as long as that answers.
	// No other node's failure must then cut that forwarder off.
	firstChoice func(leaf vertex, forwarders []vertex) vertex

	// links holds, for each of the leaves, its forwarders in the component that it was last given to.
	links [][]vertex
	// terminals counts those of each component, leaves included.
	terminals []int32
	tree      dominatorTree
}

// newLeafRules gives nil without leaves.
func newLeafRules(g *CandidateGraph, sinks []vertex) *leafRules {
	if g.leaves == nil {
		return nil
	}
	return &leafRules{
		leaves: g.leaves, isLeaf: g.isLeaf, sinks: sinks,
		links: make([][]vertex, len(g.leaves)), tree: newDominatorTree(len(g.points)),
	}
}

// mayLink reports whether a usable pair counts. It does unless its first end is a leaf of another region.
func (r *leafRules) mayLink(from, to vertex) bool {
	return r == nil || r.region == nil || !r.isLeaf[from] || r.region[from] == r.region[to]
}

// mayExtendFrom reports whether a path to a vertex, as last labelled, would connect that vertex's whole component.
func (c *connectivity) mayExtendFrom(v vertex) bool {
	return c.leaves == nil || !c.leaves.isLeaf[v] || c.leaves.terminals[c.component[v]] == 1
}

// hidden is the preorder number of a vertex that searches must neither enter nor count as an ancestor.
const hidden = math.MaxInt32

// labelForwarders labels the components without the leaves, and collects each leaf's links into them.
func (c *connectivity) labelForwarders(g graph, isTerminal []bool, removed vertex) {
	r := c.leaves
	c.reset()
	for _, leaf := range r.leaves {
		c.preorder[leaf] = hidden
	}
	c.labelFrom(g, g.roots, isTerminal, removed)
	for i, leaf := range r.leaves {
		r.links[i] = r.links[i][:0]
		for _, v := range g.neighbours(leaf) {
			if v != removed && r.mayLink(leaf, v) {
				r.links[i] = append(r.links[i], v)
			}
		}
		c.labelFrom(g, r.links[i], isTerminal, removed)
	}
}

// labelAmongLeaves is label. Each leaf joins the sinks, or else the component that the most terminals could be in.
func (c *connectivity) labelAmongLeaves(g graph, isTerminal []bool, removed vertex) (components int) {
	r := c.leaves
	c.labelForwarders(g, isTerminal, removed)
	r.terminals = append(r.terminals[:0], make([]int32, len(c.holdsTerminal))...)
	for _, v := range c.reached {
		if isTerminal[v] {
			r.terminals[c.component[v]]++
		}
	}
	appeal := c.appealToLeaves(isTerminal, removed)
	byAppeal := func(a, b vertex) int {
		first, second := c.component[a], c.component[b]
		return cmp.Or(cmp.Compare(appeal[first], appeal[second]), cmp.Compare(second, first))
	}
	for i, leaf := range r.leaves {
		c.discover(leaf)
		if len(r.links[i]) == 0 {
			c.holdsTerminal, r.terminals = append(c.holdsTerminal, false), append(r.terminals, 0)
		} else {
			c.component[leaf] = c.component[slices.MaxFunc(r.links[i], byAppeal)]
		}
		own := c.component[leaf]
		r.links[i] = slices.DeleteFunc(r.links[i], func(v vertex) bool { return c.component[v] != own })
		if isTerminal[leaf] {
			c.holdsTerminal[own] = true
			r.terminals[own]++
		}
	}
	return lists.Count(c.holdsTerminal, func(holds bool) bool { return holds })
}

// appealToLeaves counts the terminals that each component of forwarders could hold. A sink outweighs them all.
func (c *connectivity) appealToLeaves(isTerminal []bool, removed vertex) []int32 {
	r := c.leaves
	appeal, lastCounted := slices.Clone(r.terminals), slices.Repeat([]vertex{none}, len(r.terminals))
	for i, leaf := range r.leaves {
		for _, v := range r.links[i] {
			if component := c.component[v]; isTerminal[leaf] && lastCounted[component] != leaf {
				lastCounted[component] = leaf
				appeal[component]++
			}
		}
	}
	for _, sink := range r.sinks {
		if sink != removed {
			appeal[c.component[sink]] = math.MaxInt32
		}
	}
	return appeal
}
