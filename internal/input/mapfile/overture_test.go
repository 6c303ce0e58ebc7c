package mapfile

import "testing"

func TestOvertureBuildings(t *testing.T) {
	const (
		first, both = "[1 0,1 1,2 0]", "[1 0,1 1,2 0] [5 0,5 1,6 0]"
		themed      = `"theme":"buildings","type":"building",`
		above       = `"is_underground":false`
	)
	beside := func(properties string) string {
		return tagged{x: 1}.asGeoJSON("{"+above+"}") + tagged{x: 5}.asGeoJSON("{"+properties+"}")
	}
	checkExamples(t, Obstacles, []example{
		{name: "underground", text: beside(themed + `"is_underground":true`), want: first,
			warnings: says("left out 1 feature not standing on the ground: feature 2 (is_underground=true)")},
		{name: "a shapefile's name", text: beside(`"IS_UNDERGR":1`), want: first, warnings: says("not standing")},
		{name: "asked for", text: beside(`"is_underground":true`), want: both,
			options: Options{Filter: Filter{"is_underground": {"*"}}}},
		{name: "a basement", text: beside(above + `,"num_floors_underground":2`), want: both},
		{name: "a roof", text: beside(themed + `"class":"roof"`), want: first, warnings: says("building=roof")},
		{name: "on stilts", text: beside(above + `,"min_floor":1`), want: first, warnings: says("not standing")},
		{name: "an order of drawing", text: beside(above + `,"level":-1`), want: both, warnings: says("negative layer")},
		{name: "a part", text: beside(above + `,"building_id":"b1"`), want: first, warnings: says("1 building part")},
		{name: "parts alone", want: first, warnings: says("not standing"),
			text: tagged{x: 1}.asGeoJSON(`{"building_id":"b1",`+above+"}") +
				tagged{x: 5}.asGeoJSON(`{"building_id":"b1","is_underground":true}`)},
		{name: "another theme", text: beside(`"theme":"base","class":"roof"`), want: both},
	})
}
