package mapfile

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"thetanet/internal/testkit/external"
)

// mapOf returns GeoJSON with a triangle for each set of properties.
func mapOf(properties ...string) string {
	var text strings.Builder
	for _, p := range properties {
		fmt.Fprintf(&text, `{"properties":{%s},"geometry":{"type":"Polygon","coordinates":[[[0,0],[9,0],[0,9],[0,0]]]}}`, p)
	}
	return text.String()
}

// osmOf returns OpenStreetMap XML with a triangle, numbered from 1, for each list of "key=value" tags.
func osmOf(relations string, ways ...string) string {
	text := `<osm><node id="1" lon="0" lat="0"/><node id="2" lon="1" lat="0"/><node id="3" lon="0" lat="1"/>`
	for i, tags := range ways {
		text += fmt.Sprintf(`<way id="%d"><nd ref="1"/><nd ref="2"/><nd ref="3"/><nd ref="1"/>`, i+1)
		for tag := range strings.FieldsSeq(tags) {
			key, value, _ := strings.Cut(tag, "=")
			text += fmt.Sprintf(`<tag k=%q v=%q/>`, key, value)
		}
		text += "</way>"
	}
	return text + relations + "</osm>"
}

// extentsOf writes floors as a list, and heights as "bottom-top".
func extentsOf(file *File) string {
	var parts []string
	for _, o := range file.Outlines {
		if o.Extent.Floors != nil {
			parts = append(parts, fmt.Sprint(o.Extent.Floors))
		} else {
			parts = append(parts, fmt.Sprintf("%g-%g", o.Extent.Bottom, o.Extent.Top))
		}
	}
	return strings.Join(parts, " ")
}

func TestObstaclesHaveFloors(t *testing.T) {
	const level = `<relation id="1"><member type="way" ref="1" role="buildingpart"/><member type="way" ref="2" role="shell"/>
		<tag k="type" v="level"/><tag k="level" v="-1"/></relation>`
	checkShown(t, []example{
		{name: "lists", text: mapOf(`"level":"1;0;1"`, `"level":"-2--1"`, `"Floor":[2,0]`, `"level":0,"repeat_on":"2-3"`),
			want: "[0 1] [-2 -1] [0 2] [0 2 3]"},
		{name: "unclear", text: mapOf(`"level":"3,5"`, `"level":0.5`, `"level":"2nd"`, `"level":201`, `"level":null`),
			want: "0-0 [0 1] [2] 0-0 0-0", warnings: says("1 obstacle with no level on every floor: feature 5",
				"feature 1 (level=3,5), feature 4 (level=201)", "half level", "feature 3 (level=2nd)")},
		{name: "none", text: mapOf(`"deck":1`), want: "0-0", warnings: says("obstacles.floor_property (found: deck)")},
		{name: "named", text: mapOf(`"deck":1,"level":4`), want: "[1]",
			options: Options{Extents: ExtentOptions{FloorProperty: "Deck"}}},
		{name: "misnamed", text: mapOf(`"level":4`), refusal: says(`"deck"`, "obstacles.floor_property"),
			options: Options{Extents: ExtentOptions{FloorProperty: "deck"}}},
		{name: "buildings", text: osmOf("", "building=yes min_level=-1 max_level=1 level=0", "building=yes level=-1",
			"building=yes building:levels=2 building:levels:underground=1 level=0",
			"building=yes building:levels=3 building:min_level=2", "building=roof level=1",
			"building=yes location=underground building:levels=2"),
			want: "[-1 0 1] [-1] [-1 0 1] [2]", warnings: says("way 5 (building=roof), way 6 (location=underground)")},
		{name: "odd buildings", text: osmOf("", "building=yes level=-1 building:levels=1", "building=yes min_level=x max_level=2"),
			want: "[-1] 0-0", warnings: says("way 2 (min_level=x)")},
		{name: "with heights", text: mapOf(`"level":1,"height":3`, `"building":"yes","building:levels":2,"level":0`),
			options: Options{Heights: true}, want: "[1] 0-6"},
		{name: "Overture's level", text: mapOf(`"is_underground":false,"level":3,"num_floors":2`), want: "[0 1]"},
		{name: "rooms", text: osmOf("", "indoor=room level=2", "indoor=corridor level=2", "highway=footway level=2"),
			want: "[2]", warnings: says("1 indoor area with no walls")},
		{name: "level relation", text: osmOf(level, "buildingpart=room", "", "amenity=parking"), want: "[-1] [-1]"},
		{name: "excluded shell", text: osmOf(level, "buildingpart=room", "old=yes"), want: "[-1]",
			options: Options{Exclude: Filter{"old": {"yes"}}}},
	}, func(o *Options) { o.Role, o.Floors = Obstacles, true }, extentsOf)
}

func TestObstaclesHaveTops(t *testing.T) {
	named := func(property string) Options { return Options{Extents: ExtentOptions{HeightProperty: property}} }
	checkShown(t, []example{
		{name: "as typed", text: mapOf(`"height":"12 m"`, `"HEIGHT":"40'"`, `"height":"3,5"`, `"Height (ft)":10`),
			want: "0-12 0-12.192 0-3.5 0-3.048"},
		{name: "national maps", text: mapOf(`"HAUTEUR":7`, `"RelHMax":8,"AbsHMax":98`, `"bldg:measuredHeight":9`,
			`"heightroof":"100"`, `"b3_h_dak_70p":9.5,"b3_h_maaiveld":-1.5`, `"NB_ETAGES":2,"HAUTEUR":0`),
			want: "0-7 0-8 0-9 0-30.48 0-11 0-6"},
		{name: "ten letters", text: mapOf(`"building_l":2,"roof_heigh":1.5`, `"measuredHe":4,"building_m":"brick"`),
			want: "0-7.5 0-4"},
		{name: "unreadable", text: mapOf(`"height":"12;15"`, `"height":-9999`, `"height":9999`, `"roof":{"height":2}`),
			want: "0-0 0-0 0-0 0-0", warnings: says("no top to 1 obstacle with no height: feature 4",
				"feature 1 (height=12;15), feature 2 (height=-9999), feature 3 (height gives 9999 m)")},
		{name: "raised", text: osmOf("", "building=yes height=9 min_height=4", "building=roof height=5",
			"building=bridge building:levels=3 building:min_level=2 roof:levels=1", "building=yes height=3 min_height=5"),
			options: Options{Extents: ExtentOptions{FloorHeight: 4}}, want: "4-9 8-16 0-3",
			warnings: says("way 2 (building=roof)", "way 4 (5 m)")},
		{name: "a map in feet", text: mapOf(`"height":100`, `"height":"5 m"`, `"building":"yes","height":7`),
			options: Options{Unit: 0.3048}, want: "0-30.48 0-5 0-7", warnings: says("taken to be in feet")},
		{name: "a map in mm", text: mapOf(`"height":3`), options: Options{Unit: 0.001}, want: "0-3",
			warnings: says("taken to be in metres")},
		{name: "named with a unit", text: mapOf(`"HGT":10,"height":1`), options: named("hgt (ft)"), want: "0-3.048"},
		{name: "named storeys", text: mapOf(`"storeys":2,"height":1`), options: named("storeys"), want: "0-6"},
		{name: "misnamed", text: mapOf(`"height":1`), options: named("hgt"), refusal: says("obstacles.height_property")},
		{name: "altitudes", text: mapOf(`"height":91`, `"height":95`, `"height":104`), want: "0-91 0-95 0-104",
			warnings: says("look like altitudes")},
		{name: "a default", text: mapOf(""), options: Options{Extents: ExtentOptions{DefaultHeight: 6}}, want: "0-0"},
		{name: "table", text: "wkt;Höhe\nLINESTRING (0 0, 1 1);2,5", want: "0-2.5"},
		{name: "a damaged first row", text: "wkt,height\nLINESTRIN(0 0),4 m\n\"LINESTRING (0 0, 1 1)\",2",
			refusal: says("line 2")},
		{name: "SUMO", want: "0-6", text: `<additional><poly id="a" type="building" fill="1" shape="0,0 9,0 0,9">
			<param key="building:levels" value="2"/></poly></additional>`},
		{name: "KML", want: "0-14", text: `<kml><Placemark><Polygon><altitudeMode>relativeToGround</altitudeMode>
			<outerBoundaryIs><LinearRing><coordinates>0,0,14 1,0,14 0,1,14 0,0,14</coordinates></LinearRing>
			</outerBoundaryIs></Polygon></Placemark></kml>`},
	}, func(o *Options) { o.Role, o.Heights = Obstacles, true }, extentsOf)
}

func TestNodesHaveFloors(t *testing.T) {
	column := func(name string) Options { return Options{Columns: Columns{Floor: name}} }
	checkShown(t, []example{
		{name: "table", text: "id;x;y;Étage\na;0;0;RDC\nb;0;0;-1\nc;0;0;\nd;0;0;2,0", want: "[0 -1 NaN 2]"},
		{name: "no column", text: "id,x,y\na,0,0", want: "[NaN]"},
		{name: "by number", text: "a 0.5 0.5 3\nb 1.5 1.5 4", options: column("4"), want: "[3 4]"},
		{name: "beside WKT", text: "id,wkt,deck\na,POINT (0 0),2", options: column("3"), want: "[2]"},
		{name: "records", text: `[{"x":0,"y":0,"floor":"B2"},{"x":1,"y":1}]`, want: "[-2 NaN]"},
		{name: "GeoJSON", text: `{"properties":{"tags":{"level":"1"}},"geometry":{"type":"Point","coordinates":[0,0]}}`,
			want: "[1]"},
		{name: "OpenStreetMap", text: `<osm><node id="1" lon="0" lat="0"><tag k="level" v="3"/></node></osm>`, want: "[3]"},
		{name: "absent", text: "id,x,y\na,0,0", options: column("deck"), refusal: says(`nodes.columns.floor is "deck"`)},
		{name: "absent key", text: `[{"x":0,"y":0}]`, options: column("deck"), refusal: says("nodes.columns.floor")},
		{name: "several", text: "id,x,y,level\na,0,0,0;1", refusal: says("line 2", `"0;1" in "level"`, "none")},
		{name: "half", text: "id,x,y,level\na,0,0,0.5", refusal: says("line 2", "between two floors")},
		{name: "a reading", text: "id,x,y,level\na,0,0,85", want: "[85]", warnings: says(`took "level" as the floors`)},
		{name: "opted out", text: "id,x,y,level\na,0,0,full", options: column("none"), want: "[NaN]"},
		{name: "unknown name", text: "id,x,y,floor_code\na,0,0,1\nb,0,0,2", want: "[NaN NaN]",
			warnings: says(`read no floors from "floor_code"`)},
		{name: "with a height", text: "id,x,y,height,floor\na,0,0,1,1\nb,0,0,1,2", options: Options{Heights: true},
			want: "[1 2]"},
		{name: "a run's nodes", text: "id,x,y,kind,z,floor\na,0,0,sensor,1.5,0\n# b,0,0,relay,4.5,1\ntotal,1,1,sensor,1.5,0",
			options: Options{Heights: true}, want: "[0 1 0]"},
	}, func(o *Options) { o.Role, o.Floors = Nodes, true }, func(file *File) string { return fmt.Sprint(file.Floors) })
}

func TestUnreadFloorsAreNamedOnA3DSite(t *testing.T) {
	const point = `{"properties":{"level":%d},"geometry":{"type":"Point","coordinates":[0,0]}}`
	advice := says("set nodes.columns.floor")
	checkShown(t, []example{
		{name: "table", text: "id,x,y,Geschoss\na,0,0,1\nb,0,0,2", want: "a(0 0) b(0 0)", warnings: advice},
		{name: "properties", text: fmt.Sprintf(point+point, 0, 1), want: "(0 0) (0 0)", warnings: advice},
	}, func(o *Options) { o.Role, o.Is3D = Nodes, true }, describe)
}

func TestNodesHeightsMayHaveUnits(t *testing.T) {
	inMetres := func(file *File) string {
		for i, z := range file.Heights {
			file.Heights[i] = math.Round(z*file.HeightUnit*1000) / 1000
		}
		return fmt.Sprint(file.Heights)
	}
	checkShown(t, []example{
		{name: "all", text: "id,x,y,z\na,0,0,12 m\nb,0,0,40'\nc,0,0,", want: "[12 12.192 NaN]"},
		{name: "some", text: "id,x,y,z\na,0.5,0,40 ft\nb,0,0,\"3,5\"", want: "[12.192 3.5]", warnings: says("in metres")},
		{name: "heading", text: "id,x,y,z (ft)\na,0,0,12 m\nb,0,0,10", want: "[12 3.048]"},
		{name: "property", want: "[3.81]",
			text: `{"properties":{"height":"12'6\""},"geometry":{"type":"Point","coordinates":[0,0]}}`},
		{name: "no length", text: "id,x,y,z\na,0,0,Yes", refusal: says("line 2", `"Yes"`)},
	}, func(o *Options) { o.Role, o.Heights = Nodes, true }, inMetres)
}

func TestWaterChangesNoObstacle(t *testing.T) {
	const lake = `<relation id="1"><member type="way" ref="4" role="outer"/>
		<tag k="type" v="multipolygon"/><tag k="water" v="lake"/></relation>`
	for text, want := range map[string]string{
		osmOf(lake, "building=yes water=tap", "natural=water", "landuse=grass", ""):          "natural=water water=lake",
		mapOf(`"building":"yes"`, `"waterway":"riverbank"`, `"theme":"base","type":"water"`): "waterway=riverbank type=water",
		`<additional><poly id="a" type="building" fill="1" shape="0,0 9,0 0,9"/>
			<poly id="b" type="natural.water" fill="1" shape="0,0 9,0 0,9"/>
			<poly id="c" type="waterway.river" shape="0,0 9,0"/></additional>`: "type=natural.water",
	} {
		dry, _ := parse([]byte(text), Options{Role: Obstacles})
		file, err := parse([]byte(text), Options{Role: Obstacles, Water: true})
		if err != nil {
			t.Fatal(err)
		}
		if describe(file) != describe(dry) || fmt.Sprint(file.Warnings) != fmt.Sprint(dry.Warnings) {
			t.Errorf("%s: the obstacles or the warnings %q changed", want, file.Warnings)
		}
		var tags []string
		for _, water := range file.Water {
			tags = append(tags, water.Value)
			key, value, _ := strings.Cut(water.Value, "=")
			areas, err := parse([]byte(text), Options{Role: Obstacles, Areas: true, Filter: Filter{key: {value}}})
			if err != nil || len(areas.Outlines) != 1 || areas.Warnings != nil {
				t.Errorf("%s as areas: got %v, %v", water.Value, areas, err)
			}
		}
		if got := strings.Join(tags, " "); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestEveryRoomOfARealBuildingHasOneFloor(t *testing.T) {
	file, err := Read(external.Data(t, "maps/heidelberg_institute.geojson"), Options{Role: Obstacles, Floors: true})
	if err != nil {
		t.Fatal(err)
	}
	counts := map[string]int{}
	for _, o := range file.Outlines {
		counts[fmt.Sprint(o.Extent.Floors)]++
	}
	if got, want := fmt.Sprint(counts), "map[[-1]:37 [0]:22 [1]:31 [2]:20]"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}
