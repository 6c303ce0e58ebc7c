package report_test

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/chromedp/cdproto/page"
	"github.com/chromedp/chromedp"

	"thetanet/internal/testkit/testrun"
)

// In a row of 15, each sensor sends two messages. Those of g13 and g14 run out of hops, at g1 and at g2.
const longRow = `
nodes: {grid: {columns: 15, rows: 1, spacing: 10}}
routing: {hop_limit: 12}
duration: 2m
traffic: {sink: g0, interval: 1m}
`

// search types into a field, in place of what it holds.
func (p *tab) search(selector, query string) {
	evaluate[bool](p, fmt.Sprintf(`(document.querySelector(%q).select(), true)`, selector))
	p.enter(selector, query)
}

func aSensorLeadsToItsLosses(t *testing.T, browser context.Context) {
	p := openReport(t, browser, testrun.Make(t, longRow))
	p.atBothWidths(func() {
		p.expect("#sensors tbody tr:first-child td:is(:first-child, :nth-child(4))", "g13|2")
		p.click("#sensors td:nth-child(4) button")
		p.expect("#node-filter-text", "Undelivered, from g13")
		p.expect("#rows td:nth-child(2)", "g13|g13")
		p.expectOnScreen("#rows")

		p.show("#node=g2")
		expectText(t, p.text("#counts"), "2 messages of its own: none undelivered", "2 lost here")
		p.click("#counts button")
		p.expect("#rows td:nth-child(2)", "g14|g14")
		p.click("#any-node")
		p.expect("#messages .pager span", "1–12 of 28 messages")
	})
}

func aWholeIDFindsOnlyItself(t *testing.T, browser context.Context) {
	p := openReport(t, browser, testrun.Make(t, longRow))
	p.atBothWidths(func() {
		for query, sensors := range map[string]int{"g1": 1, " G1 ": 1, "g1*": 6} {
			p.search("#sensors input", query)
			p.search("#search", query)
			found, sources := p.texts("#sensors td:first-child"), p.texts("#rows td:nth-child(2)")
			if len(found) != sensors || len(sources) != 2*sensors || !slices.Contains(found, "g1") {
				t.Errorf("%q finds the sensors %q, and messages from %q", query, found, sources)
			}
		}
	})
}

func tablesArePrintedWhole(t *testing.T, browser context.Context) {
	p := openReport(t, browser, testrun.Make(t, longRow))
	const rows = `["#sensors tbody", "#rows"].map((body) => document.querySelector(body).rows.length).join(" ")`
	evaluate[bool](p, `(addEventListener("beforeprint", () => (window.printed = `+rows+`)), true)`)
	_, err := chromedp.Call(p.ctx, page.PrintToPDF, page.PrintToPDFParams{})
	testrun.Check(t, err)
	if printed := evaluate[string](p, "printed"); printed != "14 28" {
		t.Errorf("the printed tables have %s rows", printed)
	}
	p.await(rows + ` === "12 12"`)
}

func aLegendOfOneValueHasNoScale(t *testing.T, browser context.Context) {
	p := openReport(t, browser, testrun.Make(t, longRow, "routing.hop_limit=20"))
	colourBy := func(name string) {
		evaluate[bool](p, fmt.Sprintf(`(shading.value = %q, shading.oninput(), true)`, name))
	}
	p.atBothWidths(func() {
		for name, want := range map[string]string{
			"losses":   "messages lost here: none at any node",
			"delivery": "own messages delivered: 100%",
			"load":     "frames forwarded: 128",
		} {
			colourBy(name)
			p.expect("#legend li:first-child", want)
		}
	})
	p.open(testrun.Make(t, longRow))
	colourBy("losses")
	p.expect("#legend li:first-child", "messages lost here: 2")
}

func longIDsStayApart(t *testing.T, browser context.Context) {
	const site, model = "sheffield-campus-engineering-", "-temperature-and-humidity"
	p := openReport(t, browser, testrun.Make(t, twoCrashes))
	for _, ends := range [][2]string{{site + "0041", site + "0042"}, {site + "north" + model, site + "south" + model}} {
		p.open(testrun.Make(t, fmt.Sprintf(
			"nodes: {list: [{id: %s, x: 0, y: 0}, {id: %s, x: 9, y: 0}]}\ntraffic: {messages: 1}", ends[0], ends[1])))
		p.atBothWidths(func() {
			onMap := slices.DeleteFunc(p.labels(), func(label string) bool { return !strings.HasPrefix(label, "sheff") })
			for _, names := range [][]string{p.texts("#rows .node"), p.texts("#route bdi"), onMap} {
				if len(names) != 2 || names[0] == names[1] || len(names[0]) >= len(ends[0]) {
					t.Errorf("%q are shown as %q", ends, names)
				}
			}
			p.expectWithinWidth("#rows .node", "#rows td:nth-child(5)")
		})
	}
}
