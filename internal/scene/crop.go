package scene

import (
	"errors"
	"fmt"
	"slices"
)

// crop applies area, before the projection, so that its edges are those that the user typed.
func (ld *loader) crop() error {
	if len(ld.Area) == 0 {
		return nil
	}
	if len(ld.Area) != 4 || !(ld.Area[0] < ld.Area[2] && ld.Area[1] < ld.Area[3]) {
		return errors.New("area must be [west, south, east, north], with west below east and south below north")
	}
	ld.area = box{XY{ld.Area[0], ld.Area[1]}, XY{ld.Area[2], ld.Area[3]}}
	if ld.input.degrees && !globe.holds(ld.area) {
		return fmt.Errorf("area %s is not in degrees, as the files are; give [west, south, east, north] in their coordinates", ld.area)
	}
	for _, l := range ld.layers() {
		before, sensors := l.bounds(), len(l.sensors)
		l.sensors = slices.DeleteFunc(l.sensors, func(s Sensor) bool { return !ld.area.has(s.At) })
		l.obstacles = cropObstacles(l.obstacles, ld.area)
		if l.isEmpty() && l.isFile {
			return fmt.Errorf("area %s keeps none of the %s of %s, which lie within %s; give [west, south, east, north] in those coordinates", ld.area, l.role, l.origin, before)
		}
		if !l.isFile && len(l.sensors) < sensors {
			ld.warn("area %s leaves out %d of the %d sensors of nodes.list", ld.area, sensors-len(l.sensors), sensors)
		}
	}
	return nil
}

// cropObstacles keeps those wholly inside. The obstacles of a walkable area are
// its holes, so its outline stays as long as it reaches the box.
func cropObstacles(obstacles []Obstacle, area box) []Obstacle {
	sticksOut := func(ring []XY) bool { return !area.holds(boxOf(ring)) }
	kept := obstacles[:0]
	for _, o := range obstacles {
		switch {
		case o.Shape == Walkable && area.meets(boxOf(o.Rings[0])):
			o.Rings = o.Rings[:1+len(slices.DeleteFunc(o.Rings[1:], sticksOut))]
		case slices.ContainsFunc(o.Rings, sticksOut):
			continue
		}
		kept = append(kept, o)
	}
	clear(obstacles[len(kept):])
	return kept
}
