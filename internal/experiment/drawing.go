package experiment

import (
	"image/color"
	"math"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"thetanet/internal/geom"
	"thetanet/internal/topology"
)

const (
	// drawingAspect is the width ÷ height of a panel below its title.
	drawingAspect = 1.34
	// legendShare is the part of a drawing's width that is left to its legend.
	legendShare = 0.25
	// mostLabels is the size of the largest network whose nodes are all named.
	mostLabels = 6
)

// drawToScale shows a trial's route beside the straight line.
func drawToScale(title string, t *trial) *plot.Plot {
	p := drawNetwork(title, t)
	addPath(p, "line st", t.places(t.source, t.target), draw.LineStyle{Color: blue, Width: 1, Dashes: dashes})
	addRouteAndNodes(p, t, 2.2)
	width, height := p.X.Max-p.X.Min, p.Y.Max-p.Y.Min
	shownHeight := max(height, width/(1-legendShare)/drawingAspect)
	shownWidth := shownHeight * drawingAspect
	p.X.Min -= (shownWidth*(1-legendShare) - width) / 2
	p.Y.Min -= (shownHeight - height) / 2
	p.X.Max, p.Y.Max = p.X.Min+shownWidth, p.Y.Min+shownHeight
	return p
}

// drawStretched shows a trial's route beside the shortest path, and fills the panel whatever the network's shape.
func drawStretched(title string, t *trial) *plot.Plot {
	p := drawNetwork(title, t)
	addPath(p, "shortest", t.places(t.shortestPath...), draw.LineStyle{Color: blue, Width: 1.6, Dashes: dashes})
	addRouteAndNodes(p, t, 1.2)
	p.X.Max = p.X.Min + (p.X.Max-p.X.Min)/(1-legendShare)
	return p
}

func drawNetwork(title string, t *trial) *plot.Plot {
	p := newPanel(title)
	p.HideAxes()
	links := &strokes{Line: plotter.Line{LineStyle: draw.LineStyle{Color: color.Gray{Y: 200}, Width: 0.5}}}
	for link := range t.network.Links.All() {
		links.XYs = append(links.XYs, t.places(link.A, link.B)...)
	}
	p.Add(links)
	p.Legend.Add("link", links)
	walls := &strokes{Line: plotter.Line{LineStyle: draw.LineStyle{Color: color.Gray{Y: 60}, Width: 1.6}}}
	for _, wall := range t.network.Walls.Walls {
		walls.XYs = append(walls.XYs, placeOf(wall.A), placeOf(wall.B))
	}
	if len(walls.XYs) > 0 {
		p.Add(walls)
		p.Legend.Add("wall", walls)
	}
	return p
}

func addPath(p *plot.Plot, name string, places plotter.XYs, style draw.LineStyle) {
	line := &plotter.Line{XYs: places, LineStyle: style}
	p.Add(line)
	p.Legend.Add(name, line)
}

func addRouteAndNodes(p *plot.Plot, t *trial, radius vg.Length) {
	addPath(p, "route", t.places(t.route...), draw.LineStyle{Color: vermilion, Width: 1.6})
	dots := &plotter.Scatter{GlyphStyle: draw.GlyphStyle{Color: color.Black, Radius: radius, Shape: draw.CircleGlyph{}}}
	labels := &plotter.Labels{}
	for node, point := range t.network.Points {
		dots.XYs = append(dots.XYs, placeOf(point))
		if id := t.network.Names[node]; id == sourceID || id == targetID || t.network.Size() <= mostLabels {
			labels.XYs, labels.Labels = append(labels.XYs, placeOf(point)), append(labels.Labels, id)
		}
	}
	p.Add(dots)
	// A label goes above or below its node, away from the middle.
	for _, place := range labels.XYs {
		style := draw.TextStyle{Color: color.Black, Font: sans(11), Handler: p.TextHandler, XAlign: -1.2, YAlign: 0.4}
		if place.Y < (p.Y.Min+p.Y.Max)/2 {
			style.YAlign = -1.2
		}
		labels.TextStyle = append(labels.TextStyle, style)
	}
	p.Add(labels)
}

func ringNodes(p *plot.Plot, t *trial, name string, nodes []topology.NodeID) {
	rings := &plotter.Scatter{XYs: t.places(nodes...), GlyphStyle: draw.GlyphStyle{Color: vermilion, Radius: 4.5, Shape: draw.RingGlyph{}}}
	p.Add(rings)
	p.Legend.Add(name, rings)
}

// outlineCone shows the cone of a node that holds the target, for half of the way there.
func outlineCone(p *plot.Plot, t *trial, node topology.NodeID) {
	from, to := t.network.Points[node], t.network.Points[t.target]
	if from == to {
		return
	}
	apex, reach, cone := placeOf(from), geom.Distance(from, to)/2, geom.ConeOf(from, to)
	edge := func(cone geom.Cone) plotter.XY {
		sin, cos := math.Sincos(radians(60 * float64(cone)))
		return plotter.XY{X: apex.X + reach*cos, Y: apex.Y + reach*sin}
	}
	addPath(p, "cone of t", plotter.XYs{edge(cone), apex, edge(cone + 1)}, draw.LineStyle{Color: palette[2], Width: 1.2, Dashes: []vg.Length{1.5, 1.5}})
}

func placeOf(p geom.Point) plotter.XY { return plotter.XY{X: float64(p.X), Y: float64(p.Y)} }

func (t *trial) places(nodes ...topology.NodeID) plotter.XYs {
	places := make(plotter.XYs, len(nodes))
	for i, node := range nodes {
		places[i] = placeOf(t.network.Points[node])
	}
	return places
}

// strokes is a Line whose points are taken in pairs, as separate segments of one SVG path.
type strokes struct{ plotter.Line }

// Plot implements plot.Plotter.
func (s *strokes) Plot(canvas draw.Canvas, p *plot.Plot) {
	x, y := p.Transforms(&canvas)
	var path vg.Path
	for i := 0; i < len(s.XYs); i += 2 {
		path.Move(vg.Point{X: x(s.XYs[i].X), Y: y(s.XYs[i].Y)})
		path.Line(vg.Point{X: x(s.XYs[i+1].X), Y: y(s.XYs[i+1].Y)})
	}
	canvas.SetLineStyle(s.LineStyle)
	canvas.Stroke(path)
}
