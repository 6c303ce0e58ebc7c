package chart

import (
	"encoding/xml"
	"math"
	"strings"
	"testing"
)

func TestRoundTicksSpanEveryInterval(t *testing.T) {
	for _, c := range [][2]float64{{0, 0}, {7, math.NaN()}, {-7, 0}, {1, 1e-5}, {1, 1e-12}, {1e-7, 3e-6}, {4e11, 1e9}} {
		p := Plot{}
		p.Add("", Nth(0), Point{XY: At(0, c[0]).XY, Margin: c[1]})
		box := p.bounds()
		ticks := p.Y.roundTicks(box.Min.Y, box.Max.Y)
		if len(ticks) < 2 || len(ticks) > 9 {
			t.Fatalf("%v has the ticks %v", c, ticks)
		}
		slack := 1e-6 * (ticks[1].Value - ticks[0].Value)
		if ticks[0].Value > box.Min.Y+slack || ticks[len(ticks)-1].Value < box.Max.Y-slack {
			t.Errorf("the ticks %v do not span %v", ticks, c)
		}
	}
}

func TestValuesLandWhereTheAxesSay(t *testing.T) {
	// X runs from 0 to 10 over the pixels 74 to 410, and Y from 0 to 4 over 220 to 10.
	p := Plot{}
	lone := At(10, 4)
	lone.AfterGap = true
	p.Add("", Nth(0), At(0, 0), Point{XY: At(5, 2).XY, Margin: 1}, lone)
	svg := string(p.Inline(""))
	for _, want := range []string{`d="M74.0 220.0L242.0 115.0M410.0 10.0"`, `d="M242.0 167.5L242.0 62.5M239.0 167.5L245.0 167.5M239.0 62.5L245.0 62.5"`} {
		if !strings.Contains(svg, want) {
			t.Errorf("no %s in\n%s", want, svg)
		}
	}
}

func TestADrawingToScaleKeepsASquareSquare(t *testing.T) {
	p := Plot{Layout: ToScale}
	p.Add("", Nth(0), At(0, 0), At(3, 3))
	f := p.drawingFrame()
	if wide, high := f.x.place(3)-f.x.place(0), f.y.place(0)-f.y.place(3); math.Abs(wide-224)+math.Abs(high-224) > 1e-9 {
		t.Errorf("the square is %g by %g pixels, want 224 each way", wide, high)
	}
}

func TestTextStaysTextInEveryLayoutWithOrWithoutPoints(t *testing.T) {
	const markup = "\"><script>&\x1b"
	for _, layout := range []Layout{Curves, ToScale, Stretched} {
		for _, points := range [][]Point{nil, {{Label: markup, Tip: markup}}} {
			p := &Plot{Title: markup, Layout: layout, X: Axis{Label: markup}, Y: Axis{Label: markup}}
			p.Add(markup, Nth(0), points...)
			names := Axis{Label: markup, Ticks: []Tick{{0, markup}}}
			panels := Panels{Keys: names, Values: p.Y, AreNames: layout == Curves, Plots: []*Plot{p}, Columns: 1, Note: markup}
			for _, svg := range []string{string(File(p)), string(p.Inline("")), string(panels.File())} {
				err := xml.Unmarshal([]byte(svg), new(struct{}))
				if err != nil || strings.Contains(svg, "<script") || strings.Contains(svg, "NaN") {
					t.Errorf("layout %d gives the error %v, and\n%s", layout, err, svg)
				}
			}
		}
	}
}
