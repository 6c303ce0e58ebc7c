package topology

import (
	"cmp"
	"slices"

	"thetanet/internal/base/lists"
	"thetanet/internal/base/parallel"
	"thetanet/internal/geometry/geom"
	"thetanet/internal/geometry/spatial"
)

// LinksPerLeaf is the most links that a leaf has into one component of the backbone: one to use, and two to fall
// back on. It has links into every component that it can, since any may be the one that holds a destination.
const LinksPerLeaf = 3

// attach links each living leaf to the nearest usable forwarders of each component of a backbone. No router sees
// these links, so they may cross anything, and the rule is the same on every graph.
func (t *Topology) attach(backbone *Graph, usable *usablePairs, isAlive func(NodeID) bool) *Graph {
	leaves := slices.DeleteFunc(t.Leaves(), func(leaf NodeID) bool { return !isAlive(leaf) })
	forwardersOf := make([][]NodeID, len(t.Points))
	t.newLeafLinker(backbone, usable, isAlive).choose(leaves, forwardersOf)
	return backbone.withLeaves(t.isLeaf, forwardersOf)
}

// leafLinker chooses the links of leaves. Many goroutines may use it.
type leafLinker struct {
	t         *Topology
	usable    *usablePairs
	component []NodeID
	// The largest component is searched apart from the others, as that search can nearly always stop early.
	pools [2]forwarderPool
}

// forwarderPool is the living forwarders of some components.
type forwarderPool struct {
	nodes []NodeID
	tree  *spatial.Tree[NodeID]
	// mostLinks is how many links a leaf has into the pool, if all are usable.
	mostLinks int
}

func (t *Topology) newLeafLinker(backbone *Graph, usable *usablePairs, isAlive func(NodeID) bool) *leafLinker {
	l := &leafLinker{t: t, usable: usable, component: backbone.Components()}
	largest, _ := spatial.Commonest(l.component)
	sizes := make([]int, len(t.Points))
	for _, node := range t.livingForwarders(isAlive) {
		pool := &l.pools[0]
		if l.component[node] != largest {
			pool = &l.pools[1]
		}
		pool.nodes = append(pool.nodes, node)
		sizes[l.component[node]]++
		if sizes[l.component[node]] <= LinksPerLeaf {
			pool.mostLinks++
		}
	}
	for i := range l.pools {
		l.pools[i].tree = spatial.NewPointTree[NodeID](placesOf(t.Points, l.pools[i].nodes))
	}
	return l
}

// choose sets the forwarders of some leaves.
func (l *leafLinker) choose(leaves []NodeID, forwardersOf [][]NodeID) {
	parallel.Ranges(len(leaves), func(from, to int) {
		for _, leaf := range leaves[from:to] {
			chosen := slices.Concat(l.chooseIn(&l.pools[0], leaf), l.chooseIn(&l.pools[1], leaf))
			l.t.sortNearestFirst(leaf, chosen)
			forwardersOf[leaf] = chosen
		}
	})
}

// chooseIn searches ever wider rings around a leaf. They are rings in space, so that heights count.
func (l *leafLinker) chooseIn(pool *forwarderPool, leaf NodeID) (chosen []NodeID) {
	t, reach := l.t, l.usable.reach
	inner := -1.0
	for radius := min(t.Grid.WholeSteps(1), reach); len(chosen) < pool.mostLinks; radius = min(2*radius+1, reach) {
		outer, isLast := t.Grid.Metres(float64(radius)), radius == reach
		var ring []NodeID
		pool.tree.Within(geom.BoxAround(t.Points[leaf], radius), func(i NodeID) bool {
			node := pool.nodes[i]
			if metres := t.slopedDistance(leaf, node); metres > inner && (metres <= outer || isLast) {
				ring = append(ring, node)
			}
			return true
		})
		t.sortNearestFirst(leaf, ring)
		for _, node := range ring {
			if l.hasRoomFor(node, chosen) && l.usable.isUsable(min(leaf, node), max(leaf, node)) {
				chosen = append(chosen, node)
			}
		}
		if isLast {
			break
		}
		inner = outer
	}
	return chosen
}

func (l *leafLinker) hasRoomFor(node NodeID, chosen []NodeID) bool {
	isAlongside := func(other NodeID) bool { return l.component[other] == l.component[node] }
	return lists.Count(chosen, isAlongside) < LinksPerLeaf
}

// slopedDistance is in metres.
func (t *Topology) slopedDistance(a, b NodeID) float64 {
	if !t.Physical.HasHeights {
		return t.Distance(a, b)
	}
	return Sloped(t.Distance(a, b), t.Height(a)-t.Height(b))
}

// sortNearestFirst breaks ties by position, so that a node elsewhere changes no choice here.
func (t *Topology) sortNearestFirst(from NodeID, nodes []NodeID) {
	slices.SortFunc(nodes, func(a, b NodeID) int {
		nearer := cmp.Compare(t.slopedDistance(from, a), t.slopedDistance(from, b))
		return cmp.Or(nearer, geom.CompareXY(t.Points[a], t.Points[b]))
	})
}
