package report_test

import (
	"context"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"thetanet/internal/base/format"
	"thetanet/internal/record/runfolder"
	"thetanet/internal/testkit/testrun"
	"thetanet/internal/view/report"
)

// In an open grid, the straight way from g12 to g0 leads through g8 and g4. The second message finds g4 dead.
const deadOnTheLine = `
name: open field
nodes: {grid: {columns: 4, rows: 4, spacing: 12}}
radio: {preset: cc2420}
traffic: {pairs: [[g12, g0]], messages: 6, interval: 5s}
failures: {list: [{node: g4, at: 2s}], forget_after: 1}
`

// clocks gives the count of hops and metres that the player shows at each hop of a message.
func (p *tab) clocks(id string) []string {
	p.show("#message=" + id)
	return evaluate[[]string](p, `Array.from({ length: Number(scrub.max) + 1 }, (_, step) => {
		scrub.value = step;
		scrub.oninput();
		const isHop = /progress|recovery|backtrack|failed/.test(rule.className) && rule.textContent !== "lose";
		return isHop ? clock.textContent.replace(/ · [^·]*$/, "").replaceAll("\u00a0", " ") : "";
	}).filter(Boolean)`)
}

func aFailedHopIsNotCounted(t *testing.T, browser context.Context) {
	dir := testrun.Make(t, deadOnTheLine)
	messages := testrun.Messages(t, dir)
	p := openReport(t, browser, dir)
	p.atBothWidths(func() {
		const want = "hop 1 · 12.0 m|failed hop|hop 2 · 29.0 m|failed hop|hop 3 · 41.0 m|hop 4 · 53.0 m"
		if clocks := p.clocks(messages[1].ID); strings.Join(clocks, "|") != want {
			t.Errorf("the hops are %q", clocks)
		}
		expectText(t, p.text("#route-detail"), "Delivered in 4 hops and 53.0\u00a0m", "Not counted: 2 failed hops.")
		expectText(t, p.text("#legend"), "failed hop")
		if p.pixelsOf("failed") == 0 {
			t.Error("the failed hop is not drawn as one")
		}
		p.clocks(messages[0].ID)
		if p.pixelsOf("failed") > 0 {
			t.Error("a failed hop is drawn where none failed")
		}
	})
}

func thePlayerEndsOnTheRowsCount(t *testing.T, browser context.Context) {
	p := openReport(t, browser, testrun.Make(t, deadOnTheLine))
	for _, sets := range []string{
		"seed=1", "topology.max_link=8",
		"routing.algorithm=rpl traffic.sink=g0 traffic.start=1m",
	} {
		dir := testrun.Make(t, deadOnTheLine, strings.Fields(sets)...)
		p.open(dir)
		isLost := func(m runfolder.Message) bool { return m.Stretch == nil }
		delivered := slices.DeleteFunc(testrun.Messages(t, dir), isLost)
		if len(delivered) < 3 {
			t.Errorf("%s: only %d messages arrived", sets, len(delivered))
		}
		for _, m := range delivered {
			clocks := p.clocks(m.ID)
			if want := fmt.Sprintf("hop %d · %s m", m.Hops, format.Number(m.Length)); clocks[len(clocks)-1] != want {
				t.Errorf("%s: the hops are %q, and the row has %q", sets, clocks, want)
			}
		}
	}
}

func aDetourGivesItsReason(t *testing.T, browser context.Context) {
	dir := testrun.Make(t, deadOnTheLine)
	p := openReport(t, browser, dir)
	p.atBothWidths(func() {
		// An open node must leave the reason in view.
		p.show("#step=2&node=g8&message=" + testrun.Messages(t, dir)[5].ID)
		expectText(t, p.text("#why"), "this node has masked its link to g4, which stopped responding")
		p.expectOnScreen("#map", "#why", "#node h2")
	})
}

func aLossWithNoJourneyIsShown(t *testing.T, browser context.Context) {
	p := openReport(t, browser, testrun.Make(t, deadOnTheLine, "routing.hop_limit=1", "output.journeys=none"))
	p.atBothWidths(func() {
		if p.pixelsOf("lost") > 0 {
			t.Error("a loss is drawn before any is chosen")
		}
		p.click("#rows button")
		expectText(t, p.text("#route-detail"), "Lost as hop_limit at g8 after 1 hop", "has reached its hop limit")
		if labels := p.labels(); p.pixelsOf("lost") == 0 || !slices.Contains(labels, "g8") {
			t.Errorf("the map does not show where it ended: %q", labels)
		}
		p.expectOnScreen("#map", "#route-detail")
	})
}

func aPhoneShowsAJourneyOnOneScreen(t *testing.T, browser context.Context) {
	p := openReport(t, browser, testrun.Make(t, crashing))
	for _, size := range [][2]int64{{360, 640}, {390, 844}, {740, 360}} {
		p.usePhone(size[0], size[1])
		p.load("")
		p.expectWithinWidth("#rows tr:first-child .lost")
		p.click("#rows button")
		p.click("#forward")
		p.expectOnScreen("#map", "#route-detail", "#play", "#why")
		small := evaluate[[]string](p, `[...document.querySelectorAll("button, select, input[type=search]")]
			.filter((e) => e.offsetWidth > 0 && Math.min(e.offsetWidth, e.offsetHeight) < 44).map((e) => e.outerHTML)`)
		if len(small) > 0 {
			t.Errorf("at %v these are too small for a finger: %q", size, small)
		}
	}
}

func aPictureIsNamedForWhatItShows(t *testing.T, browser context.Context) {
	dir := testrun.Make(t, deadOnTheLine)
	id := testrun.Messages(t, dir)[0].ID[:8]
	p := openReport(t, browser, dir)
	const save = `new Promise((done) => {
		HTMLAnchorElement.prototype.click = function () { done(this.download); };
		save.click();
	})`
	for address, want := range map[string]string{
		"#step=2&message=" + id: "open-field-message-" + id + "-step-2.png",
		"#node=g5":              "open-field-map-node-g5.png",
	} {
		p.show(address)
		if name := evaluate[string](p, save); name != want {
			t.Errorf("the picture is %s, want %s", name, want)
		}
	}
}

func releasedFoldersPlay(t *testing.T, browser context.Context) {
	for _, version := range []string{"1", "2", "3"} {
		dir := t.TempDir()
		testrun.Check(t, os.CopyFS(dir, os.DirFS("../../../testdata/formats/"+version+"/run")))
		_, err := report.Write(dir)
		testrun.Check(t, err)
		m := slices.MaxFunc(testrun.Messages(t, dir), func(a, b runfolder.Message) int { return a.Hops - b.Hops })
		clocks := openReport(t, browser, dir).clocks(m.ID)
		expectText(t, strings.Join(clocks, "|"), fmt.Sprintf("hop %d · %s m", m.Hops, format.Number(m.Length)))
	}
}
