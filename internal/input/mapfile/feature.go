package mapfile

import (
	"cmp"
	"fmt"
	"slices"

	"thetanet/internal/base/format"
)

var (
	skippedThing = oddity{"feature", "left out %s whose OpenStreetMap tags are not a building's " +
		"(obstacles.filter chooses others)"}
	skippedWall = oddity{"wall", "left out %s (obstacles.barriers: true takes them)"}
	keptThing   = oddity{"feature", "nothing is tagged as a building, so took %s tagged as roads, parks or the like " +
		"(obstacles.exclude drops them)"}
)

// feature is what the parts of a geometry have in common.
type feature struct {
	name       string // how a message names it
	id         string // its own, apart from any among its properties
	properties properties
}

// taggedFeature is a feature that is an obstacle only if the file has no buildings.
type taggedFeature struct {
	name     string
	class    class
	from, to int // its outlines
}

// addFeature takes a geometry with properties, as GIS formats have them.
func (c *collector) addFeature(g geometry, f feature) error {
	f.properties = f.properties.withTagsUnpacked()
	if f.id != "" {
		f.properties = append(f.properties, property{"id", f.id})
	}
	if !c.accepts(f.properties) {
		return nil
	}
	add := c.addObstacle
	if c.Role == Nodes {
		f.id, add = c.idOf(f), c.addGeometry
		if isPoint(g) {
			c.unread.samples.addProperties(f.properties)
		}
	}
	if f.id != "" {
		f.name += " (" + format.Shorten(f.id) + ")"
	}
	if err := add(g, f); err != nil {
		return fmt.Errorf("%s: %w", f.name, err)
	}
	return nil
}

// idOf prefers an id among the properties, as exporters fill the feature's own
// with a row number.
func (c *collector) idOf(f feature) string {
	if c.Columns.ID != "" {
		id := f.properties.value(c.Columns.ID)
		c.foundNamedID = c.foundNamedID || id != ""
		return id
	}
	others := f.properties
	if f.id != "" {
		others = others[:len(others)-1]
	}
	best, bestRank := "", len(idNames)
	for _, p := range others {
		if p.value == "" {
			continue
		}
		if rank := slices.Index(idNames, format.PlainName(p.key)); rank >= 0 && rank < bestRank {
			best, bestRank = p.value, rank
		}
	}
	if bestRank >= slices.Index(idNames, "name") {
		return cmp.Or(f.id, best)
	}
	return best
}

// checkNamedID refuses an id that is named and that no feature has.
func (c *collector) checkNamedID() error {
	if c.Columns.ID != "" && len(c.file.Nodes) > 0 && !c.foundNamedID {
		return fmt.Errorf("no point has the property %q; mend %s.columns.id", c.Columns.ID, c.section())
	}
	return nil
}

// addObstacle heeds OpenStreetMap's tags. Whether the file is a whole map or a
// choice of obstacles shows only at its end, so what is no building waits for that.
func (c *collector) addObstacle(g geometry, f feature) error {
	kind := c.classify(f.properties)
	if kind == untagged && !isPoint(g) {
		c.doubtGround(f.name, f.properties)
	}
	if isPoint(g) || kind == untagged || kind == room {
		return c.addGeometry(g, f)
	}
	c.hasBuildings = c.hasBuildings || kind == building
	if kind == wall {
		c.file.Barriers++
	}
	isChosen := len(c.Filter) > 0 || kind == building || (kind == wall && c.Barriers)
	if (isChosen || f.properties.isUnderground()) && !c.standsOnGround(f.name, f.properties) {
		return nil
	}
	if isChosen && (kind == otherThing || kind == passage) {
		c.note(notABuilding, f.name)
	}
	if kind == wall && f.properties.tag("area") != "yes" {
		g = g.asLines() // converters make a polygon of a wall around a garden
	}
	from := len(c.file.Outlines)
	err := c.addGeometry(g, f)
	if !isChosen && len(c.file.Outlines) > from {
		c.waiting = append(c.waiting, taggedFeature{f.name, kind, from, len(c.file.Outlines)})
	}
	return err
}

// chooseByTags leaves out what the OpenStreetMap readers would.
func (c *collector) chooseByTags() {
	isWholeMap := c.hasBuildings || (c.Barriers && c.file.Barriers > 0)
	for _, f := range c.waiting {
		switch {
		case !isWholeMap:
			if f.class == otherThing || f.class == passage {
				c.note(keptThing, f.name)
			}
			continue
		case f.class == wall:
			c.note(skippedWall, f.name)
		case !c.noteLeftOut(f.class, f.name):
			c.note(skippedThing, f.name)
		}
		clear(c.file.Outlines[f.from:f.to])
	}
	c.file.Outlines = slices.DeleteFunc(c.file.Outlines, func(o Outline) bool { return o.Rings == nil })
}
