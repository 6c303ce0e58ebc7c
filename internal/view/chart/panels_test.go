package chart

import (
	"encoding/xml"
	"fmt"
	"slices"
	"strings"
	"testing"

	"thetanet/internal/geometry/plane"
)

func TestAnAxisStaysWithinWhatAValueCanBe(t *testing.T) {
	share, stretch := Axis{Min: new(0.0), Max: 100}, Axis{Min: new(1.0)}
	for _, c := range []struct {
		axis            Axis
		lowest, highest float64
		want            string
	}{
		{share, 93, 104, "[{92 92} {94 94} {96 96} {98 98} {100 100}]"},
		{share, -30, 45, "[{0 0} {10 10} {20 20} {30 30} {40 40} {50 50}]"},
		{stretch, 0.2, 7.5, "[{1 } {2 2} {4 4} {6 6} {8 8}]"},
		{stretch, 1, 1, "[{1 1.0} {1.2000000000000002 1.2} {1.4000000000000001 1.4} {1.6 1.6} {1.8 1.8} {2 2.0}]"},
		{Axis{}, -1500, 2000, "[{-2000 −2,000} {-1000 −1,000} {0 0} {1000 1,000} {2000 2,000}]"},
	} {
		if got := fmt.Sprint(c.axis.scale(c.lowest, c.highest, 0, 1).ticks); got != c.want {
			t.Errorf("%g to %g has the ticks %s, want %s", c.lowest, c.highest, got, c.want)
		}
	}
}

func TestAnIntervalIsCutOffWithoutACap(t *testing.T) {
	upright := func(along, across float64) plane.XY { return plane.XY{X: across, Y: along} }
	got := barPath(scale{highest: 100, to: 100}, 90, 104, upright)
	if want := "M0.0 90.0L0.0 100.0M-3.0 90.0L3.0 90.0"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestWrapBreaksAtAClauseASpaceOrALetter(t *testing.T) {
	for text, want := range map[string][]string{
		"40 walls, up to 200 m": {"40 walls,", "up to 200 m"},
		"interval 10 min":       {"interval", "10 min"},
		"some more plain words": {"some more", "plain words"},
		"éééééééééééééééé":      {"ééééééééééé", "ééééé"},
	} {
		if got := wrap(text, 85); !slices.Equal(got, want) {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestNoTextOverlapsAnotherOrLeavesTheFigure(t *testing.T) {
	for _, name := range []string{"7", "1,000", "a name of some length, and a clause", strings.Repeat("W", 60)} {
		for _, columns := range []int{1, 2, 4} {
			for _, areNames := range []bool{len(name) > 5, true} {
				p := &Panels{Keys: Axis{Label: "keys"}, Values: Axis{Label: "values"}, AreNames: areNames, Columns: columns, Note: name}
				var points []Point
				for i := range 9 {
					p.Keys.Ticks = append(p.Keys.Ticks, Tick{float64(i), name})
					points = append(points, At(float64(i), float64(3000*i)))
				}
				for range 4 {
					p.Plots = append(p.Plots, &Plot{Title: name, Series: []Series{{name, Nth(0), points}, {name, Nth(1), points}}})
				}
				checkTexts(t, p.File())
			}
		}
	}
}

func checkTexts(t *testing.T, svg []byte) {
	t.Helper()
	var file struct {
		Width  float64 `xml:"width,attr"`
		Height float64 `xml:"height,attr"`
		Texts  []struct {
			X         float64 `xml:"x,attr"`
			Y         float64 `xml:"y,attr"`
			Anchor    string  `xml:"text-anchor,attr"`
			Transform string  `xml:"transform,attr"`
			Text      string  `xml:",chardata"`
		} `xml:"text"`
	}
	if err := xml.Unmarshal(svg, &file); err != nil || len(file.Texts) < 10 {
		t.Fatal(err, string(svg))
	}
	var boxes []plane.Box
	for _, text := range file.Texts {
		if text.Transform != "" {
			continue
		}
		width := textWidth(text.Text)
		left := text.X - width*map[string]float64{"middle": 0.5, "end": 1}[text.Anchor]
		box := plane.Box{Min: plane.XY{X: left, Y: text.Y - 9}, Max: plane.XY{X: left + width, Y: text.Y + 2}}
		if !(plane.Box{Max: plane.XY{X: file.Width, Y: file.Height}}).Holds(box) || slices.ContainsFunc(boxes, box.Meets) {
			t.Fatalf("%q at %v overlaps a text, or leaves the figure of %g by %g", text.Text, box, file.Width, file.Height)
		}
		boxes = append(boxes, box)
	}
}
