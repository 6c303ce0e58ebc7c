package export

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"thetanet/internal/geometry/scene"
	"thetanet/internal/record/journey"
	"thetanet/internal/view/layout"
)

// pen draws one look. Dashes and shapes distinguish the looks in black and white too.
type pen struct {
	look                  layout.Look
	label, colour, dashes string
	// mark is nil for a look that is a line.
	mark func(at pixel) string
}

var pens = []pen{
	{layout.Copy, "other copy", "#8fb8d4", "none", nil},
	{layout.Failed, "failed hop", "#c8401a", "12 2", nil},
	{layout.Progress, "progress", "#0072b2", "none", nil},
	{layout.Recovery, "recovery", "#d98400", "7 3", nil},
	{layout.Backtracking, "backtracking", "#b8458f", "2 3", nil},
	{layout.Retry, "retry", "#c8401a", "none", func(at pixel) string { return circles([]pixel{at}, 5) }},
	{layout.Lost, "lost", "#c8401a", "none", cross},
}

func cross(at pixel) string { return fmt.Sprintf("M%sm-6 -6l12 12m0 -12l-12 12", at) }

func (p pen) stroke(width float64) string {
	return fmt.Sprintf(`fill="none" stroke="%s" stroke-width="%g" stroke-dasharray="%s"`, p.colour, width, p.dashes)
}

const (
	lineStyle     = `fill="none" stroke="#222" stroke-width="1" stroke-dasharray="5 4"`
	triangleStyle = `fill="#009e73" fill-opacity="0.07" stroke="#009e73" stroke-width="0.9"`
)

func (f *figure) drawGuides(triangle []scene.XY) {
	f.hasTriangle = len(triangle) > 0
	if f.hasTriangle {
		f.path(f.polyline(triangle...)+"Z", `id="triangle" `+triangleStyle)
	}
	f.path(f.polyline(f.source.At, f.target.At), `id="st" `+lineStyle)
}

func (f *figure) drawRoute(trace *journey.Trace) {
	paths, arrows := map[layout.Look][]string{}, map[layout.Look][]string{}
	crossings := map[[2]int]int{}
	for i, leg := range trace.Legs() {
		entry := &trace.Entries[i]
		look := layout.LookOf(entry, leg.Fate)
		from, to := f.nodes.Find(entry.From), f.nodes.Find(entry.To)
		chosen := slices.IndexFunc(pens, func(p pen) bool { return p.look == look })
		if chosen < 0 || from < 0 || to < 0 && look != layout.Lost || look == layout.Failed && entry.Event != "hop" {
			continue
		}
		isThere := look != layout.Lost && f.panel.holds(f.nodes.List[to])
		if !isThere && !f.panel.holds(f.nodes.List[from]) {
			continue
		}
		f.looks[look] = true
		a := f.pixelOf(f.nodes.List[from].At)
		if look == layout.Lost {
			paths[look] = append(paths[look], pens[chosen].mark(a))
			continue
		}
		b := f.pixelOf(f.nodes.List[to].At)
		switch look {
		case layout.Retry:
			paths[look] = append(paths[look], pens[chosen].mark(pixel{(a.x + b.x) / 2, (a.y + b.y) / 2}))
		case layout.Failed:
			paths[look] = append(paths[look], failedPath(a, b))
		default:
			link := [2]int{min(from, to), max(from, to)}
			line, arrow := hopPath(a, b, crossings[link])
			crossings[link]++
			paths[look] = append(paths[look], line)
			arrows[look] = append(arrows[look], arrow)
		}
	}
	width := 2.2
	if len(crossings) > 200 {
		width = 1.3
	}
	for _, pen := range pens {
		f.path(strings.Join(paths[pen.look], ""), fmt.Sprintf(`id="%s" %s`, pen.look, pen.stroke(width)))
		f.path(strings.Join(arrows[pen.look], ""), fmt.Sprintf(`fill="%s"`, pen.colour))
	}
}

// hopPath curves a hop to its right, further for each earlier use of its link.
func hopPath(a, b pixel, earlier int) (line, arrow string) {
	const shortestWithArrow, laneWidth = 22, 7
	length := math.Hypot(b.x-a.x, b.y-a.y)
	if length == 0 {
		return "", ""
	}
	dx, dy := (b.x-a.x)/length, (b.y-a.y)/length
	bow := min(laneWidth*float64((earlier+1)/2), length/3)
	at := func(along, aside float64) pixel {
		return pixel{(a.x+b.x)/2 + along*dx - aside*dy, (a.y+b.y)/2 + along*dy + aside*dx}
	}
	line = fmt.Sprintf("M%sL%s", a, b)
	if bow > 0 {
		line = fmt.Sprintf("M%sQ%s %s", a, at(0, 2*bow), b)
	}
	if length >= shortestWithArrow {
		arrow = fmt.Sprintf("M%sL%sL%sZ", at(5, bow), at(-4, bow+4), at(-4, bow-4))
	}
	return line, arrow
}

// failedPath stops short of the receiver, at a bar.
func failedPath(a, b pixel) string {
	const share, halfBar = 0.75, 6
	length := math.Hypot(b.x-a.x, b.y-a.y)
	if length == 0 {
		return ""
	}
	end := pixel{a.x + share*(b.x-a.x), a.y + share*(b.y-a.y)}
	dx, dy := halfBar*(b.y-a.y)/length, -halfBar*(b.x-a.x)/length
	return fmt.Sprintf("M%sL%sm%sl%s", a, end, pixel{-dx, -dy}, pixel{2 * dx, 2 * dy})
}

func (f *figure) drawEnds() {
	for i, end := range []layout.Node{f.source, f.target} {
		if !f.panel.holds(end) {
			continue
		}
		at := f.pixelOf(end.At)
		f.path(circles([]pixel{at}, 9), `fill="#fff" stroke="#222" stroke-width="1.5"`)
		f.text(pixel{at.x, at.y + 4}, `text-anchor="middle" font-style="italic" font-weight="bold"`, "st"[i:i+1])
	}
}

func (f *figure) drawLegend(y float64) {
	x, start := 12.0, f.Len()
	key := func(label, path, style string) {
		f.path(path, style)
		f.text(pixel{x + 27, y + 4}, `font-size="12" fill="#333"`, label)
		x += 42 + 5.6*float64(len(label))
	}
	line := func() string { return fmt.Sprintf("M%sh22", pixel{x, y}) }
	for _, pen := range pens {
		if f.looks[pen.look] && pen.mark != nil {
			key(pen.label, pen.mark(pixel{x + 14, y}), pen.stroke(2))
		} else if f.looks[pen.look] {
			key(pen.label, line(), pen.stroke(2.2))
		}
	}
	if f.hasFences {
		f.path(bandLeftOf(pixel{x, y}, pixel{x + 22, y}), bandStyle)
		key("fence", line(), fenceStyle)
	}
	key("line st", line(), lineStyle)
	if f.hasTriangle {
		key("canonical triangle", fmt.Sprintf("M%sh14l-7 12z", pixel{x + 6, y - 6}), triangleStyle)
	}
	if x > figureWidth {
		keys := string(f.Bytes()[start:])
		f.Truncate(start)
		scale := figureWidth / x
		fmt.Fprintf(f, "<g transform=\"translate(0 %.2f) scale(%.3f)\">\n%s</g>\n", y*(1-scale), scale, keys)
	}
}
