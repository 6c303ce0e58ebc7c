package topology

import (
	"slices"

	"thetanet/internal/geometry/geom"
	"thetanet/internal/geometry/spatial"
)

// fenceRepairer keeps a fenced graph up to date. It repairs the plane graph, then the faces around the edges that
// changed, and then the links of the nodes that can see those faces.
type fenceRepairer struct {
	t        *Topology
	usable   *usablePairs
	nodeTree *spatial.Tree[NodeID]
	plane    *planeRepairer // nil if the usable pairs are too many to list
	// empty has the faces of the last repair, before any was closed. It is nil before the first.
	empty *faces
	cones *coneRepairer
	links *Graph
}

func newFenceRepair(t *Topology, isDown []bool) localRepair {
	r := &fenceRepairer{t: t, nodeTree: spatial.NewPointTree[NodeID](t.Points), cones: newConeRepairer(len(t.Points))}
	r.usable, r.links = t.usablePairs(t.everyNode()), t.Links.Backbone()
	if works := r.usable.works; t.HasLeaves() { // whose pairs may be most of all, and never become edges
		r.usable.works = func(a, b NodeID) bool { return !t.IsLeaf(a) && !t.IsLeaf(b) && works(a, b) }
	}
	r.plane = newPlaneRepairer(r.usable, t.Plane, r.nodeTree)
	r.usable.isDown = isDown
	return r
}

func (r *fenceRepairer) repair(c change) Wiring {
	r.usable.obstacles = c.obstacles
	altered := r.repairFaces(r.repairPlane(c.nodes), c.nodes)
	f := &faces{r.usable, r.empty.plane, slices.Clone(r.empty.isFree)}
	lists := map[NodeID][]NodeID{}
	for node := range r.cones.repair(f, altered) {
		list := slices.Concat(f.fencedNeighbours(node), r.cones.chosen[node], r.cones.chosenBy[node])
		lists[node] = list[:sortAround(f.points, f.points[node], list)]
	}
	r.links = r.links.with(lists)
	return Wiring{Links: r.links, faces: f}
}

func (r *fenceRepairer) repairPlane(changed []NodeID) *Graph {
	isDead := func(node NodeID) bool { return r.usable.isDown[node] }
	if r.plane != nil {
		return r.plane.repair(r.usable, slices.DeleteFunc(slices.Clone(changed), isDead))
	}
	living := slices.DeleteFunc(allNodes(len(r.t.Points)), isDead)
	places := placesOf(r.t.Points, living)
	usable := r.t.usablePairs(nodeSubset{places, r.usable.obstacles, living})
	edges, _ := planeSubgraph(usable, spatial.NewPointTree[NodeID](places))
	return NewGraph(r.t.Points, renumber(edges, living))
}

// repairFaces finds the empty triangles of a new plane graph. It gives the nodes whose edges or faces have changed.
func (r *fenceRepairer) repairFaces(plane *Graph, changed []NodeID) (altered []NodeID) {
	old := r.empty
	if old == nil || r.plane == nil {
		r.empty = newFaces(r.usable, plane, r.nodeTree)
	} else {
		r.empty = r.facesAfter(old, plane, changed)
	}
	for node := range NodeID(len(r.t.Points)) {
		if old == nil || !r.empty.looksSameFrom(node, old) {
			altered = append(altered, node)
		}
	}
	return altered
}

// facesAfter tests only the triangles that an edge's change can have made, and those around a changed node.
func (r *fenceRepairer) facesAfter(old *faces, plane *Graph, changed []NodeID) *faces {
	f := &faces{r.usable, plane, make([]bool, len(plane.neighbours))}
	corners := nodeSet{}
	for node := range NodeID(len(f.points)) {
		if slices.Equal(plane.Of(node), old.plane.Of(node)) {
			copy(f.around(node, f.isFree), old.around(node, old.isFree))
		} else {
			corners.add(node)
			corners.add(plane.Of(node)...)
		}
	}
	for _, node := range changed {
		r.addCornersAround(f, f.points[node], corners)
	}
	for a := range corners {
		isFree := f.around(a, f.isFree)
		for i := range isFree {
			b, c := f.wedge(a, i)
			isFree[i] = slices.Contains(plane.Of(b), c) && f.isEmptyTriangle(a, b, c, r.nodeTree)
		}
	}
	return f
}

// addCornersAround adds at least the corners of the triangles that hold a place. No side is longer than the reach.
func (r *fenceRepairer) addCornersAround(f *faces, at geom.Point, corners nodeSet) {
	r.nodeTree.Within(geom.BoxAround(at, f.reach), func(a NodeID) bool {
		for i := range f.plane.Of(a) {
			if b, c := f.wedge(a, i); geom.IsInside(f.points[a], f.points[b], f.points[c], at) {
				corners.add(a)
			}
		}
		return true
	})
}
