package placement

import "slices"

// graph is everything that can be reached from some roots.
type graph struct {
	roots      []vertex
	neighbours func(vertex) []vertex
}

// withClique links some vertices, given in sorted order, to each other, as a backhaul links sinks.
func (g graph) withClique(joined []vertex) graph {
	if len(joined) < 2 {
		return g
	}
	return graph{g.roots, func(v vertex) []vertex {
		at, isJoined := slices.BinarySearch(joined, v)
		if !isJoined {
			return g.neighbours(v)
		}
		return slices.Concat(g.neighbours(v), joined[:at], joined[at+1:])
	}}
}

// connectivity finds a graph's connected components and cut nodes (articulation points).
// Its results are valid for the vertices that its last search reached.
type connectivity struct {
	component     []int32 // by vertex
	holdsTerminal []bool  // by component
	// fragments counts, by vertex, the components with terminals into which its removal would split its own.
	fragments []int32
	reached   []vertex
	// separated is in the order of reached. It counts the terminals, itself included, that a vertex's removal
	// disconnects from the root.
	separated []int32

	preorder []int32 // from 1; 0 means not reached
	stack    []dfsFrame
	// leaves is nil if the graphs have none.
	leaves *leafRules
}

// dfsFrame is a vertex on the path of a depth-first search.
type dfsFrame struct {
	at      vertex
	untried []vertex
	// low is the least preorder number to which its subtree has a link. terminals counts those in the subtree.
	low, terminals int32
}

func newConnectivity(vertices int) *connectivity {
	return &connectivity{
		component: make([]int32, vertices), fragments: make([]int32, vertices), preorder: make([]int32, vertices),
	}
}

func (c *connectivity) reset() {
	for _, v := range c.reached {
		c.preorder[v] = 0
	}
	c.reached, c.holdsTerminal = c.reached[:0], c.holdsTerminal[:0]
}

func (c *connectivity) discover(v vertex) {
	c.reached = append(c.reached, v)
	c.preorder[v] = int32(len(c.reached))
	c.component[v] = int32(len(c.holdsTerminal))
}

// reachesTerminal reports whether a vertex's component holds a terminal.
func (c *connectivity) reachesTerminal(v vertex) bool {
	return c.preorder[v] > 0 && c.holdsTerminal[c.component[v]]
}

// label finds the components that remain without one vertex, and counts those that hold a terminal.
func (c *connectivity) label(g graph, isTerminal []bool, removed vertex) (components int) {
	if c.leaves != nil {
		return c.labelAmongLeaves(g, isTerminal, removed)
	}
	c.reset()
	return c.labelFrom(g, g.roots, isTerminal, removed)
}

// labelFrom adds the components of those roots that have not been reached.
func (c *connectivity) labelFrom(g graph, roots []vertex, isTerminal []bool, removed vertex) (components int) {
	for _, root := range roots {
		if c.preorder[root] > 0 || root == removed {
			continue
		}
		holdsTerminal := false
		c.discover(root)
		for next := len(c.reached) - 1; next < len(c.reached); next++ {
			v := c.reached[next]
			holdsTerminal = holdsTerminal || isTerminal[v]
			for _, w := range g.neighbours(v) {
				if c.preorder[w] == 0 && w != removed {
					c.discover(w)
				}
			}
		}
		c.holdsTerminal = append(c.holdsTerminal, holdsTerminal)
		if holdsTerminal {
			components++
		}
	}
	return components
}

// findCutNodes is label, and also fills in fragments, by Hopcroft and Tarjan's depth-first search.
func (c *connectivity) findCutNodes(g graph, isTerminal []bool) (components int) {
	if c.leaves != nil {
		return c.findCutNodesAmongLeaves(g, isTerminal)
	}
	c.reset()
	c.separated = c.separated[:0]
	for _, root := range g.roots {
		if c.preorder[root] > 0 {
			continue
		}
		first := len(c.reached)
		terminals := c.searchDepthFirst(g, isTerminal, root)
		for i, v := range c.reached[first:] {
			if c.separated[first+i] < terminals {
				c.fragments[v]++ // the rest of the component
			}
		}
		c.holdsTerminal = append(c.holdsTerminal, terminals > 0)
		if terminals > 0 {
			components++
		}
	}
	return components
}

// searchDepthFirst counts a component's terminals. It has its own stack, as a path may visit every site.
func (c *connectivity) searchDepthFirst(g graph, isTerminal []bool, root vertex) (terminals int32) {
	c.descend(g, isTerminal, root)
	for {
		top := &c.stack[len(c.stack)-1]
		if next := c.nextUnreached(top); next != none {
			c.descend(g, isTerminal, next)
			continue
		}
		subtree := *top
		c.stack = c.stack[:len(c.stack)-1]
		if len(c.stack) == 0 {
			return subtree.terminals
		}
		parent := &c.stack[len(c.stack)-1]
		parent.low = min(parent.low, subtree.low)
		parent.terminals += subtree.terminals
		if c.leaves != nil {
			c.leaves.tree.parent[subtree.at] = parent.at
			c.leaves.tree.startsBlock[subtree.at] = subtree.low >= c.preorder[parent.at]
		}
		if subtree.low >= c.preorder[parent.at] && subtree.terminals > 0 {
			c.fragments[parent.at]++
			c.separated[c.preorder[parent.at]-1] += subtree.terminals
		}
	}
}

func (c *connectivity) descend(g graph, isTerminal []bool, v vertex) {
	c.discover(v)
	c.fragments[v] = 0
	entered := dfsFrame{at: v, untried: g.neighbours(v), low: c.preorder[v]}
	if isTerminal[v] {
		entered.terminals = 1
	}
	c.separated = append(c.separated, entered.terminals)
	c.stack = append(c.stack, entered)
}

func (c *connectivity) nextUnreached(from *dfsFrame) vertex {
	for i, w := range from.untried {
		if c.preorder[w] == 0 {
			from.untried = from.untried[i+1:]
			return w
		}
		from.low = min(from.low, c.preorder[w])
	}
	return none
}
