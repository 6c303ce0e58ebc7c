package main

import (
	"fmt"
	"math"

	"thetanet/internal/base/format"
)

// A study compares some figures as one setting varies. It makes one table and one plot.
type study struct {
	name, title, varied string
	figures             []figure
	series              []series
}

// A figure is something measured, and how closely it must agree.
type figure struct {
	name, format string
	key          string // in the driver's output
	tolerance    float64
	relative     bool
}

// A series is one curve: a trial for each value of the varied setting.
type series struct {
	name   string
	values []int
	trial  func(value int) trial
}

// A trial is the same work for both simulators.
type trial struct {
	flags string           // for ns-3's driver
	ours  func() []float64 // gives the study's figures
}

// A result holds the figures of one trial.
type result struct {
	series, value int
	ours, theirs  []float64
}

func (s study) run(driver string) ([]result, error) {
	var results []result
	for i, curve := range s.series {
		for _, value := range curve.values {
			t := curve.trial(value)
			theirs, err := measure(driver, t.flags, s.figures)
			if err != nil {
				return nil, err
			}
			results = append(results, result{i, value, t.ours(), theirs})
		}
	}
	return results, nil
}

// compare describes how our value differs from theirs, and reports whether that is tolerable.
func (f figure) compare(ours, theirs float64) (string, bool) {
	if f.relative {
		share := ours/theirs - 1
		return fmt.Sprintf("%+.1f%%", 100*share), math.Abs(share) <= f.tolerance
	}
	return fmt.Sprintf("%+.3f", ours-theirs), math.Abs(ours-theirs) <= f.tolerance
}

// tabulate gives a Markdown table, and reports whether all its rows are within tolerance.
func (s study) tabulate(results []result) (string, bool) {
	header := []string{s.title, s.varied}
	for _, f := range s.figures {
		header = append(header, f.name, "ns-3", "Difference")
	}
	table, within := format.Table{header}, true
	for _, r := range results {
		cells := []string{s.series[r.series].name, fmt.Sprint(r.value)}
		for i, f := range s.figures {
			difference, tolerable := f.compare(r.ours[i], r.theirs[i])
			if !tolerable {
				difference, within = difference+" TOO FAR", false
			}
			cells = append(cells, fmt.Sprintf(f.format, r.ours[i]), fmt.Sprintf(f.format, r.theirs[i]), difference)
		}
		table.Add(cells...)
	}
	return table.Markdown(), within
}
