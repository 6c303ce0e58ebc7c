package docs

import (
	"bytes"
	"fmt"
	"html"
	"strings"
)

// xy is a place in metres. Every picture shows the same 200 by 150 of them, above a strip for its legend.
type xy struct{ x, y float64 }

const (
	pixelsPerMetre = 2
	mapWidth       = 200
	mapHeight      = 150
	legendHeight   = 50
)

func (p xy) plus(q xy) xy           { return xy{p.x + q.x, p.y + q.y} }
func (p xy) pixels() (x, y float64) { return p.x * pixelsPerMetre, (mapHeight - p.y) * pixelsPerMetre }

// The styles are SVG attributes. A picture brings its own paper, so it reads on a page of any colour.
const (
	paper     = "#fcfcfa"
	building  = `fill="#c9c4ba" stroke="#6e6a62" stroke-width="1.2"`
	thinWall  = `stroke="#6e6a62" stroke-width="6"`
	faintLine = `stroke="#d0d5db"`
	greyLine  = `stroke="#8c959f"`
	dashed    = `stroke="#24292f" stroke-width="1.2" stroke-dasharray="5 4"`
	blueThin  = `stroke="#0072b2" stroke-width="1.2"`
	blueLine  = `stroke="#0072b2" stroke-width="2.8"`
	redLine   = `stroke="#d55e00" stroke-width="2.8" stroke-dasharray="7 5"`
	greenLine = `stroke="#009e73" stroke-width="2.8"`
	fenceLine = `stroke="#8250df" stroke-width="2.4"`
	blueArea  = `fill="#0072b2" fill-opacity=".16"`
	greenArea = `fill="#009e73" fill-opacity=".18" fill-rule="evenodd"`
	greyArea  = `fill="#8c959f" fill-opacity=".22"`
	darkNode  = `fill="#24292f"`
	faintNode = `fill="#c3c9d0"`
)

type canvas struct {
	drawing, legend bytes.Buffer
	entries         int
}

func pathThrough(points []xy) string {
	var steps []string
	for _, p := range points {
		x, y := p.pixels()
		steps = append(steps, fmt.Sprintf("%.1f %.1f", x, y))
	}
	return "M" + strings.Join(steps, "L")
}

func (c *canvas) line(style string, points ...xy) {
	fmt.Fprintf(&c.drawing, "<path d=%q %s/>\n", pathThrough(points), style)
}

func (c *canvas) area(style string, rings ...[]xy) {
	path := ""
	for _, ring := range rings {
		path += pathThrough(ring) + "Z"
	}
	fmt.Fprintf(&c.drawing, "<path d=%q %s/>\n", path, style)
}

// The shapes are paths from a node's place.
const (
	disc    = "m-3.5 0a3.5 3.5 0 1 0 7 0a3.5 3.5 0 1 0-7 0"
	square  = "m-3-3h6v6h-6z"
	bigDisc = "m-5.5 0a5.5 5.5 0 1 0 11 0a5.5 5.5 0 1 0-11 0"
	stroke  = "m-9 0h18"
	patch   = "m-9-6h18v12h-18z"
)

func (c *canvas) mark(shape, style string, at xy) {
	fmt.Fprintf(&c.drawing, "<path d=%q %s/>\n", pathThrough([]xy{at})+shape, style)
}

// label has a rim of paper, which keeps it clear of the lines beneath.
func (c *canvas) label(text string, at xy) {
	x, y := at.pixels()
	for _, style := range []string{`stroke="` + paper + `" stroke-width="3"`, darkNode} {
		fmt.Fprintf(&c.drawing, `<text x="%.1f" y="%.1f" text-anchor="middle" %s>%s</text>`+"\n",
			x, y+5, style, html.EscapeString(text))
	}
}

// explain adds one of up to four entries to the legend.
func (c *canvas) explain(shape, style, text string) {
	x := 20 + c.entries%2*mapWidth*pixelsPerMetre/2
	y := mapHeight*pixelsPerMetre + 15 + c.entries/2*20
	c.entries++
	fmt.Fprintf(&c.legend, `<path d="M%d %d%s" %s/><text x="%d" y="%d" font-size="13" %s>%s</text>`+"\n",
		x, y, shape, style, x+15, y+4, darkNode, html.EscapeString(text))
}

func (c *canvas) file() []byte {
	const width, height = mapWidth * pixelsPerMetre, mapHeight * pixelsPerMetre
	return fmt.Appendf(nil, `<svg xmlns="http://www.w3.org/2000/svg" width="%[1]d" height="%[3]d" viewBox="0 0 %[1]d %[3]d"
fill="none" stroke-linecap="round" stroke-linejoin="round" font-family="sans-serif" font-size="15">
<rect width="%[1]d" height="%[3]d" fill=%[4]q/>
<svg width="%[1]d" height="%[2]d">
%[5]s</svg>
<path d="M0 %[2]dH%[1]dM.5 .5H%[1]d m-.5 0V%[3]d m0-.5H.5V0" %[7]s/>
%[6]s</svg>
`, width, height, height+legendHeight, paper, &c.drawing, &c.legend, faintLine)
}
