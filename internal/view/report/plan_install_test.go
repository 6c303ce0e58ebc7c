package report_test

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/chromedp"

	"thetanet/internal/geometry/scene"
	"thetanet/internal/record/runfolder"
	"thetanet/internal/testkit/testrun"
	"thetanet/internal/view/report"
)

const markup = "<b>Mill Rd</b>"

func pricedPlan() report.Plan {
	plan := yardPlan()
	plan.Figures = []report.Figure{{Label: "To buy", Value: "1 relay", Note: markup}, {Label: "Price", Value: "1,020"}}
	plan.NewGateways = []string{"gate"}
	plan.Chances, plan.LeastChance = map[string]float64{"shed": 0.9995, "twin": 0.98765, "far": 0, "buried": 0}, 0.99
	plan.Curve = []report.CurvePoint{
		{Reliability: 0.999, Relays: 3, Gateways: 1, Price: new(1260.0), IsShort: true},
		{Reliability: 0.9, Gateways: 1, Price: new(900.0)},
		{Reliability: 0.99, Relays: 1, Gateways: 1, Price: new(1020.0), IsChosen: true},
		{Reliability: 1},
	}
	plan.SiteList = report.SiteList{
		Columns: []string{"Id", "Kind", "address"}, OwnColumns: 1, Parents: []string{"", "gate"},
		Rows: [][]string{{"gate", "gateway", report.EmptyCell}, {"lamp", "relay", markup}},
	}
	return plan
}

func TestARunsPageHoldsNoneOfAPlansCode(t *testing.T) {
	dir := testrun.Make(t, planned)
	ofRun, ofPlan := testrun.Read(t, dir, runfolder.ReportFile), planPage(t, dir, pricedPlan())
	for _, code := range []string{`"report/plan.js":`, "#printed-list"} {
		if strings.Contains(ofRun, code) || !strings.Contains(ofPlan, code) {
			t.Errorf("%s belongs only in a plan's page", code)
		}
	}
}

func aPlanShowsItsChancesAndTheirCost(t *testing.T, browser context.Context) {
	p := openReport(t, browser, writePlan(t, testrun.Make(t, planned), pricedPlan()))
	p.atBothWidths(func() {
		p.expectOnScreen("main > .figures")
		p.expectWithinWidth("main > .figures", "#curve svg", "#curve table", "#site-list")
	})
	p.load("")
	p.expect("main > .figures :is(dt, strong, .detail)", "To buy|1 relay|"+markup+"|Price|1,020|")
	p.expect("#shading :checked", "by chance")
	expectText(t, p.text("#legend li"), "99.9% or more|99 to 99.9%|90 to 99%|under 90%|new gateway|sink|")
	// The merged sensors count as their worse one, and the unreachable one is marked only as that.
	p.expect("#marks li:nth-child(4) :is(h3, strong)", "sensor under the demand|1")
	p.show("#node=shed")
	expectText(t, p.text("#node"), "Its chance of being connected is 98.76%, and the demand is 99%.")
	p.show("#node=lamp")
	if text := p.text("#node"); strings.Contains(text, "chance") {
		t.Errorf("a relay has a chance: %s", text)
	}

	p.expect("#curve .nines", "90%|99%|99.9%")
	p.expect("#curve .relays", "0|1|3")
	p.expect("#curve .short", "3 relays for 99.9%")
	p.expect("#curve [aria-current=true] td", "99%|1|1|1,020|this plan")
}

// print lays the page out for paper, and returns the words that it draws on maps.
func (p *tab) print() (drawn []string) {
	drawn = evaluate[[]string](p, `(() => {
		const [drawn, { fillText }] = [[], CanvasRenderingContext2D.prototype];
		CanvasRenderingContext2D.prototype.fillText = function (text, ...rest) {
			if (this.font.includes("600")) drawn.push(text);
			fillText.call(this, text, ...rest);
		};
		dispatchEvent(new Event("beforeprint"));
		return drawn;
	})()`)
	_, err := chromedp.Call(p.ctx, emulation.SetEmulatedMedia, emulation.SetEmulatedMediaParams{Media: "print"})
	testrun.Check(p.t, err)
	return drawn
}

func aPlanPrintsAsASiteList(t *testing.T, browser context.Context) {
	p := openReport(t, browser, writePlan(t, testrun.Make(t, planned), pricedPlan()))
	p.click("#theme")
	if drawn := strings.Join(p.print(), " "); drawn != "gate lamp +y" {
		t.Errorf("the map says %q", drawn)
	}
	p.expect("#printed-list th", "Id|Kind|Done")
	p.expect("#printed-list td", "gate|gateway||lamp|relay||address: "+markup)
	p.expect("#printed-list figcaption", "Map 1 of 1 · 2 to install")
	const shown = `["answer", "printed-list", "site-list", "stage", "messages"]
		.filter((id) => document.getElementById(id).checkVisibility()).join(" ")`
	p.await(shown + ` === "answer printed-list" && document.documentElement.dataset.theme === "light"`)
	evaluate[bool](p, `document.querySelector("#print-all").checked = true`)
	p.await(shown + ` === "answer printed-list stage messages"`)
	evaluate[bool](p, `dispatchEvent(new Event("afterprint"))`)
	p.await(`document.documentElement.dataset.theme === "dark" && !document.querySelector("#printed-list > *")`)
}

func aLongSiteListIsSplitIntoMaps(t *testing.T, browser context.Context) {
	const items = 150
	list := report.SiteList{Columns: []string{"Id"}, North: &scene.XY{X: 0.6, Y: 0.8}}
	for i := range items {
		list.Rows = append(list.Rows, []string{fmt.Sprint("g", i)})
	}
	// The far sensor leaves the others a few pixels of the whole map.
	dir := testrun.Make(t, "nodes: {grid: {columns: 15, rows: 10, spacing: 2}, list: [{x: 900, y: 900}]}\n"+
		"traffic: {messages: 1}")
	p := openReport(t, browser, writePlan(t, dir, report.Plan{SiteList: list}))
	drawn := p.print()
	for _, row := range append(list.Rows, []string{"N"}, []string{"Map 2"}) {
		if !slices.Contains(drawn, row[0]) {
			t.Errorf("no map says %s", row[0])
		}
	}
	if maps := p.texts("#printed-list td.number"); len(maps) != items || slices.Contains(maps, "1") {
		t.Errorf("the rows are on the maps %v, of which the first is the overview", maps)
	}
}

func aSiteListHasAMapForEachFloor(t *testing.T, browser context.Context) {
	dir := testrun.Make(t, stairwell, "relays.list=[{id: r, x: 4, y: 6, floor: 2}, {id: s, x: 5, y: 6, floor: 0}]")
	list := report.SiteList{Columns: []string{"Id"}, Rows: [][]string{{"r"}, {"s"}}}
	p := openReport(t, browser, writePlan(t, dir, report.Plan{SiteList: list}))
	p.print()
	p.expect("#printed-list figcaption", "Map 1 of 2 · floor 0 · 1 to install|Map 2 of 2 · floor 2 · 1 to install")
	p.expect("#printed-list td.number", "2|1")
}
