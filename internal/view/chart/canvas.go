package chart

import (
	"cmp"
	"fmt"
	"html"
	"strings"
	"unicode"

	"thetanet/internal/geometry/plane"
)

// canvas gathers SVG shapes, and escapes every text. Colours are attributes, which any
// program reads, and which a page's style overrides by class.
type canvas struct{ strings.Builder }

func (c *canvas) shape(layout string, args ...any) { fmt.Fprintf(c, layout+"\n", args...) }

func (c *canvas) text(x, y float64, anchor, text string) {
	c.shape(`<text x="%.1f" y="%.1f" text-anchor="%s">%s</text>`, x, y, anchor, Escape(text))
}

func (c *canvas) styledText(attributes string, x, y float64, anchor, text string) {
	c.shape(`<text %s x="%.1f" y="%.1f" text-anchor="%s">%s</text>`, attributes, x, y, anchor, Escape(text))
}

// Escape makes text safe in SVG. It also replaces what XML cannot hold, such as a control character.
func Escape(text string) string {
	return html.EscapeString(strings.Map(func(letter rune) rune {
		if unicode.IsControl(letter) || letter == 0xFFFE || letter == 0xFFFF {
			return unicode.ReplacementChar
		}
		return letter
	}, text))
}

func (c *canvas) verticalText(x, y float64, text string) {
	c.shape(`<text transform="translate(%.1f %.1f) rotate(-90)" text-anchor="middle">%s</text>`, x, y, Escape(text))
}

func (c *canvas) gridLine(fromX, fromY, toX, toY float64) {
	c.shape(`<path class="grid" stroke="#dfe3e8" d="M%.1f %.1fL%.1f %.1f"/>`, fromX, fromY, toX, toY)
}

func (c *canvas) axisLine(fromX, fromY, toX, toY float64) {
	c.shape(`<path class="axis" stroke="#57606a" d="M%.1f %.1fL%.1f %.1f"/>`, fromX, fromY, toX, toY)
}

func (c *canvas) line(s Style, path string) {
	if s.Width == 0 || path == "" {
		return
	}
	dashes := ""
	if s.Dashed {
		dashes = ` stroke-dasharray="5 4"`
	} else if s.pattern != "" {
		dashes = ` stroke-dasharray="` + s.pattern + `"`
	}
	c.shape(`<path class="line s%d" color="%s" fill="none" stroke="currentColor" stroke-width="%g"`+
		` stroke-linejoin="round"%s d="%s"/>`, s.Ink, colours[s.Ink], s.Width, dashes, path)
}

// point draws a marker, with its tip and the path of its interval if it has them.
func (c *canvas) point(s Style, at plane.XY, tip, interval string) {
	if s.Marker == "" {
		return
	}
	fmt.Fprintf(c, `<g class="s%d" color="%s">`, s.Ink, colours[s.Ink])
	if tip != "" {
		fmt.Fprintf(c, "<title>%s</title>", Escape(tip))
	}
	if interval != "" {
		fmt.Fprintf(c, `<path class="line interval" fill="none" stroke="currentColor" stroke-width="1.2" d="%s"/>`,
			interval)
	}
	c.shape(`<path fill="currentColor" transform="translate(%.1f %.1f) scale(%g)" d="%s"/></g>`,
		at.X, at.Y, cmp.Or(s.Scale, 1), s.Marker)
}

// key draws a sample of a style, 28 pixels wide.
func (c *canvas) key(s Style, middle plane.XY) {
	c.line(s, fmt.Sprintf("M%.1f %.1fh28", middle.X-14, middle.Y))
	c.point(s, middle, "", "")
}
