package mapfile

import (
	"strings"
	"testing"

	"thetanet/internal/input/coordsys"
)

var wktExamples = []example{
	{name: "polygon", text: "POLYGON ((0 0, 4 0, 0 3, 0 0))", want: triangle},
	{name: "several, with comments", text: "# plan\npolygon((0 0,4 0,0 3,0 0));\n\"LINESTRING(0 0,\n1 1)\"", want: triangle + " <0 0,1 1>"},
	{name: "collection", text: "GEOMETRYCOLLECTION (MULTIPOLYGON (((0 0,9 0,0 9,0 0),(1 1,2 1,1 2,1 1))), POINT EMPTY)", want: "[0 0,9 0,0 9|1 1,2 1,1 2]", warnings: says("no geometry")},
	{name: "PostGIS", text: "SRID=4326;POLYGON((0 0 1,4 0 1,0 3 1,0 0 1))", want: triangle, kind: coordsys.Degrees, warnings: says("z is ignored")},
	{name: "measures", text: "LINESTRING M (0 0 7,1 1 8) LINESTRINGM(0 0 7,1 1 8)", want: "<0 0,1 1> <0 0,1 1>"},
	{name: "measured collection", text: "GEOMETRYCOLLECTIONM(POLYGONM((0 0 1,4 0 1,0 3 1,0 0 1)))", want: triangle},
	{name: "unclosed", text: "POLYGON ((0 0, 4 0, 0 3))", want: triangle, warnings: says("did not meet: geometry 1")},
	{name: "points", text: "POINT (1 2) MULTIPOINT ((3 4),(5 6)) MULTIPOINT (7 8)", options: Options{Role: Nodes}, want: "(1 2) (3 4) (5 6) (7 8)"},
	{name: "cut off", text: "POLYGON ((0 0,\n4 0", refusal: says("line 2", "cut off")},
	{name: "decimal commas", text: "LINESTRING (0,5 1,5, 2,5 3,5)", refusal: says("expected a number")},
	{name: "NaN", text: "LINESTRING (nan 0, 1 1)", refusal: says("not a position")},
	{name: "curve", text: "CIRCULARSTRING (0 0, 1 1, 2 0)", refusal: says("curves")},
	{name: "too deep", text: strings.Repeat("GEOMETRYCOLLECTION(", 100), refusal: says("limit of 64")},
}

func TestWKT(t *testing.T) { checkExamples(t, Obstacles, wktExamples) }
