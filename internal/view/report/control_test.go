package report_test

import (
	"context"
	"strings"
	"testing"

	"thetanet/internal/base/outcome"
	"thetanet/internal/record/runfolder"
	"thetanet/internal/testkit/testrun"
	"thetanet/internal/view/report"
)

// In a square of four, each hears the two beside it. g3 takes g1 or g2 for its parent, and only g2 once g1 has died.
const square = `
nodes: {grid: {columns: 2, rows: 2, spacing: 10}}
topology: {range: 10}
traffic: {sink: g0, pairs: [[g3, g0]], start: 1m, interval: 10s, messages: 250}
failures: {list: [{node: g1, at: 65s}]}
`

func TestTheVerdictTellsTheUpkeep(t *testing.T) {
	page := testrun.Read(t, testrun.Make(t, square, "routing.algorithm=rpl"), runfolder.ReportFile)
	expectText(t, page, "<li>2 learnt links</li>", "Control frames", "formed after ", " bytes of state per node", "Recovery time")
}

func TestWhatNeverHappenedHasNoTime(t *testing.T) {
	page := testrun.Read(t, testrun.Make(t, square, "routing.algorithm=rpl", "radio={preset: cc2420}",
		"nodes.grid.spacing=900", "topology={}", "traffic.messages=5"), runfolder.ReportFile)
	expectText(t, page, "rpl (distributed: each node keeps routing state)", "never formed; 2 nodes did not join")

	page = testrun.Read(t, testrun.Make(t, deadOnTheLine), runfolder.ReportFile)
	expectText(t, page, "Recovery time</dt><dd><strong>–</strong>", "not observed before the run ended")
}

func TestAReleasedMessageIsExplained(t *testing.T) {
	dir := testrun.Make(t, deadOnTheLine, "routing.hop_limit=1")
	for _, file := range []string{runfolder.SummaryFile, runfolder.MessagesFile} {
		testrun.Write(t, dir, file, strings.ReplaceAll(testrun.Read(t, dir, file), outcome.HopLimit, outcome.Released))
	}
	_, err := report.Write(dir)
	testrun.Check(t, err)
	page := testrun.Read(t, dir, runfolder.ReportFile)
	expectText(t, page, "<td>the protocol released it")
	expectText(t, dataOf(t, page).Reasons[outcome.Released], "the protocol released it")
}

func controlFramesAreShownByNode(t *testing.T, browser context.Context) {
	dir := testrun.Make(t, square, "routing.algorithm=rpl", "traffic.messages=2")
	frames := map[string]string{}
	testrun.Check(t, runfolder.ReadTable(dir, runfolder.ActivityFile, func(row *runfolder.Row) {
		frames[row.Text("id")] = row.Text("control_frames")
	}))
	p := openReport(t, browser, dir)
	expectText(t, p.text("#shading option"), "by control frames")
	for _, id := range []string{"g0", "g3"} {
		p.show("#node=" + id)
		expectText(t, p.text("#counts"), "and sent "+frames[id]+" control frames.")
	}
}

func theTreeAndTheLearntLinksAreShown(t *testing.T, browser context.Context) {
	dir := testrun.Make(t, square, "routing.algorithm=rpl")
	messages := testrun.Messages(t, dir)
	p := openReport(t, browser, dir)
	p.expect("#learnt-name", "Tree")
	p.load("#node=g2")
	expectText(t, p.text("#links"), "g0 10.0\u00a0m, its parent", "g3 10.0\u00a0m, a child")
	expectText(t, p.text("#legend"), "from a child to its parent")
	withTree := p.picture()
	if p.click("#show-learnt"); p.picture() == withTree {
		t.Error("the tree is not drawn")
	}
	// At the first message g1 is alive, and a child of the root.
	p.load("#step=1&node=g0&message=" + messages[0].ID)
	p.expect("#links button", "g1|g2")
	p.load("#step=1&node=g0&message=" + messages[len(messages)-1].ID)
	p.expect("#links button", "g2")

	p.open(testrun.Make(t, square, "topology.discovery=hello", "output.journeys=none"))
	p.expect("#learnt-name", "Learnt links")
	p.load("#node=g3")
	p.expect("#links button", "g2")
}
