package topology

import (
	"math"
	"slices"

	"thetanet/internal/geometry/geom"
)

// faceView is what one node sees through the free faces around it. It chooses as faces.sweep does for that node.
type faceView struct {
	f  *faces
	at geom.Point
	// subcones run anticlockwise. The cones' sides and the node's fences divide them.
	subcones []candidate

	// chosen holds the closest node of each subcone that has one, and unusable the links to those that do not work.
	chosen   []NodeID
	unusable []Link
	// The view rests on the free faces in seen, as places in isFree, and on faces with one of these corners.
	seen    []int32
	corners []NodeID
}

// beam is the part of one free wedge at the viewer that lies strictly between two directions.
type beam struct {
	right, left geom.Point
	// firstCone is where the wedge begins, and fences counts the viewer's fences up to there.
	firstCone geom.Cone
	fences    int
}

func (f *faces) viewFrom(node NodeID) *faceView {
	const usual = 12
	v := &faceView{f: f, at: f.points[node], seen: make([]int32, 0, usual), corners: make([]NodeID, 0, usual)}
	v.subcones = make([]candidate, len(f.plane.Of(node))+int(geom.Cones))
	for i := range v.subcones {
		v.subcones[i] = candidate{node: NoNode, limit: math.MaxUint64}
	}
	// The neighbours come first, as they cut most walks short.
	v.eachWedge(node, func(wedge beam, b, c NodeID) {
		v.consider(wedge, b)
		v.consider(wedge, c)
	})
	v.eachWedge(node, v.lookAcross)
	for _, best := range v.subcones {
		if best.node == NoNode || slices.Contains(v.chosen, best.node) {
			continue
		}
		v.chosen = append(v.chosen, best.node)
		if link := (Link{node, best.node}); !f.mayLink(link) {
			v.unusable = append(v.unusable, link)
		}
	}
	for i, isFree := range f.around(node, f.isFree) {
		if isFree {
			v.seen = append(v.seen, f.plane.start[node]+int32(i))
		}
	}
	return v
}

// isCurrent reports whether no face has closed that the view rests on.
func (v *faceView) isCurrent() bool {
	return !slices.ContainsFunc(v.seen, func(face int32) bool { return !v.f.isFree[face] })
}

func (v *faceView) eachWedge(node NodeID, visit func(wedge beam, b, c NodeID)) {
	f, fences := v.f, 0
	for i, isFree := range f.around(node, f.isFree) {
		if isSolidLeft, isSolidRight := f.solidSides(node, i); isSolidLeft || isSolidRight {
			fences++
		}
		if isFree {
			b, c := f.wedge(node, i)
			visit(beam{f.points[b], f.points[c], geom.ConeOf(v.at, f.points[b]), fences}, b, c)
		}
	}
}

// subconeIn gives the subcone that a beam has in a cone.
func (v *faceView) subconeIn(within beam, cone geom.Cone) *candidate {
	if cone < within.firstCone { // past the positive x-axis, where the count of fences starts
		return &v.subcones[cone]
	}
	return &v.subcones[int(cone)+within.fences]
}

func (v *faceView) consider(within beam, node NodeID) {
	p := v.f.points[node]
	cone := geom.ConeOf(v.at, p)
	if best := v.subconeIn(within, cone); cone.Depth(p) <= best.limit {
		best.node, best.limit = node, cone.Depth(p)
	}
}

// lookAcross follows a beam over the edge from b, on its right, to c.
func (v *faceView) lookAcross(within beam, b, c NodeID) {
	f := v.f
	if !v.mayImprove(within, f.points[b], f.points[c]) {
		return
	}
	v.corners = append(v.corners, b)
	edge := slices.Index(f.plane.Of(c), b)
	if !f.around(c, f.isFree)[edge] {
		return
	}
	v.seen = append(v.seen, f.plane.start[c]+int32(edge))
	_, apex := f.wedge(c, edge)
	p := f.points[apex]
	switch {
	case geom.SideOf(v.at, within.right, p) != geom.Left:
		v.lookAcross(within, apex, c)
	case geom.SideOf(v.at, within.left, p) != geom.Right:
		v.lookAcross(within, b, apex)
	default:
		v.consider(within, apex)
		rightPart, leftPart := within, within
		rightPart.left, leftPart.right = p, p
		v.lookAcross(rightPart, b, apex)
		v.lookAcross(leftPart, apex, c)
	}
}

// mayImprove rests on this: within a cone, whatever lies behind an edge is deeper than one of the edge's ends.
func (v *faceView) mayImprove(within beam, p, q geom.Point) bool {
	last := geom.ConeOf(v.at, within.left)
	for cone := geom.ConeOf(v.at, within.right); ; cone = cone.Turn(1) {
		if min(cone.Depth(p), cone.Depth(q)) < v.subconeIn(within, cone).limit {
			return true
		}
		if cone == last {
			return false
		}
	}
}
