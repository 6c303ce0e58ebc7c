package atlas

import (
	"math"

	"thetanet/internal/geometry/geom"
	"thetanet/internal/geometry/spatial"
	"thetanet/internal/topology"
	"thetanet/internal/topology/paths"
	"thetanet/internal/topology/walls"
)

// fencedPaths are the shortest paths through the fences' free space and along their lanes. They bend only at nodes.
type fencedPaths struct {
	points       spatial.Set
	reachability topology.Reachability
	geodesics    *paths.Geodesics
}

func (a *Atlas) amongFences() *fencedPaths {
	if a.fenced == nil {
		points, fences := a.topology.Points, a.topology.Constraints(a.wiring)
		a.fenced = &fencedPaths{points, a.Links().Reachability(), paths.NewGeodesics(walls.NewSight(fences, points))}
	}
	return a.fenced
}

// areConnected must be asked first: a node with no link has no fence to say that it stands in a solid face.
func (f *fencedPaths) areConnected(p, q geom.Point) bool {
	a, b := f.points.Find(p), f.points.Find(q)
	return a != spatial.Absent && b != spatial.Absent && f.reachability.Reaches(topology.NodeID(a), topology.NodeID(b))
}

func (f *fencedPaths) next(from, to geom.Point, isUnderWay bool) (geom.Point, bool) {
	if !f.areConnected(from, to) {
		return geom.Point{}, false
	}
	return f.geodesics.Next(from, to, isUnderWay)
}

// FencedGeodesic is the length in metres of the shortest path among the fences, or +Inf.
func (a *Atlas) FencedGeodesic(from, to topology.NodeID) float64 {
	t, fenced := a.topology, a.amongFences()
	if !fenced.areConnected(t.Points[from], t.Points[to]) {
		return math.Inf(1)
	}
	return t.Grid.Metres(fenced.geodesics.Length(t.Points[from], t.Points[to]))
}
