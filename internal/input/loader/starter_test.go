package loader

import (
	"fmt"
	"maps"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"thetanet/internal/geometry/scene"
)

func room(level, corners string) string {
	return `{"properties":{"tags":{"indoor":"room","level":"` + level + `"}},"geometry":` + polygonJSON("", corners) + "}"
}

// squaresAt gives a row of polygons, 10 m wide.
func squaresAt(lefts ...float64) string {
	var wkt strings.Builder
	for _, x := range lefts {
		fmt.Fprintf(&wkt, "POLYGON ((%[1]g 10, %[2]g 10, %[2]g 20, %[1]g 20, %[1]g 10))\n", x, x+10)
	}
	return wkt.String()
}

func TestStarter(t *testing.T) {
	const awkward = "a: #1 'é' [x].wkt"
	all := maps.Clone(files)
	all[awkward] = files["huts.wkt"]
	all["fiji.csv"] = "lon,lat\n179.999,-16.8\n-179.999,-16.801"
	all["indoors.csv"] = "id,x,y\na,11,11\nb,31,11"
	all["rooms.wkt"] = squaresAt(0, 10.2, 20.4, 30.6, 40.8, 51)
	all["villas.wkt"] = squaresAt(10, 30, 50, 70, 90)
	all["terraces.wkt"] = squaresAt(10, 20, 30, 1000, 1010)
	for i := range 6 {
		left := 8.6 + 0.0005*float64(i)
		corners := fmt.Sprintf("[%[1]f,49.4],[%[2]f,49.4],[%[2]f,49.4003],[%[1]f,49.4003]", left, left+0.0005)
		all["street.json"] += `{"properties":{},"geometry":` + polygonJSON("", corners) + "}"
	}
	all["street.csv"] = "lon,lat\n8.6002,49.4001\n8.6012,49.4001"
	all["floors.json"] = room("1", "[8.6,49.4],[8.6001,49.4],[8.6,49.4001]") + room("0", "[8.6,49.4],[8.6002,49.4],[8.6,49.4001]")
	all["street.osm"] = `<osm><node id="1" lon="2" lat="48"/><node id="2" lon="2.001" lat="48"/><node id="3" lon="2" lat="48.001"/>
		<node id="4" lon="2.001" lat="48.001"><tag k="highway" v="street_lamp"/></node><node id="5" lon="2.002" lat="48"><tag k="highway" v="street_lamp"/></node>
		<way id="1"><nd ref="1"/><nd ref="2"/><nd ref="3"/><nd ref="1"/><tag k="building" v="yes"/></way></osm>`
	dir := writeFiles(t, all)
	for _, c := range []struct{ mapFile, nodesFile, setting string }{
		{"town.json", "outlier.csv", `file: "../outlier.csv"`},
		{"town.json", "", "random: {count: 50}"},
		{awkward, "", `file: "../` + awkward + `"`},
		{"hall.wkt", "", "as: walkable"},
		{"huts.wkt", "indoors.csv", "as: outlines"},
		{"rooms.wkt", "indoors.csv", "as: outlines"},
		{"villas.wkt", "indoors.csv", "inside: move"},
		{"terraces.wkt", "indoors.csv", "inside: move"},
		{"street.json", "street.csv", "inside: move"},
		{"floors.json", "", `filter: {"tags.level": "0"}`},
		{"street.osm", "street.osm", `filter: {"highway": "street_lamp"}`},
		{"fiji.csv", "", "# area: [179.99898, -16.80102, 180.00102, -16.79998]"},
		{"town.wkt", "", "coordinates: degrees"},
		{"small.json", "", "coordinates: metres"},
		{"metres.csv", "", `file: "../metres.csv"`},
	} {
		nodesPath := ""
		if c.nodesFile != "" {
			nodesPath = filepath.Join(dir, c.nodesFile)
		}
		scenarioDir := filepath.Join(dir, "study")
		text, guesses, err := Starter(filepath.Join(dir, c.mapFile), nodesPath, scenarioDir)
		if err != nil {
			t.Fatalf("%s: %v", c.mapFile, err)
		}
		if !regexp.MustCompile(`(?m)^ *` + regexp.QuoteMeta(c.setting)).MatchString(text) {
			t.Errorf("no %s in\n%s", c.setting, text)
		}
		isGuess := regexp.MustCompile(`^(as|filter|coordinates|inside):`).MatchString(c.setting)
		if told := strings.Join(guesses, "\n"); isGuess != strings.Contains(told, c.setting) {
			t.Errorf("%s: for %s, the guesses are %q", c.mapFile, c.setting, guesses)
		}
		loaded := mustLoad(t, scenarioDir, text)
		if isIndoors := strings.Contains(c.setting, "as:") || c.mapFile == "floors.json"; len(loaded.Obstacles) > 0 && isIndoors == (loaded.Obstacles[0].Shape == scene.Solid) {
			t.Errorf("%s: the obstacles have the shape %d", c.mapFile, loaded.Obstacles[0].Shape)
		}
		if cropped := mustLoad(t, scenarioDir, strings.Replace(text, "# area:", "area:", 1)); len(cropped.Obstacles) != len(loaded.Obstacles) {
			t.Errorf("%s: the suggested area drops obstacles", c.mapFile)
		}
	}
}

func TestStarterGivesADraftBesideAnErrorThatAKeyMends(t *testing.T) {
	dir := writeFiles(t, files)
	text, _, err := Starter(filepath.Join(dir, "town.json"), filepath.Join(dir, "swapped.csv"), dir)
	if err == nil || !strings.Contains(err.Error(), "swapped") || !strings.Contains(text, "# columns:") {
		t.Errorf("got %v and\n%s", err, text)
	}
	if text, _, err := Starter(filepath.Join(dir, "absent.json"), "", dir); err == nil || text != "" {
		t.Errorf("got %v and\n%s", err, text)
	}
}
