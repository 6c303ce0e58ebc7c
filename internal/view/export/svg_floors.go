package export

import (
	"fmt"
	"math"
	"slices"

	"thetanet/internal/base/lists"
	"thetanet/internal/geometry/scene"
	"thetanet/internal/record/journey"
	"thetanet/internal/view/layout"
)

// panel is the map of one floor.
type panel struct {
	floor   int
	storeys scene.Storeys
}

func (p *panel) id() string { return fmt.Sprintf("floor%d", p.floor) }

// holds reports whether any of some nodes is on the floor. A nil panel holds the whole site.
func (p *panel) holds(nodes ...layout.Node) bool {
	return p == nil || slices.ContainsFunc(nodes, func(node layout.Node) bool { return node.Floor == p.floor })
}

func (p *panel) shows(o layout.Outline) bool { return p == nil || o.StandsOn(p.floor, p.storeys) }

// panelsOf gives the floors that a journey names, from the top down, or one nil panel without floors.
func (f *figure) panelsOf(entries []journey.Entry, storeys scene.Storeys) []*panel {
	if !f.nodes.HasFloors {
		return []*panel{nil}
	}
	var floors []int
	for _, entry := range entries {
		for _, id := range []string{entry.From, entry.To} {
			if node := f.nodes.Find(id); node >= 0 && !slices.Contains(floors, f.nodes.List[node].Floor) {
				floors = append(floors, f.nodes.List[node].Floor)
			}
		}
	}
	slices.Sort(floors)
	slices.Reverse(floors)
	return lists.Map(floors, func(floor int) *panel { return &panel{floor, storeys} })
}

// bottom is where the last map ends.
func (f *figure) bottom() float64 { return float64(f.panels) * f.height }

// openPanel starts the group that clips a map.
func (f *figure) openPanel(index int, p *panel) {
	f.panel = p
	if p == nil {
		f.WriteString("<g clip-path=\"url(#view)\">\n")
		return
	}
	const start = "<g id=\"%s\" clip-path=\"url(#view)\" transform=\"translate(0 %g)\">\n"
	fmt.Fprintf(f, start, p.id(), float64(index)*f.height)
}

func (f *figure) closePanel(trace *journey.Trace) {
	if f.panel != nil {
		f.drawFloorChanges(trace)
		f.path(fmt.Sprintf("M0 %gH%g", f.height, figureWidth), `stroke="#8a939f" stroke-width="2"`)
		f.haloed(pixel{12, 24}, `font-size="15" font-weight="bold"`, fmt.Sprintf("Floor %d", f.panel.floor))
	}
	f.WriteString("</g>\n")
	f.panel = nil
}

// drawFloorChanges labels the far end of each hop that leaves the floor, or comes to it.
func (f *figure) drawFloorChanges(trace *journey.Trace) {
	var ends []layout.Node
	for _, entry := range trace.Entries {
		a, b := f.nodes.Find(entry.From), f.nodes.Find(entry.To)
		if entry.Event != "hop" || a < 0 || b < 0 {
			continue
		}
		near, far := f.nodes.List[a], f.nodes.List[b]
		if !f.panel.holds(near) {
			near, far = far, near
		}
		if f.panel.holds(near) && !f.panel.holds(far) && !slices.Contains(ends, far) {
			ends = append(ends, far)
		}
	}
	const labelWidth, labelHeight = 48, 14
	var labels []pixel
	for _, end := range ends {
		at := f.pixelOf(end.At)
		label := pixel{at.x + 13, at.y + 4}
		overlaps := func(p pixel) bool {
			return math.Abs(p.x-label.x) < labelWidth && math.Abs(p.y-label.y) < labelHeight
		}
		for slices.ContainsFunc(labels, overlaps) {
			label.y += labelHeight
		}
		labels = append(labels, label)
		f.path(circles([]pixel{at}, 3), `fill="#fff" stroke="#6a55ad" stroke-width="1.3"`)
		f.haloed(label, `font-size="12" fill="#6a55ad"`, fmt.Sprintf("floor %d", end.Floor))
	}
}

// haloed writes a text that is legible over walls.
func (f *figure) haloed(at pixel, attributes, text string) {
	f.text(at, attributes+` stroke="#fff" stroke-width="4" paint-order="stroke"`, text)
}
