package placement

import (
	"math"

	"thetanet/internal/geometry/geom"
)

// Limits says what a relay on every site would achieve, which no layout can improve on.
type Limits struct{ search *search }

// LimitsOf needs only a demand's terminals and sinks.
func (g *CandidateGraph) LimitsOf(demand Demand) Limits {
	return Limits{newSearch(g, Demand{Terminals: demand.Terminals, Sinks: demand.Sinks})}
}

// Detour returns the least that a pair can have.
func (l Limits) Detour(pair Pair) float64 {
	s := l.search
	return s.shortestPossible(s.fixed[pair.A], s.fixed[pair.B]) / s.geodesic(pair.A, pair.B)
}

// IsCutNode reports whether a node or a site is a single point of failure in every layout.
func (l Limits) IsCutNode(p geom.Point) bool {
	v := l.search.points.Find(p)
	return v >= 0 && l.search.minFragments[v] > 1
}

// shortestPossible is the length of the shortest path with a relay on every site.
func (s *search) shortestPossible(from, to vertex) float64 {
	s.paths.begin(from)
	s.unseparated(func() { s.runAStar(s.usableWith, to, math.Inf(1)) })
	return s.paths.length[to]
}
