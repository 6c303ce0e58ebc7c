package paths

import (
	"cmp"
	"slices"
	"sync"

	"thetanet/internal/geometry/geom"
	"thetanet/internal/topology/walls"
)

type role uint8

const (
	straight role = iota // no shortest path turns here
	bend                 // a path may wrap around this corner
	gate                 // a node here lets paths through the walls, at any angle
)

// arc leads to a point in sight. It repeats the point's place, to spare a search a cache miss.
type arc struct {
	to int32
	at geom.Point
}

// corner holds, in one cache line, all that a search needs to wrap around a bend.
type corner struct {
	at geom.Point
	// outermost are the far ends of the two walls between which all its others lie.
	outermost [2]geom.Point

	looked sync.Once
	// onward holds the arcs that leave the obstacle on their right, and from firstLeft those that leave it on their
	// left. Each part starts at the wall and turns away from it.
	firstLeft int32
	onward    []arc
}

// classify gives a point's role, and the outermost walls of a bend.
func classify(at geom.Point, star geom.Star, hasNode bool) (r role, outermost [2]geom.Point) {
	freeSectors := 0
	if len(star) == 1 {
		r, outermost = bend, [2]geom.Point{star[0].To, star[0].To}
	}
	for i, spoke := range star {
		if spoke.IsLane {
			return gate, outermost
		}
		if spoke.Solid == geom.Left {
			continue
		}
		freeSectors++
		if next := star[(i+1)%len(star)]; geom.SideOf(at, spoke.To, next.To) == geom.Right {
			r, outermost = bend, [2]geom.Point{spoke.To, next.To}
		}
	}
	if freeSectors > 1 && hasNode {
		r = gate
	}
	return r, outermost
}

// wallSides tells on which sides of the line toward p a bend has walls. The line is tangent unless it is both.
func (c *corner) wallSides(p geom.Point) (isRight, isLeft bool) {
	first, second := geom.Cross(c.at, p, c.outermost[0]), geom.Cross(c.at, p, c.outermost[1])
	return min(first, second) < 0, max(first, second) > 0
}

func (c *corner) isTangent(p geom.Point) bool {
	isRight, isLeft := c.wallSides(p)
	return !isRight || !isLeft
}

// mayHoldTangent rests on the tangent directions starting at the walls, which no view spans:
// a view that holds one has a side among them.
func (c *corner) mayHoldTangent(view walls.View) bool {
	return c.isTangent(view.Right) || c.isTangent(view.Left)
}

// setOnward keeps the tangents among some arcs.
func (c *corner) setOnward(arcs []arc) {
	onward := make([]arc, 0, len(arcs))
	for _, a := range arcs {
		if _, isLeft := c.wallSides(a.at); !isLeft {
			onward = append(onward, a)
		}
	}
	c.firstLeft = int32(len(onward))
	for _, a := range arcs {
		if isRight, _ := c.wallSides(a.at); !isRight {
			onward = append(onward, a)
		}
	}
	c.sortFromWall(onward[:c.firstLeft], geom.Right)
	c.sortFromWall(onward[c.firstLeft:], geom.Left)
	c.onward = slices.Clone(onward)
}

func (c *corner) sortFromWall(arcs []arc, wallSide geom.Side) {
	slices.SortFunc(arcs, func(a, b arc) int {
		if side := geom.SideOf(c.at, a.at, b.at); side != geom.On {
			return int(side * wallSide)
		}
		// The end of a thin wall has tangents both along it and straight away from it.
		return cmp.Compare(geom.Dot(c.at, b.at, c.outermost[0]), geom.Dot(c.at, a.at, c.outermost[0]))
	})
}
