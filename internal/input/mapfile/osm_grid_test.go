package mapfile

import (
	"encoding/json"
	"fmt"
	"math"
	"os"
	"regexp"
	"slices"
	"testing"

	"github.com/peterstace/simplefeatures/geom"

	"thetanet/internal/testkit/external"
)

func readData(t *testing.T, name string) []byte {
	data, err := os.ReadFile(external.Data(t, name))
	if err != nil {
		t.Fatal(err)
	}
	return data
}

// TestTheOSMTestGrid takes the right answers from osm-testdata, and its geometry from another library.
func TestTheOSMTestGrid(t *testing.T) {
	var cases []struct {
		Areas map[string][]struct {
			ID   int    `json:"from_id"`
			Kind string `json:"from_type"`
			WKT  string `json:"wkt"`
		} `json:"areas"`
	}
	if err := json.Unmarshal(readData(t, "osm-grid/tests.json"), &cases); err != nil {
		t.Fatal(err)
	}
	// Few of the areas are buildings, so every way and relation is made one.
	all := regexp.MustCompile(`</(way|relation)>`).ReplaceAll(readData(t, "osm-grid/all.osm"), []byte(buildingTag+"$0"))
	file, err := parse(all, Options{Role: Obstacles})
	if err != nil {
		t.Fatal(err)
	}
	checked := 0
	for _, c := range cases {
		for _, area := range c.Areas["default"] {
			if area.WKT == "INVALID" {
				continue
			}
			name := fmt.Sprint(area.Kind, " ", area.ID)
			isOther := func(o Outline) bool { return o.Name != name }
			t.Run(name, func(t *testing.T) { checkArea(t, slices.DeleteFunc(slices.Clone(file.Outlines), isOther), area.WKT) })
			checked++
		}
	}
	if checked == 0 {
		t.Error("the answers list no area")
	}
}

// checkArea compares the size, and then which of a lattice of points are covered.
func checkArea(t *testing.T, outlines []Outline, wkt string) {
	want, err := geom.UnmarshalWKT(wkt, geom.NoValidate{})
	if err != nil {
		t.Fatal(err)
	}
	area := 0.0
	var rings []ring
	var signs []float64
	for _, outline := range outlines {
		sign := 1.0
		for _, points := range outline.Rings {
			r := newRing(append(slices.Clone(points), points[0]))
			area += sign * math.Abs(r.area)
			rings, signs = append(rings, r), append(signs, sign)
			sign = -1
		}
	}
	if math.Abs(area-want.Area()) > 1e-9*want.Area() {
		t.Fatalf("the area is %g, want %g", area, want.Area())
	}
	low, high, _ := want.Envelope().MinMaxXYs()
	const steps = 23
	for i := range steps * steps {
		p := Point{
			X: low.X + (high.X-low.X)*(float64(i%steps)+0.3183)/steps,
			Y: low.Y + (high.Y-low.Y)*(float64(i/steps)+0.5772)/steps,
		}
		cover := 0.0
		for j := range rings {
			if rings[j].encloses(p) {
				cover += signs[j]
			}
		}
		if isSolid := geom.Intersects(want, geom.XY(p).AsPoint().AsGeometry()); isSolid != (cover != 0) || cover < 0 {
			t.Fatalf("%v is covered %g times, want solid: %v", p, cover, isSolid)
		}
	}
}
