package mapfile

import (
	"cmp"
	"math"
	"slices"
)

var (
	brokenRelation = oddity{"relation", "skipped %s with an outline that is open or partly missing from the file"}
	brokenHole     = oddity{"relation", "filled in a courtyard that is open, missing or outside the outline in %s"}
)

// addMultipolygon joins a relation's ways into rings, and gives each hole to the
// smallest outline around it.
func (d *osmData) addMultipolygon(name string, relation *osmElement) error {
	var outerWays, innerWays [][]Point
	for _, member := range relation.members {
		path := osmPath{spots: member.spots}
		if at, found := slices.BinarySearchFunc(d.ways, member.way, func(w osmWay, id int64) int { return cmp.Compare(w.id, id) }); found && path.spots == nil {
			path = d.ways[at].osmPath
		}
		if err := d.hold(path.length()); err != nil {
			return err
		}
		if member.inner {
			innerWays = append(innerWays, d.resolve(path))
		} else {
			outerWays = append(outerWays, d.resolve(path))
		}
	}
	outers, whole := joinRings(outerWays)
	if !whole || len(outers) == 0 {
		d.c.note(brokenRelation, name)
		return nil
	}
	holes, whole := joinRings(innerWays)
	slices.SortStableFunc(outers, func(a, b ring) int { return cmp.Compare(a.boxArea(), b.boxArea()) })
	polygons := make([][][]Point, len(outers))
	for i, outer := range outers {
		polygons[i] = [][]Point{outer.points}
	}
	for _, hole := range holes {
		if i := slices.IndexFunc(outers, hole.isInside); i >= 0 {
			polygons[i] = append(polygons[i], hole.points)
		} else {
			whole = false
		}
	}
	if !whole {
		d.c.note(brokenHole, name)
	}
	for _, rings := range polygons {
		if err := d.c.addPolygon(name, rings, relation.tags); err != nil {
			return err
		}
	}
	return nil
}

// ring is a closed line, with its bounding box.
type ring struct {
	points    []Point
	low, high Point
}

func newRing(points []Point) ring {
	r := ring{points: points, low: Point{math.Inf(1), math.Inf(1)}, high: Point{math.Inf(-1), math.Inf(-1)}}
	for _, p := range points {
		r.low, r.high = Point{min(r.low.X, p.X), min(r.low.Y, p.Y)}, Point{max(r.high.X, p.X), max(r.high.Y, p.Y)}
	}
	return r
}

func (r ring) boxArea() float64 { return (r.high.X - r.low.X) * (r.high.Y - r.low.Y) }

// isInside tries several corners, as a hole may touch its outline.
func (r ring) isInside(outer ring) bool {
	if r.low.X < outer.low.X || r.low.Y < outer.low.Y || r.high.X > outer.high.X || r.high.Y > outer.high.Y {
		return false
	}
	const tries = 4
	for _, p := range r.points[:min(tries, len(r.points))] {
		if !slices.Contains(outer.points, p) {
			return outer.encloses(p)
		}
	}
	return true
}

func (r ring) encloses(p Point) bool {
	inside := false
	for i, b := range r.points[1:] {
		if a := r.points[i]; (a.Y > p.Y) != (b.Y > p.Y) && p.X < a.X+(p.Y-a.Y)/(b.Y-a.Y)*(b.X-a.X) {
			inside = !inside
		}
	}
	return inside
}

// joinRings joins ways end to end, in any order and direction. whole is false if
// a way is nil or is left over.
func joinRings(ways [][]Point) (rings []ring, whole bool) {
	endingAt := map[Point][]int{}
	for i, way := range ways {
		if way != nil && way[0] != way[len(way)-1] {
			endingAt[way[0]] = append(endingAt[way[0]], i)
			endingAt[way[len(way)-1]] = append(endingAt[way[len(way)-1]], i)
		}
	}
	used := make([]bool, len(ways))
	takeFrom := func(end Point) []Point {
		for len(endingAt[end]) > 0 {
			i := endingAt[end][0]
			if endingAt[end] = endingAt[end][1:]; !used[i] {
				if used[i] = true; ways[i][0] != end {
					slices.Reverse(ways[i])
				}
				return ways[i]
			}
		}
		return nil
	}
	whole = true
	for i, points := range ways {
		if used[i] {
			continue
		}
		used[i] = true
		for points != nil && points[0] != points[len(points)-1] {
			if next := takeFrom(points[len(points)-1]); next != nil {
				points = append(points, next[1:]...)
			} else {
				points = nil
			}
		}
		if points == nil {
			whole = false
		} else {
			rings = append(rings, newRing(points))
		}
	}
	return rings, whole
}
