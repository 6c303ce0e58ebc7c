package chart

import (
	"bytes"
	_ "embed" // for pageStyle
	"html/template"
	"strings"
)

// Style is how a series is drawn.
type Style struct {
	Ink Ink
	// Width is that of the line through the points, in pixels; 0 draws none.
	Width  float64
	Dashed bool
	// Marker is drawn at each point, at Scale times its size; 0 stands for 1.
	Marker Marker
	Scale  float64

	pattern string // of dashes and gaps
}

// Ink is a colour. A page may change that of ink n, by setting the color of the class "sn".
type Ink uint8

// The first seven are Okabe and Ito's colours, which colour-blind readers can distinguish.
const (
	Blue Ink = iota
	Vermilion
	Green
	Purple
	Orange
	Sky
	Black
	DarkGrey
	LightGrey
)

var colours = [...]string{
	"#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000", "#3c3c3c", "#c8c8c8",
}

// Marker is an SVG path around the origin.
type Marker string

// The markers that have a meaning of their own.
const (
	Dot  Marker = "M-4 0a4 4 0 1 0 8 0a4 4 0 1 0-8 0"
	Ring Marker = "M-6 0a6 6 0 1 0 12 0a6 6 0 1 0-12 0M-4.8 0a4.8 4.8 0 1 1 9.6 0a4.8 4.8 0 1 1-9.6 0"
)

// markers are a circle, a square, two triangles, a diamond, a cross and a bow tie.
var markers = [...]Marker{
	Dot, "M-3.5-3.5h7v7h-7z", "M0-5L4.6 3.5h-9.2z", "M0 5L4.6-3.5h-9.2z", "M0-5L5 0L0 5L-5 0z",
	"M-1.5-5h3v3.5h3.5v3h-3.5v3.5h-3v-3.5h-3.5v-3h3.5z", "M-4-4h8l-8 8h8z",
}

// DistinctStyles is how many series Nth distinguishes.
const DistinctStyles = len(markers)

// Nth returns the style of the nth measured series, which differs from the others by colour and by shape.
func Nth(n int) Style {
	n %= DistinctStyles
	return Style{Ink: Ink(n), Width: 1.5, Marker: markers[n]}
}

// patterns has the dashes of each curve.
var patterns = [DistinctStyles]string{"", "6 3", "1.5 2.5", "8 3 1.5 3", "11 4", "3 3", "6 2.5 1.5 2.5 1.5 2.5"}

// NthCurve is Nth with dashes of its own too, so that it can be followed in print without colour.
func NthCurve(n int) Style {
	style := Nth(n)
	style.pattern, style.Scale = patterns[n%DistinctStyles], 0.85
	return style
}

// Theory is the style of what is predicted rather than measured.
var Theory = Style{Ink: Black, Width: 1, Dashed: true}

//go:embed page.css
var pageStyle string

// Page renders a page of plots and tables. Its template calls pageStyle for the style sheet, which is light or dark.
func Page(source string, data any) ([]byte, error) {
	funcs := template.FuncMap{"pageStyle": func() template.CSS { return template.CSS(strings.TrimSpace(pageStyle)) }}
	var text bytes.Buffer
	err := template.Must(template.New("report").Funcs(funcs).Parse(source)).Execute(&text, data)
	return text.Bytes(), err
}
