package loader

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"thetanet/internal/geometry/plane"
	"thetanet/internal/geometry/scene"
	"thetanet/internal/input/mapfile"
	"thetanet/internal/input/scenario"
)

// Siting is what decides where a plan may put relays, and what each site offers. Its shapes are on the plane, but
// are no part of the scene: they block no signal, choose no coordinate system, and are never cropped.
type Siting struct {
	// KeepOut holds polygons as solids, and lines as thin walls.
	KeepOut []scene.Obstacle
	// Water is that of the map. It is read only if plan.keep_out is absent, or asks for it.
	Water []scene.Obstacle
	// Sites and GatewaySites are in the order of the scene's.
	Sites, GatewaySites []SiteDetails
	// SiteIDs are those of plan.sites, including the sites outside the area.
	SiteIDs []string
}

const keepOutKey = "plan.keep_out"

// readKeepOut runs once the other layers are on the plane.
func (ld *loader) readKeepOut() error {
	given := ld.Plan.KeepOut
	file := layer{role: mapfile.Obstacles, section: keepOutKey, source: given.Source}
	inline := layer{origin: keepOutKey, role: mapfile.Obstacles, section: keepOutKey, source: given.Source}
	if given.File != "" {
		read, err := ld.readFile(&file, mapfile.Options{Areas: true})
		if err != nil {
			return err
		}
		file.obstacles = ld.shapesOf(read.Outlines)
	}
	inline.obstacles = ld.shapesOf(slices.Concat(
		typedOutlines(keepOutKey+".polygons", given.Polygons, true),
		typedOutlines(keepOutKey+".lines", given.Lines, false)))
	first := &layer{origin: "the nodes' field", system: ld.input}
	if layers := ld.layers(); len(layers) > 0 {
		first = layers[0]
	}
	if err := ld.resolveKeepOut(&file, &inline, first); err != nil {
		return err
	}
	for _, l := range []*layer{&file, &inline} {
		if err := ld.moveToPlane(l, first); err != nil {
			return err
		}
	}
	ld.siting.KeepOut = slices.Concat(file.obstacles, inline.obstacles)
	return nil
}

func (ld *loader) placeWater() error {
	water := layer{origin: ld.mapFile.origin, system: ld.mapFile.system, isFile: true, obstacles: ld.siting.Water}
	err := ld.moveToPlane(&water, &ld.mapFile)
	switch {
	case !ld.Plan.KeepOut.Water && err != nil:
		ld.siting.Water = nil // it was only read for a warning
	case !ld.Plan.KeepOut.Water:
	case water.isEmpty():
		ld.warn("%s: plan.keep_out.water bars nothing, as no polygon has a tag such as natural=water; "+
			"choose the areas with plan.keep_out.file and filter", ld.Obstacles.File)
	default:
		ld.siting.KeepOut = append(ld.siting.KeepOut, water.obstacles...)
		return err
	}
	return nil
}

func (ld *loader) shapesOf(outlines []mapfile.Outline) (shapes []scene.Obstacle) {
	for _, outline := range outlines {
		shapes = append(shapes, ld.obstacleOf(outline, scenario.AsSolid))
	}
	return shapes
}

func typedOutlines(key string, shapes [][][2]float64, isPolygon bool) (outlines []mapfile.Outline) {
	for i, corners := range shapes {
		var ring []plane.XY
		for _, corner := range corners {
			ring = append(ring, plane.XY{X: corner[0], Y: corner[1]})
		}
		name := fmt.Sprintf("%s[%d]", key, i)
		outlines = append(outlines, mapfile.Outline{Name: name, Rings: [][]plane.XY{ring}, Polygon: isPolygon})
	}
	return outlines
}

// resolveKeepOut gives the areas the first layer's system, as sites have, unless they state their own.
func (ld *loader) resolveKeepOut(file, inline, first *layer) error {
	switch {
	case !file.isFile:
	case file.origin == ld.Obstacles.File && !file.hasUnits():
		file.system = ld.mapFile.system
	default:
		if err := ld.resolveFile(file); err != nil {
			return err
		}
		file.georeference()
		file.inheritDatum(first)
		if file.lacksSystem() && !first.system.degrees {
			file.system = first.system
		}
		ld.warnOfUnknownSystem(file)
	}
	if inline.isEmpty() || file.isFile || inline.hasUnits() && first.system.isPlanar() {
		return ld.resolveInline(inline, file, &layer{})
	}
	inline.system = first.system
	return inline.checkNoUnits()
}

// moveToPlane does for a layer of areas what unifySystems, unwrap and project have done for the others.
func (ld *loader) moveToPlane(l, first *layer) error {
	if l.isEmpty() {
		return nil
	}
	if err := cmp.Or(l.checkFinite(), l.checkOnGlobe()); err != nil {
		return err
	}
	convert, isPossible := conversion(l.system, ld.input)
	if !isPossible && (l.system.otherMethod != "" || l.system.lacksShift()) {
		return errNoConversion(l, first)
	}
	if !isPossible {
		return fmt.Errorf("%s is in %s, which cannot be converted to the coordinates of %s, %s; export both in one "+
			"system, or if one is misread, set coordinates to degrees or metres",
			l.origin, l.system, first.origin, ld.input)
	}
	// A sea may reach beyond where the projection works.
	const farthest = 500_000 // metres
	near := ld.input.grow(plane.BoxOf(ld.middle), farthest)
	l.transform(func(p plane.XY) plane.XY {
		p = ld.input.wrappedNear(convert(p), ld.middle.X)
		if !ld.input.isPlanar() {
			p = plane.XY{X: min(max(p.X, near.Min.X), near.Max.X), Y: min(max(p.Y, near.Min.Y), near.Max.Y)}
		}
		return p
	})
	if l.checkFinite() != nil {
		return fmt.Errorf("%s is in %s, and too far from %s to share its plane; check its coordinates",
			l.origin, l.system, first.origin)
	}
	if !ld.input.isPlanar() {
		for _, shape := range l.obstacles {
			for i, ring := range shape.Rings {
				shape.Rings[i] = ld.subdivided(pathOf(ring, shape.Shape))
			}
		}
	}
	l.transform(ld.toPlane)
	return nil
}

// subdivided splits long edges, which the projection bends. It splits more finely near the site.
func (ld *loader) subdivided(path []plane.XY) []plane.XY {
	const shortest, shareOfDistance = 100, 0.05 // metres, and of the distance from the site
	perMetre := ld.input.unitsNear(ld.middle)
	metres := func(p, q plane.XY) float64 {
		return max(math.Abs(p.X-q.X)/perMetre.X, math.Abs(p.Y-q.Y)/perMetre.Y)
	}
	points := []plane.XY{path[0]}
	var extendTo func(plane.XY)
	extendTo = func(to plane.XY) {
		from := points[len(points)-1]
		half := plane.BoxOf(from, to).Centre()
		if metres(from, to) <= max(shortest, shareOfDistance*metres(half, ld.middle)) {
			points = append(points, to)
			return
		}
		extendTo(half)
		extendTo(to)
	}
	for _, to := range path[1:] {
		extendTo(to)
	}
	return points
}

// noteMiddle remembers a place on the site, in the input's system.
func (ld *loader) noteMiddle() error {
	ld.middle = ld.area.Centre()
	isNeeded := ld.Plan.KeepOut.IsGiven() || len(ld.siting.Water) > 0
	if layers := ld.layers(); isNeeded && len(layers) > 0 && len(ld.Area) == 0 {
		ld.middle = layers[0].middle(ld.input)
	}
	return nil
}
