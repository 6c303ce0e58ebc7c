package results

import (
	"math"
	"slices"
	"testing"

	"thetanet/internal/record/runfolder"
	"thetanet/internal/study/sweep"
	"thetanet/internal/study/sweep/stats"
)

// madeUp gives results in which every figure of a run has one value. NaN stands for a run that failed.
func madeUp(t *testing.T, p *sweep.Plan, values ...float64) *Results {
	c := &sweep.Collection{Folder: &sweep.Folder{Dir: t.TempDir(), Manifest: &p.Manifest}}
	for i, run := range p.Runs() {
		o := sweep.Outcome{Run: run, Status: sweep.Failed, Locality: runfolder.OneLocal}
		if value := values[i%len(values)]; !math.IsNaN(value) {
			o.Status = sweep.Done
			for range stats.Metrics {
				o.Values = append(o.Values, value)
			}
		}
		c.Outcomes = append(c.Outcomes, o)
	}
	r := Of(c)
	check(t, r.Write())
	return r
}

func TestDifferencesArePairedBySeed(t *testing.T) {
	// The seeds differ far more than the routers. The pairs differ by 1, 2 and 3, whose standard error is 1/√3.
	r := madeUp(t, planOf(small, "sweep.seeds=4"), 10, 50, math.NaN(), 90, 11, 52, 1000, 93)
	got := table(r.Dir, sweep.DifferencesFile)
	for column, cell := range map[string]string{
		"routing.algorithm": "shortest", "compared": "routing.algorithm", "baseline": "greedy",
		"stretch_difference": "2", "stretch_ci95": "2.48414", "stretch_n": "3",
	} {
		want(t, column, got[column], []string{cell})
	}
	wantIn(t, read(r.Dir, "figures/stretch-difference.svg"), "shortest: 2.0 ± 2.5", "Difference from greedy", "Means of 3 seeds")
	check(t, Choose(r.Manifest, "", "", "shortest"))
	check(t, r.Write())
	wantIn(t, read(r.Dir, sweep.ReportFile), "Differences from shortest", "<td>-2.0 ± 2.5</td>")
}

func TestWhichSettingsAreCompared(t *testing.T) {
	for vary, rows := range map[string]int{
		"routing.algorithm: [greedy, gpsr, theta]":                                        3,
		"routing.algorithm: [greedy, gpsr, theta], " + counts:                             3*2 + 3,
		"nodes.random.count: [2, 3, 4, 5, 6, 7, 8, 9]":                                    7,
		"seed: [1, 2], " + routers:                                                        2,
		"routing.algorithm: [gpsr, waypoint], topology: [null, {graph: range, range: 9}]": 2,
	} {
		r := madeUp(t, planOf(small, "sweep.vary={"+vary+"}"), 1, 2)
		want(t, vary, len(table(r.Dir, sweep.DifferencesFile)["compared"]), rows)
	}
}

func TestASkippedSettingKeepsTheOrderOfVary(t *testing.T) {
	const routers, graphs = "routing.algorithm: [waypoint, gpsr]", "topology: [{graph: range, range: 40}, {}]"
	for _, vary := range []string{routers + ", " + graphs, graphs + ", " + routers} {
		r := madeUp(t, planOf(small, "sweep.vary={"+vary+"}"), 1, 2, 4)
		baselines := slices.Sorted(slices.Values(table(r.Dir, sweep.DifferencesFile)["baseline"]))
		want(t, vary, baselines, []string{"waypoint", "{graph: range, range: 40}"})
	}
}
