package loader

import (
	"fmt"
	"slices"

	"thetanet/internal/base/format"
	"thetanet/internal/geometry/plane"
	"thetanet/internal/geometry/scene"
	"thetanet/internal/input/scenario"
)

// resolveArea puts area in the input's system. One that crosses the antimeridian ends beyond 180°.
func (ld *loader) resolveArea() error {
	if len(ld.Area) == 0 {
		return nil
	}
	ld.area = plane.Box{Min: plane.XY{X: ld.Area[0], Y: ld.Area[1]}, Max: plane.XY{X: ld.Area[2], Y: ld.Area[3]}}
	ld.givenArea = ld.area
	if ld.input.degrees && (!globe.Has(ld.area.Min) || !globe.Has(ld.area.Max)) {
		return fmt.Errorf("area %s is not in degrees, as the files are; "+
			"give [west, south, east, north] in their coordinates", ld.givenArea)
	}
	if ld.area.Min.X < ld.area.Max.X {
		return nil
	}
	// If swapped edges were read as crossing the antimeridian, they would keep everything except the intended area.
	ld.area.Max = ld.input.wrappedNear(ld.area.Max, ld.area.Min.X)
	if !(ld.area.Min.X < ld.area.Max.X) {
		return fmt.Errorf("area %s has its west above its east, and does not cross the antimeridian; swap them",
			ld.givenArea)
	}
	return nil
}

// crop applies area, before the projection, so that its edges are those that the user gave.
func (ld *loader) crop() error {
	if len(ld.Area) == 0 {
		return nil
	}
	cutter := cropper{area: ld.area, keepsTouching: ld.Crop == scenario.CropTouching}
	for _, l := range ld.layers() {
		before := l.bounds()
		sensors := len(l.sensors)
		l.sensors = slices.DeleteFunc(l.sensors, func(s scene.Sensor) bool { return !ld.area.Has(s.At) })
		l.obstacles = cutter.crop(l.obstacles)
		switch {
		case l.isEmpty() && l == &ld.mapFile && cutter.crossing.Count > 0:
			return fmt.Errorf("area %s contains no whole obstacle of %s, and its edge crosses %d; "+
				"widen it, or set crop: touching", ld.givenArea, l.origin, cutter.crossing.Count)
		case (l.isEmpty() || sensors > 0 && len(l.sensors) == 0) && l.isFile && l.section != "relays":
			return fmt.Errorf("area %s keeps none of the %s of %s, which lie within %s; "+
				"give [west, south, east, north] in those coordinates",
				ld.givenArea, l.section, l.origin, ld.input.signed(before))
		case (!l.isFile || l.section == "relays") && len(l.sensors) < sensors:
			ld.warn("area %s leaves out %d of the %d %ss of %s",
				ld.givenArea, sensors-len(l.sensors), sensors, nounOf[l.section], l.origin)
		}
	}
	if crossing := &cutter.crossing; crossing.Count > 0 {
		ld.warn("area leaves out %s across its edge, so links may pass through there: %s; "+
			"crop: touching keeps such obstacles", crossing.Of("obstacle"), crossing)
	}
	return nil
}

// nounOf is the word for one item of each section.
var nounOf = map[string]string{
	"obstacles": "obstacle", "nodes": "sensor", "relays": "relay", sitesKey: "site", gatewaySitesKey: "site",
}

// cropper keeps the obstacles wholly inside an area, or all that touch it.
type cropper struct {
	area          plane.Box
	keepsTouching bool
	crossing      format.Tally // those left out although they reach into the area
}

// crop treats the holes of a walkable area as its obstacles, so its outline stays as
// long as it reaches the box.
func (c *cropper) crop(obstacles []scene.Obstacle) []scene.Obstacle {
	kept := obstacles[:0]
	for _, o := range obstacles {
		if o.Shape == scene.Walkable && c.area.Meets(plane.BoxOf(o.Rings[0]...)) {
			holes := slices.DeleteFunc(o.Rings[1:], func(hole []plane.XY) bool {
				return !c.keeps(scene.Obstacle{Name: "a hole of " + o.Name, Rings: [][]plane.XY{hole}})
			})
			o.Rings = o.Rings[:1+len(holes)]
		} else if !c.keeps(o) {
			continue
		}
		kept = append(kept, o)
	}
	clear(obstacles[len(kept):])
	return kept
}

func (c *cropper) keeps(o scene.Obstacle) bool {
	if !slices.ContainsFunc(o.Rings, func(ring []plane.XY) bool { return !c.area.Holds(plane.BoxOf(ring...)) }) {
		return true
	}
	touches := touches(c.area, o)
	if touches && !c.keepsTouching {
		c.crossing.Add(o.Name)
	}
	return touches && c.keepsTouching
}

// touches reports whether an obstacle's walls, or its solid inside, share a point with the box.
func touches(b plane.Box, o scene.Obstacle) bool {
	isCovered := false
	for _, ring := range o.Rings {
		if !b.Meets(plane.BoxOf(ring...)) {
			continue
		}
		path := pathOf(ring, o.Shape)
		for i, to := range path[1:] {
			if meetsWall(b, path[i], to) {
				return true
			}
		}
		if o.Shape != scene.Thin && plane.Encloses(ring, b.Min) {
			isCovered = !isCovered
		}
	}
	return isCovered
}

// pathOf returns a ring's corners so that each consecutive pair is a wall. Only a thin wall has no closing one.
func pathOf(ring []plane.XY, shape scene.Shape) []plane.XY {
	if shape == scene.Thin {
		return ring
	}
	return append(slices.Clip(ring), ring[0])
}

func meetsWall(b plane.Box, from, to plane.XY) bool {
	var hasLeft, hasRight bool
	for _, corner := range b.Corners() {
		side := plane.Turn(from, to, corner)
		hasLeft = hasLeft || side >= 0
		hasRight = hasRight || side <= 0
	}
	return hasLeft && hasRight && b.Meets(plane.BoxOf(from, to))
}
