package topology

import (
	"math"
	"slices"

	"thetanet/internal/base/parallel"
	"thetanet/internal/geometry/geom"
	"thetanet/internal/geometry/spatial"
	"thetanet/internal/topology/walls"
)

// searchByVisibility makes the choices where corners without nodes cast shadows, which
// no sweep can follow. It starts from the choices that ignore the walls: most
// are visible, and a cone without one is empty.
func searchByVisibility(points spatial.Set, obstacles *walls.Map, unconstrained choices) (chosen choices) {
	closest := slices.Repeat([]NodeID{NoNode}, len(points)*int(geom.Cones))
	for cone, links := range unconstrained {
		for _, link := range links {
			closest[int(link.A)*int(geom.Cones)+cone] = link.B
		}
	}
	sight := walls.NewSight(obstacles, points)
	inSight, nodeOf := points.IndexesIn(sight.Points), sight.Points.IndexesIn(points)
	for _, part := range parallel.Collect(len(points), func(from, to int) (part choices) {
		l := visibilitySearch{eye: sight.NewEye(), nodeOf: nodeOf}
		for node := from; node < to; node++ {
			l.search(inSight[node], points, closest[node*int(geom.Cones):][:geom.Cones])
			for _, best := range l.subcones {
				if best.node != NoNode {
					part[best.cone] = append(part[best.cone], Link{NodeID(node), best.node})
				}
			}
		}
		return part
	}) {
		for cone := range chosen {
			chosen[cone] = append(chosen[cone], part[cone]...)
		}
	}
	return chosen
}

// visibilitySearch finds the closest visible node in each subcone of one node at a time.
type visibilitySearch struct {
	eye      *walls.Eye
	nodeOf   []int32
	isDown   []bool // nil while all nodes live
	at       geom.Point
	star     geom.Star
	subcones []candidate // anticlockwise
}

type candidate struct {
	cone geom.Cone
	node NodeID
	// limit is the depth that a better node must not pass: 0 once the subcone is settled.
	limit uint64
}

// standAt lists a point's subcones, all settled on no node.
func (l *visibilitySearch) standAt(point int32) {
	l.at, l.star = l.eye.Points[point], l.eye.StarAt(point)
	l.subcones = l.subcones[:0]
	spokes := l.star
	for cone := range geom.Cones {
		l.subcones = append(l.subcones, candidate{cone: cone, node: NoNode})
		for ; len(spokes) > 0 && geom.ConeOf(l.at, spokes[0].To) == cone; spokes = spokes[1:] {
			l.subcones = append(l.subcones, candidate{cone: cone, node: NoNode})
		}
	}
}

// search is given the closest node in each cone, seen or not.
func (l *visibilitySearch) search(point int32, points spatial.Set, closest []NodeID) {
	l.standAt(point)
	isSettled := true
	for i := range l.subcones {
		best := &l.subcones[i]
		isSplit := slices.ContainsFunc(l.star, func(spoke geom.Spoke) bool {
			return geom.ConeOf(l.at, spoke.To) == best.cone
		})
		best.node = closest[best.cone]
		if best.node != NoNode && (isSplit || !l.eye.Clear(l.at, points[best.node])) {
			best.node, best.limit = NoNode, math.MaxUint64
			isSettled = false
		}
	}
	if !isSettled {
		l.eye.Look(point, l.mayImprove, l.consider)
	}
}

// searchAfresh is given nothing to start from.
func (l *visibilitySearch) searchAfresh(point int32, oddHalfOnly bool) {
	l.standAt(point)
	for i, best := range l.subcones {
		if !oddHalfOnly || best.cone.Half() == geom.Odd {
			l.subcones[i].limit = math.MaxUint64
		}
	}
	l.eye.Look(point, l.mayImprove, l.consider)
}

// subconeBeside gives the subcone just on one side of the direction toward p.
func (l *visibilitySearch) subconeBeside(p geom.Point, side geom.Side) int {
	index := int(geom.ConeOf(l.at, p))
	for _, spoke := range l.star {
		if order := geom.CompareAngles(l.at, spoke.To, p); order < 0 || order == 0 && side == geom.Left {
			index++
		}
	}
	return index
}

func (l *visibilitySearch) mayImprove(view walls.View) bool {
	edge, inScene := l.eye.Beyond(view)
	// A node in line with a wall belongs to the subcones on both its sides.
	last := l.subconeBeside(view.Left, geom.Left)
	for i := l.subconeBeside(view.Right, geom.Right); ; i = (i + 1) % len(l.subcones) {
		best := l.subcones[i]
		if best.limit > 0 && (!inScene || min(best.cone.Depth(edge.A), best.cone.Depth(edge.B)) < best.limit) {
			return true
		}
		if i == last {
			return false
		}
	}
}

func (l *visibilitySearch) consider(point int32) {
	node, p := NodeID(l.nodeOf[point]), l.eye.Points[point]
	if node == NoNode || l.isDown != nil && l.isDown[node] {
		return
	}
	for _, side := range [2]geom.Side{geom.Left, geom.Right} {
		best := &l.subcones[l.subconeBeside(p, side)]
		if depth := best.cone.Depth(p); depth <= best.limit && !l.star.SolidBeside(l.at, p, side) {
			best.node, best.limit = node, depth
		}
	}
}
