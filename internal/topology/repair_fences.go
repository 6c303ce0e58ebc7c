package topology

import (
	"slices"

	"thetanet/internal/geom"
)

// fenceRepairer keeps fenced-theta6 up to date. It chooses links again only in the clearings that have changed.
type fenceRepairer struct {
	plane *planeRepairer
	// faces are those of the last repair, and wasEmpty tells which were free before any had to be closed.
	faces    *faces
	wasEmpty []bool
	chosen   []Link
}

func (r *fenceRepairer) repair(usable *usablePairs, revived []geom.Point) Wiring {
	f := newFaces(usable, NewGraph(usable.points, r.plane.repair(usable, revived)), r.plane.nodeTree)
	isEmpty, clearings := slices.Clone(f.isFree), f.clearings()
	isChanged := make([]bool, len(clearings))
	for node, clearing := range clearings {
		isChanged[clearing] = isChanged[clearing] || !r.looksSame(NodeID(node), f)
	}
	var open []NodeID
	for node := range NodeID(len(clearings)) {
		if isChanged[clearings[node]] {
			open = append(open, node)
		} else {
			copy(f.around(node, f.isFree), r.faces.around(node, r.faces.isFree))
		}
	}
	kept := slices.DeleteFunc(r.chosen, func(link Link) bool { return isChanged[clearings[link.A]] })
	r.faces, r.wasEmpty, r.chosen = f, isEmpty, append(kept, f.choose(open)...)
	return f.wiring(r.chosen)
}

// looksSame reports whether a node has the edges and the empty triangles that it had at the last repair.
func (r *fenceRepairer) looksSame(node NodeID, f *faces) bool {
	return r.faces != nil && slices.Equal(f.plane.Of(node), r.faces.plane.Of(node)) &&
		slices.Equal(f.around(node, f.isFree), r.faces.around(node, r.wasEmpty))
}
