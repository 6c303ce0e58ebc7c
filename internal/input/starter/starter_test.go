package starter

import (
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"thetanet/internal/geometry/scene"
	"thetanet/internal/input/loader"
	"thetanet/internal/input/scenario"
	"thetanet/internal/testkit/external"
)

var files = map[string]string{
	"town.json":   polygonJSON("[-1.471,53.38],[-1.47,53.38],[-1.47,53.381]"),
	"small.json":  polygonJSON("[3,2],[6,2],[6,7]"),
	"hall.wkt":    "POLYGON ((10 10,50 10,50 30,10 30,10 10),(12 12,14 12,12 14,12 12),(40 20,44 20,40 24,40 20))",
	"huts.wkt":    "POLYGON ((10 10,20 10,10 20,10 10)) POLYGON ((30 10,60 10,30 20,30 10))",
	"town.wkt":    "POLYGON ((-1.471 53.38,-1.47 53.38,-1.47 53.381,-1.471 53.38))",
	"swapped.csv": "id,lat,lon\na,-1.4705,53.3805\nb,-1.4701,53.3809",
	"outlier.csv": "id,lon,lat\na,-1.4705,53.3805\nb,-1.4701,53.3809\nc,-1.2,53.5",
	"metres.csv":  "id,x,y\na,15,25\nb,30,15",
}

func polygonJSON(corners string) string {
	first := corners[:strings.Index(corners, "]")+1]
	return fmt.Sprintf(`{"type":"Polygon","coordinates":[[%s,%s]]}`, corners, first)
}

func writeFiles(t *testing.T, files map[string]string) string {
	dir := t.TempDir()
	for name, text := range files {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	return dir
}

func mustLoad(t *testing.T, dir, yaml string) *loader.Loaded {
	t.Helper()
	s, err := scenario.Parse([]byte(yaml), "test.yaml", dir)
	if err != nil {
		t.Fatal(err)
	}
	loaded, err := loader.Load(s)
	if err != nil {
		t.Fatal(err)
	}
	return loaded
}

func room(level, corners string) string {
	return `{"properties":{"tags":{"indoor":"room","level":"` + level + `"}},"geometry":` + polygonJSON(corners) + "}"
}

// squaresAt returns a row of polygons, 10 m wide.
func squaresAt(lefts ...float64) string {
	var wkt strings.Builder
	for _, x := range lefts {
		fmt.Fprintf(&wkt, "POLYGON ((%[1]g 10, %[2]g 10, %[2]g 20, %[1]g 20, %[1]g 10))\n", x, x+10)
	}
	return wkt.String()
}

func TestScenario(t *testing.T) {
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
		all["street.json"] += `{"properties":{},"geometry":` + polygonJSON(corners) + "}"
	}
	all["street.csv"] = "lon,lat\n8.6002,49.4001\n8.6012,49.4001"
	all["floors.json"] = room("1", "[8.6,49.4],[8.6001,49.4],[8.6,49.4001]") + room("0", "[8.6,49.4],[8.6002,49.4],[8.6,49.4001]")
	all["wings.json"] = strings.NewReplacer(`"1"`, `"attic"`, `"0"`, `"piano nobile"`).Replace(all["floors.json"])
	all["storeys.csv"] = "id,x,y,Storey\na,11,11,G\nb,31,11,2"
	all["tall.json"] = `{"properties":{"height":"12 m"},"geometry":` + files["town.json"] + "}"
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
		{"floors.json", "", "floors: true"},
		{"wings.json", "", `filter: {"tags.level": "attic"}`},
		{"rooms.wkt", "storeys.csv", `columns: {floor: "Storey"}`},
		{"villas.wkt", "storeys.csv", `# columns: {floor: "Storey"}`},
		{"villas.wkt", "storeys.csv", "# inside: keep"},
		{"tall.json", "", "# heights: true"},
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
		text, guesses, err := Scenario(filepath.Join(dir, c.mapFile), nodesPath, scenarioDir, "")
		if err != nil {
			t.Fatalf("%s: %v", c.mapFile, err)
		}
		if !regexp.MustCompile(`(?m)^ *` + regexp.QuoteMeta(c.setting)).MatchString(text) {
			t.Errorf("no %s in\n%s", c.setting, text)
		}
		isGuess := regexp.MustCompile(`^(as|filter|coordinates|inside|floors|columns):`).MatchString(c.setting)
		if told := strings.Join(guesses, "\n"); isGuess != strings.Contains(told, c.setting) {
			t.Errorf("%s: for %s, the guesses are %q", c.mapFile, c.setting, guesses)
		}
		loaded := mustLoad(t, scenarioDir, text)
		isIndoors := regexp.MustCompile(`(?m)^  as:`).MatchString(text)
		if len(loaded.Obstacles) > 0 && isIndoors == (loaded.Obstacles[0].Shape == scene.Solid) {
			t.Errorf("%s: the obstacles have the shape %d", c.mapFile, loaded.Obstacles[0].Shape)
		}
		if cropped := mustLoad(t, scenarioDir, strings.Replace(text, "# area:", "area:", 1)); len(cropped.Obstacles) != len(loaded.Obstacles) {
			t.Errorf("%s: the suggested area drops obstacles", c.mapFile)
		}
	}
}

func TestEveryRealFileMakesAScenario(t *testing.T) {
	table, err := os.ReadFile(external.Data(t, "SOURCES.tsv"))
	if err != nil {
		t.Fatal(err)
	}
	for _, file := range regexp.MustCompile(`(?m)^(maps|nodes)/[^\t]+`).FindAllString(string(table), -1) {
		if strings.Contains(file, "davis") { // its ways lack their nodes
			continue
		}
		t.Run(file, func(t *testing.T) {
			if _, _, err := Scenario(external.Data(t, file), "", t.TempDir(), ""); err != nil {
				t.Error(err)
			}
		})
	}
}

func TestADraftIsReturnedWithAnErrorThatAKeyCanFix(t *testing.T) {
	dir := writeFiles(t, files)
	text, _, err := Scenario(filepath.Join(dir, "town.json"), filepath.Join(dir, "swapped.csv"), dir, "")
	if err == nil || !strings.Contains(err.Error(), "swapped") || !strings.Contains(text, "# columns:") {
		t.Errorf("got %v and\n%s", err, text)
	}
	if text, _, err := Scenario(filepath.Join(dir, "absent.json"), "", dir, ""); err == nil || text != "" {
		t.Errorf("got %v and\n%s", err, text)
	}
}
