package export_test

import (
	"encoding/xml"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"thetanet/internal/record/journey"
	"thetanet/internal/record/runfolder"
	"thetanet/internal/testkit/testrun"
	"thetanet/internal/view/export"
)

type element struct {
	XMLName  xml.Name
	ID       string    `xml:"id,attr"`
	Path     string    `xml:"d,attr"`
	Text     string    `xml:",chardata"`
	Children []element `xml:",any"`
}

// draw gives every element of the picture of a run's only message.
func draw(t *testing.T, dir string) []element {
	t.Helper()
	return drawMessage(t, dir, "")
}

func drawMessage(t *testing.T, dir, id string) []element {
	t.Helper()
	trace, err := journey.Find(dir, id)
	testrun.Check(t, err)
	picture, _, err := export.SVG(dir, trace)
	testrun.Check(t, err)
	all := make([]element, 1)
	testrun.Check(t, xml.Unmarshal(picture, &all[0]))
	for i := 0; i < len(all); i++ {
		all = append(all, all[i].Children...)
	}
	return all
}

func pathOf(all []element, id string) string {
	if at := slices.IndexFunc(all, func(e element) bool { return e.ID == id }); at >= 0 {
		return all[at].Path
	}
	return ""
}

func TestNamesStayTextInThePicture(t *testing.T) {
	var texts []string
	for _, e := range draw(t, testrun.Make(t, testrun.Hostile)) {
		if texts = append(texts, e.Text); !slices.Contains([]string{"svg", "title", "clipPath", "rect", "g", "path", "text"}, e.XMLName.Local) {
			t.Errorf("a name became the element %s", e.XMLName.Local)
		}
	}
	if !slices.Contains(texts, "s = </script><b>x, t = <!--&step=1#%s") {
		t.Errorf("the texts are %q", texts)
	}
}

func TestNegativeRoutingIsDrawnHopByHopInTheTargetsTriangle(t *testing.T) {
	dir := testrun.Make(t, `
nodes: {file: ../../../testdata/negative-worst-case.csv}
topology: {graph: half-theta6}
routing: {algorithm: competitive}
traffic: {pairs: [[s, t]], messages: 1}`)
	all := draw(t, dir)
	forward, back := strings.Count(pathOf(all, "progress"), "M"), strings.Count(pathOf(all, "backtrack"), "M")
	if hops := testrun.Messages(t, dir)[0].Hops; forward+back != hops || back == 0 {
		t.Errorf("%d hops forward and %d back, of %d", forward, back, hops)
	}
	var sx, sy, tx, ty float64
	var x, y [3]float64
	_, err := fmt.Sscanf(pathOf(all, "st")+pathOf(all, "triangle"), "M%f %fL%f %fM%f %fL%f %fL%f %fZ", &sx, &sy, &tx, &ty, &x[0], &y[0], &x[1], &y[1], &x[2], &y[2])
	testrun.Check(t, err)
	if x[0] != tx || y[0] != ty || math.Abs(y[1]-sy)+math.Abs(y[2]-sy) > 0.03 || math.Abs(math.Abs(x[1]-x[2])-math.Hypot(x[1]-tx, y[1]-ty)) > 0.03 {
		t.Errorf("the triangle %v %v is not equilateral with its apex at t and s on its far side", x, y)
	}
}

func TestBuildingsAndLossesAreDrawn(t *testing.T) {
	all := draw(t, testrun.Make(t, `
nodes: {list: [{id: in, x: 5, y: 5}, {id: out, x: 20, y: 5}]}
obstacles:
  polygons: [[[0, 0], [10, 0], [10, 2], [0, 2]], [[0, 8], [10, 8], [10, 10], [0, 10]], [[0, 0], [2, 0], [2, 10], [0, 10]], [[8, 0], [10, 0], [10, 10], [8, 10]]]
traffic: {pairs: [[in, out]], messages: 1}`))
	if rings := strings.Count(pathOf(all, "obstacles"), "Z"); rings != 2 || pathOf(all, "lost") == "" || pathOf(all, "recovery") == "" {
		t.Errorf("%d rings, want a block and its courtyard; or the search and the loss are missing", rings)
	}
}

func TestAGraphThatDeclaresNothingIsDrawnWithoutATriangle(t *testing.T) {
	dir := testrun.Make(t, "nodes: {random: {count: 30}}\ntraffic: {messages: 1}")
	if pathOf(draw(t, dir), "triangle") == "" {
		t.Fatal("the default graph has no triangle")
	}
	log := testrun.Read(t, dir, runfolder.JourneysFile)
	testrun.Write(t, dir, runfolder.JourneysFile, strings.Replace(log, `"theta6"`, `"other"`, 1))
	all := draw(t, dir)
	if pathOf(all, "triangle") != "" || pathOf(all, "links") == "" || pathOf(all, "progress") == "" {
		t.Errorf("expected links and a route, and no triangle; got %v", all[1:])
	}
}
