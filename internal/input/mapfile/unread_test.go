package mapfile

import (
	"strings"
	"testing"
)

var withHeights = Options{Heights: true}

func pointWith(properties string) string {
	return featureJSON(properties, `{"type":"Point","coordinates":[1,2]}`)
}

var unreadExamples = []example{
	{name: "a second pair", text: "x,y,x2,y2\n1,2,3,4", want: "(1 2)",
		warnings: says(`from "x" and "y", and not from "x2", "y2"; set nodes.columns.x`)},
	{name: "a second pair of degrees", text: "lat,lon,newLat,newLon\n2,1,,\n2,1,2.001,1", want: "(1 2) (1 2)",
		warnings: says(`not from "newLat";`)},
	{name: "a pair of another kind", text: "lon,lat,Easting,Northing\n1,2,3,4", want: "(1 2)",
		warnings: says(`"Easting"`)},
	{name: "a heading twice", text: "x,y,x\n1,2,3", want: "(1 2)", warnings: says(`not from "x"`)},
	{name: "a second pair in records", text: `[{"x":1,"y":2,"was":{"x":3,"y":4}}]`, want: "(1 2)",
		warnings: says(`"was.x"`)},
	{name: "another point", text: "x,y,wkt\n1,2,POINT (3 4)", want: "(1 2)", warnings: says(`not from "wkt"`)},
	{name: "two points", text: "wkt,old point\nPOINT (1 2),POINT (3 4)", want: "(1 2)",
		warnings: says(`from "wkt", and not from "old point"`)},
	{name: "a code beside WKT", text: "wkt,srid\nPOINT (1 2),2263", want: "(1 2)", warnings: says(`"wkt (EPSG:2263)"`)},
	{name: "the same point again", want: "(1 2)",
		text: "lon;lat;location;geom;gps_lat;gps_lon\n1;2;(2.0, 1.0);POINT(1 2);2.000001;1"},
	{name: "a chosen pair", text: "x,y,x2,y2\n1,2,3,4", options: Options{Columns: Columns{X: "x2", Y: "y2"}},
		want: "(3 4)"},
	{name: "other quantities", want: "a(1 2)", options: withHeights,
		text: "id,x,y,z,accel_x,accel_y,accel_z,lat,long name,location,zone,level\na,1,2,3,4,5,6,7,b,hall,8,9"},
	{name: "a row that is left out", text: "x,y,x2,y2\n1,2,,\n1,2,3,4", options: Options{Exclude: Filter{"x2": {"3"}}},
		want: "(1 2)"},

	{name: "two heights", text: "x,y,elevation,height\n1,2,34,95", options: withHeights, want: "(1 2)",
		warnings: says(`from "elevation", and not from "height"; set nodes.columns.z`)},
	{name: "two heights, one chosen", text: "x,y,elevation,height\n1,2,34,95", want: "(1 2)",
		options: Options{Heights: true, Columns: Columns{Z: "height"}}},
	{name: "heights that add nothing", text: "x,y,z,alt,height\n1,2,3,3.0,0", options: withHeights, want: "(1 2)"},
	{name: "an unknown height", text: "x,y,Mast height\n1,2,9 m", options: withHeights, want: "(1 2)",
		warnings: says(`no heights from "Mast height"`)},
	{name: "a height above a floor", text: "x,y,floor,height\n1,2,0,2\n1,2,1,2", options: withHeights,
		want:     "(1 2) (1 2)",
		warnings: says(`not from "floor"`)},
	{name: "a z and a floor", text: "x,y,floor,z\n1,2,0,2\n1,2,1,5", options: withHeights, want: "(1 2) (1 2)"},
	{name: "two heights of a feature", text: pointWith(`{"height":95,"ele":34}`), options: withHeights, want: "(1 2)",
		warnings: says(`from "ele", and not from "height"`)},
	{name: "a height beside a point's own", text: "wkt,height\nPOINT Z (1 2 34),95", options: withHeights,
		want:     "(1 2)",
		warnings: says(`no heights from "height"`)},
	{name: "heights on the flat", text: "x,y,height\n1,2,3\n1,2,9", want: "(1 2) (1 2)",
		warnings: says(`"height" are ignored`)},
	{name: "one height on the flat", text: "x,y,height\n1,2,3\n1,2,3", want: "(1 2) (1 2)"},
	{name: "a z beside a pair", text: "xy;z\n(1, 2);3", want: "(1 2)", warnings: says("z is ignored")},

	{name: "mixed units", text: "x,y,unit\n1,2,m\n1,2,ft", want: "(1 2) (1 2)", warnings: says(`"unit" says m, ft`)},
	{name: "a unit of heights", text: "lon,lat,alt,alt_unit\n1,2,3,feet", options: withHeights, want: "(1 2)",
		warnings: says(`"z (feet)"`)},
	{name: "the unit that is applied", text: "x,y,z (ft),z_unit\n1,2,3,feet", options: withHeights, want: "(1 2)"},
	{name: "a code", text: "x,y,EPSG\n1,2,2263", want: "(1 2)", warnings: says(`"x (EPSG:2263)"`)},
	{name: "a code that agrees", text: "x (EPSG:2263),y (EPSG:2263),srid\n1,2,2263", want: "(1 2)"},
	{name: "a datum", text: "lon,lat,datum\n1,2,NAD27", want: "(1 2)", warnings: says(`"datum" says NAD27`)},
	{name: "the usual datum", text: "lon,lat,datum,crs\n1,2,WGS 84,EPSG:4326", want: "(1 2)"},
	{name: "a German date", text: "lon,lat,Datum\n1,2,01.02.2024", want: "(1 2)"},
	{name: "two zones", text: "easting,northing,zone\n1,2,32U\n1,2,32T\n1,2,33U", want: "(1 2) (1 2) (1 2)",
		warnings: says(`"zone" says 32, 33, and is not read; if the positions are in several`)},
	{name: "a hemisphere of UTM", text: "easting,northing,hemisphere\n1,2,S", want: "(1 2)",
		warnings: says(`"hemisphere" says S`)},

	{name: "asset ids", text: "floor,Asset ID,x,y\n1,gw,0,0\n2,bin,1,0", want: "(0 0) (1 0)",
		warnings: says(`set nodes.columns.id to "Asset ID"`)},
	{name: "ids that repeat", text: "x,y,project_id,tag\n0,0,7,1\n1,0,7,2", want: "(0 0) (1 0)",
		warnings: says(`"tag"`)},
	{name: "ids that come first", text: "Pole,x,y\n4,0,0\n9,1,0", want: "(0 0) (1 0)", warnings: says(`"Pole"`)},
	{name: "ids by their look", text: "x,y,battery,Mast\n0,0,3V,M-1\n1,0,9V,M-2", want: "(0 0) (1 0)",
		warnings: says(`"Mast"`)},
	{name: "ids with no heading", text: ",x,y\ngw,0,0", want: "(0 0)", warnings: says("no heading")},
	{name: "ids of records", text: `[{"x":1,"y":2,"assetId":4}]`, want: "(1 2)", warnings: says(`"assetId"`),
		options: Options{Section: "relays"}},
	{name: "ids of features", text: pointWith(`{"asset_id":4}`), want: "(1 2)", warnings: says(`"asset_id"`)},
	{name: "no ids at all", text: ",x,y,kind,rssi\n0,0,0,a1,-70\n1,1,0,b1,-71", want: "(0 0) (1 0)"},
	{name: "ids and a tag", text: "tag,id,x,y\nt,a,1,2", want: "a(1 2)"},
}

func TestUnreadColumns(t *testing.T) { checkExamples(t, Nodes, unreadExamples) }

func TestAUnitOutsideTheHeaderIsACaveat(t *testing.T) {
	for text, warning := range map[string]string{
		"x,y,units\n1,2,ft":                      `"units" says ft`,
		`{"unit":"cm","nodes":[{"x":1,"y":2}]}`:  `"unit" says cm`,
		"Coordinates in feet\nx,y\n1,2":          `says "feet"`,
		"# units: mm\n1.5 2\n3 4":                `says "mm"`,
		"x,y,units\n1,2,metres":                  "",
		"x (ft),y (ft),units\n1,2,feet":          "",
		"x,y,unit\n1,2,mm\n3,4,°C":               "",
		"lon,lat,unit\n1,2,mm":                   "",
		"Trees over 10 ft\nx,y,rain (mm)\n1,2,3": "",
		"Lamps\nx,y,rain\nm,m,(mm)\n1,2,3":       "",
	} {
		file, err := parse([]byte(text), Options{Role: Nodes})
		if err != nil || !strings.Contains(file.CRS.Caveat, warning) || (warning == "") != (file.CRS.Caveat == "") {
			t.Errorf("%q: got %+v, %v; want the caveat %q", text, file, err, warning)
		}
	}
}

func TestARowOfUnitsAppliesToHeightsToo(t *testing.T) {
	options := Options{Role: Nodes, Heights: true, Columns: Columns{Z: "up"}, Filter: Filter{"up": {"3"}}}
	file, err := parse([]byte("id,x,y,up\n,cm,cm,ft\na,1,2,3\nid,x,y,up\n,cm,cm,ft"), options)
	if err != nil || file.CRS.Metres != 0.01 || file.HeightUnit != 0.3048 || len(file.Warnings) > 0 {
		t.Errorf("got %+v, %v", file, err)
	}
}
