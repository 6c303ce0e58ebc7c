package sweep

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"thetanet/internal/chart"
	"thetanet/internal/format"
)

// The most that a figure can keep apart.
const (
	mostPlotted = 2000 // settings
	mostPanels  = 36
	mostNames   = 200 // along x
)

// drawing is one figure of the report, which is also a file.
type drawing struct {
	*chart.Panels
	Title, Path string
}

func figurePath(f figure, isDifference bool) string {
	if isDifference {
		return FiguresFolder + "/" + f.column + "-difference.svg"
	}
	return FiguresFolder + "/" + f.column + ".svg"
}

// panel is the settings that differ only along x and by colour.
type panel struct {
	title    string
	settings []int
}

// panelsOf puts the panels in the order of their keys' values.
func (a *arrangement) panelsOf() []panel {
	byValues := map[string]panel{}
	for setting := range a.x.of {
		var order string
		var names []string
		for _, f := range a.panels {
			order += fmt.Sprintf("%07d", f.of[setting])
			names = append(names, f.names[f.of[setting]])
		}
		byValues[order] = panel{strings.Join(names, "; "), append(byValues[order].settings, setting)}
	}
	var panels []panel
	for _, order := range slices.Sorted(maps.Keys(byValues)) {
		panels = append(panels, byValues[order])
	}
	return panels
}

// whyUnplotted is empty if the settings can be drawn.
func (a *arrangement) whyUnplotted() string {
	if len(a.x.of) > mostPlotted {
		return fmt.Sprintf("There are no figures, as they hold at most %s settings.", format.Count(mostPlotted))
	}
	if panels := len(a.panelsOf()); panels > mostPanels || !a.x.isNumeric() && len(a.x.labels) > mostNames {
		return fmt.Sprintf("There are no figures: they would have %s and %s along x, and hold at most %d panels and %d names. "+
			"simd merge --x KEY --colour KEY arranges them in another way.",
			format.Counted(panels, "panel"), format.Counted(len(a.x.labels), "value"), mostPanels, mostNames)
	}
	return ""
}

// columnsFor keeps to a paper's column while the figure still fits on its page.
func (a *arrangement) columnsFor(panels int) int {
	const mostInAColumn, mostColumns = 6, 4
	if len(a.panels) > 1 {
		// Each column then has one value of the last key.
		if last := len(a.panels[len(a.panels)-1].labels); last <= mostColumns && panels%last == 0 {
			return last
		}
	}
	switch {
	case panels <= mostInAColumn:
		return min(panels, 2)
	case panels == 9:
		return 3
	}
	return mostColumns
}

func (a *arrangement) draw(c column, seeds int) drawing {
	keys, places := a.x.axis()
	figure := &chart.Panels{Keys: keys, Values: c.axis(), AreNames: !a.x.isNumeric(), MarksZero: c.isDifference}
	for _, p := range a.panelsOf() {
		plot := &chart.Plot{Title: p.title}
		for colour, name := range a.colour.names {
			if c.isDifference && a.colour == a.compared && colour == a.baseline {
				continue
			}
			style := chart.NthCurve(colour)
			if figure.AreNames {
				style.Width = 0
			}
			settings := slices.DeleteFunc(slices.Clone(p.settings), func(s int) bool { return a.colour.of[s] != colour })
			plot.Add(name, style, a.curve(c, settings, keys.Ticks, places)...)
		}
		figure.Plots = append(figure.Plots, plot)
	}
	figure.Columns, figure.Note = a.columnsFor(len(figure.Plots)), a.note(c, seeds)
	return drawing{figure, c.title, figurePath(c.figure, c.isDifference)}
}

// curve has a gap wherever a setting was skipped, or lacks the figure.
func (a *arrangement) curve(c column, settings []int, ticks []chart.Tick, places []float64) (points []chart.Point) {
	placeOf := func(setting int) float64 { return places[a.x.of[setting]] }
	slices.SortFunc(settings, func(s, t int) int { return cmp.Compare(placeOf(s), placeOf(t)) })
	next := 0 // the tick that would go on with the line
	for _, setting := range settings {
		e := c.estimates[setting]
		if c.isDifference && a.compared == a.x && a.x.of[setting] == a.baseline {
			e = Estimate{Runs: 1} // the baseline marks the 0 from which the curve starts
		}
		if e.Runs == 0 {
			continue
		}
		point := chart.At(placeOf(setting), e.Mean/c.size)
		tick := slices.IndexFunc(ticks, func(t chart.Tick) bool { return t.Value == point.X })
		point.Margin, point.AfterGap = e.Margin/c.size, tick != next
		point.Tip = strings.TrimSpace(a.nameOf(setting) + ": " + c.text(e) + " " + c.shownSymbol())
		points, next = append(points, point), tick+1
	}
	return points
}

func (a *arrangement) nameOf(setting int) string {
	var names []string
	for _, f := range a.factors {
		names = append(names, f.names[f.of[setting]])
	}
	return cmp.Or(strings.Join(names, "; "), a.x.names[0])
}

// note says what a figure's points are, so that the file can be read alone.
func (a *arrangement) note(c column, seeds int) string {
	fewest, most := seeds, 0
	for _, e := range c.estimates {
		if e.Runs > 0 {
			fewest, most = min(fewest, e.Runs), max(most, e.Runs)
		}
	}
	note := fmt.Sprintf("Means of %s seeds, with 95%% intervals.", format.Count(most))
	if most == 1 {
		note = "One seed."
	} else if fewest < most {
		note = fmt.Sprintf("Means of %s to %s seeds, with 95%% intervals.", format.Count(fewest), format.Count(most))
	}
	if c.coversOnlyDelivered() {
		note += " Delivered messages only."
	}
	if c.isDifference {
		note = "Each minus " + a.compared.names[a.baseline] + ", on the same seed. " + note
	}
	return note
}

// isWorthPlotting is false of a figure that no run has, and of paths where every pair has one.
func (c column) isWorthPlotting() bool {
	return slices.ContainsFunc(c.estimates, func(e Estimate) bool {
		return e.Runs > 0 && (c.column != "connected" || c.isDifference || e.Mean < 1)
	})
}

// axis stays within what the figure can be.
func (c column) axis() chart.Axis {
	axis := chart.Axis{Label: c.heading()}
	if c.symbol == "%" {
		axis.Ceiling = 100
	}
	if c.isDifference {
		if c.symbol == "%" {
			axis.Floor = new(-100.0)
		}
		return axis
	}
	axis.Floor = new(0.0)
	// A route can be shorter than a reference path whose links it does not keep to.
	isBelowOne := func(e Estimate) bool { return e.Runs > 0 && e.Mean < 1-leastShown }
	if strings.HasPrefix(c.column, "stretch") && !slices.ContainsFunc(c.estimates, isBelowOne) {
		axis.Floor = new(1.0)
	}
	return axis
}

// markNonLocal adds a word to the names of the routers that need more than a node's neighbourhood.
func (a *arrangement) markNonLocal(rows []Row) {
	const mark = " (non-local)"
	for _, f := range a.factors {
		for setting, value := range f.of {
			if f.isRouter() && rows[setting].IsNonLocal && !strings.HasSuffix(f.names[value], mark) {
				f.names[value] += mark
			}
		}
	}
}
