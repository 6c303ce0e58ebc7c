package topology

import (
	"math"
	"slices"

	"thetanet/internal/geom"
	"thetanet/internal/parallel"
	"thetanet/internal/spatial"
	"thetanet/internal/topology/walls"
)

// fence builds fenced-theta6. The paper's theorems hold for any plane set of constraints whose
// ends are nodes, so the nodes fence off the obstacles and the gaps, and the fences serve as walls.
func fence(points spatial.Set, pairs *usablePairs) Wiring {
	nodeTree := spatial.NewPointTree(points)
	edges, crossed := planeSubgraph(pairs, nodeTree)
	f := newFaces(pairs, NewGraph(points, edges), nodeTree)
	wiring := f.wiring(f.choose(allNodes(len(points))))
	wiring.Crossed = crossed
	return wiring
}

func allNodes(count int) []NodeID {
	nodes := make([]NodeID, count)
	for node := range nodes {
		nodes[node] = NodeID(node)
	}
	return nodes
}

// faces are those of a plane graph. Each is free, or counts as solid.
type faces struct {
	*usablePairs
	plane *Graph
	// isFree tells of the face left of each edge that leaves a node, in the order of plane.neighbours.
	isFree []bool
}

// newFaces frees the triangles that hold no node and no corner of an opaque wall.
func newFaces(pairs *usablePairs, plane *Graph, nodeTree *spatial.Tree) *faces {
	f := &faces{pairs, plane, make([]bool, len(plane.neighbours))}
	parallel.Ranges(len(f.points), func(from, to int) {
		for a := NodeID(from); a < NodeID(to); a++ {
			around := plane.Of(a)
			for i, b := range around {
				c := around[(i+1)%len(around)]
				if a < b && a < c && slices.Contains(plane.Of(b), c) && f.isEmptyTriangle(a, b, c, nodeTree) {
					f.setTriangle(a, b, c, true)
				}
			}
		}
	})
	return f
}

func (f *faces) isEmptyTriangle(a, b, c NodeID, nodeTree *spatial.Tree) bool {
	p, q, r := f.points[a], f.points[b], f.points[c]
	if geom.SideOf(p, q, r) != geom.Left {
		return false
	}
	box, isEmpty := geom.Segment{A: p, B: q}.Box().Union(geom.Box{Min: r, Max: r}), true
	nodeTree.Within(box, func(node NodeID) bool {
		isEmpty = !geom.IsInside(p, q, r, f.points[node]) || f.isDown != nil && f.isDown[node]
		return isEmpty
	})
	return isEmpty && !f.hasOpaqueCornerIn(p, q, r, box)
}

// leftOf gives the place in isFree of the face left of an edge.
func (f *faces) leftOf(from, to NodeID) int {
	return int(f.plane.start[from]) + slices.Index(f.plane.Of(from), to)
}

func (f *faces) setTriangle(a, b, c NodeID, isFree bool) {
	f.isFree[f.leftOf(a, b)] = isFree
	f.isFree[f.leftOf(b, c)] = isFree
	f.isFree[f.leftOf(c, a)] = isFree
}

// around gives a node's part of a list that is in the order of isFree.
func (f *faces) around(node NodeID, flags []bool) []bool {
	return flags[f.plane.start[node]:f.plane.start[node+1]]
}

// clearings labels each node with the least that free faces join it to. No link that a cone chooses leaves its clearing.
func (f *faces) clearings() []NodeID {
	groups := spatial.NewGroups(len(f.points))
	for node := range NodeID(len(f.points)) {
		for i, isFree := range f.around(node, f.isFree) {
			if isFree {
				groups.Join(node, f.plane.Of(node)[i])
			}
		}
	}
	return groups.Labels()
}

// choose gives the links in the cones of some nodes, which are in order and make up whole clearings.
// Where one is not usable it closes a face, and that clearing chooses again.
func (f *faces) choose(nodes []NodeID) (chosen []Link) {
	for len(nodes) > 0 {
		links := f.sweep(nodes)
		clearings, isUnsettled := f.clearings(), make([]bool, len(f.points))
		for _, link := range f.unusableOf(links) {
			isUnsettled[clearings[link.A]] = true
			f.closeFaceUnder(link)
		}
		chosen = append(chosen, slices.DeleteFunc(links, func(link Link) bool { return isUnsettled[clearings[link.A]] })...)
		nodes = slices.DeleteFunc(nodes, func(node NodeID) bool { return !isUnsettled[clearings[node]] })
	}
	return chosen
}

// sweep passes over the nodes with no free face. They stand inside solids, where they would see others like them.
func (f *faces) sweep(nodes []NodeID) []Link {
	isInSolid := func(node NodeID) bool { return !slices.Contains(f.around(node, f.isFree), true) }
	nodes = slices.DeleteFunc(slices.Clone(nodes), isInSolid)
	places := make(spatial.Set, len(nodes))
	for i, node := range nodes {
		places[i] = f.points[node]
	}
	fences, _ := f.fencesAmong(nodes)
	chosen := sweepCones(places, fences, false)
	links := slices.Concat(chosen[:]...)
	for i, link := range links {
		links[i] = Link{nodes[link.A], nodes[link.B]}
	}
	return links
}

// wiring joins the fences to the links that the cones have chosen.
func (f *faces) wiring(chosen []Link) Wiring {
	fences, links := f.fencesAmong(allNodes(len(f.points)))
	return Wiring{Links: NewGraph(f.points, append(links, chosen...)), Fences: fences, Plane: f.plane}
}

// fencesAmong gives the edges between some nodes that have a solid face beside them, as walls and as links.
func (f *faces) fencesAmong(nodes []NodeID) (*walls.Map, []Link) {
	isAmong := make([]bool, len(f.points))
	for _, node := range nodes {
		isAmong[node] = true
	}
	var fences []walls.Wall
	var links []Link
	for _, a := range nodes {
		for _, b := range f.plane.Of(a) {
			if b < a || !isAmong[b] {
				continue
			}
			isSolidLeft, isSolidRight := !f.isFree[f.leftOf(a, b)], !f.isFree[f.leftOf(b, a)]
			if isSolidLeft || isSolidRight {
				links = append(links, Link{a, b})
				fences = append(fences, Fence(f.points[a], f.points[b], isSolidLeft, isSolidRight))
			}
		}
	}
	return walls.NewMap(fences), links
}

// Fence makes the wall from a to b that has a solid on one side, or on both.
func Fence(a, b geom.Point, isSolidLeft, isSolidRight bool) walls.Wall {
	if !isSolidLeft {
		a, b = b, a
	}
	return walls.Wall{Segment: geom.Segment{A: a, B: b}, Solid: true, IsLane: isSolidLeft && isSolidRight, Loss: math.Inf(1)}
}

func (f *faces) unusableOf(links []Link) []Link {
	return slices.Concat(parallel.Collect(len(links), func(from, to int) (unusable []Link) {
		for _, link := range links[from:to] {
			if !slices.Contains(f.plane.Of(link.A), link.B) && !f.isUsable(min(link.A, link.B), max(link.A, link.B)) {
				unusable = append(unusable, link)
			}
		}
		return unusable
	})...)
}

// closeFaceUnder makes solid the first triangle that a link crosses, from its western end.
func (f *faces) closeFaceUnder(link Link) {
	if geom.CompareXY(f.points[link.A], f.points[link.B]) > 0 {
		link = Link{link.B, link.A}
	}
	at, toward, around := f.points[link.A], f.points[link.B], f.plane.Of(link.A)
	for i, b := range around {
		c := around[(i+1)%len(around)]
		if f.isFree[f.leftOf(link.A, b)] && geom.Between(at, f.points[b], f.points[c], toward) {
			f.setTriangle(link.A, b, c, false)
		}
	}
}
