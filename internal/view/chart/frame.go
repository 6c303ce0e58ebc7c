package chart

import (
	"unicode/utf8"

	"thetanet/internal/geometry/plane"
)

// The sizes of a panel, in pixels.
const (
	panelWidth   = 440
	panelMargin  = 12
	plotFontSize = 12
)

func (p *Plot) width() int {
	if p.IsWide {
		return 2*panelWidth + panelMargin
	}
	return panelWidth
}

// frame is where a panel puts values.
type frame struct {
	x, y   scale
	height float64
}

func (f frame) place(p plane.XY) plane.XY { return plane.XY{X: f.x.place(p.X), Y: f.y.place(p.Y)} }

// drawFrame draws the grid and the axes' texts.
func (p *Plot) drawFrame(c *canvas) frame {
	if p.Layout == ToScale || p.Layout == Stretched {
		return p.drawingFrame()
	}
	const top, bottom, inset = 10, 220, 22
	right := float64(p.width() - 8)
	left, box := 52.0, p.bounds()
	if p.Y.Label != "" {
		left += 10
		c.verticalText(12, (top+bottom)/2, p.Y.Label)
	}
	f := frame{
		x:      p.X.scale(box.Min.X, box.Max.X, left+inset, right-inset),
		y:      p.Y.scale(box.Min.Y, box.Max.Y, bottom, top),
		height: bottom + 44,
	}
	for _, tick := range f.y.ticks {
		y := f.y.place(tick.Value)
		c.gridLine(left, y, right, y)
		c.text(left-6, y+4, "end", tick.Label)
	}
	free := 0.0
	for _, tick := range f.x.ticks {
		x, half := f.x.place(tick.Value), float64(4*(utf8.RuneCountInString(tick.Label)+1))
		if x-half >= free {
			c.text(x, bottom+18, "middle", tick.Label)
			free = x + half
		}
	}
	c.text((left+right)/2, bottom+38, "middle", p.X.Label)
	return f
}

func (p *Plot) drawingFrame() frame {
	const height, margin = 264, 20
	const roomX, roomY = panelWidth - 2*margin, height - 2*margin
	box := p.bounds()
	size := box.Size()
	if p.Layout == ToScale || size.X == 0 || size.Y == 0 {
		perPixel := max(size.X/roomX, size.Y/roomY, 1e-9)
		box = plane.Around(box.Centre(), float64(perPixel*roomX/2), float64(perPixel*roomY/2))
	}
	return frame{
		x:      scale{lowest: box.Min.X, highest: box.Max.X, from: margin, to: margin + roomX},
		y:      scale{lowest: box.Min.Y, highest: box.Max.Y, from: margin + roomY, to: margin},
		height: height,
	}
}
