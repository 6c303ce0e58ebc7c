package report_test

import (
	"context"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/chromedp/chromedp/kb"

	"thetanet/internal/geometry/scene"
	"thetanet/internal/record/runfolder"
	"thetanet/internal/testkit/testrun"
	"thetanet/internal/view/report"
)

// stairwell has a low building, with a chain of nodes that climbs out of it. Two stand above one another.
const stairwell = `
obstacles: {default_height: 5, polygons: [[[0, 0], [12, 0], [12, 8], [0, 8]]]}
nodes:
  inside: keep
  list:
    - {id: gate, x: 2, y: 2, floor: 0}
    - {id: hall, x: 6, y: 4, floor: 0}
    - {id: desk, x: 6, y: 4, floor: 1}
    - {id: mast, x: 10, y: 6, floor: 2}
radio: {preset: nrf52840, wall_loss: 3, floor_loss: 12}
traffic: {pairs: [[mast, gate]], messages: 1}
`

func (p *tab) expectFloor(want string) {
	p.t.Helper()
	p.expect("#floors label:has(:checked) strong", "floor "+want)
	p.await(`new URLSearchParams(location.hash.slice(1)).get("floor") === "` + want + `"`)
}

func floorsAreShownOneAtATime(t *testing.T, browser context.Context) {
	p := openReport(t, browser, testrun.Make(t, stairwell))
	p.atBothWidths(func() {
		p.expect("#floors span", "2 sensors|1 sensor|1 sensor")
		p.expectWithinWidth("#floors", "#floors label:last-child")
		p.show("#floor=0")
		sensors, building := p.pixelsOf("sensor"), p.pixelsOf("building")
		p.enter("#floors :checked", kb.ArrowRight)
		p.expectFloor("1")
		if one := p.pixelsOf("sensor"); one == 0 || 4*one > 3*sensors || p.pixelsOf("other-floor") == 0 {
			t.Errorf("one sensor has %d pixels and two have %d, or no link leaves the floor", one, sensors)
		}
		p.enter("#map", kb.Enter)
		p.expect("#node h2", "desk")
		expectText(t, p.text("#node"), "It is indoors, on floor 1, 4.5\u00a0m above the ground.", ", on floor 2")
		p.press(kb.PageDown + kb.Enter)
		p.expect("#node h2", "hall")
		p.enter("#find-id", "mast"+kb.Enter)
		p.expectFloor("2")
		expectText(t, p.text("#node"), "It is on a roof, 7.5")
		if above := p.pixelsOf("building"); building == 0 || above > building/100 {
			t.Errorf("the building has %d pixels on the ground, and %d above its roof", building, above)
		}
	})
	expectText(t, p.text("#sensors th"), "|Floor|Height")
	evaluate[bool](p, `dispatchEvent(new Event("beforeprint"))`)
	p.expect("#printed-floors figcaption", "floor 2: 1 sensor|floor 1: 1 sensor|floor 0: 2 sensors")
	if !evaluate[bool](p, `new Set([...document.querySelectorAll("#printed-floors canvas")].map((c) => c.toDataURL())).size === 3`) {
		t.Error("the printed floors look alike")
	}
}

func thePlayerFollowsTheFloors(t *testing.T, browser context.Context) {
	p := openReport(t, browser, testrun.Make(t, stairwell))
	p.expect("#floors label:has(:checked) strong", "floor 2")
	p.enter("#map", kb.ArrowRight)
	expectText(t, p.text("#clock"), "down from floor 2 to floor ")
	p.press(kb.End)
	p.expectFloor("0")
	p.click(`#floors [value="1"]`)
	p.expectFloor("1")
	p.load(evaluate[string](p, "location.hash"))
	p.expectFloor("1")
	p.expect("#rule", "deliver")
	p.show("#floor=9")
	p.expect("#floors label:has(:checked) strong", "floor 0")
}

func aPlanShowsItsFloorsAndWhereNoRelayGoes(t *testing.T, browser context.Context) {
	dir := testrun.Make(t, stairwell, "relays.list=[{id: r, x: 4, y: 6, floor: 1}]")
	pond := scene.Obstacle{Rings: [][]scene.XY{{{X: 8}, {X: 11}, {X: 11, Y: 3}}}}
	plan := report.Plan{NewRelays: []string{"r"}, KeepOut: []scene.Obstacle{pond}}
	_, err := report.WritePlan(dir, filepath.Join(dir, runfolder.ReportFile), plan)
	testrun.Check(t, err)
	p := openReport(t, browser, dir)
	p.expect("#floors span", "2 sensors, 0 new relays|1 sensor, 1 new relay|1 sensor, 0 new relays")
	expectText(t, p.text("#legend"), "no relays")
	below := p.pixelsOf("new-relay")
	p.show("#floor=1")
	if own, barred := p.pixelsOf("new-relay"), p.pixelsOf("keep-out"); below > 0 || own == 0 || barred == 0 {
		t.Errorf("the relay has %d pixels on its floor and %d below, and the pond %d", own, below, barred)
	}
}

func TestA3DPageIsTheSameFromTheFolderAlone(t *testing.T) {
	dir := testrun.Make(t, stairwell)
	page := testrun.Read(t, dir, runfolder.ReportFile)
	warnings, err := report.Write(dir)
	testrun.Check(t, err)
	if len(warnings) > 0 || testrun.Read(t, dir, runfolder.ReportFile) != page {
		t.Errorf("the page differs from the run's own; warnings: %q", warnings)
	}
	testrun.Check(t, os.Remove(filepath.Join(dir, runfolder.SummaryFile)))
	_, err = report.Write(dir)
	testrun.Check(t, err)
	site := dataOf(t, testrun.Read(t, dir, runfolder.ReportFile)).Site
	if !slices.Equal(site.NodeFloors, []int{0, 0, 1, 2}) || len(site.Floors) != 3 {
		t.Errorf("without a summary the site is %+v", site)
	}
}
