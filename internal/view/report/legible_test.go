package report_test

import (
	"bytes"
	"context"
	"encoding/base64"
	"fmt"
	"image/png"
	"slices"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"thetanet/internal/record/runfolder"
	"thetanet/internal/testkit/testrun"
	"thetanet/internal/view/report"
)

// written gives the texts that canvases are given while a script runs, and in the frame after it.
func (p *tab) written(script string) []string {
	return evaluate[[]string](p, fmt.Sprintf(`new Promise((done) => {
		const texts = [], pen = CanvasRenderingContext2D.prototype, fillText = pen.fillText;
		pen.fillText = function (text, ...place) { texts.push(text); fillText.call(this, text, ...place); };
		%s;
		requestAnimationFrame(() => { pen.fillText = fillText; done(texts); });
	})`, script))
}

// labels gives the texts on the map. Only nodes in view are named.
func (p *tab) labels() []string { return p.written(`document.querySelector("#shading").oninput()`) }

func thePageOpensOnAFirstStep(t *testing.T, browser context.Context) {
	dir := testrun.Make(t, town)
	steps := stepsOf(testrun.Entries(t, dir)[worstOf(t, dir).ID])
	p := openReport(t, browser, dir)
	for _, width := range []int64{1280, 390} {
		p.do(chromedp.EmulateViewport(width, 800))
		p.load("")
		p.expectStep(steps[0])
		labels := p.labels()
		for _, step := range steps {
			if !slices.Contains(labels, step.From) {
				t.Errorf("at a width of %d, %s is not among %v", width, step.From, labels)
			}
		}
	}
	expectText(t, p.text("#route-detail"), "stretch 3.880; the bound does not apply")
	if p.click("#show-names"); slices.Contains(p.labels(), steps[0].From) {
		t.Error("the names cannot be hidden")
	}
}

func aLongJourneyCanBeReadOnAPhone(t *testing.T, browser context.Context) {
	const line = "nodes: {grid: {columns: 90, rows: 1, spacing: 10}}\ntraffic: {pairs: [[g0, g89]], messages: 1}"
	p := openReport(t, browser, testrun.Make(t, line))
	p.do(chromedp.EmulateViewport(360, 700))
	p.load("")
	if labels := p.labels(); !slices.Contains(labels, "g0") || !slices.Contains(labels, "g3") || slices.Contains(labels, "g89") {
		t.Errorf("the map opens on %v", labels)
	}
	p.enter("#map", kb.End)
	if labels := p.labels(); !slices.Contains(labels, "g89") || slices.Contains(labels, "g0") {
		t.Errorf("the map did not follow the message: %v", labels)
	}
	p.press("j")
	labels := slices.DeleteFunc(p.labels(), func(label string) bool { return !strings.HasPrefix(label, "g") })
	if !slices.Equal(labels, []string{"g0", "g89"}) {
		t.Errorf("from afar, the map names more than the ends: %v", labels)
	}
}

func sensorsStandOutFromRelays(t *testing.T, browser context.Context) {
	p := openReport(t, browser, testrun.Make(t, `
nodes: {list: [{id: a, x: 0, y: 0}, {id: b, x: 20, y: 0}]}
relays: {list: [{id: c, x: 0, y: 20}, {id: d, x: 20, y: 20}]}
output: {journeys: none}`))
	if sensors, relays := p.pixelsOf("sensor"), p.pixelsOf("relay"); relays == 0 || sensors < 2*relays {
		t.Errorf("two sensors have %d pixels, and two relays %d", sensors, relays)
	}
}

func aColumnKeepsOneUnit(t *testing.T, browser context.Context) {
	// The near pair takes under a second and 10 km, and the far one more. The messages span over two minutes.
	p := openReport(t, browser, testrun.Make(t, `
nodes: {grid: {columns: 450, rows: 1, spacing: 30}}
traffic: {pairs: [[g1, g0], [g449, g0]], messages: 4, interval: 70s}`))
	for selector, unit := range map[string]string{
		"#rows td:nth-child(7)": "m", "#rows td:nth-child(9)": "ms",
		"#rows td:nth-child(10)": "s", "#tables td:nth-child(5)": "ms",
	} {
		cells := p.texts(selector)
		if len(cells) < 2 || slices.ContainsFunc(cells, func(cell string) bool { return strings.Fields(cell)[1] != unit }) {
			t.Errorf("%s is %q, want all in %s", selector, cells, unit)
		}
	}
}

func theSavedPictureIsFitForPrint(t *testing.T, browser context.Context) {
	p := openReport(t, browser, testrun.Make(t, town, "traffic.messages=60"))
	for _, width := range []int64{1280, 360} {
		p.do(chromedp.EmulateViewport(width, 800))
		p.picture()
		written := p.written(`HTMLAnchorElement.prototype.click = function () { window.saved = this.href; };
			document.querySelector("#save").click()`)
		for _, key := range p.texts("#legend li") {
			if !slices.Contains(written, key) {
				t.Errorf("the picture's legend lacks %q", key)
			}
		}
		_, encoded, _ := strings.Cut(evaluate[string](p, "saved"), ",")
		file, err := base64.StdEncoding.DecodeString(encoded)
		testrun.Check(t, err)
		picture, err := png.Decode(bytes.NewReader(file)) // which checks each chunk's CRC
		testrun.Check(t, err)
		size := picture.Bounds().Size()
		mapHeight := evaluate[float64](p, "2400 * map.clientHeight / map.clientWidth")
		if size.X != 2400 || float64(size.Y) < mapHeight+50 {
			t.Errorf("the picture is %v, with a map %g high", size, mapHeight)
		}
		// 300 dots an inch are 11,811 a metre.
		if !bytes.Contains(file, []byte("pHYs\x00\x00\x2e\x23\x00\x00\x2e\x23\x01")) {
			t.Error("the picture does not state its resolution")
		}
	}
}

func cardsWrapEvenly(t *testing.T, browser context.Context) {
	const rowSizes = `Object.values(Object.groupBy(document.querySelectorAll(".figures > div"), (card) => card.offsetTop))
		.map((row) => row.length).join(" ")`
	six := testrun.Make(t, crashing, "routing.algorithm=rpl", "failures={}")
	eight := testrun.Make(t, crashing, "topology={graph: fenced-theta6, range: 20, discovery: hello}", "failures={}")
	p := openReport(t, browser, six)
	for dir, wants := range map[string][3]string{
		testrun.Make(t, testrun.Hostile): {"5", "2 3", "1 2 2"},
		six:                              {"6", "3 3", "2 2 2"},
		eight:                            {"4 4", "4 4", "2 2 2 2"},
	} {
		p.open(dir)
		for i, width := range []int64{1200, 700, 320} {
			p.do(chromedp.EmulateViewport(width, 800))
			if got := evaluate[string](p, rowSizes); got != wants[i] {
				t.Errorf("at a width of %d the rows hold %s cards, want %s", width, got, wants[i])
			}
		}
	}
}

func aWarningKeepsItsCase(t *testing.T, browser context.Context) {
	dir := testrun.Make(t, testrun.Hostile)
	summary := testrun.Read(t, dir, runfolder.SummaryFile)
	summary = strings.Replace(summary, `"warnings": []`, `"warnings": ["/maps/a.osm: odd"]`, 1)
	testrun.Write(t, dir, runfolder.SummaryFile, summary)
	_, err := report.Write(dir)
	testrun.Check(t, err)
	p := openReport(t, browser, dir)
	p.expect("#warnings li", "/maps/a.osm: odd")
	const style = `getComputedStyle(document.querySelector("#warnings li"), "::first-letter").textTransform`
	if transform := evaluate[string](p, style); transform != "none" {
		t.Errorf("its first letter is shown in %s", transform)
	}
}

func TestTheVerdictSaysWhatEachStretchCovers(t *testing.T) {
	dir := testrun.Make(t, town)
	page := testrun.Read(t, dir, runfolder.ReportFile)
	expectText(t, page, "held where it applies.", "covers the pairs in sight: 159 of 1,000 messages<",
		"max\u00a03.88\nincluding where the bound does not apply")

	// All pairs of the grid are in sight, but some messages meet the crash.
	dir = testrun.Make(t, crashing)
	page = testrun.Read(t, dir, runfolder.ReportFile)
	expectText(t, page, "messages; a message is exempt after a loss or a link change")
	if !dataOf(t, page).Charts[0].IsByBound {
		t.Error("the chart puts exempt messages among those under the bound")
	}
	summary, err := runfolder.ReadSummary(dir)
	testrun.Check(t, err)
	expectText(t, summary.Text(), "not in sight, or exempt after a loss")
}
