package planner

import (
	"math"

	"thetanet/internal/base/lists"
	"thetanet/internal/geometry/geom"
	"thetanet/internal/geometry/spatial"
	"thetanet/internal/study/planner/placement"
	"thetanet/internal/study/planner/reliability"
)

// exclusions keeps two purchases off one place, and plan.separation apart.
type exclusions struct {
	*sinkGraph
	separation placement.Separation
	// samePlace is in steps. Writing a position rounds it, which must not merge two nodes.
	samePlace int64
	tree      *spatial.Tree[vertex]
}

// exclusions returns nil if any sites can be bought together.
func (g *sinkGraph) exclusions() reliability.Exclusions {
	separation := g.model.separation()
	if separation.Steps == 0 && len(g.model.gatewaySites.points) == 0 {
		return nil
	}
	points := lists.Map(g.ends, func(end linkEnd) geom.Point { return end.Point })
	return &exclusions{g, separation, 2 * (1 + g.model.drift()), spatial.NewPointTree[vertex](points)}
}

func (e *exclusions) Between(a, b vertex) bool {
	p, q := &e.ends[a], &e.ends[b]
	if geom.SquaredDistance(p.Point, q.Point) <= e.samePlace*e.samePlace {
		return true
	}
	return e.separation.Steps > 0 && e.separation.ForbidsWithRise(p.Point, q.Point, e.model.base.Grid.Steps(p.Z-q.Z))
}

func (e *exclusions) Of(site vertex) (excluded []vertex) {
	reach := max(e.samePlace, int64(min(math.Ceil(e.separation.Steps), geom.MaxCoordinate)))
	e.tree.Within(geom.BoxAround(e.ends[site].Point, reach), func(other vertex) bool {
		if other != site && e.Between(site, other) {
			excluded = append(excluded, other)
		}
		return true
	})
	return excluded
}
