package placement

import (
	"math"

	"thetanet/internal/geometry/geom"
	"thetanet/internal/topology"
)

// NewListedGraph is for relays that another search has chosen, and for the usable pairs that it relies on.
// Of the rule, only the heights count.
func NewListedGraph(
	base *topology.Topology, rule Rule, relays []geom.Point, pairs []geom.Segment,
) (*CandidateGraph, error) {
	isListed := make(map[geom.Segment]bool, len(pairs))
	listed := Rule{Reach: 1, Height: rule.Height}
	for _, pair := range pairs {
		isListed[pair] = true
		listed.Reach = max(listed.Reach, int64(math.Ceil(geom.Distance(pair.A, pair.B)))+1)
	}
	listed.Works = func(p, q geom.Point) bool {
		return isListed[geom.Segment{A: p, B: q}] || isListed[geom.Segment{A: q, B: p}]
	}
	return NewCandidateGraph(base, listed, relays)
}

// WithEverySite is the layout that has a relay on each site.
func (g *CandidateGraph) WithEverySite() Result {
	l := newLayout(g)
	for v := range vertex(len(g.points)) {
		l.add(v)
	}
	network, vertexOf := l.buildNetwork()
	return Result{Relays: l.places(), Network: network, Usable: l.usablePairs(network, vertexOf)}
}
