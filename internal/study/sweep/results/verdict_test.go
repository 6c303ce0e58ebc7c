package results

import (
	"math"
	"slices"
	"testing"

	"thetanet/internal/study/sweep"
	"thetanet/internal/study/sweep/stats"
)

// measured gives a candidate some figures, each with a value for each seed.
func measured(name string, values map[string][]float64) stats.Candidate {
	c := stats.Candidate{Name: name, Runs: make(stats.Replicates, len(values["delivery"]))}
	for replicate := range c.Runs {
		c.Runs[replicate] = slices.Repeat([]float64{math.NaN()}, len(stats.Metrics))
		for column, bySeed := range values {
			c.Runs[replicate][stats.MetricIndex(column)] = bySeed[replicate]
		}
	}
	return c
}

func TestTheVerdictClaimsOnlyWhatTheSeedsShow(t *testing.T) {
	type seeds = map[string][]float64
	all, nan := []float64{1, 1, 1}, math.NaN()
	hours := func(h float64) []float64 { return []float64{3600 * h, 3600 * h, 3600 * h} }
	for name, c := range map[string]struct {
		candidates []seeds
		want       string
	}{
		"hard seeds cancel": {
			[]seeds{{"delivery": {0.1, 0.5, 0.8}}, {"delivery": {0.19, 0.6, 0.91}}},
			"The best setting is “b”. It has the highest delivery, 57 ± 90%. " +
				"That is 10.0 ± 2.5 percentage points more than the next, “a”.",
		},
		"speed does not make up for losses": {
			[]seeds{{"delivery": {1, 1, 0.4}, "latency": {1, 1, 1}}, {"delivery": all, "latency": {9, 9, 9}}},
			"“b” leads, but no setting is clearly best.",
		},
		"a small loss on every seed": {
			[]seeds{{"delivery": {0.995, 0.995, 0.995}, "latency": {1, 1, 1}}, {"delivery": all, "latency": {9, 9, 9}}},
			"The best setting is “b”.",
		},
		"a tie in delivery": {
			[]seeds{
				{"delivery": all, "latency": {5, 6, 7}}, {"delivery": {1, 1, 0.99}, "latency": {2, 3, 4}},
				{"delivery": {0.5, 0.5, 0.5}, "latency": {1, 1, 1}},
			},
			"The best setting is “b”. 2 of the 3 settings tie for the highest delivery (99.7% to 100%); " +
				"the next has 50.0%. Of those, it has the lowest latency, " +
				"3.0 ± 2.5 s. That is 3.00 s less than the next, “a”.",
		},
		"a third that may be better": {
			[]seeds{{"delivery": all}, {"delivery": {0.9, 0.9, 0.9}}, {"delivery": {1, 1, 0.1}}},
			"Its lead over “c” is not significant",
		},
		"lifetime before latency": {
			[]seeds{
				{"delivery": all, "latency": {9, 9, 9}, "lifetime": hours(9), "lifetime_projected": hours(9)},
				{"delivery": all, "latency": {1, 1, 1}, "lifetime": hours(5), "lifetime_observed": hours(5)},
			},
			"the longest lifetime, 9.00 h (projected). That is 4.00 h longer than the next, “b”.",
		},
		"one seed": {[]seeds{{"delivery": {0.5}}, {"delivery": {0.7}}},
			"On this one seed, the best setting is “b”."},
		"alike":           {[]seeds{{"delivery": all}, {"delivery": all}}, "No single setting is best."},
		"nothing arrives": {[]seeds{{"delivery": {0, 0}}, {"delivery": {0, nan}}}, "No setting delivers any message."},
		"one setting":     {[]seeds{{"delivery": all}}, "a delivers 100% of its messages."},
		"no setting":      {nil, "No finished run sent a message."},
	} {
		t.Run(name, func(t *testing.T) {
			var candidates []stats.Candidate
			for i, values := range c.candidates {
				candidates = append(candidates, measured(string(rune('a'+i)), values))
			}
			v := judge(candidates, "setting")
			wantIn(t, v.Headline+" "+v.Reasons, c.want)
		})
	}
}

func TestASettingThatFailedIsSaidNotToBeRanked(t *testing.T) {
	nan := math.NaN()
	r := madeUp(t, planOf(small, "sweep.seeds=2", "sweep.vary.routing.algorithm=[greedy, gpsr, theta]"),
		0.5, 0.5, nan, nan, 0.7, 0.7)
	wantIn(t, read(r.Dir, sweep.ReportFile), "The best setting is “theta”.", "Not ranked: 1 setting")
}

func TestRoutersAreComparedOnlyWhereAllOfThemRan(t *testing.T) {
	p := planOf(small, "sweep.seeds=2",
		"sweep.vary={routing.algorithm: [gpsr, waypoint], topology: [null, {graph: range, range: 9}], "+counts+"}")
	// gpsr alone runs on the range graph, and does best of all there.
	r := madeUp(t, p, 0.2, 0.2, 0.4, 0.4, 0.9, 0.9, 1, 1, 0.5, 0.5, 0.5, 0.5)
	wantIn(t, read(r.Dir, sweep.ReportFile), "The best setting is “gpsr; range graph, 9 m; 20 sensors”.",
		"The best router is “waypoint”.", "20.0 percentage points more", "means over the 2 combinations")
}
