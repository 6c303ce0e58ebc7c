package mapfile

import "cmp"

// isOvertureBuilding reports a building of Overture Maps, or a part of one. Its own exporter leaves theme out.
func (p properties) isOvertureBuilding() bool {
	if theme := p.tag("theme"); theme != "" {
		return theme == "buildings" && (p.tag("type") == "building" || p.tag("type") == "building_part")
	}
	return p.tag("is_underground") != ""
}

// overtureTags gives the OpenStreetMap tags that mean what a building's properties do.
func (p properties) overtureTags() properties {
	kind := property{"building", cmp.Or(p.tag("class"), "yes")}
	if p.tag("type") == "building_part" || p.tag("building_id") != "" {
		kind = property{"building:part", "yes"}
	}
	// Its level is only an order of drawing.
	return properties{kind, {"building:min_level", p.tag("min_floor")}, {"layer", p.tag("level")}}
}

// isUnderground reports the one property that says so whatever else a feature is.
func (p properties) isUnderground() bool { return isTrue(p.tag("is_underground")) }
