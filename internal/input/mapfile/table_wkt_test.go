package mapfile

import (
	"testing"

	"thetanet/internal/input/coordsys"
)

var asMap = Options{Role: Obstacles}

// oneColumnExamples have a whole position or geometry in one cell.
var oneColumnExamples = []example{
	{name: "points", text: "WKT,name\n\"POINT (1.5 2)\",a\n\"POINT (30 -4.25)\",b", want: twoNodes},
	{name: "unquoted, after a title", text: "Lamps\n\nid;floor;geom\na;1;POINT(1.5 2)\nb;2;POINT (30 -4.25)",
		want: twoNodes},
	{name: "an SRID", text: "id,geom\na,SRID=4326;POINT(1.5 2)", want: "a(1.5 2)", kind: coordsys.Degrees},
	{name: "named id", text: "n,geom\na,POINT(1.5 2)", options: Options{Columns: Columns{ID: "1"}}, want: "a(1.5 2)"},
	{name: "misnamed id", text: "n,geom\na,POINT(1 2)", options: Options{Columns: Columns{ID: "m"}},
		refusal: says("n, geom")},
	{name: "no rows", text: "WKT,name\n", options: asMap, refusal: says("no rows", "obstacles.file")},
	{name: "beside x and y", text: "id,x,y,geom\na,1.5,2,POINT(7 7)", want: "a(1.5 2)",
		warnings: says(`not from "geom"`)},
	{name: "beside other numbers", text: "id,u,v,geom\na,7,7,POINT(1.5 2)", want: "a(1.5 2)"},
	{name: "no geometry", text: "id,geom\nz,\na,POINT(1.5 2)", want: "a(1.5 2)", warnings: says("no geometry: line 2 (z)")},
	{name: "obstacles", text: "centre,outline,loss\nPOINT(1 1),\"POLYGON((0 0,4 0,0 3,0 0))\",6",
		options: Options{Role: Obstacles, Property: "loss"}, want: triangle + "6"},
	{name: "tabs", text: "wkt\tid\nLINESTRING(0 0,1 1)\t1", options: asMap, want: "<0 0,1 1>"},
	{name: "alone", text: "WKT\nLINESTRING(0 0,1 1)", options: asMap, want: "<0 0,1 1>"},
	{name: "commas unquoted", text: "id,wkt\n1,LINESTRING(0 0,1 1)", options: asMap,
		refusal: says("line 2", "quotation marks")},
	{name: "bad geometry", text: "id,wkt\na,POINT(1 2)\nb,POINT(1)", refusal: says("line 3", "expected a number")},
	{name: "two geometries", text: "id,wkt\na,POINT(1 2) POINT(3 4)", refusal: says("line 2", "end of the cell")},

	{name: "latitude first", text: "id,LatLng\na,\"(2, 1.5)\"\nb,\"(-4.25, 30)\"", want: twoNodes, kind: coordsys.Degrees},
	{name: "longitude first", text: "id;lon, lat\na;1.5, 2.0\nb;30.0,-4.25", want: twoNodes, kind: coordsys.Degrees},
	{name: "x and y", text: "id,xy\nz,\na,[1.5 2]", want: "a(1.5 2)", warnings: says("no position: line 2")},
	{name: "order by value", text: "id,Location\na,\"(37.77, -122.41)\"", want: "a(-122.41 37.77)", kind: coordsys.Degrees,
		warnings: says("beyond 90")},
	{name: "ambiguous order", text: "id,Location\na,\"(53.38, -1.47)\"", refusal: says("line 2", "not certain", `"lat lon"`)},
	{name: "a lone number among pairs", text: "id,xy\na,(1 2)\nb,7", refusal: says("line 3", "not a pair")},
}

func TestOneColumn(t *testing.T) { checkExamples(t, Nodes, oneColumnExamples) }
