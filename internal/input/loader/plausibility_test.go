package loader

import (
	"math"
	"strings"
	"testing"

	"thetanet/internal/geometry/scene"
)

const siteGrid = `PROJCS["Site_Grid",PROJECTION["Transverse_Mercator"],UNIT["Meter",1.0]]`

// doubtfulFiles each hold two sensors, 100 of their units apart unless they are in degrees.
var doubtfulFiles = map[string]string{
	"feet.wkt":      "SRID=23303;MULTIPOINT(987000 212000,987100 212000)",
	"unknown.wkt":   "SRID=19999;MULTIPOINT(987000 212000,987100 212000)",
	"newdeg.wkt":    "SRID=19999;MULTIPOINT(3 0,3 0.001)",
	"survey.csv":    "id,X (ftUS),Y (ftUS)\na,0,0\nb,100,0",
	"chains.csv":    "id,X (chains),Y (chains)\na,0,0\nb,100,0",
	"column.csv":    "WKT,id\nPOINT (3 45),a\nPOINT (3 45.001),b",
	"wktfeet.csv":   "WKT (ft),id\nPOINT (0 0),a\nPOINT (100 0),b",
	"xyfeet.csv":    "xy (ft),id\n(0 0),a\n(100 0),b",
	"west.csv":      "id,lon (°W),lat (°N)\na,3,0\nb,3,0.001",
	"east.csv":      "id,lon (°E),lat (°N)\na,3,0\nb,3,0.001",
	"lengths.csv":   "WKT,id\nPOINT (3 45),a\nPOINT (103 45),b",
	"across.csv":    "WKT,id\nPOINT (179.9995 -16.8),a\nPOINT (-179.9995 -16.8),b",
	"national.wkt":  "SRID=27700;MULTIPOINT(0 0,100 0)",
	"sitegrid.json": polygonJSON(siteGrid, "[10,10],[20,10],[10,20]"),
}

func TestWhatIsNotUnderstoodIsSaid(t *testing.T) {
	dir := writeFiles(t, doubtfulFiles)
	for _, c := range []struct {
		yaml    string
		metres  float64
		warning string
	}{
		{"nodes: {file: feet.wkt}", 30.48, ""},
		{"nodes: {file: feet.wkt, units: cm}", 1, "nodes.units overrides"},
		{"nodes: {file: unknown.wkt}", 100, "EPSG:19999 is unknown, so the values are taken as metres"},
		{"nodes: {file: unknown.wkt, units: ft}", 30.48, ""},
		{"nodes: {file: newdeg.wkt}\ncoordinates: degrees", 110.53, ""},
		{"nodes: {file: survey.csv}", 30.48, ""},
		{"nodes: {file: chains.csv}", 100, `"(chains)" in the header is not a known unit`},
		{"nodes: {file: chains.csv}\ncoordinates: metres", 100, ""},
		{"nodes: {file: chains.csv, scale: 20}", 2000, ""},
		{"nodes: {file: survey.csv}\nrelays: {file: chains.csv}", 30.48, "relays.units"},
		{"nodes: {file: column.csv}", 111.09, "taken as degrees"},
		{"nodes: {file: column.csv}\ncoordinates: metres", 0, ""},
		{"nodes: {file: wktfeet.csv}", 30.48, ""},
		{"nodes: {file: xyfeet.csv}", 30.48, ""},
		{"nodes: {file: west.csv}", 110.53, "need a minus sign"},
		{"nodes: {file: east.csv}", 110.53, ""},
		{"nodes: {file: lengths.csv}", 100, ""},
		{"nodes: {file: across.csv}", 106.69, "taken as degrees"},
		{"nodes: {file: national.wkt}\nobstacles: {file: sitegrid.json}", 100, "Site_Grid, which are taken to be one plane"},
	} {
		loaded := mustLoad(t, dir, c.yaml)
		a, b := loaded.Sensors[0].At, loaded.Sensors[1].At
		if got := math.Hypot(a.X-b.X, a.Y-b.Y); math.Abs(got-c.metres) > 0.01 {
			t.Errorf("%s\nthe sensors are %g m apart, want %g", c.yaml, got, c.metres)
		}
		checkWarning(t, c.yaml, loaded, c.warning)
	}
}

func TestAFrameNamesItsSystemAsAGISKnowsIt(t *testing.T) {
	for crs, want := range map[string]scene.Frame{
		"EPSG:102003": {Projection: "ESRI:102003", CRS: "ESRI:102003"},
		siteGrid:      {Projection: "local", CRS: siteGrid},
	} {
		dir := writeFiles(t, map[string]string{"m.json": polygonJSON(crs, "[10,10],[20,10],[10,20]")})
		if got := mustLoad(t, dir, anyone+"\nobstacles: {file: m.json}").Frame; got != want {
			t.Errorf("got %+v, want %+v", got, want)
		}
	}
}

func TestSwapAdviceSuitsTheFormat(t *testing.T) {
	dir := writeFiles(t, map[string]string{
		"n.kml": "<Placemark><Point><coordinates>37.77,-122.41</coordinates></Point></Placemark>",
	})
	if _, err := loadYAML(t, dir, "nodes: {file: n.kml}"); err == nil || !strings.HasSuffix(err.Error(), "the longitude, first") {
		t.Errorf("got %v", err)
	}
}

func TestStraysAreNamed(t *testing.T) {
	const pair = "id,lon,lat\na,-1.4701,53.3812\nb,-1.4689,53.3825\n"
	dir := writeFiles(t, map[string]string{
		"pair.csv":    pair,
		"one.csv":     pair + "z,0,0",
		"most.csv":    pair + "x,0,0\ny,0,0\nz,0,0",
		"typo.csv":    pair + "z,-1.4695,35.3812",
		"suburb.csv":  pair + "z,-1.4695,53.5",
		"grid.csv":    "id,x,y\na,435000,387000\nb,435100,387000\nz,0,0",
		"origin.csv":  "id,lon,lat\na,0,0\nb,0.001,0\nc,0,0.001",
		"corner.json": polygonJSON("", "[-1.471,53.38],[-1.47,53.38],[0,0],[-1.47,53.381]"),
	})
	for yaml, warning := range map[string]string{
		"nodes: {file: one.csv}":                                          "1 sensor at (0, 0), far from the rest, as if a position were missing: z;",
		"nodes: {file: most.csv}":                                         "missing: x, y, z;",
		"nodes: {file: grid.csv}":                                         "missing: z;",
		"nodes: {file: typo.csv}":                                         "1 sensor far from the rest: z;",
		"nodes: {file: suburb.csv}":                                       "",
		"nodes: {file: origin.csv}":                                       "",
		"nodes: {file: one.csv}\narea: [-2, 53, -1, 54]":                  "",
		"nodes: {file: pair.csv}\nrelays: {file: one.csv}":                "1 relay at (0, 0)",
		anyone + "\nobstacles: {file: corner.json}\ncoordinates: degrees": "1 obstacle at (0, 0)",
	} {
		checkWarning(t, yaml, mustLoad(t, dir, yaml), warning)
	}
}
