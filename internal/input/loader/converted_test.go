package loader_test

import (
	"fmt"
	"math"
	"os/exec"
	"path/filepath"
	"testing"

	"thetanet/internal/input/loader"
	"thetanet/internal/input/scenario"
	"thetanet/internal/testkit/external"
	"thetanet/internal/topology"
)

func wallsOf(t *testing.T, path string) float64 {
	t.Helper()
	s, err := scenario.Parse(fmt.Appendf(nil, "obstacles: {file: %q}\nnodes: {random: {count: 2}}", path), "s.yaml", ".")
	if err != nil {
		t.Fatal(err)
	}
	loaded, err := loader.Load(s)
	if err != nil {
		t.Fatal(err)
	}
	built, err := topology.Build(loaded.Scene, loader.TopologyOptions(s, loaded.Radios))
	if err != nil {
		t.Fatal(err)
	}
	return float64(len(built.Walls.Walls))
}

func TestACityHasItsWallsInEveryFormat(t *testing.T) {
	converter, city := external.Program(t, "ogr2ogr"), external.Data(t, "maps/sheffield_buildings.geojson")
	want := wallsOf(t, city)
	for name, options := range map[string][]string{
		"degrees.shp":  nil,
		"national.shp": {"-t_srs", "EPSG:27700"},
		"city.kml":     {"-f", "KML"},
		"city.csv":     {"-lco", "GEOMETRY=AS_WKT"},
	} {
		t.Run(name, func(t *testing.T) {
			path := filepath.Join(t.TempDir(), name)
			if output, err := exec.Command(converter, append(options, path, city)...).CombinedOutput(); err != nil {
				t.Fatalf("%v: %s", err, output)
			}
			if got := wallsOf(t, path); !(math.Abs(got/want-1) <= 0.005) {
				t.Errorf("%g walls, want %g within 0.5%%", got, want)
			}
		})
	}
}
