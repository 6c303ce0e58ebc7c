package mapfile

import (
	"regexp"
	"slices"

	"thetanet/internal/input/reading"
)

// class is what a feature's OpenStreetMap tags make it.
type class uint8

const (
	untagged class = iota // it shows no sign of OpenStreetMap
	building
	wall
	room
	buildingPart
	passage    // a way through a building
	otherThing // a road, a park and so on
	unclassed  // it has an OpenStreetMap id, and no tag that says what it is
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
		return otherThing
	case p.hasAnyTag(osmIDKeys...) || slices.ContainsFunc(p, hasLongID):
		return unclassed
	}
	return untagged
}

func hasLongID(p reading.Property) bool { return p.Key == "id" && osmLongID.MatchString(p.Value) }

const (
	notABuilding  = "obstacles.filter takes <feature> other than buildings and rooms"
	skippedPart   = "left out <building part>, as a building's outline stands for its parts"
	closedPassage = "left <passage> through buildings closed, as a line has no width"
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
