package planner

import (
	"cmp"
	"math"
	"slices"

	"thetanet/internal/base/lists"
	"thetanet/internal/geometry/geom"
	"thetanet/internal/geometry/plane"
	"thetanet/internal/geometry/spatial"
)

// thinSites keeps one proposed site in each cell of a grid, so that a finely drawn map gets no more than a plain one.
// The cells grow until few enough pairs are in range.
func (j *Job) thinSites() {
	const cellsInRange, cellsAcross, mostPairs = 9, 60, 40e6
	across := j.across()
	reach := cmp.Or(j.links.metres, across)
	cell := min(reach/cellsInRange, across/cellsAcross)
	if j.plansByChance() {
		reach *= 2 // where shadowing is kind
	}
	all := j.sites.points
	for {
		j.sites.points = j.onePerCell(all, cell)
		if pairsWithin(j.sites.points, j.base.Grid.WholeSteps(reach)) <= mostPairs || cell > reach/4 {
			return
		}
		cell *= 1.2
	}
}

// onePerCell prefers the later sites, which are those beside walls and banks.
func (j *Job) onePerCell(points []geom.Point, metres float64) []geom.Point {
	type cell struct {
		at     plane.XY
		height float64
	}
	steps := j.base.Grid.Steps(metres)
	backwards := slices.Clone(points)
	slices.Reverse(backwards)
	return lists.DistinctBy(backwards, func(p geom.Point) cell {
		at := plane.XY{X: math.Floor(float64(p.X) / steps), Y: math.Floor(float64(p.Y) / steps)}
		return cell{at, j.siteHeight(p)}
	})
}

// pairsWithin estimates how many pairs of points are within some steps of each other.
func pairsWithin(points []geom.Point, reach int64) float64 {
	const samples = 100
	tree := spatial.NewPointTree[int32](points)
	stride, found := len(points)/samples+1, 0
	for i := 0; i < len(points); i += stride {
		tree.Within(geom.BoxAround(points[i], min(reach, geom.MaxCoordinate)), func(other int32) bool {
			if geom.SquaredDistance(points[i], points[other]) <= reach*reach {
				found++
			}
			return true
		})
	}
	return float64(found) * float64(stride) / 2
}
