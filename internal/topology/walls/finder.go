package walls

import (
	"thetanet/internal/base/nodeid"
	"thetanet/internal/geometry/geom"
	"thetanet/internal/geometry/spatial"
)

// Finder lists the points of a set that are near one of them. Many goroutines may use it, each through its own Search.
type Finder struct {
	points spatial.Set
	tree   *spatial.Tree[nodeid.ID] // nil where it goes by sight

	sight          *Sight
	inSight, inOwn []int32 // each set's index of the other's points
}

// NewFinder indexes points. Given obstacles, it skips the points that they hide,
// at a cost that follows what is seen; that pays where the radius is far beyond the view.
func NewFinder(points spatial.Set, obstacles *Map) *Finder {
	if obstacles == nil || len(obstacles.Walls) == 0 {
		return &Finder{points: points, tree: spatial.NewPointTree[nodeid.ID](points)}
	}
	sight := NewSight(obstacles, points)
	return &Finder{
		points: points, sight: sight,
		inSight: points.IndexesIn(sight.Points), inOwn: sight.Points.IndexesIn(points),
	}
}

// Search visits the other points within a radius of one.
type Search func(from nodeid.ID, radius int64, visit func(other nodeid.ID))

// NewSearch makes a search for one goroutine.
func (f *Finder) NewSearch() Search {
	var viewer *Viewer
	if f.sight != nil {
		viewer = f.sight.NewViewer()
	}
	return func(from nodeid.ID, radius int64, visit func(other nodeid.ID)) {
		at := f.points[from]
		offer := func(other nodeid.ID) bool {
			if other != from && other != spatial.Absent && geom.SquaredDistance(at, f.points[other]) <= radius*radius {
				visit(other)
			}
			return true
		}
		if viewer == nil {
			f.tree.Within(geom.BoxAround(at, radius), offer)
			return
		}
		isNear := func(view View) bool {
			edge, _ := viewer.Beyond(view)
			return edge.DistanceTo(at) <= float64(radius+1)
		}
		viewer.Look(f.inSight[from], isNear, func(seen int32) { offer(nodeid.ID(f.inOwn[seen])) })
	}
}
