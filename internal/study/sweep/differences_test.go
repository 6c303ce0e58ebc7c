package sweep

import (
	"math"
	"testing"

	"thetanet/internal/record/runfolder"
)

// madeUp gives results in which every figure of a run has one value. NaN stands for a run that failed.
func madeUp(t *testing.T, p *Plan, values ...float64) *Results {
	r := &Results{Folder: &Folder{Dir: t.TempDir(), Manifest: &p.Manifest}}
	for i, run := range p.Runs() {
		o := Outcome{Run: run, Status: Failed, locality: runfolder.OneLocal}
		if value := values[i%len(values)]; !math.IsNaN(value) {
			o.Status = Done
			for range figures {
				o.values = append(o.values, value)
			}
		}
		r.Outcomes = append(r.Outcomes, o)
	}
	check(t, r.Write())
	return r
}

func TestDifferencesArePairedBySeed(t *testing.T) {
	// The seeds differ far more than the routers. The pairs differ by 1, 2 and 3, whose standard error is 1/√3.
	r := madeUp(t, planOf(small, "sweep.seeds=4"), 10, 50, math.NaN(), 90, 11, 52, 1000, 93)
	got := table(r.Dir, DifferencesFile)
	for column, cell := range map[string]string{
		"routing.algorithm": "shortest", "compared": "routing.algorithm", "baseline": "greedy",
		"stretch_difference": "2", "stretch_ci95": "2.48414", "stretch_n": "3",
	} {
		want(t, column, got[column], []string{cell})
	}
	wantIn(t, read(r.Dir, "figures/stretch-difference.svg"), "shortest: 2.0 ± 2.5", "Each minus greedy", "Means of 3 seeds")
	check(t, r.Choose("", "", "shortest"))
	check(t, r.Write())
	wantIn(t, read(r.Dir, ReportFile), "Differences from shortest", "<td>-2.0 ± 2.5</td>")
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
		want(t, vary, len(table(r.Dir, DifferencesFile)["compared"]), rows)
	}
}
