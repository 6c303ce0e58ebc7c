package report_test

import (
	"context"
	"testing"

	"thetanet/internal/runfolder"
	"thetanet/internal/testkit/testrun"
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
	expectText(t, page, "<li>2 learnt links</li>", "Control frames", "formed after ", " bytes in a node", "Time to recover")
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
