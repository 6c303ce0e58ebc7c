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
		s := visibilitySearch{viewer: sight.NewViewer(), nodeOf: nodeOf}
		for node := from; node < to; node++ {
			s.search(inSight[node], points, closest[node*int(geom.Cones):][:geom.Cones])
			for _, best := range s.subcones {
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
	viewer   *walls.Viewer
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

// resetAt lists a point's subcones, all settled on no node.
func (s *visibilitySearch) resetAt(point int32) {
	s.at, s.star = s.viewer.Points[point], s.viewer.StarAt(point)
	s.subcones = s.subcones[:0]
	spokes := s.star
	for cone := range geom.Cones {
		s.subcones = append(s.subcones, candidate{cone: cone, node: NoNode})
		for ; len(spokes) > 0 && geom.ConeOf(s.at, spokes[0].To) == cone; spokes = spokes[1:] {
			s.subcones = append(s.subcones, candidate{cone: cone, node: NoNode})
		}
	}
}

// search is given the closest node in each cone, seen or not.
func (s *visibilitySearch) search(point int32, points spatial.Set, closest []NodeID) {
	s.resetAt(point)
	isSettled := true
	for i := range s.subcones {
		best := &s.subcones[i]
		isSplit := slices.ContainsFunc(s.star, func(spoke geom.Spoke) bool {
			return geom.ConeOf(s.at, spoke.To) == best.cone
		})
		best.node = closest[best.cone]
		if best.node != NoNode && (isSplit || !s.viewer.Clear(s.at, points[best.node])) {
			best.node, best.limit = NoNode, math.MaxUint64
			isSettled = false
		}
	}
	if !isSettled {
		s.viewer.Look(point, s.mayImprove, s.consider)
	}
}

// searchFromScratch has no unconstrained choices to start from.
func (s *visibilitySearch) searchFromScratch(point int32, oddHalfOnly bool) {
	s.resetAt(point)
	for i, best := range s.subcones {
		if !oddHalfOnly || best.cone.Half() == geom.Odd {
			s.subcones[i].limit = math.MaxUint64
		}
	}
	s.viewer.Look(point, s.mayImprove, s.consider)
}

// subconeBeside gives the subcone just on one side of the direction toward p.
func (s *visibilitySearch) subconeBeside(p geom.Point, side geom.Side) int {
	index := int(geom.ConeOf(s.at, p))
	for _, spoke := range s.star {
		if order := geom.CompareAngles(s.at, spoke.To, p); order < 0 || order == 0 && side == geom.Left {
			index++
		}
	}
	return index
}

func (s *visibilitySearch) mayImprove(view walls.View) bool {
	edge, inScene := s.viewer.Beyond(view)
	// A node in line with a wall belongs to the subcones on both its sides.
	last := s.subconeBeside(view.Left, geom.Left)
	for i := s.subconeBeside(view.Right, geom.Right); ; i = (i + 1) % len(s.subcones) {
		best := s.subcones[i]
		if best.limit > 0 && (!inScene || min(best.cone.Depth(edge.A), best.cone.Depth(edge.B)) < best.limit) {
			return true
		}
		if i == last {
			return false
		}
	}
}

func (s *visibilitySearch) consider(point int32) {
	node, p := NodeID(s.nodeOf[point]), s.viewer.Points[point]
	if node == NoNode || s.isDown != nil && s.isDown[node] {
		return
	}
	for _, side := range [2]geom.Side{geom.Left, geom.Right} {
		best := &s.subcones[s.subconeBeside(p, side)]
		if depth := best.cone.Depth(p); depth <= best.limit && !s.star.SolidBeside(s.at, p, side) {
			best.node, best.limit = node, depth
		}
	}
}
