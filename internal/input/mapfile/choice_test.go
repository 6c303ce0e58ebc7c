package mapfile

import (
	"slices"
	"strings"
	"testing"

	"thetanet/internal/input/textenc"
)

func TestExclude(t *testing.T) {
	const lamps = "id,x,y,state,owner\na,1,2,lit,us\nb,3,4,broken,us\nc,5,6,lit,them"
	without := func(exclude Filter) Options { return Options{Exclude: exclude} }
	checkExamples(t, Nodes, []example{
		{name: "any one property", text: lamps, options: without(Filter{"state": {"broken"}, "owner": {"them"}}),
			want: "a(1 2)"},
		{name: "after the filter", text: lamps, want: "a(1 2)",
			options: Options{Filter: Filter{"owner": {"us"}}, Exclude: Filter{"state": {"broken"}}}},
		{name: "a value that none has", text: lamps, options: without(Filter{"state": {"borken"}, "id": {"b", "c"}}),
			want: "a(1 2)", warnings: says(`nodes.exclude leaves out nothing by "state": "state" has the values lit, broken`)},
		{name: "everything", text: lamps, options: without(Filter{"state": {"*"}}), refusal: says("nodes.exclude leaves none")},
		{name: "records", text: `[{"x":1,"y":2},{"x":3,"y":4,"down":true}]`, options: without(Filter{"down": {"*"}}),
			want: "(1 2)"},
		{name: "motes", text: coojaOld, options: without(Filter{"type": {"sky"}}), want: "(3 4)"},
		{name: "nodes with no tags", text: `<osm><node id="1" lon="1" lat="2"/><node id="2" lon="3" lat="4"/></osm>`,
			options: without(Filter{"id": {"2"}}), want: "1(1 2)"},
		{name: "points of interest", text: `<shapes><poi id="a" x="1" y="2"/><poi id="b" x="3" y="4"/></shapes>`,
			options: without(Filter{"id": {"b"}}), want: "a(1 2)"},
		{name: "WKT in a table", text: "id,wkt\na,POINT(1 2)\nb,POINT(3 4)", options: without(Filter{"id": {"b"}}),
			want: "a(1 2)"},
		{name: "no properties", text: "POINT (1 2)", options: without(Filter{"a": {"b"}}), want: "(1 2)",
			warnings: says(`none has the property "a"`)},
	})
	checkExamples(t, Obstacles, []example{
		{name: "GeoJSON", text: floors, options: without(Filter{"level": {"2"}}), want: triangle},
		{name: "walls", text: mixedTown, options: Options{Barriers: true, Exclude: Filter{"barrier": {"wall"}}}, want: shed},
	})
}

func TestKeysWithNoEffect(t *testing.T) {
	checkExamples(t, Nodes, []example{
		{name: "WKT", text: "POINT (1 2)", options: Options{Columns: Columns{ID: "a", X: "b"}, Decimal: "comma"}, want: "(1 2)",
			warnings: says("nodes.columns.id has no effect on this WKT file", "nodes.columns.x", "nodes.decimal")},
		{name: "PBF", text: townPBF(false), options: Options{Role: Obstacles, Encoding: "cp1251"}, want: block,
			warnings: says("obstacles.encoding has no effect")},
		{name: "a mark", text: textenc.BOM + "x,y\n1,2", options: Options{Encoding: "cp1251"}, want: "(1 2)",
			warnings: says("marks itself as Unicode")},
		{name: "defaults", text: "POINT (1 2)", options: Options{Decimal: "auto", Encoding: "auto"}, want: "(1 2)"},
	})
}

func TestAdviceNamesTheSection(t *testing.T) {
	named := 0
	for _, e := range slices.Concat(tableExamples, recordExamples, encodingExamples, geoJSONExamples, osmXMLExamples,
		oneColumnExamples, kmlExamples, shapefileExamples, archiveExamples, workbookExamples) {
		if e.options.Role == Obstacles {
			continue
		}
		e.options.Role, e.options.Section = Nodes, "plan.sites"
		var said string
		if file, err := parse([]byte(e.text), e.options); err != nil {
			said = err.Error()
		} else {
			said = strings.Join(file.Warnings, "\n")
		}
		// One key turns on the heights of every section.
		if strings.Contains(strings.ReplaceAll(said, "nodes.heights", ""), "nodes.") {
			t.Errorf("%s: %s", e.name, said)
		}
		named += strings.Count(said, "plan.sites.")
	}
	if named == 0 {
		t.Error("no message names a key")
	}
}
