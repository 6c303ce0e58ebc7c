package mapfile

import (
	"strings"
	"testing"
)

func TestOuterWaysDoNotFillCourtyards(t *testing.T) {
	multipolygon := func(firstRole, secondRole, tags string) string {
		return `<relation id="1"><member type="way" ref="10" role="` + firstRole + `"/><member type="way" ref="12" role="` +
			secondRole + `"/><tag k="type" v="multipolygon"/>` + tags + `</relation>`
	}
	outer := func(tags string) string { return wayXML(10, tags, 1, 2, 3, 4, 1) }
	inner := func(tags string) string { return wayXML(12, tags, 5, 6, 7, 5) }
	school := multipolygon("outer", "inner", `<tag k="building" v="school"/>`)
	const square = "[0 0,9 0,9 9,0 9]"
	checkExamples(t, Obstacles, []example{
		{name: "a repeated tag", text: osmXML(outer(buildingTag), inner(""), school), want: block},
		{name: "on an outline in two parts", want: block,
			text: osmXML(courtyard, wayXML(10, buildingTag, 1, 2, 3), wayXML(11, buildingTag, 1, 4, 3), inner(""))},
		{name: "on the way alone", want: block,
			text: osmXML(outer(buildingTag), inner(""), multipolygon("outer", "inner", ""))},
		{name: "on half of the outline", want: "[0 0,9 0,9 9]", warnings: says("did not meet"), text: osmXML(inner(""),
			strings.Replace(courtyard, buildingTag, "", 1), wayXML(10, buildingTag, 1, 2, 3), wayXML(11, "", 1, 4, 3))},
		{name: "the way's loss", options: Options{Property: "loss"}, want: block + "6",
			text: osmXML(outer(buildingTag+`<tag k="loss" v="6"/>`), inner(""), school)},
		{name: "a building in the courtyard, marked as outer", want: shed + " " + block,
			text: osmXML(outer(buildingTag), inner(buildingTag), multipolygon("outer", "outer", buildingTag))},
		{name: "a wall along the outline", options: Options{Barriers: true}, want: "<0 0,9 0,9 9,0 9,0 0> " + block,
			text: osmXML(outer(wallTag), inner(""), school)},
		{name: "the relation is something else", want: square,
			text: osmXML(outer(buildingTag), inner(""), multipolygon("outer", "inner", `<tag k="landuse" v="grass"/>`))},
		{name: "the relation is broken", want: square, warnings: says("partly missing"),
			text: osmXML(outer(buildingTag), inner(""), courtyard)},
	})
}
