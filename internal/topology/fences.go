package topology

import (
	"math"
	"slices"

	"thetanet/internal/base/lists"
	"thetanet/internal/base/parallel"
	"thetanet/internal/geometry/geom"
	"thetanet/internal/geometry/spatial"
	"thetanet/internal/topology/walls"
)

func buildFenced(t *Topology, among nodeSubset) (Wiring, error) {
	return fence(among.points, t.usablePairs(among)), nil
}

// fence builds the fenced Θ6 graph. The paper's theorems hold for any plane set of constraints whose
// ends are nodes, so the nodes fence off the obstacles and the gaps, and the fences serve as walls.
func fence(points spatial.Set, pairs *usablePairs) Wiring {
	nodeTree := spatial.NewPointTree[NodeID](points)
	edges, crossed := planeSubgraph(pairs, nodeTree)
	f := newFaces(pairs, NewGraph(points, edges), nodeTree)
	chosen := f.choose(allNodes(len(points)))
	fences, links := f.fencesAmong(allNodes(len(points)))
	return Wiring{Links: NewGraph(points, append(links, chosen...)), Fences: fences, Plane: f.plane, Crossed: crossed}
}

func allNodes(count int) []NodeID {
	nodes := make([]NodeID, count)
	for node := range nodes {
		nodes[node] = NodeID(node)
	}
	return nodes
}

// placesOf keeps the order of the nodes, which is that of a set if they ascend.
func placesOf(points spatial.Set, nodes []NodeID) []geom.Point {
	return lists.Map(nodes, func(node NodeID) geom.Point { return points[node] })
}

// freeRegions labels each node with the least that free faces join it to.
// No link that a cone chooses leaves its free region.
func (f *faces) freeRegions() []NodeID {
	groups := spatial.NewGroups[NodeID](len(f.points))
	for node := range NodeID(len(f.points)) {
		for i, isFree := range f.around(node, f.isFree) {
			if isFree {
				groups.Join(node, f.plane.Of(node)[i])
			}
		}
	}
	return groups.Labels()
}

// choose gives the links in the cones of some nodes, which are in order and make up whole free regions.
// Where one is not usable it closes a face, and that free region chooses again.
func (f *faces) choose(nodes []NodeID) (chosen []Link) {
	for len(nodes) > 0 {
		links := f.sweep(nodes)
		regions, mustRepeat := f.freeRegions(), make([]bool, len(f.points))
		for _, link := range f.unusableOf(links) {
			mustRepeat[regions[link.A]] = true
			f.closeFaceUnder(link)
		}
		settled := slices.DeleteFunc(links, func(link Link) bool { return mustRepeat[regions[link.A]] })
		chosen = append(chosen, settled...)
		nodes = slices.DeleteFunc(nodes, func(node NodeID) bool { return !mustRepeat[regions[node]] })
	}
	return chosen
}

// sweep skips the nodes with no free face. They stand inside solids, where they would see others like them.
func (f *faces) sweep(nodes []NodeID) []Link {
	isInSolid := func(node NodeID) bool { return !slices.Contains(f.around(node, f.isFree), true) }
	nodes = slices.DeleteFunc(slices.Clone(nodes), isInSolid)
	fences, _ := f.fencesAmong(nodes)
	chosen := sweepCones(placesOf(f.points, nodes), fences, false)
	return renumber(slices.Concat(chosen[:]...), nodes)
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
		for i, b := range f.plane.Of(a) {
			if b < a || !isAmong[b] {
				continue
			}
			if isSolidLeft, isSolidRight := f.solidSides(a, i); isSolidLeft || isSolidRight {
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
	isLane := isSolidLeft && isSolidRight
	return walls.Wall{Segment: geom.Segment{A: a, B: b}, Solid: true, IsLane: isLane, Loss: math.Inf(1)}
}

func (f *faces) unusableOf(links []Link) []Link {
	return slices.Concat(parallel.Collect(len(links), func(from, to int) (unusable []Link) {
		for _, link := range links[from:to] {
			if !f.mayLink(link) {
				unusable = append(unusable, link)
			}
		}
		return unusable
	})...)
}

func (f *faces) mayLink(link Link) bool {
	return slices.Contains(f.plane.Of(link.A), link.B) || f.isUsable(min(link.A, link.B), max(link.A, link.B))
}

// closeFaceUnder makes solid the first triangle that a link crosses, from its western end.
func (f *faces) closeFaceUnder(link Link) {
	if a, b, c, isFound := f.faceUnder(link); isFound && f.isFree[f.leftOf(a, b)] {
		f.setTriangle(a, b, c, false)
	}
}

// faceUnder gives a link's western end, and that node's two neighbours between which the link leaves it.
func (f *faces) faceUnder(link Link) (a, b, c NodeID, isFound bool) {
	if geom.CompareXY(f.points[link.A], f.points[link.B]) > 0 {
		link = Link{link.B, link.A}
	}
	at, toward := f.points[link.A], f.points[link.B]
	for i := range f.plane.Of(link.A) {
		b, c = f.wedge(link.A, i)
		if geom.SideOf(at, f.points[b], toward) == geom.Left && geom.Between(at, f.points[b], f.points[c], toward) {
			return link.A, b, c, true
		}
	}
	return NoNode, NoNode, NoNode, false
}
