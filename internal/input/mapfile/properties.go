package mapfile

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"thetanet/internal/input/reading"
	"thetanet/internal/input/table"
)

// properties are those of one feature, in the file's order.
type properties []reading.Property

func (p *properties) add(key, value string) {
	*p = append(*p, reading.Property{Key: key, Value: value})
}

// addWithinLimit is add for a file that may list properties without end.
func (p *properties) addWithinLimit(key, value string) error {
	if len(*p) >= reading.MaxProperties {
		return reading.ErrProperties
	}
	p.add(key, value)
	return nil
}

// value returns the first value of a key, or "".
func (p properties) value(key string) string {
	for _, each := range p {
		if reading.SameKey(each.Key, key) {
			return each.Value
		}
	}
	return ""
}

// number returns 0 for a tag that is absent or is no number.
func (p properties) number(key string) float64 {
	text := p.tag(key)
	if text == "" {
		return 0
	}
	value, _ := table.ParseNumber(text, '.')
	return value
}

// tag returns the value of an OpenStreetMap tag, under any name that a conversion leaves it with.
func (p properties) tag(key string) string {
	for _, each := range p {
		if isTagKey(each.Key, key) && !table.IsMissing(each.Value) && !strings.EqualFold(each.Value, "nan") {
			return strings.ToLower(each.Value)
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
		for _, match := range packedTag.FindAllStringSubmatch(p.value(packed), reading.MaxProperties) {
			p.add(match[1], match[2])
		}
	}
	if p.value("fclass") == "building" {
		p.add("building", strings.TrimSpace(p.value("type")))
		p.add("building", "yes")
	}
	if p.isOvertureBuilding() && classOf(p) == untagged {
		p.addOvertureTags()
	}
	return p
}

// isOvertureBuilding reports a building of Overture Maps, or a part of one. Its own exporter leaves theme out.
func (p properties) isOvertureBuilding() bool {
	if theme := p.tag("theme"); theme != "" {
		return theme == "buildings" && (p.tag("type") == "building" || p.tag("type") == "building_part")
	}
	return p.tag("is_underground") != ""
}

// addOvertureTags adds the OpenStreetMap tags that mean what a building's properties do.
func (p *properties) addOvertureTags() {
	if p.tag("type") == "building_part" || p.tag("building_id") != "" {
		p.add("building:part", "yes")
	} else {
		p.add("building", cmp.Or(p.tag("class"), "yes"))
	}
	p.add("building:min_level", p.tag("min_floor"))
	p.add("layer", p.tag("level")) // its level is only an order of drawing
}

// isUnderground reports the one property that says so whatever else a feature is.
func (p properties) isUnderground() bool { return table.IsTrue(p.tag("is_underground")) }
