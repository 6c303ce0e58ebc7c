package loader

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"thetanet/internal/geometry/projection"
	"thetanet/internal/geometry/scene"
)

func TestAnAreaMayCrossTheAntimeridian(t *testing.T) {
	const edge = 180 * projection.MetresPerDegree
	dir := writeFiles(t, map[string]string{
		"signed.csv":   "id,lon,lat\na,179.9995,-16.7998\nb,-179.9995,-16.7998\nfar,-179.9,-16.7998",
		"round.csv":    "id,lon,lat\na,179.9995,-16.7998\nb,180.0005,-16.7998\nfar,180.1,-16.7998",
		"mercator.wkt": fmt.Sprintf("SRID=3857;MULTIPOINT(%f 0,%f 0,%f 0)", edge-50, 50-edge, 9000-edge),
		"hut.json":     files["dateline.json"],
	})
	for _, yaml := range []string{
		"nodes: {file: signed.csv}\nobstacles: {file: hut.json}\narea: [179.99, -16.81, -179.99, -16.79]",
		"nodes: {file: signed.csv}\nobstacles: {file: hut.json}\narea: [179.99, -16.81, 180.01, -16.79]",
		"nodes: {file: round.csv}\nobstacles: {file: hut.json}\narea: [179.99, -16.81, -179.99, -16.79]",
		fmt.Sprintf("nodes: {file: mercator.wkt}\narea: [%f, -99, %f, 99]", edge-99, 99-edge),
	} {
		loaded := mustLoad(t, dir, yaml)
		checkWarning(t, yaml, loaded, "")
		if len(loaded.Sensors) != 2 || len(loaded.Obstacles) != strings.Count(yaml, "hut.json") {
			t.Errorf("%s\ngot %s", yaml, describe(loaded))
		}
		if slices.ContainsFunc(loaded.Sensors, func(s scene.Sensor) bool { return !loaded.InArea(s.At) }) {
			t.Errorf("%s\na sensor that is kept is not in the area", yaml)
		}
	}
}

func TestSwappedEdgesAreNotTakenAroundTheGlobe(t *testing.T) {
	dir := writeFiles(t, files)
	for _, yaml := range []string{
		"nodes: {file: lonlat.csv}\narea: [-1.46, 53.37, -1.48, 53.39]",
		"nodes: {file: metres.csv}\narea: [179, 0, -179, 50]",
	} {
		if _, err := loadYAML(t, dir, yaml); err == nil || !strings.Contains(err.Error(), "swap them") {
			t.Errorf("%s\ngot %v", yaml, err)
		}
	}
}

func TestWhatTheEdgeOfAnAreaCrossesIsCounted(t *testing.T) {
	dir := writeFiles(t, files)
	for yaml, warning := range map[string]string{
		"obstacles: {file: huts.wkt}\narea: [0, 0, 25, 25]":                         "",
		"obstacles: {file: huts.wkt}\narea: [0, 0, 35, 25]":                         "1 obstacle across its edge",
		"obstacles: {file: huts.wkt}\narea: [0, 0, 35, 25]\ncrop: touching":         "",
		"obstacles: {file: hall.wkt, as: walkable}\narea: [0, 0, 41, 30]":           "a hole of geometry 1",
		"obstacles: {walls: [[[-5, 5], [15, 5]]]}\narea: [0, 0, 9, 9]":              "obstacles.walls[0]",
		"obstacles: {polygons: [[[-9, -9], [99, 0], [0, 99]]]}\narea: [1, 1, 9, 9]": "obstacles.polygons[0]",
	} {
		checkWarning(t, yaml, mustLoad(t, dir, anyone+"\n"+yaml), warning)
	}
	for area, cause := range map[string]string{
		"[15, 15, 20, 20]":         "crop: touching",
		"[12.1, 12.1, 12.5, 12.5]": "keeps none", // within a courtyard
	} {
		_, err := loadYAML(t, dir, anyone+"\nobstacles: {file: hall.wkt}\narea: "+area)
		if err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("%s: got %v", area, err)
		}
	}
}
