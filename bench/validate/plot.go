package main

import (
	"bytes"
	"fmt"
	"image/color"
	"os"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgsvg"
)

const (
	pageWidth    = 24 * vg.Centimeter
	pageHeight   = 8 * vg.Centimeter
	legendWidth  = 5 * vg.Centimeter
	panelPadding = 3 * vg.Millimeter
)

// palette stays distinct to colour-blind readers.
var palette = []color.Color{color.RGBA{0, 114, 178, 255}, color.RGBA{213, 94, 0, 255}, color.RGBA{0, 158, 115, 255}}

// draw writes an SVG with a panel for each figure: our results as lines, and ns-3's as rings.
func (s study) draw(results []result, path string) error {
	page := vgsvg.New(pageWidth, pageHeight)
	whole := draw.New(page)
	whole.SetColor(color.White)
	whole.Fill(whole.Path())
	panels := draw.Crop(whole, 0, -legendWidth, 0, 0)
	tiles := draw.Tiles{Rows: 1, Cols: len(s.figures), PadX: 2 * panelPadding, PadTop: panelPadding,
		PadBottom: panelPadding, PadLeft: panelPadding, PadRight: panelPadding}
	for i := range s.figures {
		s.panel(results, i).Draw(tiles.At(panels, i, 0))
	}
	legend := s.legend()
	legend.Draw(draw.Crop(whole, pageWidth-legendWidth, 0, 0, -3*panelPadding))

	var svg bytes.Buffer
	if _, err := page.WriteTo(&svg); err != nil {
		return err
	}
	return os.WriteFile(path, svg.Bytes(), 0o644)
}

func (s study) panel(results []result, figure int) *plot.Plot {
	p := plot.New()
	p.Title.Text, p.X.Label.Text, p.Y.Label.Text = s.title, s.varied, s.figures[figure].name
	p.Y.Min = 0
	var ticks plot.ConstantTicks
	for _, value := range s.series[0].values {
		ticks = append(ticks, plot.Tick{Value: float64(value), Label: fmt.Sprint(value)})
	}
	p.X.Tick.Marker = ticks
	grid := plotter.NewGrid()
	grid.Vertical.Color, grid.Horizontal.Color = color.Gray{Y: 225}, color.Gray{Y: 225}
	p.Add(grid)
	for i := range s.series {
		ours, theirs := line(palette[i]), rings(palette[i])
		for _, r := range results {
			if r.series == i {
				ours.XYs = append(ours.XYs, plotter.XY{X: float64(r.value), Y: r.ours[figure]})
				theirs.XYs = append(theirs.XYs, plotter.XY{X: float64(r.value), Y: r.theirs[figure]})
			}
		}
		p.Add(ours, theirs)
	}
	return p
}

func (s study) legend() plot.Legend {
	legend := plot.NewLegend()
	legend.Top, legend.Left = true, true
	legend.TextStyle.Font.Size = 10
	legend.Padding = vg.Millimeter
	legend.Add("Thetanet", line(color.Black))
	legend.Add("ns-3", rings(color.Black))
	legend.Add("")
	for i, curve := range s.series {
		legend.Add(curve.name, line(palette[i]), rings(palette[i]))
	}
	return legend
}

func line(c color.Color) *plotter.Line {
	return &plotter.Line{LineStyle: draw.LineStyle{Color: c, Width: 1.2}}
}

func rings(c color.Color) *plotter.Scatter {
	return &plotter.Scatter{GlyphStyle: draw.GlyphStyle{Color: c, Radius: 3.5, Shape: draw.RingGlyph{}}}
}
