package placement

import (
	"math"
	"slices"

	"thetanet/internal/base/parallel"
	"thetanet/internal/geometry/geom"
	"thetanet/internal/topology"
	"thetanet/internal/topology/walls"
)

// minWallGap is in steps. Snapping would bend a wall through a node within one step of it.
const minWallGap = 2

// IsFree reports whether a relay can stand at a place without changing the walls.
func IsFree(obstacles *walls.Map, p geom.Point) bool {
	return !obstacles.IsNear(p, minWallGap) && !obstacles.Covers(p)
}

// IsClear is IsFree with the rule's clearance.
func (r Rule) IsClear(obstacles *walls.Map, p geom.Point) bool {
	return IsFree(obstacles, p) && (r.Clearance == 0 || !obstacles.IsNear(p, r.Clearance))
}

// Sites proposes candidate sites in free space: beside convex corners, along long walls, across wide gaps, and on
// a grid that covers the nodes, the walls and a margin in steps. Walls get their own sites because a grid misses
// narrow passages.
func Sites(base *topology.Topology, rule Rule, margin int64, isAllowed func(geom.Point) bool) ([]geom.Point, error) {
	grid, err := gridOver(base, margin, rule.Reach)
	if err != nil {
		return nil, err
	}
	grid = append(grid, chainSites(base.Points, rule.Reach)...)
	obstacles, clearance := base.Walls, base.Grid.Steps(topology.Clearance)
	isFree := func(p geom.Point) bool { return min(p.X, p.Y) >= 0 && rule.IsClear(obstacles, p) && isAllowed(p) }
	gaps := []float64{clearance, clearance / 10, 2 * minWallGap}
	if least := float64(rule.Clearance); least > 0 {
		// Beside a square corner, the first gap leaves a clear line along each of its walls.
		gaps = []float64{float64(1.5*least) + clearance, least + clearance/10}
	}
	onGrid := parallel.Collect(len(grid), func(from, to int) []geom.Point {
		return slices.DeleteFunc(grid[from:to], func(p geom.Point) bool { return !isFree(p) })
	})
	anchors := append(cornerAnchors(obstacles), wallAnchors(obstacles, float64(rule.Reach)/3)...)
	byWalls := parallel.Collect(len(anchors), func(from, to int) (sites []geom.Point) {
		for _, a := range anchors[from:to] {
			for _, gap := range gaps {
				if p := a.at(gap); isFree(p) {
					sites = append(sites, p)
					break
				}
			}
		}
		return sites
	})
	return slices.Concat(append(onGrid, byWalls...)...), nil
}

// anchor is a place on a wall, with the direction that leads from there into free space.
type anchor struct{ x, y, outX, outY float64 }

func (a anchor) at(gap float64) geom.Point {
	scale := gap / math.Sqrt(float64(a.outX*a.outX)+float64(a.outY*a.outY))
	x, y := a.x+float64(scale*a.outX), a.y+float64(scale*a.outY)
	return geom.Point{X: int32(math.Round(x)), Y: int32(math.Round(y))}
}

func direction(from, to geom.Point) (x, y float64) {
	length := geom.Distance(from, to)
	return float64(to.X-from.X) / length, float64(to.Y-from.Y) / length
}

// cornerAnchors point along the bisector of each free sector that is wider than half a turn.
func cornerAnchors(obstacles *walls.Map) (anchors []anchor) {
	for corner, at := range obstacles.Corners {
		star := obstacles.Star(int32(corner))
		for i, spoke := range star {
			next := star[(i+1)%len(star)]
			if spoke.IsSolidOn(geom.Left) || len(star) > 1 && geom.SideOf(at, spoke.To, next.To) != geom.Right {
				continue
			}
			ax, ay := direction(at, spoke.To)
			bx, by := direction(at, next.To)
			// Adding the two walls' normals keeps the sum long where the corner is nearly flat.
			anchors = append(anchors, anchor{float64(at.X), float64(at.Y), by - ay - ax - bx, ax - bx - ay - by})
		}
	}
	return anchors
}

func wallAnchors(obstacles *walls.Map, spacing float64) (anchors []anchor) {
	for _, wall := range obstacles.Walls {
		length := geom.Distance(wall.A, wall.B)
		dx, dy := direction(wall.A, wall.B)
		sections := math.Ceil(length / spacing)
		for i := 1.0; i < sections; i++ {
			along := length * i / sections
			x, y := float64(wall.A.X)+float64(along*dx), float64(wall.A.Y)+float64(along*dy)
			anchors = append(anchors, anchor{x, y, dy, -dx})
			if !wall.Solid {
				anchors = append(anchors, anchor{x, y, -dy, dx})
			}
		}
	}
	return anchors
}
