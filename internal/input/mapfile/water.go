package mapfile

import (
	"slices"
	"strings"

	"thetanet/internal/input/rawfile"
)

const strayAreaPoint = "skipped <point>, as only polygons and lines are areas"

// waterTags are OpenStreetMap's, then Geofabrik's and Overture's.
var waterTags = []struct {
	key    string
	values []string
}{
	{"natural", []string{"water"}},
	{"waterway", []string{"riverbank", "dock"}},
	{"landuse", []string{"reservoir", "basin"}},
	{"fclass", []string{"water", "riverbank", "dock", "reservoir"}},
	{"type", []string{
		"water", "natural.water", "waterway.riverbank", "waterway.dock", "landuse.reservoir", "landuse.basin", // SUMO's
	}},
	{"subtype", []string{"water", "river", "lake", "pond", "canal", "reservoir", "ocean"}},
}

// waterTagOf returns the property that makes a feature water, as "key=value", or "".
func waterTagOf(p properties) string {
	for _, tag := range waterTags {
		if value := p.tag(tag.key); slices.Contains(tag.values, value) && !p.isTagged("building") {
			return tag.key + "=" + value
		}
	}
	// A building's water=yes is its supply.
	if value := p.tag("water"); p.isTagged("water") && value != "yes" && value != "true" && !p.isTagged("building") &&
		!strings.ContainsAny(value, "0123456789") {
		return "water=" + value
	}
	return ""
}

// skipsAsDry notes that the map has water, and reports a feature that a reading of only the water leaves out.
func (c *collector) skipsAsDry(p properties) bool {
	if !c.wantsWater && !c.isWaterOnly {
		return false
	}
	isWater := waterTagOf(p) != ""
	c.hasWater = c.hasWater || isWater
	return c.isWaterOnly && !isWater
}

// readWater reads the file again, so that its water can change neither the obstacles nor the warnings.
func readWater(in rawfile.File, options Options, limits limits) []Outline {
	c := newCollector(Options{Role: Obstacles, Areas: true, Encoding: options.Encoding}, limits)
	c.isWaterOnly = true
	_ = c.readAny(in) // a fault in what is no obstacle only loses the water after it
	return slices.DeleteFunc(c.file.Outlines, func(o Outline) bool { return !o.Polygon })
}
