package loader

import (
	"iter"
	"slices"

	"thetanet/internal/geometry/plane"
	"thetanet/internal/geometry/scene"
)

// occupancy is a uniform grid over the obstacles of a box, for quick tests of whether a place is free.
type occupancy struct {
	box      plane.Box
	side     float64 // of a cell
	walls    map[cell][][2]plane.XY
	solids   map[cell][]*scene.Obstacle
	walkable []*scene.Obstacle
}

type cell struct{ column, row int }

// newOccupancy sizes its cells for queries about shapes of the given size.
func newOccupancy(box plane.Box, size float64) *occupancy {
	const maxCellsPerSide = 512
	return &occupancy{
		box: box, side: max(size, box.Size().X/maxCellsPerSide, box.Size().Y/maxCellsPerSide),
		walls: map[cell][][2]plane.XY{}, solids: map[cell][]*scene.Obstacle{},
	}
}

// cells yields those of the box that another box meets.
func (o *occupancy) cells(b plane.Box) iter.Seq[cell] {
	return func(yield func(cell) bool) {
		if !o.box.Meets(b) {
			return
		}
		first, last := o.cellAt(b.Min), o.cellAt(b.Max)
		for row := first.row; row <= last.row; row++ {
			for column := first.column; column <= last.column; column++ {
				if !yield(cell{column, row}) {
					return
				}
			}
		}
	}
}

// cellAt returns the nearest cell to a point outside the box.
func (o *occupancy) cellAt(p plane.XY) cell {
	index := func(value, low, high float64) int { return int((min(max(value, low), high) - low) / o.side) }
	return cell{index(p.X, o.box.Min.X, o.box.Max.X), index(p.Y, o.box.Min.Y, o.box.Max.Y)}
}

func (o *occupancy) add(obstacle scene.Obstacle) {
	for _, ring := range obstacle.Rings {
		path := pathOf(ring, obstacle.Shape)
		for i, to := range path[1:] {
			o.addWall(path[i], to)
		}
	}
	if obstacle.Shape == scene.Walkable {
		o.walkable = append(o.walkable, &obstacle)
	}
	if obstacle.Shape == scene.Solid {
		for c := range o.cells(plane.BoxOf(obstacle.Rings[0]...)) {
			o.solids[c] = append(o.solids[c], &obstacle)
		}
	}
}

func (o *occupancy) addWall(from, to plane.XY) {
	for c := range o.cells(plane.BoxOf(from, to)) {
		// A long slanting wall is far from most cells of its box.
		corner := plane.XY{X: o.box.Min.X + float64(c.column)*o.side, Y: o.box.Min.Y + float64(c.row)*o.side}
		if meetsWall(plane.Around(corner, 2*o.side, 2*o.side), from, to) {
			o.walls[c] = append(o.walls[c], [2]plane.XY{from, to})
		}
	}
}

// isFree reports whether a rectangle lies within the box, in free space, and clear of every wall.
func (o *occupancy) isFree(r rectangle) bool {
	bounds := plane.BoxOf(r.corners()...)
	if !o.box.Holds(bounds) {
		return false
	}
	for c := range o.cells(bounds) {
		for _, wall := range o.walls[c] {
			if meetsWall(r.localBox(), r.toLocal(wall[0]), r.toLocal(wall[1])) {
				return false
			}
		}
	}
	hasCentre := func(obstacle *scene.Obstacle) (isInside bool) {
		for _, ring := range obstacle.Rings {
			isInside = isInside != plane.Encloses(ring, r.centre)
		}
		return isInside
	}
	isWalkable := len(o.walkable) == 0 || slices.ContainsFunc(o.walkable, hasCentre)
	return isWalkable && !slices.ContainsFunc(o.solids[o.cellAt(r.centre)], hasCentre)
}
