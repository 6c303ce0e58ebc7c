package loader

import (
	"encoding/json"
	"fmt"
	"math"
	"strings"
	"testing"

	"thetanet/internal/geometry/plane"
	"thetanet/internal/geometry/scene"
	"thetanet/internal/input/scenario"
)

func TestLoad(t *testing.T) {
	dir := writeFiles(t, files)
	for _, c := range []struct{ yaml, want, warning string }{
		{"nodes: {list: [{x: 1, y: 2}, {id: a, x: 3, y: 4}]}", "n0(1 2) a(3 4)", ""},
		{"nodes: {grid: {columns: 2, rows: 2, spacing: 5}}", "g0(0 0) g1(5 0) g2(0 5) g3(5 5)", ""},
		{anyone, "random(0 0,1000 1000)", ""},
		{"nodes: {random: {count: 2}, grid: {columns: 2, rows: 1, spacing: 5}}\nobstacles: {file: huts.wkt}", "g0(10 10) g1(15 10) " + huts + " random(10 10,60 20)", ""},
		{"nodes: {random: {count: 2, width: 30, height: 40}}\nobstacles: {polygons: [[[5, 5], [9, 5], [9, 9], [5, 5]]]}", "solid[5 5,9 5,9 9] random(0 0,30 40)", ""},
		{anyone + "\nobstacles: {walls: [[[50, 0], [50, 20]]]}", "thin[50 0,50 20] random(40 0,60 20)", ""},
		{anyone + "\nobstacles: {file: hall.wkt, as: walkable}", "walkable" + hall + " random(10 10,50 30)", ""},
		{anyone + "\nobstacles: {file: huts.wkt, as: outlines}\narea: [0, 0, 40, 20]", "thin[10 10,20 10,10 20,10 10] random(0 0,40 20)", "1 obstacle across its edge"},
		{"nodes: {file: metres.csv}\nobstacles: {file: hall.wkt, as: walkable}\narea: [0, 0, 20, 25]", "a(15 25) walkable[10 10,50 10,50 30,10 30|12 12,14 12,12 14]", ""},
		{"nodes: {grid: {columns: 3, rows: 1, spacing: 6}}\narea: [5, 5, 11, 9]", "g0(5 5) g1(11 5)", "1 of the 3"},
		{"nodes: {file: milli.csv, units: mm, list: [{id: c, x: 1000, y: 0}]}\nobstacles: {file: huts.wkt}", "a(15 25) b(30 15) c(1 0) " + huts, ""},
		{"nodes: {list: [{x: 5, y: 5}, {x: 99, y: 0}]}\nobstacles: {file: huts.wkt, units: cm, scale: 50}\narea: [0, 0, 20, 20]", "n0(2.5 2.5) solid[5 5,10 5,5 10]", "1 of the 2"},
		{anyone + "\nobstacles: {file: feet.json}", "solid[1200 0,2400 0,2400 1200] random(1200 0,2400 1200)", ""},
		{anyone + "\nobstacles: {file: unnamed.json}", "solid[0 0,300 0,300 300] random(0 0,300 300)", "cannot be degrees"},
		{anyone + "\nobstacles: {file: small.json}\ncoordinates: metres", "solid[3 2,6 2,6 7] random(3 2,6 7)", ""},
		// The meridian arc to 45° is 4,984,944.4 m, which UTM scales by 0.9996.
		{"nodes: {file: meridian.csv}", "a(500000 0) b(500000 4982950.4)", ""},
		{"nodes: {file: equator.csv}\nobstacles: {file: utm.json}", "a(500000 0) solid[500000 0,500100 0,500100 100]", ""},
		{"nodes: {file: ids.csv, grid: {columns: 1, rows: 1, spacing: 1}}", "a(0 0) a-3(1 0) a-2(2 0) n1(3 0) n0(4 0) g0-2(5 0) b_c(6 0) g0(0 0)", "1 id: b_c\nmade 2 repeated ids distinct: a-3, g0-2"},
		{"nodes: {file: metres.csv, sha256: " + strings.Repeat("a", 64) + "}", "a(15 25) b(30 15)", "has changed"},
	} {
		loaded := mustLoad(t, dir, c.yaml)
		if got := describe(loaded); got != c.want {
			t.Errorf("%s\ngot  %s\nwant %s", c.yaml, got, c.want)
		}
		checkWarning(t, c.yaml, loaded, c.warning)
	}
}

func checkWarning(t *testing.T, yaml string, loaded *Loaded, want string) {
	t.Helper()
	if got := strings.Join(loaded.Warnings, "\n"); !strings.Contains(got, want) || (want == "" && got != "") {
		t.Errorf("%s\nwarnings: got %q, want %q", yaml, got, want)
	}
}

func TestEveryWayToSayDegreesAgrees(t *testing.T) {
	dir := writeFiles(t, files)
	want := describe(mustLoad(t, dir, "nodes: {file: lonlat.csv}\nobstacles: {file: town.json}"))
	for yaml, warning := range map[string]string{
		"nodes: {file: plain.csv}\nobstacles: {file: town.json}":                                                          unnamed,
		"nodes: {file: lonlat.csv}\nobstacles: {file: town.wkt}":                                                          unnamed,
		"nodes: {file: plain.csv}\nobstacles: {file: town.wkt}\ncoordinates: degrees":                                     "",
		"nodes: {file: swapped.csv, columns: {x: lat, y: lon}}\nobstacles: {file: town.json}":                             "",
		"nodes: {list: [{id: a, x: -1.4705, y: 53.3805}, {id: b, x: -1.4701, y: 53.3809}]}\nobstacles: {file: town.json}": "",
		"nodes: {file: outlier.csv}\nobstacles: {file: town.json}\narea: [-1.48, 53.37, -1.46, 53.39]":                    "",
	} {
		loaded := mustLoad(t, dir, yaml)
		if got := describe(loaded); got != want || loaded.Frame != (scene.Frame{Projection: "EPSG:32630", Degrees: true}) {
			t.Errorf("%s\ngot  %s in %v\nwant %s", yaml, got, loaded.Frame, want)
		}
		checkWarning(t, yaml, loaded, warning)
	}
}

func TestWarningsOfPlacement(t *testing.T) {
	dir := writeFiles(t, files)
	for yaml, warning := range map[string]string{
		"nodes: {file: outlier.csv}\nobstacles: {file: town.json}":          "1 sensor far from the map: c",
		"nodes: {file: metres.csv}\nobstacles: {file: huts.wkt, units: cm}": "most sensors are off the map",
		"nodes: {file: plain.csv}":                                          "looks like degrees",
	} {
		checkWarning(t, yaml, mustLoad(t, dir, yaml), warning)
	}
}

func TestAnEarlierRunsNodesFitTheirMap(t *testing.T) {
	loaded := mustLoad(t, writeFiles(t, files), "nodes: {file: earlier.csv}\nobstacles: {file: town.json}")
	if at := loaded.Sensors[0].At; math.Hypot(at.X-601730.125, at.Y-5915690.5) > 1e-6 {
		t.Errorf("the sensor moved to %v", at)
	}
	checkWarning(t, "", loaded, "UTM (EPSG:32630)")
}

func TestRefusals(t *testing.T) {
	dir := writeFiles(t, files)
	for yaml, parts := range map[string][]string{
		"nodes: {file: lonlat.csv}\nobstacles: {file: lambert.json}":                                      {"lonlat.csv", "lambert.json", "far apart"},
		"nodes: {file: plain.csv}\nobstacles: {file: huts.wkt}":                                           {"plain.csv", "looks like degrees"},
		"nodes: {file: metres.csv}\nobstacles: {file: town.json}":                                         {"metres.csv is in metres", "town.json is in degrees"},
		"nodes: {file: swapped.csv}\nobstacles: {file: town.json}":                                        {"swapped", "nodes.columns"},
		"nodes: {file: pacific.csv}":                                                                      {"pacific.csv: a", "swapped"},
		"nodes: {file: lost.csv}":                                                                         {"c is at (0°, 0°)", "area"},
		"nodes: {file: milli.csv}\nobstacles: {file: huts.wkt}":                                           {"far apart", "nodes.units"},
		"nodes: {list: [{x: 0, y: 0}, {x: 10, y: 0}]}\nobstacles: {file: town.json}":                      {"nodes.list", "files' coordinates"},
		"nodes: {list: [{x: 0, y: 0}, {x: 500, y: 0}]}\nobstacles: {file: town.json}":                     {"nodes.list", "give degrees"},
		"nodes: {file: lonlat.csv, units: ft}":                                                            {"degrees", "nodes.units"},
		anyone + "\nobstacles: {file: town.wkt}":                                                          {"town.wkt", "set coordinates"},
		anyone + "\nobstacles: {file: small.json}":                                                        {"km across", "set coordinates"},
		anyone + "\nobstacles: {file: stray.json}":                                                        {"feature 1", "-9999"},
		anyone + "\nobstacles: {file: odd.json}":                                                          {`"site grid"`, "coordinates"},
		anyone + "\nobstacles: {file: huts.wkt}\narea: [100, 100, 200, 200]":                              {"keeps none", "[10, 10, 60, 20]"},
		anyone + "\nobstacles: {file: town.json}\narea: [0, 0, 600, 400]":                                 {"area", "not in degrees"},
		anyone + "\nobstacles: {file: losses.json, as: walkable}":                                         {"no polygon", "obstacles.as"},
		anyone + "\nobstacles: {file: losses.json}\nradio: {model: ieee802154, wall_loss_property: bad}":  {"feature 1", `"brick"`},
		anyone + "\nobstacles: {file: losses.json}\nradio: {model: ieee802154, wall_loss_property: none}": {"radio.wall_loss_property"},
	} {
		_, err := loadYAML(t, dir, yaml)
		for _, part := range parts {
			if err == nil || !strings.Contains(err.Error(), part) {
				t.Errorf("%s\ngot %v, want an error with %q", yaml, err, part)
			}
		}
	}
}

// TestUncheckedScenarios builds what the parser would have refused.
func TestUncheckedScenarios(t *testing.T) {
	for want, nodes := range map[string]scenario.Nodes{
		"no sensors":     {},
		"not a position": {List: []scenario.Node{{X: math.NaN()}}},
		"the limit":      {Grid: scenario.Grid{Columns: math.MaxInt, Rows: math.MaxInt, Spacing: 1}},
		"spacing":        {Grid: scenario.Grid{Columns: 1, Rows: 1}},
	} {
		if _, err := Load(&scenario.Scenario{Nodes: nodes}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}

func TestWallLoss(t *testing.T) {
	loaded := mustLoad(t, writeFiles(t, files), anyone+"\ncoordinates: metres\nobstacles: {file: losses.json, walls: [[[0, 5], [1, 5]]]}\n"+
		"radio: {model: ieee802154, wall_loss: 7, wall_loss_property: db}")
	var losses []float64
	for _, obstacle := range loaded.Obstacles {
		losses = append(losses, obstacle.Loss)
	}
	if got := fmt.Sprint(losses); got != "[12 +Inf 0 7 7]" {
		t.Errorf("got %s", got)
	}
	checkWarning(t, "", loaded, "1 obstacle: feature 4")
}

func TestLengthsAreTrue(t *testing.T) {
	dir := writeFiles(t, files)
	// At 60° N Web Mercator doubles lengths; at 16.8° S a degree of longitude is 106.6 km.
	for file, want := range map[string]float64{"mercator.json": 100.2, "dateline.json": 213.3} {
		ring := mustLoad(t, dir, anyone+"\nobstacles: {file: "+file+"}").Obstacles[0].Rings[0]
		if got := math.Hypot(ring[1].X-ring[0].X, ring[1].Y-ring[0].Y); math.Abs(got-want) > 0.2 {
			t.Errorf("%s: the first wall is %.2f m long, want %.1f", file, got, want)
		}
	}
}

func TestFrameLeadsBackToTheInput(t *testing.T) {
	dir := writeFiles(t, files)
	for obstacles, want := range map[string]plane.XY{
		"file: town.json": {X: -1.47, Y: 53.38}, "file: dateline.json": {X: -179.999, Y: -16.8}, "file: lambert.json": {X: 354100, Y: 6688000},
		"file: feet.json": {X: 7874, Y: 0}, "file: mercator.json": {X: 334158.4724, Y: 8399737.8898}, "file: huts.wkt, units: in, scale: 3": {X: 20, Y: 10},
	} {
		loaded := mustLoad(t, dir, anyone+"\nobstacles: {"+obstacles+"}")
		stored, err := json.Marshal(loaded.Frame)
		var frame scene.Frame
		if err != nil || json.Unmarshal(stored, &frame) != nil || frame != loaded.Frame {
			t.Fatalf("%+v did not survive as %s (%v)", loaded.Frame, stored, err)
		}
		if got := frame.ToInput(loaded.Obstacles[0].Rings[0][1]); math.Hypot(got.X-want.X, got.Y-want.Y) > 1e-11*math.Hypot(want.X, want.Y) {
			t.Errorf("%s: got %v, want %v", obstacles, got, want)
		}
	}
}

func TestGeneratedSensorsLieInAnAreaOfDegrees(t *testing.T) {
	area := plane.Box{Min: plane.XY{X: -1.48, Y: 53.37}, Max: plane.XY{X: -1.46, Y: 53.39}}
	loaded := mustLoad(t, writeFiles(t, files), "nodes: {random: {count: 2}, grid: {columns: 30, rows: 30, spacing: 100}}\nobstacles: {file: town.json}\narea: "+area.String())
	low, high := loaded.Scatter.Min, loaded.Scatter.Max
	if high.X-low.X < 1200 || high.Y-low.Y < 2100 {
		t.Errorf("the box %v to %v fills too little of an area of 1,330 by 2,220 m", low, high)
	}
	points := []plane.XY{low, high, {X: low.X, Y: high.Y}, {X: high.X, Y: low.Y}}
	for _, sensor := range loaded.Sensors {
		points = append(points, sensor.At)
	}
	for _, p := range points {
		if at := loaded.Frame.ToInput(p); !area.Grown(plane.XY{X: 1e-9, Y: 1e-9}).Has(at) {
			t.Errorf("%v is outside the area", at)
		}
	}
}
