package mapfile

import (
	"strings"
	"testing"
)

// withRoles makes a building of the square, way 10, and the triangle, way 12.
func withRoles(square, triangle string) string {
	return osmXML(wayXML(10, "", 1, 2, 3, 4, 1), wayXML(12, "", 5, 6, 7, 5),
		`<relation id="1"><member type="way" ref="10" role="`+square+`"/><member type="way" ref="12" role="`+triangle+`"/>
<tag k="type" v="multipolygon"/>`+buildingTag+`</relation>`)
}

func TestRingsNestByWhereTheyLie(t *testing.T) {
	checkExamples(t, Obstacles, []example{
		{name: "empty role", text: withRoles("outer", ""), want: block},
		{name: "both outer", text: withRoles("outer", "outer"), want: block},
		{name: "exchanged", text: withRoles("inner", "outer"), want: block, warnings: says("marked as inner")},
		{name: "a boundary", text: strings.Replace(withRoles("outer", "inner"), "multipolygon", "boundary", 1), want: block},
		{name: "another type", text: strings.Replace(withRoles("outer", "inner"), "multipolygon", "site", 1),
			refusal: says("other than multipolygon: relation 1")},
		{name: "listed twice", want: block,
			text: strings.Replace(withRoles("outer", "inner"), "<member", `<member type="way" ref="10"/><member`, 1)},
		{name: "a way that touches itself", text: osmXML(wayXML(1, buildingTag, 5, 6, 7, 5, 1, 2, 3, 4, 1, 5)),
			want: "[0 0,9 0,9 9,0 9|1 1,2 1,1 2]"},
		{name: "open courtyard", want: "[0 0,9 0,9 9,0 9]", warnings: says("filled in a courtyard"),
			text: osmXML(courtyard, wayXML(10, "", 1, 2, 3), wayXML(11, "", 1, 4, 3), wayXML(12, "", 5, 6, 7))},
	})
}

func TestFailedRepliesAreRefused(t *testing.T) {
	const lamp = `{"type":"node","id":5,"lon":1,"lat":2}`
	incomplete := says("incomplete", "timed out")
	checkExamples(t, Nodes, []example{
		{name: "XML", text: osmXML(shedWay, "<error>Query timed out</error>"), options: Options{Role: Obstacles},
			refusal: incomplete},
		{name: "JSON", text: `{"elements":[` + lamp + `],"error":"timed out"}`, refusal: incomplete},
		{name: "last element", text: `{"elements":[` + lamp + `,{"error":"timed out"}]}`, refusal: incomplete},
		{name: "remark", text: `{"elements":[` + lamp + `],"remark":"Query timed out"}`, refusal: incomplete},
		{name: "other remark", text: `{"elements":[` + lamp + `],"remark":"old data"}`, want: "5(1 2)",
			warnings: says("old data")},
	})
}

func TestOnePageOfGeoJSON(t *testing.T) {
	page := func(members string) string { return `{"features":[` + triangleJSON + `],` + members + `}` }
	first := says("only the first 1 feature")
	checkExamples(t, Obstacles, []example{
		{name: "ArcGIS", text: page(`"properties":{"exceededTransferLimit":true}`), want: triangle, warnings: first},
		{name: "WFS", text: page(`"numberMatched":7`), want: triangle, warnings: first},
		{name: "whole", text: page(`"numberMatched":1,"exceededTransferLimit":false`), want: triangle},
	})
}

func TestClippedWaysAreSkipped(t *testing.T) {
	const (
		geometry = `"geometry":[{"lat":50,"lon":8},{"lat":50,"lon":8.0004},null,null,{"lat":50.0004,"lon":8},{"lat":50,"lon":8}]`
		tags     = `"tags":{"type":"multipolygon","building":"yes"}`
		corners  = `<nd lon="0" lat="0"/><nd lon="9" lat="0"/><nd/><nd lon="0" lat="9"/><nd lon="0" lat="0"/>`
	)
	checkExamples(t, Obstacles, []example{
		{name: "JSON member", refusal: says("partly missing from the file: relation 1"),
			text: `{"osm3s":{},"elements":[{"type":"relation","id":1,"members":[{"type":"way","ref":1,` + geometry + `}],` + tags + `}]}`},
		{name: "JSON way", refusal: says("nodes missing from the file: way 1"),
			text: `{"osm3s":{},"elements":[{"type":"way","id":1,` + geometry + `,` + tags + `}]}`},
		{name: "XML member", want: shed, warnings: says("partly missing from the file: relation 1"),
			text: osmXML(shedWay, `<relation id="1"><member type="way" ref="1">`+corners+`</member>`,
				`<tag k="type" v="multipolygon"/>`+buildingTag+`</relation>`)},
		{name: "XML way", want: shed, warnings: says("nodes missing from the file: way 1"),
			text: osmXML(shedWay, `<way id="1">`+corners+buildingTag+`</way>`)},
	})
}

func TestTheNewestVersionCounts(t *testing.T) {
	versioned := func(version, element string) string {
		return strings.Replace(element, ">", ` version="`+version+`">`, 1)
	}
	house := versioned("1", wayXML(1, buildingTag, 1, 2, 3, 1))
	checkExamples(t, Obstacles, []example{
		{name: "deleted", text: osmXML(shedWay, house, `<way id="1" version="2" visible="false"/>`), want: shed},
		{name: "no longer a building", text: osmXML(versioned("2", wayXML(1, "", 1, 2, 3, 1)), shedWay, house), want: shed},
		{name: "redrawn", text: osmXML(house, versioned("2", wayXML(1, buildingTag, 5, 6, 7, 5))), want: shed},
		{name: "a corner moved", text: osmXML(shedWay, `<node id="6" version="2" lon="3" lat="1"/>`), want: "[1 1,3 1,1 2]"},
		{name: "a deleted relation", refusal: says("no obstacles"),
			text: strings.Replace(withRoles("", ""), "</osm>", `<relation id="1" version="2" visible="false"/></osm>`, 1)},
		{name: "sensors", options: Options{Role: Nodes}, want: "1(3 4)",
			text: `{"elements":[{"type":"node","id":1,"version":1,"lon":1,"lat":2},{"type":"node","id":1,"version":2,"lon":3,"lat":4},
{"type":"node","id":2,"version":1,"lon":5,"lat":6},{"type":"node","id":2,"version":2,"visible":false}]}`},
		{name: "PBF", options: Options{Role: Nodes}, want: "1(2 2)",
			text: blob("OSMHeader", nil, false) + blob("OSMData", append(varint(17, 1e9), message(2,
				message(2, deltas(1, 1, 1), message(5, varints(1, 1, 2)), deltas(8, 1, 2), deltas(9, 1, 2)))...), false)},
	})
}

func TestValidPBFOfOtherWriters(t *testing.T) {
	const house = "[8 50,8.0004 50,8.0004 50.0004,8 50.0004]"
	checkExamples(t, Obstacles, []example{
		{name: "a road with a missing location", text: fixture("missing-location.osm.pbf"), want: house},
		{name: "that road chosen", text: fixture("missing-location.osm.pbf"), refusal: says("1 way with nodes missing"),
			options: Options{Filter: Filter{"highway": {"*"}}}},
		{name: "a block of its own", text: fixture("unknown-block.osm.pbf"), want: house, warnings: says(`"MyIndex"`)},
	})
}
