package report_test

import (
	"context"
	"slices"
	"strings"
	"testing"

	"thetanet/internal/record/runfolder"
	"thetanet/internal/testkit/testrun"
	"thetanet/internal/view/report"
)

// g1 crashes and restarts, and g2 crashes for good.
const twoCrashes = `
duration: 1m
nodes: {grid: {columns: 2, rows: 2, spacing: 10}}
traffic: {sink: g0, interval: 10s}
failures: {list: [{node: g1, at: 10s, recover: 20s}, {node: g2, at: 30s}]}
`

func failuresOf(t *testing.T, dir string) string {
	t.Helper()
	var rows []string
	for _, row := range dataOf(t, testrun.Read(t, dir, runfolder.ReportFile)).Tables[0].Rows {
		rows = append(rows, strings.Join(row, ","))
	}
	return strings.Join(rows, "|")
}

func TestFailuresAreListed(t *testing.T) {
	const timed, untimed = "g1,10.0 s,crash,20.0 s|g2,30.0 s,crash,no", "g1,–,crash,yes|g2,30.0 s,crash,no"
	for journeys, want := range map[string]string{"all": timed, "1": timed, "none": untimed} {
		dir := testrun.Make(t, twoCrashes, "output.journeys="+journeys)
		expectText(t, testrun.Read(t, dir, runfolder.ReportFile), "2 crashed (g1, g2), 0 depleted,")
		if got := failuresOf(t, dir); got != want {
			t.Errorf("with %s journeys the failures are %s", journeys, got)
		}
	}

	cut := testrun.Make(t, twoCrashes)
	start, _, _ := strings.Cut(testrun.Read(t, cut, runfolder.JourneysFile), `"recover"`)
	testrun.Write(t, cut, runfolder.JourneysFile, start)
	_, err := report.Write(cut)
	testrun.Check(t, err)
	if got := failuresOf(t, cut); got != untimed {
		t.Errorf("with a cut log the failures are %s", got)
	}
}

func TestAnEmptyBatteryIsNoCrash(t *testing.T) {
	for _, journeys := range []string{"all", "none"} {
		// A cc2420 that always listens uses 2 J in about 35 s.
		dir := testrun.Make(t, twoCrashes, "radio={preset: cc2420, battery: 2J}", "output.journeys="+journeys)
		page := testrun.Read(t, dir, runfolder.ReportFile)
		expectText(t, page, "2 crashed (g1, g2), 2 depleted (g3, g1)", "observed, until g3 ran out")
		sensors := dataOf(t, page).Tables[1]
		kind := slices.Index(sensors.Columns, "Lifetime type")
		for _, row := range sensors.Rows {
			if isObserved := row[kind] == runfolder.Observed; isObserved != (row[0] != "g2") {
				t.Errorf("with %s journeys a sensor's row is %q", journeys, row)
			}
		}
	}
}

func failuresAreMarked(t *testing.T, browser context.Context) {
	const noLog = "output.journeys=none"
	p := openReport(t, browser, testrun.Make(t, twoCrashes, noLog, "failures={}"))
	unharmed := p.pixelsOf("ink")
	p.open(testrun.Make(t, twoCrashes, noLog, "failures.list=[{node: g2, at: 30s}]"))
	if added := p.pixelsOf("ink") - unharmed; added < 10 {
		t.Errorf("a dead node adds %d pixels of ink", added)
	}

	p.open(testrun.Make(t, twoCrashes))
	p.atBothWidths(func() {
		p.click("#close-journey")
		expectText(t, p.text("#legend li"), "down at the end|crashed and restarted")
		p.click("#failures tr:last-child button")
		expectText(t, p.text("#node"), "g2", "It crashed at 30.0\u00a0s, and was still down at the end.")
		p.expectOnScreen("#map", "#node h2")
	})
}

func aWeakSpotRingsThoseItCutsOff(t *testing.T, browser context.Context) {
	plan := report.Plan{Headline: "Buy 1 relay", CutNodes: []string{"lamp"}, Tables: []report.PlanTable{{
		Title: "Weak spots", Columns: []string{"Node"}, IsByNode: true,
		Rows: [][]string{{"lamp"}}, Related: [][]string{{"shed"}},
	}}}
	p := openReport(t, browser, writePlan(t, testrun.Make(t, planned), plan))
	p.atBothWidths(func() {
		before := p.pixelsOf("lost")
		p.click("#tables tbody button")
		expectText(t, p.text("#node"), "On at least one of the simulated seeds, its failure disconnects shed.")
		if rings := p.pixelsOf("lost"); before > 0 || rings == 0 {
			t.Errorf("rings have %d pixels before the row is chosen, and %d after", before, rings)
		}
	})
}
