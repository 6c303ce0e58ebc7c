package export

import (
	"fmt"
	"math"
	"strings"

	"thetanet/internal/geometry/plane"
	"thetanet/internal/topology"
	"thetanet/internal/view/layout"
)

// Beyond these counts in view, links and nodes would hide the map, and are left out.
const (
	maxLinksDrawn = 12_000
	maxNodesDrawn = 4_000
)

// outlinePath joins the solid outlines in view, or the thin ones.
func (f *figure) outlinePath(outlines []layout.Outline, solid bool) string {
	var path strings.Builder
	for _, outline := range outlines {
		if outline.Solid != solid || !f.panel.shows(outline) || !f.view.Meets(plane.BoxOf(outline.Corners...)) {
			continue
		}
		path.WriteString(f.polyline(outline.Corners...))
		if solid {
			path.WriteString("Z")
		}
	}
	return path.String()
}

func (f *figure) drawLinks(snapshot *layout.Snapshot) error {
	var lines []string
	err := snapshot.EachLink(func(a, b int) {
		from, to := f.nodes.List[a].At, f.nodes.List[b].At
		isLevel := f.panel.holds(f.nodes.List[a]) && f.panel.holds(f.nodes.List[b])
		if isLevel && len(lines) <= maxLinksDrawn && f.view.Meets(plane.BoxOf(from, to)) {
			lines = append(lines, f.polyline(from, to))
		}
	})
	if len(lines) <= maxLinksDrawn {
		f.path(strings.Join(lines, ""), `id="links" fill="none" stroke="#cdd4dd" stroke-width="0.6"`)
	}
	return err
}

func (f *figure) drawNodes(isCornerRelay []bool) {
	var sensors, leaves, ownRelays, others []pixel
	for i, node := range f.nodes.List {
		switch {
		case !f.view.Has(node.At) || !f.panel.holds(node):
		case node.IsLeaf:
			leaves = append(leaves, f.pixelOf(node.At))
		case node.Kind == topology.Sensor:
			sensors = append(sensors, f.pixelOf(node.At))
		case node.Kind == topology.Relay && !isCornerRelay[i]:
			ownRelays = append(ownRelays, f.pixelOf(node.At))
		default:
			others = append(others, f.pixelOf(node.At))
		}
	}
	if len(sensors)+len(others) <= maxNodesDrawn {
		f.path(circles(others, 1.3), `id="relays" fill="#8b8474"`)
	}
	if len(sensors)+len(ownRelays) <= maxNodesDrawn {
		f.path(squares(ownRelays, 2.4), `id="own-relays" fill="#7d6b45"`)
	}
	if len(sensors) <= maxNodesDrawn {
		f.path(circles(sensors, 2.2), `id="sensors" fill="#3d4856"`)
	}
	if len(leaves) > 0 && len(sensors)+len(leaves) <= maxNodesDrawn {
		f.path(circles(leaves, 2.2), `id="leaves" fill="#fff" stroke="#3d4856"`)
	}
}

func circles(centres []pixel, radius float64) string {
	var path strings.Builder
	for _, centre := range centres {
		fmt.Fprintf(&path, "M%sa%g %[2]g 0 1 0 %g 0a%[2]g %[2]g 0 1 0 -%[3]g 0",
			pixel{centre.x - radius, centre.y}, radius, 2*radius)
	}
	return path.String()
}

func squares(centres []pixel, half float64) string {
	var path strings.Builder
	for _, centre := range centres {
		fmt.Fprintf(&path, "M%sh%gv%[2]gh-%[2]gz", pixel{centre.x - half, centre.y - half}, 2*half)
	}
	return path.String()
}

func (f *figure) drawScale() {
	metres := layout.RoundStep(60 / f.scale)
	left, bottom := 14.0, f.height-12
	bar := fmt.Sprintf("M%g %gv5h%.2fv-5", left, bottom-5, metres*f.scale)
	f.path(bar, `id="scale" fill="none" stroke="#222" stroke-width="1.2"`)
	label := fmt.Sprintf("%.4g m", metres)
	if metres >= 1000 {
		label = fmt.Sprintf("%g km", math.Round(metres/1000))
	}
	f.text(pixel{left + metres*f.scale/2, bottom - 6}, `text-anchor="middle" font-size="12"`, label)
}
