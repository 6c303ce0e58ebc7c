package layout

import (
	"slices"

	"thetanet/internal/geometry/geom"
	"thetanet/internal/geometry/scene"
	"thetanet/internal/record/runfolder"
	"thetanet/internal/topology"
)

// structureWalls returns what ReadWalls would visit on a 3D site.
func structureWalls(t *topology.Topology) (walls []Wall) {
	var ring *Ring
	var last [2]int
	runfolder.EachStructureWall(t.Structure, func(obstacle, number int, wall geom.Segment) {
		o := &t.Structure.Obstacles[obstacle]
		if ring == nil || last != [2]int{obstacle, number} {
			ring, last = &Ring{obstacle, o.Extent}, [2]int{obstacle, number}
		}
		walls = append(walls, Wall{t.Grid.Position(wall.A), t.Grid.Position(wall.B), o.Shape != scene.Thin, ring})
	})
	return walls
}

// chainRings keeps each ring by itself, as those of different floors share corners.
func chainRings(walls []Wall) (outlines []Outline) {
	for i, wall := range walls {
		if i == 0 || wall.Ring != walls[i-1].Ring || wall.A != walls[i-1].B {
			outlines = append(outlines, Outline{Corners: []scene.XY{wall.A}, Ring: wall.Ring})
		}
		o := &outlines[len(outlines)-1]
		o.Corners = append(o.Corners, wall.B)
		o.Solid = wall.Solid && wall.B == o.Corners[0]
	}
	return outlines
}

// StandsOn reports whether an outline has walls on any part of a floor.
func (o Outline) StandsOn(floor int, storeys scene.Storeys) bool {
	switch r := o.Ring; {
	case r == nil:
		return true
	case r.Floors != nil:
		return slices.Contains(r.Floors, floor)
	default:
		isAbove := r.Bottom > 0 && storeys.Exist() && r.Bottom >= storeys.Level(floor+1)
		return !isAbove && (r.Top == 0 || r.Top > storeys.Level(floor))
	}
}
