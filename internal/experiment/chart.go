package experiment

import (
	"bytes"
	"image/color"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgsvg"
)

const (
	panelWidth  = 12 * vg.Centimeter
	panelHeight = 10 * vg.Centimeter
	margin      = 4 * vg.Millimeter
)

// These are Okabe and Ito's colours, which stay distinct to colour-blind readers.
var (
	blue       = color.RGBA{0, 114, 178, 255}
	vermilion  = color.RGBA{213, 94, 0, 255}
	palette    = []color.Color{blue, vermilion, color.RGBA{0, 158, 115, 255}, color.RGBA{204, 121, 167, 255}, color.RGBA{230, 159, 0, 255}}
	glyphs     = []draw.GlyphDrawer{draw.CircleGlyph{}, draw.BoxGlyph{}, draw.PyramidGlyph{}}
	dashes     = []vg.Length{4, 3}
	faintColor = color.Gray{Y: 225}
)

func sans(size vg.Length) font.Font {
	return font.Font{Typeface: "Liberation", Variant: "Sans", Size: size}
}

func newPanel(title string) *plot.Plot {
	p := plot.New()
	p.Title.Text, p.Title.TextStyle.Font, p.Title.Padding = title, sans(11), margin
	p.Legend.TextStyle.Font, p.Legend.Padding = sans(9), 2
	return p
}

func newChart(title, xLabel, yLabel string) *plot.Plot {
	p := newPanel(title)
	p.X.Label.Text, p.Y.Label.Text = xLabel, yLabel
	for _, axis := range []*plot.Axis{&p.X, &p.Y} {
		axis.Label.TextStyle.Font, axis.Tick.Label.Font, axis.Label.Padding = sans(10), sans(9), 4
	}
	p.Legend.Top, p.Legend.Left = true, true
	grid := plotter.NewGrid()
	grid.Vertical.Color, grid.Horizontal.Color = faintColor, faintColor
	p.Add(grid)
	return p
}

// addSeries plots measurements, in the nth style.
func addSeries(chart *plot.Plot, name string, n int, points plotter.XYs) {
	ink := palette[n%len(palette)]
	line := &plotter.Line{XYs: points, LineStyle: draw.LineStyle{Color: ink, Width: 1.2}}
	marks := &plotter.Scatter{XYs: points, GlyphStyle: draw.GlyphStyle{Color: ink, Radius: 2.8, Shape: glyphs[n%len(glyphs)]}}
	chart.Add(line, marks)
	chart.Legend.Add(name, line, marks)
}

// addLimit plots what the theory says.
func addLimit(chart *plot.Plot, name string, points plotter.XYs) {
	line := &plotter.Line{XYs: points, LineStyle: draw.LineStyle{Color: color.Black, Width: 0.8, Dashes: dashes}}
	chart.Add(line)
	chart.Legend.Add(name, line)
}

// drawPage gives an SVG of panels side by side.
func drawPage(panels []*plot.Plot) []byte {
	page := vgsvg.New(vg.Length(len(panels))*panelWidth, panelHeight)
	whole := draw.New(page)
	whole.SetColor(color.White)
	whole.Fill(whole.Path())
	tiles := draw.Tiles{Rows: 1, Cols: len(panels), PadX: 2 * margin, PadTop: margin, PadBottom: margin, PadLeft: margin, PadRight: margin}
	for i, panel := range panels {
		panel.Draw(tiles.At(whole, i, 0))
	}
	var svg bytes.Buffer
	_, _ = page.WriteTo(&svg) // a Buffer cannot fail
	// Arial has the same widths, for readers who lack the font that the text was laid out in.
	return bytes.ReplaceAll(svg.Bytes(), []byte("font-family:Liberation Sans"), []byte("font-family:Liberation Sans,Arial,sans-serif"))
}
