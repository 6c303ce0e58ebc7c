package mapfile

import (
	"cmp"
	"fmt"
	"slices"

	"thetanet/internal/base/format"
)

const (
	skippedThing = "left out <feature> whose OpenStreetMap tags are not a building's " +
		"(obstacles.filter chooses others)"
	skippedWall = "left out <wall> (obstacles.barriers: true takes them)"
	keptThing   = "nothing is tagged as a building, so took <feature> tagged as roads, parks or the like " +
		"(obstacles.exclude drops them)"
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
		f.properties.add("id", f.id)
	}
	if !c.Accepts(f.properties) {
		return nil
	}
	add := c.addObstacle
	if c.role == Nodes {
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
	if c.columns.ID != "" {
		id := f.properties.value(c.columns.ID)
		c.foundNamedID = c.foundNamedID || id != ""
		return id
	}
	others := f.properties
	if f.id != "" {
		others = others[:len(others)-1]
	}
	best, bestRank := "", len(idNames)
	for _, p := range others {
		if p.Value == "" {
			continue
		}
		if rank := slices.Index(idNames, format.PlainName(p.Key)); rank >= 0 && rank < bestRank {
			best, bestRank = p.Value, rank
		}
	}
	if bestRank >= slices.Index(idNames, "name") {
		return cmp.Or(f.id, best)
	}
	return best
}

// checkNamedID refuses an id that is named and that no feature has.
func (c *collector) checkNamedID() error {
	if c.columns.ID != "" && len(c.file.Nodes) > 0 && !c.foundNamedID {
		return fmt.Errorf("no point has the property %q; mend %s.columns.id", c.columns.ID, c.Section)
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
	isChosen := len(c.Filter) > 0 || kind == building || (kind == wall && c.wantsBarriers)
	if (isChosen || f.properties.isUnderground()) && !c.standsOnGround(f.name, f.properties) {
		return nil
	}
	if isChosen && (kind == otherThing || kind == passage) {
		c.Note(notABuilding, f.name)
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
	isWholeMap := c.hasBuildings || (c.wantsBarriers && c.file.Barriers > 0)
	for _, f := range c.waiting {
		switch {
		case !isWholeMap:
			if f.class == otherThing || f.class == passage {
				c.Note(keptThing, f.name)
			}
			continue
		case f.class == wall:
			c.Note(skippedWall, f.name)
		case !c.noteLeftOut(f.class, f.name):
			c.Note(skippedThing, f.name)
		}
		clear(c.file.Outlines[f.from:f.to])
	}
	c.file.Outlines = slices.DeleteFunc(c.file.Outlines, func(o Outline) bool { return o.Rings == nil })
}
