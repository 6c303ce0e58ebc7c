package report_test

import (
	"context"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/chromedp/chromedp/kb"

	"thetanet/internal/record/runfolder"
	"thetanet/internal/testkit/testrun"
	"thetanet/internal/view/report"
)

// Each of three sensors sends two messages, and those of far find no link. One more stands in a building.
const unevenlyServed = `
nodes:
  list:
    - {id: sink, x: 0, y: 0}
    - {id: near, x: 10, y: 0}
    - {id: next, x: 20, y: 1}
    - {id: far, x: 90, y: 0}
    - {id: buried, x: 50, y: 50}
obstacles: {polygons: [[[40, 40], [60, 40], [60, 60], [40, 60]]], corners: none}
topology: {graph: range, range: 12}
routing: {algorithm: greedy}
traffic: {pairs: [[near, sink], [next, sink], [far, sink]], messages: 6}
`

func deliveryBySensorIsShown(t *testing.T, browser context.Context) {
	p := openReport(t, browser, testrun.Make(t, unevenlyServed))
	p.expect("#tables th", "Sensor|Delivered|Sent|Undelivered|Mean latency|Max latency|Left out")
	p.expect("#tables td:nth-child(1)", "far|next|near|buried")
	p.expect("#tables td:nth-child(2)", "0.00%|100%|100%|–")
	p.expect("#tables td:nth-child(4)", "2|0|0|0")
	p.expect("#tables td:last-child", "–|–|–|inside an obstacle")
	expectText(t, p.text("#tables .note"), "1 sensor that sent nothing")

	p.click("#close-journey")
	p.enter("#shading", kb.End)
	expectText(t, p.text("#legend li"), "own messages delivered: 100%0%|sent nothing")
	// The ramp's ends are given names, for pixelsOf.
	evaluate[bool](p, `(() => {
		const root = document.documentElement, ramp = getComputedStyle(root).getPropertyValue("--ramp").split(" ");
		root.style.setProperty("--best", ramp[0]);
		root.style.setProperty("--worst", ramp.at(-1));
		return true;
	})()`)
	if best, worst := p.pixelsOf("best"), p.pixelsOf("worst"); best == 0 || worst == 0 {
		t.Errorf("%d pixels have the best shade, and %d the worst", best, worst)
	}
	p.click("#tables tbody tr")
	expectText(t, p.text("#node"), "far", "It sent 2 messages of its own: 2 undelivered.")
	if p.pixelsOf("worst") == 0 || p.pixelsOf("best") > 0 {
		t.Error("the sensor that lost everything does not have the worst shade")
	}
}

func TestALargeTableKeepsTheWorstServedSensors(t *testing.T) {
	page, err := report.ComposeSmall(testrun.Make(t, unevenlyServed), 100, 2, 1000)
	testrun.Check(t, err)
	data := dataOf(t, string(page))
	table := data.Tables[0]
	if got := idsOf(data, table.Nodes); !strings.HasPrefix(got, "far") || len(table.Rows) != 2 {
		t.Errorf("the table lists %s", got)
	}
	expectText(t, table.Note, "the first 2 of 4 rows")
}

func TestMergedSensorsAreListedAndColouredTogether(t *testing.T) {
	page := testrun.Read(t, testrun.Make(t, `
nodes: {list: [{id: sink, x: 0, y: 0}, {id: a, x: 10, y: 0}, {id: twin, x: 10, y: 0}]}
duration: 2m
traffic: {sink: sink, interval: 1m}`), runfolder.ReportFile)
	expectText(t, page, "3 sensors at 2 positions")
	data := dataOf(t, page)
	sent := data.Nodes.Sent[slices.Index(data.Nodes.IDs, "a")]
	table := data.Tables[0]
	if sent != 4 || idsOf(data, table.Nodes) != "a a" || slices.Contains(table.Columns, "Left out") {
		t.Errorf("the node sent %d messages, and the table is %v", sent, table)
	}
}

func TestALostTableOfSensorsIsNamed(t *testing.T) {
	dir := testrun.Make(t, unevenlyServed)
	testrun.Check(t, os.Remove(filepath.Join(dir, runfolder.SensorsFile)))
	warnings, err := report.Write(dir)
	testrun.Check(t, err)
	expectText(t, strings.Join(warnings, "\n"), runfolder.SensorsFile)
}
