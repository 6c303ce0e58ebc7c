package mapfile

import (
	"fmt"
	"testing"
)

func TestHeightsInEachFormat(t *testing.T) {
	point := func(coordinates, properties string) string {
		return `{"type":"Feature","properties":{` + properties + `},"geometry":{"type":"Point","coordinates":[` + coordinates + `]}}`
	}
	for name, text := range map[string]string{
		"table":      "id,x,y,z\na,1,2,3.5\nb,1,2,\nc,1,2,-1",
		"commas":     "id;x;y;Height (m)\na;1;2;3,5\nb;1;2;n/a\nc;1;2;-1",
		"records":    `[{"x":1,"y":2,"z":3.5},{"x":1,"y":2},{"x":1,"y":2,"z":"-1"}]`,
		"GeoJSON":    `{"features":[` + point("1,2,3.5", "") + "," + point("1,2", "") + "," + point("1,2", `"ele":-1`) + `]}`,
		"WKT":        "POINT Z (1 2 3.5)\nPOINT (1 2)\nPOINT Z (1 2 -1)",
		"WKT tables": "id,wkt,z\na,POINT Z (1 2 3.5),\nb,POINT (1 2),\nc,POINT (1 2),-1",
		"KML": `<kml><Placemark><Point><altitudeMode>relativeToGround</altitudeMode>
				<coordinates>1,2,3.5</coordinates></Point></Placemark>
			<Placemark><Point><coordinates>1,2</coordinates></Point></Placemark>
			<Placemark><Point><altitudeMode>relativeToGround</altitudeMode>
				<coordinates>1,2,-1</coordinates></Point></Placemark></kml>`,
	} {
		file, err := parse([]byte(text), Options{Role: Nodes, Heights: true})
		if err != nil {
			t.Errorf("%s: %v", name, err)
		} else if got := fmt.Sprint(file.Heights, file.Warnings); got != "[3.5 NaN -1] []" {
			t.Errorf("%s: got %s", name, got)
		}
	}
}

func TestABadHeightIsRefusedOnlyWhereHeightsCount(t *testing.T) {
	text := []byte("id,x,y,z\na,1,2,roof")
	if _, err := parse(text, Options{Role: Nodes}); err != nil {
		t.Error(err)
	}
	_, err := parse(text, Options{Role: Nodes, Heights: true})
	checkRefusal(t, err, `line 2: the height "roof" is not a number`)
}

func TestAStoredHeightBesideDecimalCommas(t *testing.T) {
	file, err := parse([]byte(oneSheet("x;y;z|1,5;2;3.125")), Options{Role: Nodes, Heights: true})
	if err != nil || file.Heights[0] != 3.125 {
		t.Errorf("got %+v, %v", file, err)
	}
}

func TestANamedPropertyGivesTheUnitOfItsHeights(t *testing.T) {
	options := Options{Role: Nodes, Heights: true, Columns: Columns{Z: "mast_ft"}}
	file, err := parse([]byte(pointWith(`{"mast_ft":30}`)), options)
	if err != nil || file.Heights[0] != 30 || file.HeightUnit != 0.3048 {
		t.Errorf("got %+v, %v", file, err)
	}
}
