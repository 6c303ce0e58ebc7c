package starter

import (
	"fmt"
	"math"
	"slices"

	"thetanet/internal/input/mapfile"
	"thetanet/internal/input/scenario"
)

// site is what the files hold about the third dimension.
type site struct {
	// mapFloors are those that the obstacles stand on, ascending.
	mapFloors                    []int
	outlines, levelled, withTops int
	floorColumn                  string // of the nodes, if they are on several floors
	nodesHaveZ                   bool
}

// inspectMap returns the map as it is read with its floors and heights, or nil.
func (s *site) inspectMap(path string) *mapfile.File {
	file, err := mapfile.Read(path, mapfile.Options{Role: mapfile.Obstacles, Floors: true, Heights: true})
	if err != nil {
		return nil
	}
	s.outlines = len(file.Outlines)
	for _, outline := range file.Outlines {
		s.mapFloors = append(s.mapFloors, outline.Extent.Floors...)
		if outline.Extent.Floors != nil {
			s.levelled++
		}
		if outline.Extent.Top > 0 {
			s.withTops++
		}
	}
	slices.Sort(s.mapFloors)
	s.mapFloors = slices.Compact(s.mapFloors)
	return file
}

// inspectNodes reads floors and heights apart, as a fault in one must not hide the other.
func (s *site) inspectNodes(path string, filter mapfile.Filter) {
	file, err := mapfile.Read(path, mapfile.Options{Role: mapfile.Nodes, Filter: filter, Floors: true})
	if err == nil && varies(file.Floors) {
		s.floorColumn = file.FloorColumn
	}
	file, err = mapfile.Read(path, mapfile.Options{Role: mapfile.Nodes, Filter: filter, Heights: true})
	s.nodesHaveZ = err == nil && varies(file.Heights)
}

func varies(values []float64) bool {
	known := slices.DeleteFunc(values, math.IsNaN)
	return len(slices.Compact(known)) > 1
}

// isBuilding reports a map that is mostly the plans of several floors.
func (s *site) isBuilding() bool { return len(s.mapFloors) > 1 && 2*s.levelled > s.outlines }

func (s *site) floorRange() string {
	return fmt.Sprintf("%d to %d", s.mapFloors[0], s.mapFloors[len(s.mapFloors)-1])
}

// namesFloorColumn reports whether the nodes' floors are what gives the site floors. Elsewhere than
// in a building, a column called level may be a reading.
func (d *draft) namesFloorColumn() bool {
	isIndoors := d.as != "" || d.mapFile == nil && !isNamed(d.floorColumn, "level")
	return d.floorColumn != "" && !d.isBuilding() && isIndoors && !d.nodesFilter.on
}

func (d *draft) siteGuesses() (all []string) {
	if d.isBuilding() {
		all = append(all, "obstacles.floors: true, as the map has the levels "+d.floorRange()+
			"; to model only one, use obstacles.filter in its place")
	}
	if d.namesFloorColumn() {
		all = append(all, fmt.Sprintf("nodes.columns: {floor: %q}, with 0 as the ground floor; "+
			"remove it to put every sensor on one plane", d.floorColumn))
	}
	return all
}

func (d *draft) writeExtents(out *page) {
	if len(d.mapFloors) > 1 {
		out.option(d.isBuilding(), "  floors: true", "each wall stands only on its own levels, "+d.floorRange())
	}
	if d.withTops > 0 {
		out.option(false, "  heights: true",
			fmt.Sprintf("lets links pass over roofs; outlines with a height: %d", d.withTops))
	}
	if d.withTops > 0 && d.withTops+d.levelled < d.outlines {
		out.option(false, "  default_height: 6m", "for the others, which would have no top")
	}
	if d.isBuilding() || d.namesFloorColumn() {
		out.option(false, "  floor_height: 3m", "from slab to slab")
	}
}

// writeInside leaves it out where polygons are no solids, as nothing is then inside.
func (d *draft) writeInside(out *page) {
	if d.mapFile == nil || d.as == scenario.AsOutlines {
		return
	}
	out.option(d.movesSensors, "  inside: move", "assumes that a sensor in a building is really outdoors, at its wall")
	out.option(false, "  inside: keep", "in place of move: it is indoors, and its links pay for the walls")
}
