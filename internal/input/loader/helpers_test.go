package loader

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"thetanet/internal/geometry/plane"
	"thetanet/internal/input/scenario"
)

// The files that the tests' scenarios may name.
var files = map[string]string{
	"town.json":     polygonJSON("", "[-1.471,53.38],[-1.47,53.38],[-1.47,53.381]"),
	"lambert.json":  polygonJSON("EPSG:2154", "[354000,6688000],[354100,6688000],[354100,6688100]"),
	"feet.json":     polygonJSON("EPSG:2263", "[3937,0],[7874,0],[7874,3937]"),
	"mercator.json": polygonJSON("EPSG:3857", "[333958.4724,8399737.8898],[334158.4724,8399737.8898],[334158.4724,8399937.8898]"),
	"utm.json":      polygonJSON("EPSG:32631", "[500000,0],[500100,0],[500100,100]"),
	"odd.json":      polygonJSON("site grid", "[0,0],[100,0],[100,100]"),
	"small.json":    polygonJSON("", "[3,2],[6,2],[6,7]"),
	"unnamed.json":  polygonJSON("", "[0,0],[300,0],[300,300]"),
	"stray.json":    polygonJSON("", "[-1.471,53.38],[-1.47,53.38],[-1.47,53.381],[-9999,53.38]"),
	"dateline.json": polygonJSON("", "[179.999,-16.8],[-179.999,-16.8],[-179.999,-16.799]"),
	"losses.json": `[{"properties":{"db":"12 dB","bad":"brick"},"geometry":{"type":"LineString","coordinates":[[0,0],[1,0]]}},
		{"properties":{"db":"opaque"},"geometry":{"type":"LineString","coordinates":[[0,1],[1,1]]}},
		{"properties":{"db":0},"geometry":{"type":"LineString","coordinates":[[0,2],[1,2]]}},
		{"properties":{},"geometry":{"type":"LineString","coordinates":[[0,3],[1,3]]}}]`,
	"hall.wkt":     "POLYGON ((10 10,50 10,50 30,10 30,10 10),(12 12,14 12,12 14,12 12),(40 20,44 20,40 24,40 20))",
	"huts.wkt":     "POLYGON ((10 10,20 10,10 20,10 10)) POLYGON ((30 10,60 10,30 20,30 10))",
	"town.wkt":     "POLYGON ((-1.471 53.38,-1.47 53.38,-1.47 53.381,-1.471 53.38))",
	"lonlat.csv":   "id,lon,lat\na,-1.4705,53.3805\nb,-1.4701,53.3809",
	"plain.csv":    "id,x,y\na,-1.4705,53.3805\nb,-1.4701,53.3809",
	"swapped.csv":  "id,lat,lon\na,-1.4705,53.3805\nb,-1.4701,53.3809",
	"pacific.csv":  "id,lon,lat\na,37.77,-122.41",
	"outlier.csv":  "id,lon,lat\na,-1.4705,53.3805\nb,-1.4701,53.3809\nc,-1.2,53.5",
	"lost.csv":     "id,lon,lat\na,-87.6,41.8\nb,-87.61,41.81\nc,0,0",
	"meridian.csv": "id,lon,lat\na,3,0\nb,3,45",
	"equator.csv":  "id,lon,lat\na,3,0",
	"earlier.csv":  "id,x,y,kind\na,601730.125,5915690.5,sensor",
	"metres.csv":   "id,x,y\na,15,25\nb,30,15",
	"milli.csv":    "id,x,y\na,15000,25000\nb,30000,15000",
	"ids.csv":      "id,x,y\na,0,0\na,1,0\na-2,2,0\n,3,0\nn0,4,0\ng0,5,0\nb\x1bc,6,0",
}

func polygonJSON(crs, corners string) string {
	first := corners[:strings.Index(corners, "]")+1]
	return fmt.Sprintf(`{"type":"Polygon","crs":{"properties":{"name":%q}},"coordinates":[[%s,%s]]}`, crs, corners, first)
}

func writeFiles(t testing.TB, files map[string]string) string {
	dir := t.TempDir()
	for name, text := range files {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	return dir
}

func loadYAML(t testing.TB, dir, yaml string) (*Loaded, error) {
	t.Helper()
	s, err := scenario.Parse([]byte(yaml), "test.yaml", dir)
	if err != nil {
		t.Fatal(err)
	}
	return Load(s)
}

func mustLoad(t testing.TB, dir, yaml string) *Loaded {
	t.Helper()
	loaded, err := loadYAML(t, dir, yaml)
	if err != nil {
		t.Fatal(err)
	}
	return loaded
}

// describe writes the scene to a decimetre: sensors, obstacles by shape, and the scatter box.
func describe(s *Loaded) string {
	point := func(p plane.XY) string {
		return fmt.Sprintf("%.10g %.10g", math.Round(p.X*10)/10+0, math.Round(p.Y*10)/10+0)
	}
	var parts []string
	for _, sensor := range s.Sensors {
		parts = append(parts, sensor.ID+"("+point(sensor.At)+")")
	}
	for _, o := range s.Obstacles {
		var rings []string
		for _, ring := range o.Rings {
			var points []string
			for _, p := range ring {
				points = append(points, point(p))
			}
			rings = append(rings, strings.Join(points, ","))
		}
		parts = append(parts, []string{"solid", "thin", "walkable"}[o.Shape]+"["+strings.Join(rings, "|")+"]")
	}
	if s.Scatter.Count > 0 {
		parts = append(parts, "random("+point(s.Scatter.Min)+","+point(s.Scatter.Max)+")")
	}
	return strings.Join(parts, " ")
}

const (
	hall    = "[10 10,50 10,50 30,10 30|12 12,14 12,12 14|40 20,44 20,40 24]"
	huts    = "solid[10 10,20 10,10 20] solid[30 10,60 10,30 20]"
	anyone  = "nodes: {random: {count: 2}}"
	unnamed = "does not name its coordinates"
)
