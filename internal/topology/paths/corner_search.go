package paths

import (
	"slices"

	"thetanet/internal/geometry/geom"
	"thetanet/internal/topology/walls"
)

// cornerSearcher finds geodesics, by following only the arcs that keep a path taut.
type cornerSearcher struct {
	shared *Geodesics
	*search
	viewer  *walls.Viewer
	isEntry []bool
	seen    []arc
}

func (s *cornerSearcher) find(pair Pair) path {
	if s.viewer.Clear(s.points[pair.From], s.points[pair.To]) {
		return path{pair.To}
	}
	return s.findThrough(pair, s.arcsFromEnd(pair.From))
}

// findThrough is given the arcs by which a path may start. A corner of a geodesic needs none.
func (s *cornerSearcher) findThrough(pair Pair, entries []arc) path {
	if s.shared.regions[pair.From] != s.shared.regions[pair.To] {
		return nil
	}
	for _, entry := range entries {
		s.isEntry[entry.to] = true
	}
	s.chooseLandmarks(pair, entries)
	route := s.run(pair, func(point int32) {
		s.expand(point)
		if s.isEntry[point] {
			s.follow(point, arc{pair.From, s.points[pair.From]})
		}
	})
	for _, entry := range entries {
		s.isEntry[entry.to] = false
	}
	return route
}

// chooseLandmarks judges the landmarks from a corner that the end sees, as they need not know the end itself.
func (s *cornerSearcher) chooseLandmarks(pair Pair, entries []arc) {
	s.bounds = nil
	g := s.shared
	goal, exits := s.points[pair.From], s.arcsFromEnd(pair.To)
	if g.landmarks == nil || len(exits) == 0 {
		return
	}
	if g.roles[pair.From] != straight {
		entries = append(slices.Clip(entries), arc{pair.From, goal})
	}
	s.bounds = g.landmarks.bounds(exits[0].to, goal, entries)
}

func (s *cornerSearcher) expand(point int32) {
	parent := s.labels[point].parent
	if parent == none || s.shared.roles[point] == gate {
		s.follow(point, s.arcsFromEnd(point)...)
		return
	}
	c, before := s.bendAt(point), s.points[parent]
	// A taut path keeps the obstacle on the same side, and turns toward it. Looking back swaps the sides.
	isLeft, isRight := c.wallSides(before)
	if !isLeft {
		s.wrap(point, before, c.onward[:c.firstLeft], geom.Right)
	}
	if !isRight {
		s.wrap(point, before, c.onward[c.firstLeft:], geom.Left)
	}
}

func (s *cornerSearcher) bendAt(point int32) *corner {
	c := &s.shared.corners[point]
	c.looked.Do(func() { c.setOnward(s.look(point, c.mayHoldTangent)) })
	return c
}

func (s *cornerSearcher) allArcs(point int32) []arc {
	switch s.shared.roles[point] {
	case bend:
		return s.bendAt(point).onward
	case gate:
		return s.arcsFromEnd(point)
	}
	return nil
}

// wrap follows the first of a bend's arcs, for as long as they do not turn away from the wall.
func (s *cornerSearcher) wrap(point int32, before geom.Point, arcs []arc, wallSide geom.Side) {
	at, base := s.points[point], s.labels[point].cost
	for _, a := range arcs {
		if geom.SideOf(before, at, a.at) == -wallSide {
			return
		}
		s.relax(point, a.to, a.at, base+costOf(at, a.at))
	}
}

func (s *cornerSearcher) follow(point int32, arcs ...arc) {
	at, base := s.points[point], s.labels[point].cost
	for _, a := range arcs {
		s.relax(point, a.to, a.at, base+costOf(at, a.at))
	}
}

func (s *cornerSearcher) arcsFromEnd(point int32) []arc {
	const maxCached = 1 << 22
	g := s.shared
	if arcs := g.outward[point].Load(); arcs != nil {
		return *arcs
	}
	arcs := slices.Clone(s.look(point, func(walls.View) bool { return true }))
	if g.outwardArcs.Add(int64(len(arcs))) > maxCached {
		g.outwardArcs.Store(0)
		for i := range g.outward {
			g.outward[i].Store(nil)
		}
	}
	g.outward[point].Store(&arcs)
	return arcs
}

// look gives the arcs to the visible corners at which a path could continue. The next look overwrites them.
func (s *cornerSearcher) look(point int32, wanted func(walls.View) bool) []arc {
	g, at := s.shared, s.points[point]
	s.seen = s.seen[:0]
	s.viewer.Look(point, wanted, func(seen int32) {
		c := &g.corners[seen]
		if g.roles[seen] == gate || g.roles[seen] == bend && c.isTangent(at) && s.isOnSameSide(at, c) {
			s.seen = append(s.seen, arc{seen, c.at})
		}
	})
	return s.seen
}

// isOnSameSide tests a tangent to a bend. Along a thin wall, its two ends may lie on different sides.
func (s *cornerSearcher) isOnSameSide(from geom.Point, c *corner) bool {
	isAlongWall := geom.SameDirection(c.at, c.outermost[0], from) || geom.SameDirection(c.at, c.outermost[1], from)
	return !isAlongWall || s.viewer.Clear(from, c.at)
}
