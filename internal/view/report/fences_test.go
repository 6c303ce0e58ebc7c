package report_test

import (
	"context"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/chromedp/chromedp/kb"

	"thetanet/internal/base/outcome"
	"thetanet/internal/record/journey"
	"thetanet/internal/record/runfolder"
	"thetanet/internal/testkit/testrun"
	"thetanet/internal/view/report"
)

const fencedTown = "topology={graph: fenced-theta6, range: 45}"

func TestAFencedVerdictSpeaksOfFreeSpace(t *testing.T) {
	// All 6 pairs of the triangle are in free space, and the relay is no sensor.
	page := testrun.Read(t, testrun.Make(t, testrun.Fenced), runfolder.ReportFile)
	expectText(t, page, "<li>4 fences</li>", "6 of 6 pairs of sensors; 6 in free space", "covers the pairs in free space: 1 of 1 message<")
	if strings.Contains(page, "pairs in sight") {
		t.Error("the verdict speaks of sight")
	}
}

func TestFencedChartsCountThePairsUnderTheBound(t *testing.T) {
	dir := testrun.Make(t, town, fencedTown, "routing.algorithm=waypoint", "traffic.messages=400", "measure=[geodesic]")
	bounded, inSight := 0, 0
	for _, m := range testrun.Messages(t, dir) {
		if m.Bound != nil {
			bounded++
		}
		if m.Visible && m.Stretch != nil {
			inSight++
		}
	}
	charts, counted := dataOf(t, testrun.Read(t, dir, runfolder.ReportFile)).Charts, 0
	for _, count := range charts[0].InSight {
		counted += count
	}
	if counted != bounded || bounded == inSight || charts[0].Bounds[0].Label != "bound in free space" {
		t.Errorf("the chart is %+v, with %d messages under the bound and %d in sight", charts[0], bounded, inSight)
	}
	if geodesic := charts[1]; len(geodesic.Bounds) > 0 {
		t.Errorf("%q has a bound, which holds only against the way among the fences", geodesic.Title)
	}
}

func TestACroppedMapKeepsTheFencesOfItsWholeNodes(t *testing.T) {
	dir := testrun.Make(t, town, fencedTown, "nodes.random.count=1000", "traffic.messages=3", "measure=[]")
	page, err := report.ComposeSmall(dir, 300, 10, 1000)
	testrun.Check(t, err)
	data := dataOf(t, string(page))
	isWhole := func(id string) bool {
		node := slices.Index(data.Nodes.IDs, id)
		return node >= 0 && !slices.Contains(data.Nodes.Partial, node)
	}
	var got, want []string
	testrun.Check(t, runfolder.ReadTable(dir, runfolder.FencesFile, func(row *runfolder.Row) {
		if a, b := row.Text("a"), row.Text("b"); isWhole(a) || isWhole(b) {
			want = append(want, fmt.Sprintln(a, b, row.Flag("left"), row.Flag("right")))
		}
	}))
	for _, fence := range data.Fences {
		got = append(got, fmt.Sprintln(data.Nodes.IDs[fence.A], data.Nodes.IDs[fence.B], fence.Left, fence.Right))
	}
	if !slices.Equal(got, want) || len(want) == 0 || data.Detail == nil {
		t.Errorf("the fences are %q, want %q", got, want)
	}
}

func TestLostFencesAreNamed(t *testing.T) {
	dir := testrun.Make(t, testrun.Fenced)
	testrun.Write(t, dir, runfolder.FencesFile, "a,b,left,right\nb,lamp,true,true\n")
	warnings, err := report.Write(dir)
	testrun.Check(t, err)
	expectText(t, strings.Join(warnings, "\n"), "fences.csv", "1 usable rows, but the run wrote 4")
}

func TestAFolderOfFormat1HasItsWholePage(t *testing.T) {
	dir := t.TempDir()
	testrun.Check(t, os.CopyFS(dir, os.DirFS("../../../testdata/formats/1/run")))
	warnings, err := report.Write(dir)
	testrun.Check(t, err)
	data := dataOf(t, testrun.Read(t, dir, runfolder.ReportFile))
	if journeys, _ := checkJourneys(t, data, testrun.Entries(t, dir)); journeys != 4 || data.MasksLinks || len(warnings) > 0 {
		t.Errorf("%d journeys of 4; masks links: %v; warnings %q", journeys, data.MasksLinks, warnings)
	}
	if len(data.Tables) != 1 || data.Tables[0].ID != "failures" || data.Nodes.Sent != nil {
		t.Error("the page lacks the failures, or tells of delivery by sensor, which the folder does not hold")
	}
}

func fencesGiveANodeItsSpokes(t *testing.T, browser context.Context) {
	p := openReport(t, browser, testrun.Make(t, testrun.Fenced))
	p.load("#node=b")
	p.expect("#node h4", "Cones, subcones and links|Fences that end here")
	p.expect("#walls > *", "at 0°|20.0\u00a0m, a lane: solid on both sides|"+
		"at 90°|20.0\u00a0m, solid on its right|at 180°|20.0\u00a0m, solid on its left")
	p.expect("#links .muted", "0–60° solid|60–90° solid, 90–120° free|120–180° free|180–240° solid|240–300° solid|300–360° solid")
	p.load("#node=lamp")
	expectText(t, p.text("#node p"), "A relay at")
	p.expect("#links .muted", "0–60° solid|60–120° solid|120–180° solid|180–240° solid|240–300° solid|300–360° solid")

	// A wall that ends at a node is no spoke of it.
	p.open(testrun.Make(t, testrun.Fenced, "obstacles.walls=[[[0, 0], [0, -10]]]"))
	p.load("#node=a")
	p.expect("#walls dt", "at 0°|at 45°")
}

func fencesAreDrawn(t *testing.T, browser context.Context) {
	p := openReport(t, browser, testrun.Make(t, testrun.Fenced))
	expectText(t, p.text("#legend li"), "|relay|link|fence, shaded on its solid side|lane|wall|")
	expectText(t, p.text("#route-detail"), "in free space")
	p.expect("#charts figure:first-child li, #charts text.bound", "under the bound|bound in free space: 2")
	p.expect("#sight option", "Any pair|In free space|In sight|Out of sight")
	withFences := p.picture()
	p.click("#show-fences")
	if p.picture() == withFences || strings.Contains(p.text("#legend"), "fence") {
		t.Error("the fences or their key are still there")
	}

	p.open(testrun.Make(t, testrun.Fenced, "topology={graph: theta6}"))
	expectText(t, p.text("#legend li"), "sensor|relay|corner relay|link|wall|")
	p.await(`!document.querySelector("#show-fences").checkVisibility()`)
}

func fencesFollowARepair(t *testing.T, browser context.Context) {
	dir := testrun.Make(t, testrun.Repaired)
	messages, p := testrun.Messages(t, dir), openReport(t, browser, dir)
	p.load("#node=hub&message=" + messages[0].ID)
	p.expect("#walls dt", "")
	p.load("#node=hub&message=" + messages[1].ID)
	p.expect("#walls dt", "at 141°|at 309°")

	// The two journeys are alike, so the map differs by the dead node's cross, and by the layer that is on.
	groundGained := func(layerOff string) int {
		p.load("#message=" + messages[0].ID)
		p.click(layerOff)
		p.enter("#map", "0")
		before := p.pixelsOf("ground")
		p.click("#rows tr:not([aria-current=true])")
		p.enter("#map", "0"+kb.End)
		return p.pixelsOf("ground") - before
	}
	for _, layerOff := range []string{"#show-fences", "#show-links"} {
		if gained := groundGained(layerOff); gained < 300 {
			t.Errorf("without %s, the repair cleared %d pixels", layerOff, gained)
		}
	}
}

func failedLinksAreMasked(t *testing.T, browser context.Context) {
	dir := testrun.Make(t, crashing, "failures={list: [{node: g6, at: 30s}]}")
	log := testrun.Entries(t, dir)
	gaveUp := log[""][slices.IndexFunc(log[""], func(e journey.Entry) bool { return e.Reason == outcome.Forgot })]
	messages := testrun.Messages(t, dir)
	next := messages[slices.IndexFunc(messages, func(m runfolder.Message) bool { return log[m.ID][0].Line > gaveUp.Line })]
	address := "#step=0&node=" + gaveUp.From + "&message=" + next.ID

	p := openReport(t, browser, dir)
	p.load(address)
	p.expect("#links .masked button", "g6")
	expectText(t, p.text("#legend"), "masked link")

	// In format 1 a node removed such a link.
	text := testrun.Read(t, dir, runfolder.JourneysFile)
	testrun.Write(t, dir, runfolder.JourneysFile, strings.Replace(text, `"version":2`, `"version":1`, 1))
	_, err := report.Write(dir)
	testrun.Check(t, err)
	p.load(address)
	if links := p.texts("#links button"); slices.Contains(links, "g6") || len(links) != len(gaveUp.Links) {
		t.Errorf("the links are %v, want %v", links, gaveUp.Links)
	}
}
