package mapfile

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"thetanet/internal/base/format"
	"thetanet/internal/input/reading"
)

const (
	skippedNonBuilding = "left out <feature> whose OpenStreetMap tags are not a building's " +
		"(obstacles.filter chooses others)"
	skippedWall     = "left out <wall> (obstacles.barriers: true includes them)"
	keptNonBuilding = "nothing is tagged as a building, so took <feature> tagged as roads, parks or the like " +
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
	if c.skipsAsDry(f.properties) || !c.Accepts(f.properties) {
		return nil
	}
	add := c.addObstacle
	if c.wantsAreas {
		add = c.addGeometry
	}
	if c.role == Nodes {
		f.id = c.idOf(f)
		add = c.addGeometry
		if isPoint(g) {
			c.unread.samples.addProperties(f.properties)
		}
	}
	if f.id != "" {
		f.name += " (" + format.Shorten(f.id) + ")"
	}
	return reading.ErrorAt(f.name, add(g, f))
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
		return fmt.Errorf("no point has the property %q; fix %s.columns.id", c.columns.ID, c.Section)
	}
	return nil
}

// addObstacle applies OpenStreetMap's tags. Whether the file is a whole map or a
// choice of obstacles shows only at its end, so what is no building waits for that.
func (c *collector) addObstacle(g geometry, f feature) error {
	kind := c.classify(f.properties)
	if kind == unclassed && c.wantsLevels && isShell(f.properties) {
		kind = room
	}
	if kind == untagged && !isPoint(g) {
		c.warnIfOffGround(f.name, f.properties)
	}
	if kind == room && !isPoint(g) && c.skipsOpenArea(f.name, f.properties) {
		return nil
	}
	if kind == room && c.isIndoorWall(f.properties) {
		g = g.asLines()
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
	if isChosen && (kind == nonBuilding || kind == passage) {
		c.Note(notABuilding, f.name)
	}
	if kind == wall && f.properties.tag("area") != "yes" {
		g = g.asLines() // converters make a polygon of a wall around a garden
	}
	from := len(c.file.Outlines)
	err := c.addGeometry(g, f)
	if !isChosen && len(c.file.Outlines) > from {
		c.deferred = append(c.deferred, taggedFeature{f.name, kind, from, len(c.file.Outlines)})
	}
	return err
}

// chooseByTags leaves out what the OpenStreetMap readers would.
func (c *collector) chooseByTags() {
	isWholeMap := c.hasBuildings || (c.wantsBarriers && c.file.Barriers > 0)
	for _, f := range c.deferred {
		switch {
		case !isWholeMap:
			if f.class == nonBuilding || f.class == passage {
				c.Note(keptNonBuilding, f.name)
			}
			continue
		case f.class == wall:
			c.Note(skippedWall, f.name)
		case !c.noteLeftOut(f.class, f.name):
			c.Note(skippedNonBuilding, f.name)
		}
		clear(c.file.Outlines[f.from:f.to])
	}
	c.file.Outlines = slices.DeleteFunc(c.file.Outlines, func(o Outline) bool { return o.Rings == nil })
}

// coordinates is a bracketed list of positions or of further lists, as GeoJSON and WKT
// write coordinates. A lone position is a list of one.
type coordinates struct {
	points []Point
	lists  []coordinates
}

// geometry is one of the simple-feature types that GeoJSON and WKT share.
type geometry struct {
	kind        string // as written, in any case
	coordinates coordinates
	members     []geometry // of a collection
}

// geometryDepths gives how many lists lie above each type's lists of positions.
var geometryDepths = map[string]int{
	"point": 0, "multipoint": 0, "linestring": 0, "linearring": 0,
	"multilinestring": 1, "polygon": 1, "multipolygon": 2,
}

func isPoint(g geometry) bool { return strings.HasSuffix(strings.ToLower(g.kind), "point") }

// asLines makes each ring of a polygon a line.
func (g geometry) asLines() geometry {
	switch strings.ToLower(g.kind) {
	case "polygon":
		g.kind = "MultiLineString"
	case "multipolygon":
		for _, polygon := range g.coordinates.lists {
			g.members = append(g.members, geometry{kind: "MultiLineString", coordinates: polygon})
		}
	}
	return g
}

func (n coordinates) isEmpty() bool { return len(n.points)+len(n.lists) == 0 }

func (n coordinates) hasDepth(depth int) bool {
	if depth == 0 {
		return len(n.lists) == 0
	}
	differs := func(list coordinates) bool { return !list.hasDepth(depth - 1) }
	return len(n.points) == 0 && !slices.ContainsFunc(n.lists, differs)
}

// rings returns one empty ring for an empty polygon.
func (n coordinates) rings() [][]Point {
	rings := make([][]Point, max(1, len(n.lists)))
	for i, list := range n.lists {
		rings[i] = list.points
	}
	return rings
}

// addGeometry takes the parts that suit the file's role, and counts the others.
func (c *collector) addGeometry(g geometry, f feature) error {
	kind := strings.ToLower(g.kind)
	depth, known := geometryDepths[kind]
	switch {
	case len(g.members) > 0:
		for _, member := range g.members {
			if err := c.addGeometry(member, f); err != nil {
				return err
			}
		}
	case g.coordinates.isEmpty():
		c.Note(noGeometry, f.name)
	case !known:
		return fmt.Errorf("unknown geometry type %q; use points, lines and polygons", format.Shorten(g.kind))
	case !g.coordinates.hasDepth(depth):
		return fmt.Errorf("the coordinates are not nested like those of a %s; fix the brackets or the type", g.kind)
	case isPoint(g) && c.wantsAreas:
		c.Note(strayAreaPoint, f.name)
	case isPoint(g) && c.role == Obstacles:
		c.Note(strayPoint, f.name)
	case !isPoint(g) && c.role == Nodes:
		c.Note(strayOutline, f.name)
	default:
		return c.addParts(kind, g.coordinates, f)
	}
	return nil
}

func (c *collector) addParts(kind string, n coordinates, f feature) error {
	switch kind {
	case "point", "multipoint":
		for _, p := range n.points {
			if err := cmp.Or(c.noteHeightProperty(p, f.properties), c.addNode(f.id, p, f.properties)); err != nil {
				return err
			}
		}
	case "linestring", "linearring":
		return c.addLine(f.name, n.points, f.properties)
	case "polygon":
		return c.addPolygon(f.name, n.rings(), f.properties)
	default:
		for _, part := range n.lists {
			if err := c.addParts(strings.TrimPrefix(kind, "multi"), part, f); err != nil {
				return err
			}
		}
	}
	return nil
}
