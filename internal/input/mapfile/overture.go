package mapfile

import (
	"cmp"

	"thetanet/internal/input/reading"
	"thetanet/internal/input/table"
)

// isOvertureBuilding reports a building of Overture Maps, or a part of one. Its own exporter leaves theme out.
func (p properties) isOvertureBuilding() bool {
	if theme := p.tag("theme"); theme != "" {
		return theme == "buildings" && (p.tag("type") == "building" || p.tag("type") == "building_part")
	}
	return p.tag("is_underground") != ""
}

// overtureTags gives the OpenStreetMap tags that mean what a building's properties do.
func (p properties) overtureTags() properties {
	kind := reading.Property{Key: "building", Value: cmp.Or(p.tag("class"), "yes")}
	if p.tag("type") == "building_part" || p.tag("building_id") != "" {
		kind = reading.Property{Key: "building:part", Value: "yes"}
	}
	// Its level is only an order of drawing.
	return properties{kind, {Key: "building:min_level", Value: p.tag("min_floor")}, {Key: "layer", Value: p.tag("level")}}
}

// isUnderground reports the one property that says so whatever else a feature is.
func (p properties) isUnderground() bool { return table.IsTrue(p.tag("is_underground")) }
