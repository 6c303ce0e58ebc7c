package export_test

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"thetanet/internal/testkit/testrun"
	"thetanet/internal/view/export"
)

func TestFencesAreExportedWithTheirSolidSides(t *testing.T) {
	var got []string
	for _, fence := range features(t, exported(t, testrun.Make(t, testrun.Fenced)), "fences") {
		p := fence.Properties
		got = append(got, fmt.Sprintf("%v %v %v %v %s", p["a"], p["b"], p["left"], p["right"], fence.Geometry.AsText()))
	}
	slices.Sort(got)
	// Clockwise round the triangle, the outside is on the left.
	want := []string{
		"a c true false LINESTRING(0 0,20 20)", "b a true false LINESTRING(20 0,0 0)",
		"b lamp true true LINESTRING(20 0,40 0)", "c b true false LINESTRING(20 20,20 0)",
	}
	if !slices.Equal(got, want) {
		t.Errorf("the fences are %q, want %q", got, want)
	}
}

func TestARunWithoutFencesRemovesOnlyExportedOnes(t *testing.T) {
	out, plain := exported(t, testrun.Make(t, testrun.Fenced)), testrun.Make(t, testrun.Hostile)
	layers, _, err := export.GeoJSON(plain, out)
	testrun.Check(t, err)
	if _, err := os.Stat(filepath.Join(out, "fences.geojson")); err == nil || len(layers) != 4 {
		t.Errorf("the layers are %v, or the earlier fences are still there", layers)
	}
	testrun.Write(t, out, "fences.geojson", "my own")
	_, _, err = export.GeoJSON(plain, out)
	testrun.Check(t, err)
	if text := testrun.Read(t, out, "fences.geojson"); text != "my own" {
		t.Errorf("the user's file became %q", text)
	}
}

// linesOf reads a path of straight lines, each as x and y of its start and then of its end.
func linesOf(t *testing.T, path string) (lines [][4]float64) {
	t.Helper()
	for _, text := range strings.Split(path, "M")[1:] {
		var l [4]float64
		_, err := fmt.Sscanf(text, "%f %fL%f %f", &l[0], &l[1], &l[2], &l[3])
		testrun.Check(t, err)
		lines = append(lines, l)
	}
	return lines
}

func TestAFenceIsShadedOnItsSolidSides(t *testing.T) {
	all := draw(t, testrun.Make(t, testrun.Fenced))
	st := linesOf(t, pathOf(all, "st"))[0]
	fences, bands := linesOf(t, pathOf(all, "fences")), linesOf(t, pathOf(all, "solid-sides"))
	// The fence from t to s runs due west, with the solid below it. The lane has two bands.
	below := [4]float64{st[2], st[3] + 2, st[0], st[1] + 2}
	if len(fences) != 4 || len(bands) != 5 || !slices.Contains(bands, below) {
		t.Errorf("the fences %v have the bands %v, which must hold %v", fences, bands, below)
	}
	if !slices.ContainsFunc(all, func(e element) bool { return e.Text == "fence" }) {
		t.Error("the legend lacks the fence")
	}
}

func TestThePictureHasTheFencesAndLinksOfItsMoment(t *testing.T) {
	dir := testrun.Make(t, testrun.Repaired)
	for i, want := range []struct{ fences, links int }{{4, 8}, {4, 5}} {
		all := drawMessage(t, dir, testrun.Messages(t, dir)[i].ID)
		fences := linesOf(t, pathOf(all, "fences"))
		if links := linesOf(t, pathOf(all, "links")); len(fences) != want.fences || len(links) != want.links {
			t.Errorf("message %d has %d fences and %d links, want %+v", i, len(fences), len(links), want)
		}
		// Only a fence to the hub is slanted.
		endsAtHub := slices.ContainsFunc(fences, func(l [4]float64) bool { return l[0] != l[2] && l[1] != l[3] })
		if isRepaired := i == 1; endsAtHub != isRepaired {
			t.Errorf("for message %d, a fence ends at the hub: %v", i, endsAtHub)
		}
	}
}

func TestOwnRelaysAreDrawnApartFromThoseAtCorners(t *testing.T) {
	const pair = "traffic={pairs: [[a, c]], messages: 1}"
	const relays = "relays.list=[{id: lamp, x: 5, y: 15}, {id: post, x: 12, y: 3}]"
	const wall = "obstacles.walls=[[[12, 3], [15, 5]]]"
	// A relay on a corner is one of many only where all corners have them.
	for graph, want := range map[string][2]int{"fenced-theta6": {2, 0}, "theta6": {1, 2}} {
		all := draw(t, testrun.Make(t, testrun.Fenced, pair, relays, wall, "topology={graph: "+graph+"}"))
		if got := [2]int{strings.Count(pathOf(all, "own-relays"), "M"), strings.Count(pathOf(all, "relays"), "M")}; got != want {
			t.Errorf("%s has %v own and corner relays, want %v", graph, got, want)
		}
	}
}
