package mapfile

import (
	"strings"
	"testing"

	"thetanet/internal/input/coordsys"
)

const (
	triangleJSON = `{"type":"Polygon","coordinates":[[[0,0],[4,0],[0,3],[0,0]]]}`
	triangle     = "[0 0,4 0,0 3]"
)

func collection(features ...string) string {
	return `{"type":"FeatureCollection","features":[` + strings.Join(features, ",\n") + `]}`
}

func featureJSON(properties, geometry string) string {
	return `{"type":"Feature","properties":` + properties + `,"geometry":` + geometry + `}`
}

var (
	floors = collection(
		featureJSON(`{"tags":{"level":"0;1"},"loss":3}`, triangleJSON),
		featureJSON(`{"tags":{"level":2},"in":[{"wing":"a"},{"wing":"b"}]}`, `{"type":"LineString","coordinates":[[0,0],[1,1]]}`))
	points = collection(
		`{"type":"Feature","id":0,"properties":{"sensor_id":"a","tag":"t"},"geometry":{"type":"Point","coordinates":[1,2]}}`,
		featureJSON(`null`, `{"type":"MultiPoint","coordinates":[[3,4],["5","6"]]}`),
		featureJSON(`{}`, triangleJSON))
)

var geoJSONExamples = []example{
	{name: "bare geometry", text: triangleJSON, want: triangle, kind: coordsys.DegreesIfPossible},
	{name: "members in any order", text: `{"features":[{"geometry":{"coordinates":[[[0,0],[4,0],[0,3],[0,0]]],"type":"Polygon"}}],"crs":{"properties":{"name":"EPSG:2154"}}}`, want: triangle, kind: coordsys.Planar},
	{name: "one feature a line", text: "\x1e" + featureJSON("{}", triangleJSON) + "\n\x1e" + featureJSON("{}", triangleJSON), want: triangle + " " + triangle},
	{name: "a list of features", text: "[" + featureJSON("{}", triangleJSON) + "]", want: triangle},
	{name: "holes and heights", text: `{"type":"MultiPolygon","coordinates":[[[[0,0,5],[9,0,5],[0,9,5],[0,0,5]],[[1,1],[2,1],[1,2],[1,1]]]]}`, want: "[0 0,9 0,0 9|1 1,2 1,1 2]", warnings: says("z is ignored")},
	{name: "collections", text: `{"type":"GeometryCollection","geometries":[{"type":"MultiLineString","coordinates":[[[0,0],[1,1]]]},{"type":"GeometryCollection","geometries":[` + triangleJSON + `]}]}`, want: "<0 0,1 1> " + triangle},
	{name: "what is skipped or repaired", text: collection(
		featureJSON(`{"height":NaN}`, "null"),
		featureJSON("{}", `{"type":"Polygon","coordinates":[[[0,0],[4,0],[4,0],[0,3]]]}`),
		featureJSON("{}", `{"type":"Polygon","coordinates":[[[0,0],[4,0],[0,0]]]}`),
		featureJSON("{}", `{"type":"LineString","coordinates":[[1,1],[1,1]]}`),
		featureJSON("{}", `{"type":"Point","coordinates":[1,1]}`)),
		want: triangle, warnings: says("no geometry: feature 1", "did not meet: feature 2", "three distinct corners: feature 3", "no length: feature 4", "are obstacles: feature 5")},
	{name: "nested filter", text: floors, options: Options{Filter: Filter{"tags.level": {"1"}}, Property: "loss"}, want: triangle + "3"},
	{name: "filter inside a list", text: floors, options: Options{Filter: Filter{"in.wing": {"b"}, "level": {"*"}}}, want: "<0 0,1 1>"},
	{name: "filter on an absent property", text: floors, options: Options{Filter: Filter{"wing": {"b"}}}, refusal: says("obstacles.filter", "in.wing")},
	{name: "points", text: points, options: Options{Role: Nodes}, want: "a(1 2) (3 4) (5 6)", warnings: says("1 outline")},
	{name: "named id", text: points, options: Options{Role: Nodes, Columns: Columns{ID: "tag"}}, want: "t(1 2) (3 4) (5 6)", warnings: says("1 outline")},
	{name: "misnamed id", text: points, options: Options{Role: Nodes, Columns: Columns{ID: "nope"}}, refusal: says("nodes.columns.id")},
	{name: "only points", text: `{"type":"Point","coordinates":[1,2]}`, refusal: says("no obstacles", "only polygons and lines")},
	{name: "no features", text: collection(), refusal: says("no obstacles", "lists nothing")},
	{name: "cut off", text: floors[:len(floors)-20], refusal: says("line 2", "cut off")},
	{name: "bad syntax", text: collection(triangleJSON, "}"), refusal: says("not valid JSON", "line ")},
	{name: "NaN", text: collection(triangleJSON, `{"type":"LineString","coordinates":[[NaN,0],[1,1]]}`), refusal: says("line 2", "feature 2", "NaN")},
	{name: "wrong depth", text: `{"type":"Polygon","coordinates":[[0,0],[4,0],[0,3]]}`, refusal: says("feature 1", "nested")},
	{name: "lone number", text: `{"type":"LineString","coordinates":[[0],[4,0]]}`, refusal: says("two or three numbers")},
	{name: "unknown type", text: featureJSON("{}", `{"type":"Circle","coordinates":[0,0]}`), refusal: says(`"Circle"`)},
	{name: "two systems", text: `{"crs":"EPSG:2154","features":[{"crs":"EPSG:4326"}]}`, refusal: says("mixes")},
	{name: "TopoJSON", text: `{"type":"Topology","arcs":[]}`, refusal: says("TopoJSON", "ogr2ogr")},
	{name: "after a comment", text: "// map\n" + triangleJSON, refusal: says("comment")},
	{name: "too deep", text: `{"type":"Polygon","coordinates":` + strings.Repeat("[", 100), refusal: says("limit of 64")},
}

func TestGeoJSON(t *testing.T) { checkExamples(t, Obstacles, geoJSONExamples) }

var recordExamples = []example{
	{name: "strings for numbers", text: `[{"y":"2","mac":"a","x":"1.5"},{"mac":"b","x":30,"y":-4.25}]`, want: twoNodes},
	{name: "one a line", text: `{"id":"a","lat":2,"lon":1.5}` + "\n" + `{"id":"b","lat":-4.25,"lon":30}`, want: twoNodes, kind: coordsys.Degrees},
	{name: "wrapped", text: `{"origin":{"x":9,"y":9},"nodes":[{"id":"a","x":1.5,"y":2},{"id":"b","x":30,"y":-4.25}],"links":[[0,1]]}`, want: twoNodes},
	{name: "wrapper with a position", text: `{"x":9,"y":9,"nodes":[{"id":"a","x":1.5,"y":2},{"id":"b","x":30,"y":-4.25}]}`, want: twoNodes},
	{name: "keyed by id", text: `{"a":{"x":1.5,"y":2},"b":{"x":30,"y":-4.25}}`, want: twoNodes},
	{name: "keyed, some with no position", want: twoNodes, warnings: says("4 records with no position: c, d, e, f"),
		text: `{"a":{"pos":{"x":1.5,"y":2}},"c":{"num":1},"d":{"pos":{}},"e":null,"b":{"pos":{"x":30,"y":-4.25}},` +
			`"f":{"pos":{"x":null,"y":null}},"version":2}`},
	{name: "keyed pairs, some empty", text: `{"a":[1.5,2],"c":[],"d":[null,null],"b":[30,-4.25]}`, want: twoNodes,
		warnings: says("no position: c, d")},
	{name: "keyed inside a wrapper", want: twoNodes, warnings: says("1 record with no position: c"),
		text: `{"meta":{"v":1},"mesh":{"a":{"pos":{"x":1.5,"y":2}},"c":{},"b":{"pos":{"x":30,"y":-4.25}}}}`},
	{name: "keyed, with one position", text: `{"nodes":{"a":{"pos":{"x":1,"y":2}},"c":{"n":1}}}`, want: "a(1 2)",
		warnings: says("no position: c")},
	{name: "keyed, with a deep position", text: `{"a":{"state":{"pos":{"x":1,"y":2}}}}`, want: "a(1 2)"},
	{name: "keyed by a wrapper's word", text: `{"a":{"x":1,"y":2},"centre":{"x":3,"y":4}}`, want: "a(1 2)",
		warnings: says("not taken for a sensor's id: centre")},
	{name: "pairs keyed by id", text: `{"a":[1.5,2],"b":[30,-4.25]}`, want: twoNodes},
	{name: "nested positions", text: `[{"id":"a","position":{"x":1.5,"y":2}},{"id":"b","pos":[30,-4.25,1]}]`, want: twoNodes, warnings: says("z is ignored")},
	{name: "pairs", text: `{"coordinates":[[1,2],[3,4]]}`, want: "(1 2) (3 4)"},
	{name: "rows", text: `[["a",1.5,2],["b",30,-4.25]]`, want: twoNodes},
	{name: "triples", text: `[[1,2,3]]`, refusal: says("nodes.columns")},
	{name: "decimal commas", text: `[{"x":"1,5","y":"2"}]`, want: "(1.5 2)"},
	{name: "a decimal comma in y alone", text: `[{"x":"1","y":"2,5"}]`, want: "(1 2.5)"},
	{name: "named members", text: `[{"n":"a","at":{"u":1,"v":2}}]`, options: Options{Columns: Columns{ID: "n", X: "at.u", Y: "at.v"}}, want: "a(1 2)"},
	{name: "filter", text: `[{"x":1,"y":2,"up":true},{"x":3,"y":4,"up":false}]`, options: Options{Filter: Filter{"up": {"true"}}}, want: "(1 2)"},
	{name: "no position", text: `[{"x":1,"y":2},{"id":"b"},{"x":null,"y":2}]`, want: "(1 2)", warnings: says("record 2, record 3")},
	{name: "unknown members", text: `[{"u":1,"v":2}]`, refusal: says("u, v", "nodes.columns")},
	{name: "not a number", text: `[{"x":1,"y":2},{"x":"far","y":2}]`, refusal: says("record 2", `"far"`)},
	{name: "two kinds", text: `[{"x":1,"y":2},{"lon":1,"lat":2}]`, refusal: says("record 2")},
	{name: "as a map", text: `[{"x":1,"y":2}]`, options: Options{Role: Obstacles}, refusal: says("nodes.file")},
}

func TestRecords(t *testing.T) { checkExamples(t, Nodes, recordExamples) }
