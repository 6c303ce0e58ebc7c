package report_test

import (
	"context"
	"strings"
	"testing"

	"github.com/chromedp/chromedp/kb"

	"thetanet/internal/record/runfolder"
	"thetanet/internal/testkit/testrun"
	"thetanet/internal/view/report"
)

// onTheMains gives a run whose sink used 900 J, and its two batteries 2 J and 4 J.
func onTheMains(t *testing.T) (dir string) {
	dir = testrun.Make(t, `
nodes: {grid: {columns: 3, rows: 1, spacing: 5}}
radio: {preset: cc2420}
traffic: {sink: g0, messages: 4}`)
	testrun.Write(t, dir, runfolder.ActivityFile, `id,forwarded,lost,mains,joules
g0,0,0,true,900
g1,2,0,false,4
g2,0,0,false,2
`)
	_, err := report.Write(dir)
	testrun.Check(t, err)
	return dir
}

func TestTheVerdictShowsBatteriesApart(t *testing.T) {
	page := strings.ReplaceAll(testrun.Read(t, onTheMains(t), runfolder.ReportFile), "\u00a0", " ")
	expectText(t, page, "3.00 J per battery; mains-powered up to 900 J")
}

func TestNothingIsSaidOfDeliveredMessagesWhenThereAreNone(t *testing.T) {
	dir := testrun.Make(t, `
nodes: {grid: {columns: 4, rows: 1, spacing: 5}}
radio: {preset: cc2420}
routing: {hop_limit: 1}
traffic: {pairs: [[g0, g3]], messages: 2}`)
	// Even messages under a bound leave no worst stretch if they are lost.
	summary := testrun.Read(t, dir, runfolder.SummaryFile)
	testrun.Write(t, dir, runfolder.SummaryFile, strings.Replace(summary, `"checked": 0`, `"checked": 2`, 1))
	_, err := report.Write(dir)
	testrun.Check(t, err)
	page := testrun.Read(t, dir, runfolder.ReportFile)
	expectText(t, page, "0 of 2 messages arrived", "<dt>Lifetime")
	for _, words := range []string{"<dt>Stretch", "<dt>Hops", "<dt>Latency", "a delivered message"} {
		if strings.Contains(page, words) {
			t.Errorf("the page holds %q", words)
		}
	}
}

func theMainsAreShownApart(t *testing.T, browser context.Context) {
	p := openReport(t, browser, onTheMains(t))
	p.enter("#shading", kb.End+kb.ArrowUp)
	expectText(t, p.text("#legend li"), "joules: 2.004.00|mains-powered|sink|")
	p.load("#node=g0")
	expectText(t, p.text("#node"), "sink", "900\u00a0J", "mains-powered")
}
