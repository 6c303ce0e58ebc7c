package mapfile

import (
	"encoding/json"
	"fmt"
	"strings"
	"testing"
)

// tagged is a triangle with tags written as "key=value key=value". Its corner at (x, 0) tells it from others.
type tagged struct {
	x    int
	tags string
}

func (f tagged) ring() []Point {
	x := float64(f.x)
	return []Point{{X: x, Y: 0}, {X: x, Y: 1}, {X: x + 1, Y: 0}, {X: x, Y: 0}}
}

// corners, like pairs, writes each item in a layout of two verbs.
func (f tagged) corners(layout, separator string) string {
	var parts []string
	for _, p := range f.ring() {
		parts = append(parts, fmt.Sprintf(layout, p.X, p.Y))
	}
	return strings.Join(parts, separator)
}

func (f tagged) pairs(layout, separator string) string {
	var parts []string
	for tag := range strings.FieldsSeq(f.tags) {
		key, value, _ := strings.Cut(tag, "=")
		parts = append(parts, fmt.Sprintf(layout, key, value))
	}
	return strings.Join(parts, separator)
}

func (f tagged) asJSON() string { return "{" + f.pairs("%q:%q", ",") + "}" }

func (f tagged) asGeoJSON(properties string) string {
	return featureJSON(properties, `{"type":"Polygon","coordinates":[[`+f.corners("[%g,%g]", ",")+`]]}`) + "\n"
}

// encodings write a house, and then one more feature.
var encodings = map[string]func(house, f tagged) string{
	"XML": framed("<osm>", "</osm>", func(f tagged) string {
		return fmt.Sprintf(`<way id="%d">%s%s</way>`, f.x, f.corners(`<nd lon="%g" lat="%g"/>`, ""), f.pairs("<tag k=%q v=%q/>", ""))
	}),
	"Overpass JSON": framed(`{"osm3s":{},"elements":[`, "{}]}", func(f tagged) string {
		return fmt.Sprintf(`{"type":"way","id":%d,"geometry":[%s],"tags":%s},`, f.x, f.corners(`{"lon":%g,"lat":%g}`, ","), f.asJSON())
	}),
	"flat GeoJSON":   framed("", "", func(f tagged) string { return f.asGeoJSON(f.asJSON()) }),
	"nested GeoJSON": framed("", "", func(f tagged) string { return f.asGeoJSON(`{"tags":` + f.asJSON() + "}") }),
	"GDAL's CSV": framed("WKT,other_tags\n", "", func(f tagged) string {
		return fmt.Sprintf("\"POLYGON ((%s))\",\"%s\"\n", f.corners("%g %g", ","), f.pairs(`""%s""=>""%s""`, ","))
	}),
	"GDAL's GeoJSON": framed("", "", func(f tagged) string {
		packed, _ := json.Marshal(f.pairs("%q=>%q", ",")) // a string always has a JSON form
		return f.asGeoJSON(`{"building":null,"other_tags":` + string(packed) + "}")
	}),
}

func framed(start, end string, write func(tagged) string) func(house, f tagged) string {
	return func(house, f tagged) string { return start + write(house) + write(f) + end }
}

func TestEveryEncodingChoosesAlike(t *testing.T) {
	const (
		house   = "[1 0,1 1,2 0]"
		both    = house + " [5 0,5 1,6 0]"
		off     = "not standing on the ground"
		roofs   = "building=roof"
		parking = "building=parking "
	)
	anyBuilding := Options{Filter: Filter{"building": {"*"}}}
	for name, encode := range encodings {
		var examples []example
		for _, c := range []struct {
			tags, want, warning string
			options             Options
		}{
			{tags: "building=yes amenity=school layer=1", want: both},
			{tags: "building=train_station location=underground layer=-2", want: house, warning: "(location=underground)"},
			{tags: roofs, want: house, warning: off},
			{tags: "building=carport", want: house, warning: off},
			{tags: "building=yes min_height=4m", want: house, warning: off},
			{tags: "building=yes min_height=12'", want: house, warning: off},
			{tags: "building=yes min_height=4ft", want: both},
			{tags: "building=yes min_height=high", want: both, warning: "not a length"},
			{tags: "building=yes building:min_level=1", want: house, warning: off},
			{tags: "building=yes level=-2;-1", want: house, warning: off},
			{tags: "building=yes level=-1;0", want: both},
			{tags: parking + "building:levels=0 building:levels:underground=2", want: house, warning: off},
			{tags: parking + "parking=underground", want: house, warning: off},
			{tags: "building=apartments parking=underground", want: both},
			{tags: "building=yes layer=-1", want: both, warning: "negative layer"},
			{tags: "building=yes layer=-1 building:levels=2", want: both},
			{tags: "building:part=yes", want: house, warning: "1 building part"},
			{tags: "highway=footway tunnel=building_passage", want: house, warning: "1 passage"},
			{tags: "barrier=wall", options: Options{Barriers: true}, want: house + " <5 0,5 1,6 0,5 0>"},
			{tags: "barrier=wall area=yes", options: Options{Barriers: true}, want: both},
			{tags: roofs, options: anyBuilding, want: house, warning: off},
			{tags: roofs, options: Options{Filter: Filter{"building": {"*", "roof"}}}, want: both},
			{tags: "building=shed", options: Options{Exclude: Filter{"building": {"shed"}}}, want: house},
			{tags: "natural=wood", options: Options{Filter: Filter{"*": {"house", "wood"}}}, want: both, warning: "other than"},
		} {
			e := example{name: c.tags, text: encode(tagged{1, "building=house"}, tagged{5, c.tags}), options: c.options, want: c.want}
			if c.warning != "" {
				e.warnings = says(c.warning)
			}
			examples = append(examples, e)
		}
		t.Run(name, func(t *testing.T) { checkExamples(t, Obstacles, examples) })
	}
}

func TestExportsOfOpenStreetMap(t *testing.T) {
	const first, both = "[1 0,1 1,2 0]", "[1 0,1 1,2 0] [5 0,5 1,6 0]"
	export := func(first, second string) string {
		return encodings["flat GeoJSON"](tagged{1, first}, tagged{5, second})
	}
	road := featureJSON(`{"highway":"residential"}`, `{"type":"LineString","coordinates":[[0,0],[1,1]]}`)
	checkExamples(t, Obstacles, []example{
		{name: "a park and a road", text: road + export("building=house", "leisure=park"), want: first,
			warnings: says("left out 2 features whose OpenStreetMap tags are not a building's")},
		{name: "a wall", text: export("building=house", "barrier=wall"), want: first, warnings: says("obstacles.barriers")},
		{name: "an id and no tags", text: export("building=house", "@id=way/7"), want: first, warnings: says("left out 1")},
		{name: "drawn in by the user", text: export("building=house", "name=container"), want: both},
		{name: "a room", text: export("building=house", "indoor=room"), want: both},
		{name: "tags stripped", text: export("osm_id=1", "osm_id=2"), want: both},
		{name: "no buildings", text: export("natural=wood", "natural=wood"), want: both, warnings: says("took 2 features")},
		{name: "Geofabrik", text: export("fclass=building", "fclass=building type=roof"), want: first,
			warnings: says("building=roof")},
		{name: "a shapefile's names", text: export("BUILDING=yes", "BUILDING=yes building_m=2"), want: first,
			warnings: says("building:min_level=2")},
		// In a city's own model of its buildings, this is the lowest point of the roof.
		{name: "a height with no tags", text: export("MIN_HEIGHT=9", "MIN_HEIGHT=12"), want: both,
			warnings: says("kept 2 features that may not stand on the ground")},
		{name: "SUMO", want: triangle, warnings: says("poly b (building=roof)"),
			text: `<shapes><poly id="a" type="building.yes" layer="-1" fill="1" shape="0,0 4,0 0,3"/>
<poly id="b" type="building.roof" shape="0,0 4,0 0,3"/></shapes>`},
	})
}
