package report_test

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"

	"thetanet/internal/base/wholefile"
	"thetanet/internal/record/runfolder"
	"thetanet/internal/testkit/testrun"
	"thetanet/internal/view/report"
)

// planned has a relay that joins two sensors round a block, one sensor out of range, one buried and one merged.
const planned = `
name: yard
nodes:
  list:
    - {id: gate, x: 0, y: 0}
    - {id: shed, x: 40, y: 0}
    - {id: twin, x: 40, y: 0}
    - {id: far, x: 120, y: 40}
    - {id: buried, x: 20, y: 0}
relays: {list: [{id: lamp, x: 20, y: 20}]}
obstacles: {polygons: [[[15, -5], [25, -5], [25, 5], [15, 5]]]}
topology: {graph: fenced-theta6, range: 30}
traffic: {sink: gate, messages: 6}
`

func yardPlan() report.Plan {
	return report.Plan{
		Headline: "Buy 1 relay", Answer: []string{"One relay joins the shed.", "Two sensors cannot be reached."},
		NewRelays: []string{"lamp"}, CutNodes: []string{"lamp"}, Unreachable: []string{"buried", "far"},
		Tables: []report.PlanTable{
			{Title: "Choices", Columns: []string{"Asked", "Relays"}, Rows: [][]string{{"connect", "1"}, {"survive", "2"}}, Chosen: 2},
			{
				Title: "Each sensor", Note: "Of six messages.", Columns: []string{"Sensor", "Delivered"}, IsByNode: true,
				Rows: [][]string{{"buried", "0%"}, {"twin", "100%"}, {}, {"far", "0%"}},
			},
		},
	}
}

// writePlan gives a new folder that holds only the plan's page.
func writePlan(t *testing.T, dir string, plan report.Plan) (out string) {
	t.Helper()
	out = t.TempDir()
	warnings, err := report.WritePlan(dir, filepath.Join(out, runfolder.ReportFile), plan)
	if err != nil || len(warnings) > 0 {
		t.Fatal(err, warnings)
	}
	return out
}

func planPage(t *testing.T, dir string, plan report.Plan) string {
	t.Helper()
	return testrun.Read(t, writePlan(t, dir, plan), runfolder.ReportFile)
}

// idsOf names a page's nodes, with a dash for none.
func idsOf(data report.PageData, nodes []int) string {
	ids := slices.Repeat([]string{"-"}, len(nodes))
	for i, node := range nodes {
		if node >= 0 {
			ids[i] = data.Nodes.IDs[node]
		}
	}
	return strings.Join(ids, " ")
}

func TestAPlanLeadsItsPage(t *testing.T) {
	dir, plan := testrun.Make(t, planned), yardPlan()
	_, rest, _ := strings.Cut(planPage(t, dir, plan), "<body>")
	for _, part := range []string{
		"Buy 1 relay", `id="unmet"`, "One relay joins the shed.", `id="map"`, `id="tables"`, `id="verdict"`, `id="messages"`,
	} {
		var found bool
		if _, rest, found = strings.Cut(rest, part); !found {
			t.Fatalf("%s is missing, or out of its place", part)
		}
	}
	plan.IsMet = true
	if strings.Contains(planPage(t, dir, plan), `id="unmet"`) {
		t.Error("a plan that is met is called unmet")
	}
}

func TestAPlansIDsBecomeNodes(t *testing.T) {
	data := dataOf(t, planPage(t, testrun.Make(t, planned), yardPlan()))
	for _, c := range []struct {
		what  string
		nodes []int
		want  string
	}{
		{"sinks", data.Marks.Sinks, "gate"},
		{"new relays", data.Marks.NewRelays, "lamp"},
		{"cut nodes", data.Marks.CutNodes, "lamp"},
		{"unreachable sensors", data.Marks.Unreachable, "far"},
		{"rows of choices", data.Tables[0].Nodes, ""},
		{"rows of sensors", data.Tables[1].Nodes, "- shed - far"},
	} {
		if got := idsOf(data, c.nodes); got != c.want {
			t.Errorf("the %s are %q, want %q", c.what, got, c.want)
		}
	}
}

func TestAPlansPageOwesNothingToItsFolder(t *testing.T) {
	var pages []string
	for range 2 {
		dir := testrun.Make(t, planned, "output.journeys=none")
		warning := fmt.Sprintf(`"warnings": [%q,`, filepath.Join(dir, "relays.csv")+" is odd")
		summary := strings.Replace(testrun.Read(t, dir, runfolder.SummaryFile), `"warnings": [`, warning, 1)
		testrun.Write(t, dir, runfolder.SummaryFile, summary)
		testrun.Check(t, os.Remove(filepath.Join(dir, runfolder.ActivityFile)))
		warnings, err := report.WritePlan(dir, filepath.Join(dir, "plan.html"), yardPlan())
		if err != nil || len(warnings) != 1 {
			t.Fatal(err, warnings)
		}
		page := testrun.Read(t, dir, "plan.html")
		expectText(t, page, "Part of the simulation could not be read", "<li>relays.csv is odd", "no path of links joins 1 sensor")
		for _, word := range []string{dir, "simd ", "--set", runfolder.ActivityFile} {
			if strings.Contains(page, word) {
				t.Errorf("the page holds %q", word)
			}
		}
		pages = append(pages, page)
	}
	if pages[0] != pages[1] {
		t.Error("the pages differ")
	}
}

func TestALargePlanKeepsItsMarksAndItsFirstRows(t *testing.T) {
	dir := testrun.Make(t, "nodes: {grid: {columns: 40, rows: 40, spacing: 5}}\ntraffic: {sink: g1599, messages: 1}")
	table := report.PlanTable{Columns: []string{"Sensor"}, IsByNode: true, Rows: [][]string{{"g39"}, {"g1560"}, {"g7"}}}
	page, err := report.ComposeSmallPlan(dir, report.Plan{CutNodes: []string{"g800", "g20"}, Tables: []report.PlanTable{table}}, 100, 2)
	testrun.Check(t, err)
	data := dataOf(t, string(page))
	if got := idsOf(data, slices.Concat(data.Marks.Sinks, data.Marks.CutNodes, data.Tables[0].Nodes)); got != "g1599 g800 g20 g39 g1560" {
		t.Errorf("the marks and the rows are of %s", got)
	}
	expectText(t, string(page), "The map is complete in the dashed square")
	expectText(t, data.Tables[0].Note, "the first 2 of 3 rows")
}

func TestAPlanThatCannotBeWrittenSaysSo(t *testing.T) {
	_, err := report.WritePlan(testrun.Make(t, planned), filepath.Join(t.TempDir(), "missing", "plan.html"), yardPlan())
	if _, isWriteError := errors.AsType[*wholefile.Error](err); !isWriteError {
		t.Errorf("the error is %v", err)
	}
}

func aPlanOpensOnItsNetwork(t *testing.T, browser context.Context) {
	dir := testrun.Make(t, planned)
	p := openReport(t, browser, writePlan(t, dir, yardPlan()))
	p.expect("h1", "Buy 1 relay")
	p.expect("#legend li", "sink|unreachable sensor|new relay|single point of failure|sensor|link|building")
	p.expect("#marks strong", "1|1|1|1")
	p.await(`document.querySelector("#marks").checkVisibility() && document.querySelector("#player").hidden`)
	opening := p.picture()
	p.enter("#map", "0")
	if p.picture() != opening {
		t.Error("the page did not open on the whole network")
	}
	for _, colour := range []string{"new-relay", "cut-node", "lost", "ink"} {
		if pixels := p.pixelsOf(colour); pixels < 20 {
			t.Errorf("the map has %d pixels of the colour %s", pixels, colour)
		}
	}
	p.click("#rows tr")
	p.await(`document.querySelector("#play").checkVisibility() && !document.querySelector("#marks").checkVisibility()`)

	p.do(chromedp.EmulateViewport(360, 700))
	p.picture()
	if width := evaluate[int](p, "document.documentElement.scrollWidth"); width > 360 {
		t.Errorf("the page is %d pixels wide on a phone of 360", width)
	}

	p.open(writePlan(t, dir, report.Plan{}))
	p.expect("#legend li", "sink|sensor|relay|link|building")
	if pixels := p.pixelsOf("new-relay") + p.pixelsOf("cut-node") + p.pixelsOf("lost"); pixels > 0 {
		t.Errorf("an empty plan has %d pixels of marks", pixels)
	}
}

func aPlansTables(t *testing.T, browser context.Context) {
	plan, long := yardPlan(), report.PlanTable{Title: "Long", Columns: []string{"Row", "Square"}, Chosen: 30}
	for i := 1; i <= 5000; i++ {
		long.Rows = append(long.Rows, []string{fmt.Sprint(i), fmt.Sprint(i * i)})
	}
	plan.Tables = append(plan.Tables, report.PlanTable{Title: "Empty", Chosen: 7}, long)
	p := openReport(t, browser, writePlan(t, testrun.Make(t, planned), plan))
	p.expect("#tables h2", "Choices|Each sensor|Empty|Long")
	p.expect("#tables .note", "Of six messages.|None.")
	p.expect("#tables [aria-current=true] td", "survive|2|30|900")

	p.expect("#tables td button", "twin|far")
	p.click("#rows tr")
	p.click("#tables td button")
	p.expect("#node h2", "shed")
	p.await(`document.querySelector("#player").hidden && location.hash === "#node=shed"`)

	const last = "#tables section:last-child "
	p.expect(last+".pager span", "25–36 of 5,000 rows")
	p.click(last + ".pager button:last-child")
	p.expect(last+"tr:first-child td", "37|1369")
	p.enter(last+"input", "24990001")
	p.expect(last+"td", "4999|24990001")
}

func aPlansWordsStayText(t *testing.T, browser context.Context) {
	const id, words = "</script><b>x", `</title><img src=x>&amp;{{.}} %d`
	table := report.PlanTable{Title: words, Note: words, Columns: []string{words}, Rows: [][]string{{id, words}}, IsByNode: true}
	plan := report.Plan{Headline: words, IsMet: true, Answer: []string{words}, CutNodes: []string{id}, Tables: []report.PlanTable{table}}
	p := openReport(t, browser, writePlan(t, testrun.Make(t, testrun.Hostile), plan))
	for _, selector := range []string{"h1", "#answer p", "#tables h2", "#tables .note", "#tables th", "#tables td:last-child"} {
		p.expect(selector, words)
	}
	p.click("#tables td button")
	p.expect("#node h2", id)
	if injected := p.texts("b, img"); len(injected) > 0 {
		t.Errorf("words became elements: %q", injected)
	}
}
