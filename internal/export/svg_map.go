package export

import (
	"fmt"
	"math"
	"strings"

	"thetanet/internal/export/layout"
	"thetanet/internal/topology"
)

// Beyond these counts in view, links and nodes would hide the map, and are left out.
const (
	mostLinksDrawn = 12_000
	mostNodesDrawn = 4_000
)

func (f *figure) drawWalls(dir string) error {
	outlines, err := layout.ReadOutlines(dir)
	var solid, thin strings.Builder
	for _, outline := range outlines {
		switch {
		case !f.view.Meets(layout.BoxOf(outline.Corners...)):
		case outline.Solid:
			solid.WriteString(f.polyline(outline.Corners...) + "Z")
		default:
			thin.WriteString(f.polyline(outline.Corners...))
		}
	}
	f.path(solid.String(), `id="obstacles" fill="#e2ddd3" stroke="#a39a89" stroke-width="0.6"`)
	f.path(thin.String(), `id="walls" fill="none" stroke="#7d7463" stroke-width="1.8"`)
	return err
}

func (f *figure) drawLinks(dir string) error {
	var path strings.Builder
	count := 0
	err := f.nodes.ReadLinks(dir, func(a, b int) {
		if from, to := f.nodes.List[a].At, f.nodes.List[b].At; f.view.Meets(layout.BoxOf(from, to)) {
			if count++; count <= mostLinksDrawn {
				path.WriteString(f.polyline(from, to))
			}
		}
	})
	if count <= mostLinksDrawn {
		f.path(path.String(), `id="links" fill="none" stroke="#cdd4dd" stroke-width="0.6"`)
	}
	return err
}

func (f *figure) drawNodes() {
	var sensors, others []pixel
	for _, node := range f.nodes.List {
		switch {
		case !f.view.Holds(node.At):
		case node.Kind == topology.Sensor:
			sensors = append(sensors, f.pixelOf(node.At))
		default:
			others = append(others, f.pixelOf(node.At))
		}
	}
	if len(sensors)+len(others) <= mostNodesDrawn {
		f.path(circles(others, 1.3), `id="relays" fill="#8b8474"`)
	}
	if len(sensors) <= mostNodesDrawn {
		f.path(circles(sensors, 2.2), `id="sensors" fill="#3d4856"`)
	}
}

func circles(centres []pixel, radius float64) string {
	var path strings.Builder
	for _, centre := range centres {
		fmt.Fprintf(&path, "M%sa%g %[2]g 0 1 0 %g 0a%[2]g %[2]g 0 1 0 -%[3]g 0", pixel{centre.x - radius, centre.y}, radius, 2*radius)
	}
	return path.String()
}

func (f *figure) drawScale() {
	metres := layout.RoundStep(60 / f.scale)
	left, bottom := 14.0, f.height-12
	f.path(fmt.Sprintf("M%g %gv5h%.2fv-5", left, bottom-5, metres*f.scale), `id="scale" fill="none" stroke="#222" stroke-width="1.2"`)
	label := fmt.Sprintf("%.4g m", metres)
	if metres >= 1000 {
		label = fmt.Sprintf("%g km", math.Round(metres/1000))
	}
	f.text(pixel{left + metres*f.scale/2, bottom - 6}, `text-anchor="middle" font-size="12"`, label)
}
