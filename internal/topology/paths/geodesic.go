package paths

import (
	"slices"
	"sync/atomic"

	"thetanet/internal/base/parallel"
	"thetanet/internal/geometry/geom"
	"thetanet/internal/geometry/spatial"
	"thetanet/internal/topology"
	"thetanet/internal/topology/walls"
)

// Geodesics are the shortest paths through free space. They bend only at corners,
// and what each corner sees is computed when a search first gets there.
type Geodesics struct {
	*pathCache
	sight   *walls.Sight
	roles   []role
	regions []int32
	corners []corner
	// outward holds the arcs from the two ends of paths, of which there are outwardArcs.
	outward     []atomic.Pointer[[]arc]
	outwardArcs atomic.Int64
}

// NewGeodesics does no work for a corner until it is needed.
func NewGeodesics(sight *walls.Sight) *Geodesics {
	count := len(sight.Points)
	g := &Geodesics{
		sight: sight, roles: make([]role, count), regions: sight.Regions(),
		corners: make([]corner, count), outward: make([]atomic.Pointer[[]arc], count),
	}
	g.pathCache = newPathCache(sight.Points, func() searcher {
		return &cornerSearcher{
			shared: g, search: newSearch(sight.Points), viewer: sight.NewViewer(), isEntry: make([]bool, count),
		}
	})
	for point := range int32(count) {
		c := &g.corners[point]
		c.at = sight.Points[point]
		g.roles[point], c.outermost = classify(c.at, sight.StarAt(point), sight.HasNode(point))
	}
	return g
}

// Length is that of the geodesic between two nodes in grid steps, or +Inf.
func (g *Geodesics) Length(from, to geom.Point) float64 { return g.length(g.pairAt(from, to)) }

func (g *Geodesics) pairAt(from, to geom.Point) Pair {
	return Pair{g.sight.Points.Find(from), g.sight.Points.Find(to)}
}

// Next gives the next corner on the geodesic between two nodes, or its end.
// isUnderWay says that from is itself a corner of a geodesic to that end.
func (g *Geodesics) Next(from, to geom.Point, isUnderWay bool) (corner geom.Point, found bool) {
	pair := g.pairAt(from, to)
	if pair.From == spatial.Absent || pair.To == spatial.Absent {
		return corner, false
	}
	next, isKnown := g.steps[pair]
	switch {
	case !isUnderWay:
		next = g.cacheSteps(g.path(pair))
	case !isKnown:
		next = g.cacheSteps(g.searcher(0).(*cornerSearcher).findThrough(pair, nil))
	}
	if next == none {
		return corner, false
	}
	return g.points[next], true
}

// Expect is like Tables.Expect, for pairs of these nodes.
func (g *Geodesics) Expect(nodes []geom.Point, pairs []Pair) {
	own := make([]Pair, len(pairs))
	for i, pair := range pairs {
		own[i] = g.pairAt(nodes[pair.From], nodes[pair.To])
	}
	g.finishBatch()
	if g.wantsLandmarks() && g.hasExploredEnough() {
		g.placeLandmarks()
	}
	g.beginBatch(own)
}

func (g *Geodesics) placeLandmarks() { g.landmarks = newLandmarks(g.points, g.allTangents()) }

// hasExploredEnough reports whether the searches have met so many corners that there must be room for the arcs of all.
func (g *Geodesics) hasExploredEnough() bool {
	const share = 4
	corners, looked := 0, 0
	for point, r := range g.roles {
		if r == straight {
			continue
		}
		corners++
		if g.corners[point].onward != nil || g.outward[point].Load() != nil {
			looked++
		}
	}
	return looked*share >= corners
}

// allTangents has a link for every arc that a search may follow, but for those from the ends of its path.
func (g *Geodesics) allTangents() *topology.Graph {
	const run = 256
	links := make([][]topology.Link, len(g.points)/run+1)
	parallel.Shared(maxSearchers, len(links), func(worker, i int) {
		s := g.searcher(worker).(*cornerSearcher)
		for point := int32(i * run); point < int32(min((i+1)*run, len(g.points))); point++ {
			for _, a := range s.allArcs(point) {
				links[i] = append(links[i], topology.Link{A: topology.NodeID(point), B: topology.NodeID(a.to)})
			}
		}
	})
	return topology.NewGraph(g.points, slices.Concat(links...))
}
