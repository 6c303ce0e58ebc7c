package sweep

import (
	"math"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"thetanet/internal/record/runfolder"
)

func TestEstimateMatchesStudentsTable(t *testing.T) {
	nan := math.NaN()
	for _, c := range []struct {
		values []float64
		want   Estimate
	}{
		{[]float64{nan}, Estimate{0, nan, nan}},
		{[]float64{4, nan}, Estimate{1, 4, nan}},
		{[]float64{0.1, 0.1, 0.1}, Estimate{3, 0.1, 0}},
		{[]float64{1, 3}, Estimate{2, 2, 12.7062}},
		{[]float64{1, 2, nan, 3, 4, 5}, Estimate{5, 3, 2.776445 * math.Sqrt(0.5)}},
		{[]float64{1e9 + 1, 1e9 + 2, 1e9 + 3}, Estimate{3, 1e9 + 2, 4.302653 / math.Sqrt(3)}},
	} {
		show := func(e Estimate) []any { return []any{e.Runs, e.Mean, decimal(e.Margin, 5)} }
		want(t, "the estimate", show(estimate(c.values)), show(c.want))
	}
}

func TestTablesAgreeWithTheRunFolders(t *testing.T) {
	dir := t.TempDir()
	batch := complete(t, planOf(small), dir)
	runs, results := table(dir, RunsFile), table(dir, ResultsFile)
	var sum, squares float64
	for i, folder := range runs["folder"][3:] {
		summary := must(runfolder.ReadSummary(batch.path(folder)))
		want(t, "a run's row", []any{runs["routing.algorithm"][3+i], runs["seed"][3+i], runs["stretch"][3+i]}, []any{summary.Algorithm, summary.Seed, summary.Stretch.Mean})
		want(t, "the nodes of the other setting", read(dir, runs["folder"][i], runfolder.NodesFile), read(dir, folder, runfolder.NodesFile))
		sum, squares = sum+summary.Stretch.Mean, squares+summary.Stretch.Mean*summary.Stretch.Mean
	}
	for column, expected := range map[string]float64{"stretch_mean": sum / 3, "stretch_ci95": 4.302653 * math.Sqrt((squares-sum*sum/3)/2/3)} {
		if got := must(strconv.ParseFloat(results[column][1], 64)); math.Abs(got/expected-1) > 1e-5 {
			t.Errorf("%s is %v, want %v", column, got, expected)
		}
	}
	want(t, "local", results["local"], []string{"true", "false"})
	want(t, "energy of the ideal radio", results["joules_mean"], []string{"", ""})
	wantIn(t, batch.Text(), "±", "(non-local)")
}

func TestRunsThatDeliverNothingHaveNoStretch(t *testing.T) {
	dir := t.TempDir()
	complete(t, planOf(small, "routing.algorithm=shortest", "topology.graph=range", "sweep.vary={topology.range: [0.001, 200]}"), dir)
	results := table(dir, ResultsFile)
	want(t, "delivery", results["delivery_mean"], []string{"0", "1"})
	want(t, "stretch", results["stretch_mean"], []string{"", "1"})
}

func TestUsersTextStaysText(t *testing.T) {
	dir := t.TempDir()
	batch := complete(t, planOf("name: </title><script>x()</script>"+small, `sweep.vary={name: ["=1+1", "<script>a,\"b\"\e[2J"]}`), dir)
	for _, name := range []string{RunsFile, ResultsFile} {
		names := table(dir, name)["name"]
		want(t, name, []string{names[0], names[len(names)-1]}, []string{"'=1+1", "<script>a,\"b\"\x1b[2J"})
	}
	wantIn(t, read(dir, ReportFile), "&lt;/title&gt;&lt;script&gt;", "&lt;script&gt;a,")
	if strings.Contains(read(dir, ReportFile), "<script") || strings.Contains(batch.Text(), "\x1b") {
		t.Error("a name reached the report as markup, or the terminal as a command")
	}
}

func TestPlotsSuitTheAxes(t *testing.T) {
	for vary, parts := range map[string][]string{
		"{routing.algorithm: [greedy, shortest]}":                               {">shortest (non-local)</text>", "line interval"},
		"{routing.algorithm: [greedy, theta], nodes.random.count: [30, 9, 12]}": {">Sensors</text>", ">theta</text>", `class="line s1"`, "line interval"},
		"{traffic.interval: [10ms, 1s]}":                                        {">Time between messages (ms)</text>"},
		"{traffic.messages: [0]}":                                               {">Messages</th>"},
	} {
		dir := t.TempDir()
		complete(t, planOf(small, "sweep.seeds=2", "sweep.vary="+vary), dir)
		wantIn(t, read(dir, ReportFile), parts...)
		if bad := regexp.MustCompile(`NaN|Inf\b|Zgotmpl|https?:`).FindString(read(dir, ReportFile)); bad != "" {
			t.Errorf("the report of %s holds %s", vary, bad)
		}
	}
}
