package export_test

import (
	"encoding/json"
	"fmt"
	"math"
	"path/filepath"
	"strings"
	"testing"

	"github.com/peterstace/simplefeatures/geom"

	"thetanet/internal/testkit/testrun"
	"thetanet/internal/view/export"
	"thetanet/scenarios"
)

var town = string(scenarios.Town)

func exported(t *testing.T, dir string) (out string) {
	t.Helper()
	out = t.TempDir()
	_, warnings, err := export.GeoJSON(dir, out)
	if err != nil || len(warnings) > 0 {
		t.Fatal(err, warnings)
	}
	return out
}

// features reads a layer with another library's strict parser.
func features(t *testing.T, out, layer string) []geom.GeoJSONFeature {
	t.Helper()
	var collection geom.GeoJSONFeatureCollection
	testrun.Check(t, json.Unmarshal([]byte(testrun.Read(t, out, layer+".geojson")), &collection))
	return collection.Features
}

func TestLayersLieOnTheInput(t *testing.T) {
	for name, c := range map[string]struct {
		crs              string
		x, y, unit, near float64
	}{
		"degrees":  {"", 151.2, -33.86, 1e-4, 2e-8},
		"national": {"urn:ogc:def:crs:EPSG::27700", 435000, 387000, 10, 1e-6},
		"mercator": {"urn:ogc:def:crs:EPSG::3857", -163000, 7053000, 10, 2e-3},
	} {
		at := func(x, y float64) geom.XY { return geom.XY{X: c.x + x*c.unit, Y: c.y + y*c.unit} }
		crs, inputs := "", t.TempDir()
		if c.crs != "" {
			crs = fmt.Sprintf(`"crs":{"type":"name","properties":{"name":%q}},`, c.crs)
		}
		wall := geom.NewLineStringXY(at(2, -1).X, at(2, -1).Y, at(2, 1).X, at(2, 1).Y)
		shape, err := wall.MarshalJSON()
		testrun.Check(t, err)
		testrun.Write(t, inputs, "map.geojson", fmt.Sprintf(`{"type":"FeatureCollection",%s"features":[{"type":"Feature","properties":{},"geometry":%s}]}`, crs, shape))
		out := exported(t, testrun.Make(t, fmt.Sprintf("obstacles: {file: %q}\nnodes: {list: [{id: a, x: %f, y: %f}, {id: b, x: %f, y: %f}]}\ntraffic: {pairs: [[a, b]], messages: 1}",
			filepath.Join(inputs, "map.geojson"), c.x, c.y, at(4, 0).X, c.y)))

		for layer, want := range map[string]geom.XY{"nodes": at(0, 0), "walls": at(2, 1), "links": at(2, -1), "journeys": at(4, 0)} {
			nearest := math.Inf(1)
			for _, feature := range features(t, out, layer) {
				for corners, i := feature.Geometry.DumpCoordinates(), 0; i < corners.Length(); i++ {
					nearest = min(nearest, corners.GetXY(i).Sub(want).Length())
				}
			}
			if text := testrun.Read(t, out, layer+".geojson"); nearest > c.near || !strings.Contains(text, crs) {
				t.Errorf("%s: %s comes within %g of %v, or lacks %s:\n%s", name, layer, nearest, want, crs, text)
			}
		}
	}
}

func TestJourneysAreAsLongAsTheirRowsSay(t *testing.T) {
	// At this pace messages overlap, and end out of order.
	for logged, dir := range map[int]string{
		200: testrun.Make(t, town, "traffic={messages: 200, interval: 1ms}", "output.report=false"),
		17:  testrun.Make(t, town, "traffic={messages: 200, interval: 1ms}", "output={report: false, journeys: 17}", "routing.algorithm=greedy"),
	} {
		journeys := features(t, exported(t, dir), "journeys")
		if len(journeys) != logged {
			t.Errorf("%d journeys, want %d", len(journeys), logged)
		}
		for _, j := range journeys {
			if math.Abs(j.Geometry.Length()-j.Properties["length"].(float64)) > 1e-6 {
				t.Errorf("a line of %g m has the properties %v", j.Geometry.Length(), j.Properties)
			}
		}
	}
}

func TestAFloodIsManyLines(t *testing.T) {
	dir := testrun.Make(t, town, "routing.algorithm=flood", "traffic.messages=1")
	out := exported(t, dir)
	lines, isMany := features(t, out, "journeys")[0].Geometry.AsMultiLineString()
	if hops := lines.DumpCoordinates().Length() - lines.NumLineStrings(); !isMany || hops != len(features(t, out, "nodes"))-1 {
		t.Errorf("%d hops; want one to every other node", hops)
	}
}

func TestIDsSurvive(t *testing.T) {
	if id := features(t, exported(t, testrun.Make(t, testrun.Hostile)), "nodes")[1].Properties["id"]; id != `"><img src=x onerror=alert(1)>&amp;]]>` {
		t.Errorf("the id became %q", id)
	}
}
