// Package walls turns outlines into a plane set of walls, and answers what can
// be seen and reached among them. It knows nothing of links or routers.
package walls

import (
	"iter"
	"math"
	"slices"

	"thetanet/internal/base/random"
	"thetanet/internal/geometry/geom"
	"thetanet/internal/geometry/scene"
	"thetanet/internal/geometry/spatial"
)

// Outline is an obstacle on the grid.
type Outline struct {
	Shape scene.Shape
	Rings [][]geom.Point
	Loss  float64
}

// IsCollapsed reports whether a polygon lies on one line, or a thin wall on one point.
func (o Outline) IsCollapsed() bool {
	return !slices.ContainsFunc(o.Rings, func(ring []geom.Point) bool {
		second := slices.IndexFunc(ring, func(p geom.Point) bool { return p != ring[0] })
		isOffLine := func(p geom.Point) bool { return geom.Cross(ring[0], ring[second], p) != 0 }
		return second >= 0 && (o.Shape == scene.Thin || slices.ContainsFunc(ring, isOffLine))
	})
}

// Edges yields an outline's edges as drawn, without those of no length.
func (o Outline) Edges() iter.Seq[geom.Segment] {
	return func(yield func(geom.Segment) bool) {
		for _, ring := range o.Rings {
			for i, from := range ring {
				to := ring[(i+1)%len(ring)]
				closesPolyline := o.Shape == scene.Thin && i == len(ring)-1
				if from != to && !closesPolyline && !yield(geom.Segment{A: from, B: to}) {
					return
				}
			}
		}
	}
}

// Box is the bounding box of an outline that has a ring.
func (o Outline) Box() geom.Box {
	box := geom.Box{Min: o.Rings[0][0], Max: o.Rings[0][0]}
	for _, ring := range o.Rings {
		for _, p := range ring {
			box = box.Union(geom.Box{Min: p, Max: p})
		}
	}
	return box
}

// OrientedRings returns a polygon's rings, each with the inside on its left.
func (o Outline) OrientedRings() [][]geom.Point {
	rings := slices.Clone(o.Rings)
	for i, ring := range rings {
		if isHole := i > 0; isHole == isAnticlockwise(ring) {
			rings[i] = slices.Clone(ring)
			slices.Reverse(rings[i])
		}
	}
	return rings
}

// Wall is a piece of a cleaned outline. Walls meet only at their ends.
type Wall struct {
	geom.Segment
	// Solid is set when an obstacle's inside lies left of A→B.
	Solid bool
	// IsLane is set for a fence, or a buried wall, that has a solid on its right too.
	IsLane bool
	// Loss is in dB, and +Inf for an opaque wall.
	Loss float64
}

// Cleaned is the result of Clean.
type Cleaned struct {
	Walls []Wall
	// Buried walls have a solid on both sides, so only a radio signal meets them.
	// They are left out if none can enter a solid.
	Buried []Wall
	// Covered says for each pin whether it lies in a solid. It says nothing of a pin at a wall's end.
	Covered []bool
	// SelfCrossing lists the polygons whose own edges cross.
	SelfCrossing []int
}

// Clean splits outlines where they cross and where a pin lies on them, and keeps
// the pieces that separate solid from free space, or stand in free space as thin walls.
func Clean(outlines []Outline, pins spatial.Set) (Cleaned, error) {
	edges := edgesOf(outlines)
	if len(edges) == 0 {
		return Cleaned{Covered: make([]bool, len(pins))}, nil
	}
	pieces, selfCrossing, err := snapRound(edges, pins)
	if err != nil {
		return Cleaned{}, err
	}
	var hasInside, hasWalkable, hasPassableSolid bool
	for _, outline := range outlines {
		hasInside = hasInside || outline.Shape != scene.Thin
		hasWalkable = hasWalkable || outline.Shape == scene.Walkable
		hasPassableSolid = hasPassableSolid || outline.Shape != scene.Thin && !math.IsInf(outline.Loss, 1)
	}
	cleaned := Cleaned{Covered: make([]bool, len(pins)), SelfCrossing: selfCrossing}
	if !hasInside {
		pins = nil
	}
	cleaned.classify(mergePieces(pieces), pins, hasWalkable, hasPassableSolid)
	return cleaned, nil
}

// ArePlane reports whether walls meet each other and the pins only at their ends, as cleaned ones do.
func ArePlane(walls []Wall, pins spatial.Set) bool {
	edges := make([]edge, len(walls))
	for i, wall := range walls {
		edges[i].Segment = wall.Segment
	}
	if crossings, _, err := findCrossings(edges); err != nil || len(crossings) > 0 {
		return false
	}
	points := hotCells(edges, nil, pins)
	tree, isPlane := spatial.NewPointTree[int32](points), true
	for _, wall := range walls {
		tree.Along(wall.Segment, func(i int32) bool {
			isPlane = isPlane && wall.A != wall.B &&
				(points[i] == wall.A || points[i] == wall.B || !wall.Holds(points[i]))
			return isPlane
		})
	}
	return isPlane
}

// edge is an outline's edge or, after snapping, a piece of one.
type edge struct {
	geom.Segment
	// inward is how the winding changes from the right of A→B to its left.
	inward  winding
	thin    bool
	outline int32
	loss    float64
}

func edgesOf(outlines []Outline) []edge {
	count := 0
	for _, outline := range outlines {
		for _, ring := range outline.Rings {
			count += len(ring)
		}
	}
	edges := make([]edge, 0, count)
	for i, outline := range outlines {
		for r, ring := range outline.Rings {
			e := edge{outline: int32(i), loss: outline.Loss, thin: outline.Shape == scene.Thin}
			switch outline.Shape {
			case scene.Solid:
				e.inward.solids = random.Mix(uint64(i) + 1)
			case scene.Walkable:
				e.inward.floors = 1
			case scene.Thin:
			}
			if isHole := r > 0; isHole == isAnticlockwise(ring) {
				e.inward = e.inward.negated()
			}
			for j, from := range ring {
				e.A, e.B = from, ring[(j+1)%len(ring)]
				if closesPolyline := e.thin && j == len(ring)-1; e.A != e.B && !closesPolyline {
					edges = append(edges, e)
				}
			}
		}
	}
	return edges
}

func isAnticlockwise(ring []geom.Point) bool {
	// Partial sums may wrap around; the total is twice an area within the scene, which fits.
	var area int64
	for i := 2; i < len(ring); i++ {
		area += geom.Cross(ring[0], ring[i-1], ring[i])
	}
	return area > 0
}
