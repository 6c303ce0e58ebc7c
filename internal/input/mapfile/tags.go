package mapfile

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"thetanet/internal/input/reading"
	"thetanet/internal/input/table"
)

// class is what a feature's OpenStreetMap tags make it.
type class uint8

const (
	untagged class = iota // it shows no sign of OpenStreetMap
	building
	wall
	room
	buildingPart
	passage     // a way through a building
	nonBuilding // a road, a park and so on
	unclassed   // it has an OpenStreetMap id, and no tag that says what it is
)

var (
	// wallBarriers are the values of the barrier tag that stop a radio; fences and hedges do not.
	wallBarriers = []string{"wall", "city_wall", "retaining_wall"}
	// otherKeys are the keys that say what a feature is, apart from buildings and rooms.
	otherKeys = []string{
		"aerialway", "aeroway", "amenity", "area:highway", "barrier", "boundary", "craft", "emergency", "geological",
		"healthcare", "highway", "historic", "landcover", "landuse", "leisure", "man_made", "military", "natural",
		"office", "place", "playground", "power", "public_transport", "railway", "route", "shop", "sport", "tourism",
		"water", "waterway",
	}
	osmIDKeys   = []string{"@id", "osm_id", "osm_way_id", "osmid", "full_id"}
	osmLongID   = regexp.MustCompile(`^(way|relation)/\d+$`)
	indoorsKeys = []string{"indoor", "buildingpart", "room"}
)

// classKeys are all that classOf asks for.
var classKeys = slices.Concat([]string{"building", "building:part", "tunnel"}, indoorsKeys, otherKeys, osmIDKeys)

// classify spares classOf its many questions where no key could answer one. A file's features share their few keys.
func (c *collector) classify(p properties) class {
	for _, each := range p {
		isClassKey, isKnown := c.isClassKey[each.Key]
		if !isKnown {
			isClassKey = slices.ContainsFunc(classKeys, func(key string) bool { return isTagKey(each.Key, key) })
			c.isClassKey[each.Key] = isClassKey
		}
		if isClassKey || hasLongID(each) {
			return classOf(p)
		}
	}
	return untagged
}

func classOf(p properties) class {
	switch {
	case p.isTagged("building"):
		return building
	case slices.Contains(wallBarriers, p.tag("barrier")):
		return wall
	case p.tag("tunnel") == "building_passage":
		return passage
	case p.hasAnyTag(indoorsKeys...) && !p.isTagged("highway"):
		return room
	case p.isTagged("building:part"):
		return buildingPart
	case p.hasAnyTag(otherKeys...) || p.tag("building") == "no":
		return nonBuilding
	case p.hasAnyTag(osmIDKeys...) || slices.ContainsFunc(p, hasLongID):
		return unclassed
	}
	return untagged
}

func hasLongID(p reading.Property) bool { return p.Key == "id" && osmLongID.MatchString(p.Value) }

const (
	notABuilding  = "obstacles.filter takes <feature> other than buildings and rooms"
	skippedPart   = "left out <building part>, as a building's outline stands for its parts"
	closedPassage = "did not open <passage> through buildings, as a line has no width"
)

// noteLeftOut counts what belongs to a building and is not modelled. It reports whether the class is such.
func (c *collector) noteLeftOut(kind class, name string) bool {
	switch kind {
	case buildingPart:
		c.Note(skippedPart, name)
	case passage:
		c.Note(closedPassage, name)
	default:
		return false
	}
	return true
}

const (
	offGround      = "left out <feature> not standing on the ground"
	mayBeOffGround = "kept <feature> that may not stand on the ground (obstacles.exclude drops such features)"
	lowLayer       = "kept <feature> with a negative layer, which need not mean underground " +
		"(obstacles.exclude drops them)"
	invalidMinHeight = "kept <feature> with a min_height that is not a length"
)

// headroom is the clearance in metres from which a link passes under a building.
const headroom = 2

// offGroundTags lists the tags that say that a feature has no walls, is not there, or is under or over the ground.
func offGroundTags(p properties) (reasons properties) {
	add := func(key string, applies bool) {
		if applies {
			reasons.add(key, p.tag(key))
		}
	}
	addIfAmong := func(key string, values ...string) { add(key, slices.Contains(values, p.tag(key))) }
	addIfAmong("building", "roof", "canopy", "carport", "bridge", "underground",
		"proposed", "planned", "demolished", "destroyed", "razed")
	addIfAmong("location", "underground", "underwater", "overhead", "roof", "rooftop")
	addIfAmong("underground", "yes", "true")
	addIfAmong("tunnel", "yes", "true")
	clearance, _ := metresOf(p.tag("min_height"))
	add("min_height", clearance >= headroom)
	add("building:min_level", p.number("building:min_level") >= 1)
	add("is_underground", p.isUnderground())
	add("level", isBelowGround(p.tag("level")) && !p.isOvertureBuilding())
	add("building:levels", p.tag("building:levels") == "0" && p.number("building:levels:underground") > 0)
	add("parking", p.tag("parking") == "underground" && p.tag("building") == "parking" && !hasHeight(p))
	return reasons
}

// whyOffGround returns the first such tag, or "" if there is none, or if the filter asks
// for such features or for one floor.
func (c *collector) whyOffGround(reasons properties) string {
	if len(reasons) == 0 || slices.ContainsFunc(reasons, c.filterAsksFor) ||
		c.filterAsksFor(reading.Property{Key: "level"}) {
		return ""
	}
	return " (" + reasons[0].Key + "=" + reasons[0].Value + ")"
}

// warnIfOffGround is for features from outside OpenStreetMap, whose properties may mean something else.
func (c *collector) warnIfOffGround(name string, p properties) {
	if why := c.whyOffGround(c.unmodelled(offGroundTags(p), p)); why != "" {
		c.Note(mayBeOffGround, name+why)
	}
}

// standsOnGround applies OpenStreetMap's tags.
func (c *collector) standsOnGround(name string, p properties) bool {
	reasons := offGroundTags(p)
	if why := c.whyOffGround(c.unmodelled(slices.Clone(reasons), p)); why != "" {
		c.Note(offGround, name+why)
		return false
	}
	// A layer only orders what overlaps: a house under a viaduct may have -1.
	if p.number("layer") < 0 && len(reasons) == 0 && !hasHeight(p) {
		c.Note(lowLayer, name)
	}
	if height := p.tag("min_height"); height != "" && !c.wantsTops {
		if _, ok := metresOf(height); !ok {
			c.Note(invalidMinHeight, name)
		}
	}
	return true
}

// filterAsksFor reports a filter that names a tag. A kind of building must be named by
// its value, which SUMO writes as in "building.roof".
func (c *collector) filterAsksFor(tag reading.Property) bool {
	for key, values := range c.Filter {
		if tag.Key != "building" && isTagKey(key, tag.Key) {
			return true
		}
		if tag.Key == "building" && hasAny(values, []string{tag.Value, "building." + tag.Value}) {
			return true
		}
	}
	return false
}

func hasHeight(p properties) bool {
	height, _ := metresOf(p.tag("height"))
	return height > 0 || p.number("building:levels") > 0
}

// isBelowGround reports a list of levels, such as "-2;-1", that are all negative.
func isBelowGround(levels string) bool {
	if levels == "" {
		return false
	}
	for level := range strings.SplitSeq(levels, ";") {
		if number, err := strconv.ParseFloat(strings.TrimSpace(level), 64); err != nil || number >= 0 {
			return false
		}
	}
	return true
}

// metresOf reads a height such as 3, "3.5 m", "12 ft" or 12'6".
func metresOf(text string) (metres float64, ok bool) {
	if feet, inches, found := strings.Cut(text, "'"); found {
		wholeFeet, ok := table.ParseNumber(feet, '.')
		moreInches, _ := table.ParseNumber(strings.TrimSpace(inches), '.')
		return wholeFeet*table.MetresPer["ft"] + moreInches*table.MetresPer["in"], ok
	}
	number := strings.TrimRight(text, "abcdefghijklmnopqrstuvwxyz ")
	unit := 1.0
	if name := strings.TrimSpace(text[len(number):]); name != "" {
		unit = table.MetresPer[name]
	}
	value, ok := table.ParseNumber(number, '.')
	return value * unit, ok && unit > 0
}
