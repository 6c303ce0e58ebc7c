package sweep

import (
	"cmp"
	"fmt"
	"html/template"
	"maps"
	"math"
	"net/url"
	"path"
	"slices"
	"strings"

	"thetanet/internal/base/format"
	"thetanet/internal/view/chart"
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
	// isMain is set if the page shows it from the start.
	isMain bool
}

// Name is that of its file.
func (d drawing) Name() string { return path.Base(d.Path) }

// Download is the file itself as a link, which works when the page is sent alone. A large one has none.
func (d drawing) Download() template.URL {
	const mostBytes = 200_000
	file := d.File()
	if len(file) > mostBytes {
		return ""
	}
	return template.URL("data:image/svg+xml," + strings.ReplaceAll(url.QueryEscape(string(file)), "+", "%20"))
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
	hasValue := func(setting int) bool { return c.estimates[setting].Runs > 0 }
	isDrawn := map[int]bool{} // of each colour
	for setting, colour := range a.colour.of {
		isDrawn[colour] = isDrawn[colour] || hasValue(setting)
	}
	panels := a.panelsOf()
	for _, p := range panels {
		if !slices.ContainsFunc(p.settings, hasValue) {
			continue
		}
		plot := &chart.Plot{Title: p.title}
		for colour, name := range a.colour.names {
			if !isDrawn[colour] {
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
	if empty := len(panels) - len(figure.Plots); empty > 0 {
		figure.Note += " Left out: " + format.Counted(empty, "panel") + " with no value."
	}
	return drawing{Panels: figure, Title: c.title, Path: figurePath(c.figure, c.isDifference)}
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
		point.Tip = strings.TrimSpace(a.nameOf(setting)+": "+c.text(e)+" "+c.shownSymbol()) + c.aside(setting)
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
	if c.column == "lifetime" && !c.isDifference {
		note += " " + c.lifetimeNote()
	}
	if c.isDifference {
		note = "Each minus " + a.compared.names[a.baseline] + ", on the same seed. " + note
	}
	return note
}

// lifetimeNote says whether batteries ran out in the runs, or their ends were extrapolated.
func (c column) lifetimeNote() string {
	has := func(kind string) bool {
		return slices.ContainsFunc(c.caveats, func(caveat string) bool { return strings.Contains(caveat, kind) })
	}
	switch {
	case !has("projected"):
		return "Observed in the runs."
	case !has("observed"):
		return "Projected from the energy used."
	}
	return "Observed in some runs and projected in others; the report's table says which."
}

// isWorthPlotting is false of a figure that no run has, and of paths where every pair has one.
func (c column) isWorthPlotting() bool {
	return slices.ContainsFunc(c.estimates, func(e Estimate) bool {
		return e.Runs > 0 && (c.column != "connected" || c.isDifference || e.Mean < 1)
	})
}

// isFlat reports whether several settings all tie in a figure. Its plot would magnify nothing of note.
func (c column) isFlat() bool {
	least, most := math.Inf(1), math.Inf(-1)
	for _, e := range c.estimates {
		if e.Runs > 0 {
			least, most = min(least, e.Mean), max(most, e.Mean)
		}
	}
	return len(c.estimates) > 1 && most-least <= tieWithin*least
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

// markLocality adds a word to the names of the routers that need more than a node's neighbourhood.
func (a *arrangement) markLocality(rows []Row) {
	for _, f := range a.factors {
		for setting, value := range f.of {
			if mark := rows[setting].localityMark(); f.isRouter() && !strings.HasSuffix(f.names[value], mark) {
				f.names[value] += mark
			}
		}
	}
}
