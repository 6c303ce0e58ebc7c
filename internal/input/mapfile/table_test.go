package mapfile

import (
	"encoding/csv"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"thetanet/internal/base/format"
	"thetanet/internal/input/coordsys"
	"thetanet/internal/input/table"
	"thetanet/internal/testkit/seeded"
)

const twoNodes = "a(1.5 2) b(30 -4.25)"

var tableExamples = []example{
	{name: "clean", text: "id,x,y\na,1.5,2\nb,30,-4.25\n", want: twoNodes},
	{name: "any case and order", text: "Y, Node ID ,X\n2, a ,1.5\n-4.25,b,30", want: twoNodes},
	{name: "latitude first", text: "name,Latitude,lng\na,2,1.5\nb,-4.25,30", want: twoNodes, kind: coordsys.Degrees},
	{name: "degrees over plain x and y", text: "id,x,y,lon,lat\na,7,7,1.5,2", want: "a(1.5 2)", kind: coordsys.Degrees,
		warnings: says(`not from "x", "y"`)},
	{name: "eastings", text: "id\tEasting\tNorthing\na\t1.5\t2\nb\t30\t-4.25", want: twoNodes, kind: coordsys.Planar},
	{name: "axes inside longer names", text: "id,gps_lat,gps_lon\na,2,1.5", want: "a(1.5 2)", kind: coordsys.Degrees},
	{name: "guessed axes", text: "id,accel_x,accel_y\na,1.5,2", want: "a(1.5 2)", warnings: says(`"accel_x"`)},
	{name: "semicolons and decimal commas", text: "id;x;y\r\na;1,5;2\r\nb;30;-4,25\r\n", want: twoNodes},
	{name: "quoted decimal commas", text: "id,x,y\n\"a\",\"1,5\",\"2\"\nb,30,\"-4,25\"", want: twoNodes},
	{name: "spaces and decimal commas", text: "a 1,5 2,0\nb  30,0\t-4,25", want: twoNodes},
	{name: "title, blank rows and old Mac line ends", text: "Sensors, x and y\r\r,,\rid,x,y\ra,1.5,2\r,,\rb,30,-4.25,,\r", want: twoNodes},
	{name: "separator line", text: "sep=|\nid|x|y\na|1.5|2\nb|30|-4.25", want: twoNodes},
	{name: "header in a comment", text: "# survey\n# y x id\n2 1.5 a\n-4.25 30 b", want: twoNodes},
	{name: "joined files", text: "id,x,y\na,1.5,2\nid,x,y\nb,30,-4.25", want: twoNodes},
	{name: "quoted separators and lines", text: "id,note,x,y\n\"a,\"\"1\"\"\",\"two\nlines\",1,2", want: `a,"1"(1 2)`},
	{name: "typography", text: "id;lon;lat\na;1,5° E;２\nb;30;−4,25", want: twoNodes},
	{name: "hemispheres", text: "lat,lon\n33.5S,70.25° W", want: "(-70.25 -33.5)"},
	{name: "thousands", text: "x;y\n354.123,5;6 688 781", want: "(354123.5 6688781)"},
	{name: "escaped ids", text: "id,x,y\n'=a,1,2\n'b,3,4\n-5,5,6", want: "=a(1 2) 'b(3 4) -5(5 6)"},
	{name: "z", text: "id,x,y,z\na,1,2,3", want: "a(1 2)", warnings: says("set nodes.heights")},
	{name: "flat z", text: "id,x,y,z\na,1,2,0", want: "a(1 2)"},
	{name: "no position", text: "id,x,y\na,1,2\nb,,\nc,n/a,3", want: "a(1 2)", warnings: says("2 rows with no position: line 3, line 4")},
	{name: "totals", text: "id,x,y\na,1,2\nTotal,1,2", want: "a(1 2)", warnings: says("1 row of totals: line 3")},
	{name: "commented row", text: "id,x,y\na,1,2\n# b,3,4\n# prose", want: "a(1 2)", warnings: says("comment: line 3")},
	{name: "ids with a hash", text: "id,x,y\n#1,1,2", want: "#1(1 2)", warnings: says(`starts with "#"`)},
	{name: "filter", text: "id,x,y,floor\na,1,2,1.0\nb,3,4,2", options: Options{Filter: Filter{"Floor": {"1"}}}, want: "a(1 2)"},

	{name: "bare pairs", text: "1.5 2\n30 -4.25", want: "(1.5 2) (30 -4.25)"},
	{name: "bare with numbered ids", text: "1 20 30\n2 5 6\n3 5 9", want: "1(20 30) 2(5 6) 3(5 9)"},
	{name: "bare with ids saved as decimals", text: "1.0,2.5,3\n2.0,5,6", want: "1.0(2.5 3) 2.0(5 6)"},
	{name: "bare with z", text: "0.5,2,1\n3.5,4,1", want: "(0.5 2) (3.5 4)", warnings: says("z is ignored")},
	{name: "bare under a title", text: "Lab 2004\n\na 1.5 2\nb 30 -4.25", want: twoNodes, warnings: says("above the table: line 1")},
	{name: "bare and unclear", text: "40 7 3\n10 9 8\n20 1 5", refusal: says("no header", "nodes.columns")},
	{name: "bare with a time", text: "0 0.0 0 0\n1 0.0 30 30\n2 0.0 60 10\n3 0.0 90 50", refusal: says("nodes.columns")},
	{name: "bare with a date", text: "a 1700000000 1.5 2\nb 1700000900 30 4", refusal: says("nodes.columns")},
	{name: "bare with a time, numbered", text: "0 0.0 0 0\n1 0.0 30 20", want: "0(0 0) 1(30 20)",
		options: Options{Columns: Columns{ID: "1", X: "3", Y: "4"}}},
	{name: "bare and numbered", text: "40 7 3\n10 9 8", options: Options{Columns: Columns{X: "3", Y: "2"}}, want: "40(3 7) 10(8 9)"},

	{name: "named columns", text: "tag,u,v\na,1,2", options: Options{Columns: Columns{ID: "tag", X: "V", Y: "u"}}, want: "a(2 1)"},
	{name: "unknown columns", text: "tag,u,v\na,1,2", refusal: says("line 1", "tag, u, v", "nodes.columns.x")},
	{name: "misnamed column", text: "id,x,y\na,1,2", options: Options{Columns: Columns{X: "east"}}, refusal: says(`nodes.columns.x is "east"`, "id, x, y")},
	{name: "ambiguous comma", text: "x\ty\n1,200\t3", refusal: says("line 2", "1,200", "nodes.decimal")},
	{name: "ambiguous point", text: "x;y\n1.200;3", refusal: says("line 2", "1.200", "nodes.decimal")},
	{name: "mark decided by a key", text: "x\ty\n1,200\t3", options: Options{Decimal: "point"}, want: "(1200 3)"},
	{name: "mark decided by a later row", text: "x\ty\n1,200\t3\n4,5\t6", want: "(1.2 3) (4.5 6)"},
	{name: "mixed marks", text: "x;y\n1,5;3\n4.5;6", refusal: says("line 3", "nodes.decimal")},
	{name: "unquoted decimal commas", text: "id,x,y\na,1,5,2,5", refusal: says("line 2", "5 cells")},
	{name: "a gap between spaces", text: "id x y z\na 1 2 3\nb 2 3", refusal: says("line 3", "3 cells")},
	{name: "NaN", text: "id,x,y\na,1,2\nb,NaN,3", refusal: says("line 3", `"NaN" is not a number`)},
	{name: "a code for no value", text: "x,y\n1e30,2", refusal: says("line 2", "not a position")},
	{name: "open quote", text: "id,x,y\na,1,2\n\"b,3,4\nc,5,6", refusal: says("line 3", "quotation mark")},
	{name: "two units", text: "x (m),y (ft)\n1,2", refusal: says("differ in unit")},
	{name: "header only", text: "id,x,y\n", refusal: says("no nodes")},
	{name: "filter matches nothing", text: "x,y,floor\n1,2,G", options: Options{Filter: Filter{"floor": {"1"}}}, refusal: says("nodes.filter", `"floor" has the values G`)},
	{name: "as a map", text: "x,y\n1,2", options: Options{Role: Obstacles}, refusal: says("nodes.file")},
}

func TestTables(t *testing.T) { checkExamples(t, Nodes, tableExamples) }

func TestUnitsInTheHeader(t *testing.T) {
	for text, metres := range map[string]float64{
		"x (cm),y (cm)\n1,2": 0.01, "id x [ft] y [ft]\na 1 2": 0.3048, "x_mm;y_mm\n1;2": 0.001, "x,y\nkm,km\n1,2": 1000, "x,y\n1,2": 0,
		"X (ftUS),Y (ftUS)\n1,2": table.USSurveyFoot, "x [US survey feet],y [US survey feet]\n1,2": table.USSurveyFoot,
		"x_ft_us,y_ft_us\n1,2": table.USSurveyFoot, "x (in yards),y (in yards)\n1,2": 0.9144, "x (in),y (in)\n1,2": 0.0254,
		"x (EPSG:2263),y (EPSG:2263)\n1,2": table.USSurveyFoot, `[{"x_cm":1,"y_cm":2}]`: 0.01,
	} {
		if file, err := parse([]byte(text), Options{Role: Nodes}); err != nil || file.CRS.Metres != metres || file.CRS.Caveat != "" {
			t.Errorf("%q: got %+v, %v; want a unit of %g m", text, file, err, metres)
		}
	}
}

func TestBracketsThatAreNotUnderstood(t *testing.T) {
	for header, isInDoubt := range map[string]bool{
		"x (px),y (px)": true, "x (1000 m),y (1000 m)": true, "lon (rad),lat (rad)": true, "x (cm),y": true,
		"x (EPSG:32599),y (EPSG:32599)": true,
		"lon (°),lat (°)":               false, "lon (WGS84),lat (WGS84)": false, "Easting (X),Northing (Y)": false,
	} {
		file, err := parse([]byte(header+"\n1,2"), Options{Role: Nodes})
		if err != nil || (file.CRS.Caveat != "") != isInDoubt {
			t.Errorf("%q: got %+v, %v", header, file, err)
		}
	}
}

func TestEscapedIDsReadBack(t *testing.T) {
	seeded.Check(t, func(t *rapid.T) {
		id := rapid.OneOf(rapid.StringMatching(`[-'=+@"#/,;|1.eé ]{1,5}`), rapid.SampledFrom([]string{"Total", "# 1", "//", "id", "x"})).Draw(t, "id")
		if got := format.UnescapeCell(format.EscapeCell(id)); got != id {
			t.Fatalf("%q came back as %q", id, got)
		}
		rows := [][]string{{"id", "x", "y", "kind"}, {"a", "0", "0", "sensor"}, {format.EscapeCell(id), "1.5", "2", "sensor"}}
		var text strings.Builder
		if err := csv.NewWriter(&text).WriteAll(rows); err != nil {
			t.Fatal(err)
		}
		file, err := parse([]byte(text.String()), Options{Role: Nodes})
		if err != nil || len(file.Nodes) != 2 || file.Nodes[1].ID != strings.TrimSpace(id) {
			t.Fatalf("%q gave %+v, %v", text.String(), file, err)
		}
	})
}
