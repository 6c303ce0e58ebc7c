package main

import (
	"fmt"
	"os"

	"thetanet/internal/view/chart"
)

// draw writes an SVG with a panel for each figure: our results as lines, and ns-3's as rings.
func (s study) draw(results []result, path string) error {
	var panels []*chart.Plot
	for figure := range s.figures {
		panels = append(panels, s.panel(results, figure))
	}
	return os.WriteFile(path, chart.File(panels...), 0o644)
}

func (s study) panel(results []result, figure int) *chart.Plot {
	p := &chart.Plot{Title: s.title, X: chart.Axis{Label: s.varied}}
	p.Y = chart.Axis{Label: s.figures[figure].name, FromZero: true}
	for _, value := range s.series[0].values {
		p.X.Ticks = append(p.X.Ticks, chart.Tick{Value: float64(value), Label: fmt.Sprint(value)})
	}
	for i, curve := range s.series {
		var ours, theirs []chart.Point
		for _, r := range results {
			if r.series == i {
				ours = append(ours, chart.At(float64(r.value), r.ours[figure]))
				theirs = append(theirs, chart.At(float64(r.value), r.theirs[figure]))
			}
		}
		ink := chart.Nth(i).Ink
		p.Add(curve.name, chart.Style{Ink: ink, Width: 1.5}, ours...)
		p.Add("", chart.Style{Ink: ink, Marker: chart.Ring}, theirs...)
	}
	p.Add("Thetanet", chart.Style{Ink: chart.Black, Width: 1.5})
	p.Add("ns-3", chart.Style{Ink: chart.Black, Marker: chart.Ring})
	return p
}
