package mapfile

import (
	"regexp"
	"slices"
	"strings"
)

// tag gives the value of an OpenStreetMap tag, under any name that a conversion leaves it with.
func (p properties) tag(key string) string {
	for _, each := range p {
		if isTagKey(each.key, key) && !isMissing(each.value) && !strings.EqualFold(each.value, "nan") {
			return strings.ToLower(each.value)
		}
	}
	return ""
}

// isTagKey allows for a shapefile's ten letters, and for "_" in place of ":".
func isTagKey(written, key string) bool {
	const longestField = 10
	written = strings.TrimPrefix(written, "tags.")
	if len(written) == longestField && len(key) > longestField {
		key = key[:longestField]
	}
	return len(written) == len(key) &&
		(strings.EqualFold(written, key) || strings.EqualFold(written, strings.ReplaceAll(key, ":", "_")))
}

// isTagged reports a tag with a value that does not deny it.
func (p properties) isTagged(key string) bool {
	return !slices.Contains([]string{"", "no", "false", "0"}, p.tag(key))
}

func (p properties) hasAnyTag(keys ...string) bool { return slices.ContainsFunc(keys, p.isTagged) }

// packedTag matches "key"=>"value" as in hstore, and "key": "value" as in JSON. It
// asks no more of the text, which a shapefile cuts short at 254 bytes.
var packedTag = regexp.MustCompile(`"((?:[^"\\]|\\.)*)"\s*(?:=>|:)\s*"((?:[^"\\]|\\.)*)"`)

// withTagsUnpacked adds the tags that GDAL packs into one column, those that
// Geofabrik's shapefiles write as a class and a type, and those that Overture Maps renames.
func (p properties) withTagsUnpacked() properties {
	for _, packed := range []string{"other_tags", "all_tags", "tags"} {
		for _, match := range packedTag.FindAllStringSubmatch(p.value(packed), MaxProperties) {
			p = append(p, property{match[1], match[2]})
		}
	}
	if p.value("fclass") == "building" {
		p = append(p, property{"building", strings.TrimSpace(p.value("type"))}, property{"building", "yes"})
	}
	if p.isOvertureBuilding() && classOf(p) == untagged {
		p = append(p, p.overtureTags()...)
	}
	return p
}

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
	if c.isClassKey == nil {
		c.isClassKey = map[string]bool{}
	}
	for _, each := range p {
		isClassKey, isKnown := c.isClassKey[each.key]
		if !isKnown {
			isClassKey = slices.ContainsFunc(classKeys, func(key string) bool { return isTagKey(each.key, key) })
			c.isClassKey[each.key] = isClassKey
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

func hasLongID(p property) bool { return p.key == "id" && osmLongID.MatchString(p.value) }

var (
	notABuilding  = oddity{"feature", "obstacles.filter takes %s other than buildings and rooms"}
	skippedPart   = oddity{"building part", "left out %s, as a building's outline stands for its parts"}
	closedPassage = oddity{"passage", "left %s through buildings closed, as a line has no width"}
)

// noteLeftOut counts what belongs to a building and is not modelled. It reports whether the class is such.
func (c *collector) noteLeftOut(kind class, name string) bool {
	switch kind {
	case buildingPart:
		c.note(skippedPart, name)
	case passage:
		c.note(closedPassage, name)
	default:
		return false
	}
	return true
}
