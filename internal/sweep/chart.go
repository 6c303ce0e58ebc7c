package sweep

import (
	"fmt"
	"math"
	"strings"
)

// chart is one plot as shapes. The template writes them as SVG, and so escapes every text.
type chart struct {
	Title         string
	Width, Height pixels
	Grid          string // a path
	Texts         []chartText
	Curves        []chartCurve
	Points        []chartPoint
}

type chartText struct {
	X, Y         pixels
	Anchor, Text string
}

type chartCurve struct {
	Series int
	Path   string
}

type chartPoint struct {
	key
	X, Y     pixels
	Interval string // a path
}

// key is how a series is told from the others: by colour, and by shape as well.
type key struct {
	Series       int
	Marker, Name string
}

type pixels float64

func (p pixels) String() string { return fmt.Sprintf("%.1f", float64(p)) }

// markers are a circle, a square, two triangles, a diamond, a cross and a bow tie.
var markers = []string{
	"M-4 0a4 4 0 1 0 8 0a4 4 0 1 0-8 0", "M-3.5-3.5h7v7h-7z", "M0-5L4.6 3.5h-9.2z", "M0 5L4.6-3.5h-9.2z", "M0-5L5 0L0 5L-5 0z",
	"M-1.5-5h3v3.5h3.5v3h-3.5v3.5h-3v-3.5h-3.5v-3h3.5z", "M-4-4h8l-8 8h8z",
}

const chartWidth = 440

func (a *arrangement) keys() (keys []key) {
	for i, c := range a.curves {
		if c.name != "" {
			keys = append(keys, key{i, markers[i], c.name})
		}
	}
	return keys
}

func (a *arrangement) chart(c column) chart {
	if len(a.curves) > 0 {
		return a.curveChart(c)
	}
	return a.rowChart(c)
}

func (a *arrangement) curveChart(c column) chart {
	const left, right, top, bottom, inset = 52, chartWidth - 8, 10, 220, 22
	plot, values := chart{Title: c.heading(), Width: chartWidth, Height: bottom + 44}, rulerFor(c)
	x := func(place float64) pixels { return pixels(left + inset + place*(right-left-2*inset)) }
	y := func(value float64) pixels { return pixels(bottom - values.place(value)*(bottom-top)) }
	for _, tick := range values.ticks {
		plot.Grid += fmt.Sprintf("M%d %vH%d", left, y(tick), right)
		plot.Texts = append(plot.Texts, chartText{left - 6, y(tick) + 4, "end", values.label(tick)})
	}
	free := pixels(0)
	for _, tick := range a.ticks {
		if half := pixels(4 * (len(tick.label) + 1)); x(tick.place)-half >= free {
			plot.Texts, free = append(plot.Texts, chartText{x(tick.place), bottom + 18, "middle", tick.label}), x(tick.place)+half
		}
	}
	plot.Texts = append(plot.Texts, chartText{(left + right) / 2, bottom + 38, "middle", a.axis})
	for series, curve := range a.curves {
		// Curves step aside a little, so that equal means do not hide each other.
		aside := pixels(4*series - 2*(len(a.curves)-1))
		var path strings.Builder
		pen := "M"
		for _, setting := range curve.settings {
			e := c.estimates[setting]
			if e.Runs == 0 {
				pen = "M"
				continue
			}
			p := a.point(c, setting, series, x(a.places[setting])+aside, y(e.Mean))
			if e.Margin > 0 {
				p.Interval = fmt.Sprintf("M%v %vh6m-3 0V%vm-3 0h6", p.X-3, y(e.Mean-e.Margin), y(e.Mean+e.Margin))
			}
			fmt.Fprintf(&path, "%s%v %v", pen, p.X, p.Y)
			plot.Points, pen = append(plot.Points, p), "L"
		}
		plot.Curves = append(plot.Curves, chartCurve{series, path.String()})
	}
	return plot
}

func (a *arrangement) rowChart(c column) chart {
	const left, right, rowHeight, mostLetters = 24, chartWidth - 24, 38, 66
	bottom, values := pixels(rowHeight*len(a.names)), rulerFor(c)
	plot := chart{Title: c.heading(), Width: chartWidth, Height: bottom + 24}
	x := func(value float64) pixels { return pixels(left + values.place(value)*(right-left)) }
	for _, tick := range values.ticks {
		plot.Grid += fmt.Sprintf("M%v 0V%v", x(tick), bottom)
		plot.Texts = append(plot.Texts, chartText{x(tick), bottom + 16, "middle", values.label(tick)})
	}
	for setting, name := range a.names {
		top := pixels(rowHeight * setting)
		if letters := []rune(name); len(letters) > mostLetters {
			name = string(letters[:mostLetters/2]) + "…" + string(letters[len(letters)-mostLetters/2+1:])
		}
		plot.Texts = append(plot.Texts, chartText{2, top + 13, "start", name})
		if e := c.estimates[setting]; e.Runs > 0 {
			p := a.point(c, setting, 0, x(e.Mean), top+26)
			if e.Margin > 0 {
				p.Interval = fmt.Sprintf("M%v %vv8m0-4H%vm0-4v8", x(e.Mean-e.Margin), p.Y-4, x(e.Mean+e.Margin))
			}
			plot.Points = append(plot.Points, p)
		}
	}
	return plot
}

func (a *arrangement) point(c column, setting, series int, x, y pixels) chartPoint {
	name := strings.TrimSpace(a.names[setting] + ": " + c.cell(setting) + " " + c.symbol)
	return chartPoint{key: key{series, markers[series], name}, X: x, Y: y}
}

// ruler is the axis of a figure: round values that span all of its intervals.
type ruler struct {
	ticks []float64
	scale
	decimals int
}

// rulerFor needs a column with at least one estimate.
func rulerFor(c column) ruler {
	least, most := math.Inf(1), math.Inf(-1)
	for _, e := range c.estimates {
		margin := 0.0
		if e.Runs > 1 {
			margin = e.Margin
		}
		if e.Runs > 0 {
			least, most = min(least, (e.Mean-margin)/c.size), max(most, (e.Mean+margin)/c.size)
		}
	}
	if most-least <= 1e-6*most {
		least = 0 // equal values show best against zero
	}
	if most == 0 {
		most = 1
	}
	exponent := int(math.Floor(math.Log10((most - least) / 5)))
	step := math.Pow10(exponent)
	for _, factor := range []float64{2, 2.5, 2} { // 2, 5 and 10 times the power
		if (most-least)/step > 6 {
			step *= factor
		}
	}
	r := ruler{scale: c.scale, decimals: max(0, -int(math.Floor(math.Log10(step)+1e-9)))}
	for i := int64(math.Floor(least/step + 1e-9)); i <= int64(math.Ceil(most/step-1e-9)); i++ {
		r.ticks = append(r.ticks, float64(i)*step*c.size)
	}
	return r
}

// place is 0 at the first tick, and 1 at the last.
func (r ruler) place(value float64) float64 {
	return (value - r.ticks[0]) / (r.ticks[len(r.ticks)-1] - r.ticks[0])
}

func (r ruler) label(tick float64) string {
	value := tick / r.size
	switch {
	case r.symbol == "%" && value > 100+1e-9: // only an interval reaches past the whole
		return ""
	case math.Abs(value) >= 1e6:
		return decimal(value/1e6, 8) + "M"
	}
	return fmt.Sprintf("%.*f", r.decimals, value)
}
