package placement

import (
	"math"
	"slices"

	"thetanet/internal/base/parallel"
	"thetanet/internal/geometry/geom"
	"thetanet/internal/topology"
	"thetanet/internal/topology/walls"
)

// leastGap is in steps. A wall would be bent through a node that came within one of it.
const leastGap = 2

// IsFree reports whether a relay can stand at a place and leave the walls as they are.
func IsFree(obstacles *walls.Map, p geom.Point) bool {
	return !obstacles.IsNear(p, leastGap) && !obstacles.Covers(p)
}

// Sites proposes places in free space: beside the convex corners, along the long walls, across
// the wide gaps, and on a grid over the nodes and walls, and a margin of so many steps round them.
// Walls get their own because a grid misses the narrow passages.
func Sites(base *topology.Topology, rule Rule, margin int64, isAllowed func(geom.Point) bool) ([]geom.Point, error) {
	grid, err := gridOver(base.Points.Union(base.Walls.Corners), margin, rule.Reach, base.Grid)
	if err != nil {
		return nil, err
	}
	grid = append(grid, chainSites(base.Points, rule.Reach)...)
	obstacles, clearance := base.Walls, base.Grid.Steps(topology.Clearance)
	isFree := func(p geom.Point) bool { return min(p.X, p.Y) >= 0 && IsFree(obstacles, p) && isAllowed(p) }
	onGrid := parallel.Collect(len(grid), func(from, to int) []geom.Point {
		return slices.DeleteFunc(grid[from:to], func(p geom.Point) bool { return !isFree(p) })
	})
	posts := append(cornerPosts(obstacles), wallPosts(obstacles, float64(rule.Reach)/3)...)
	byWalls := parallel.Collect(len(posts), func(from, to int) (sites []geom.Point) {
		for _, post := range posts[from:to] {
			for _, gap := range []float64{clearance, clearance / 10, 2 * leastGap} {
				if p := post.at(gap); isFree(p) {
					sites = append(sites, p)
					break
				}
			}
		}
		return sites
	})
	return slices.Concat(append(onGrid, byWalls...)...), nil
}

// post is a place on a wall, and the direction that leads from there into free space.
type post struct{ x, y, outX, outY float64 }

func (p post) at(gap float64) geom.Point {
	scale := gap / math.Sqrt(float64(p.outX*p.outX)+float64(p.outY*p.outY))
	return geom.Point{X: int32(math.Round(p.x + float64(scale*p.outX))), Y: int32(math.Round(p.y + float64(scale*p.outY)))}
}

func direction(from, to geom.Point) (x, y float64) {
	length := geom.Distance(from, to)
	return float64(to.X-from.X) / length, float64(to.Y-from.Y) / length
}

// cornerPosts point along the bisector of each free sector that is wider than half a turn.
func cornerPosts(obstacles *walls.Map) (posts []post) {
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
			posts = append(posts, post{float64(at.X), float64(at.Y), by - ay - ax - bx, ax - bx - ay - by})
		}
	}
	return posts
}

func wallPosts(obstacles *walls.Map, spacing float64) (posts []post) {
	for _, wall := range obstacles.Walls {
		length := geom.Distance(wall.A, wall.B)
		dx, dy := direction(wall.A, wall.B)
		pieces := math.Ceil(length / spacing)
		for i := 1.0; i < pieces; i++ {
			along := length * i / pieces
			x, y := float64(wall.A.X)+float64(along*dx), float64(wall.A.Y)+float64(along*dy)
			posts = append(posts, post{x, y, dy, -dx})
			if !wall.Solid {
				posts = append(posts, post{x, y, -dy, dx})
			}
		}
	}
	return posts
}
