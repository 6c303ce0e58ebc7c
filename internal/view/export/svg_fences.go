package export

import (
	"fmt"
	"math"
	"strings"

	"thetanet/internal/geometry/plane"
	"thetanet/internal/view/layout"
)

const (
	// bandWidth is that of the shading along a fence's solid side, in pixels.
	bandWidth  = 4.0
	fenceStyle = `fill="none" stroke="#7b68b5" stroke-width="0.9"`
)

var bandStyle = fmt.Sprintf(`fill="none" stroke="#7b68b5" stroke-opacity="0.2" stroke-width="%g"`, bandWidth)

func (f *figure) drawFences(snapshot *layout.Snapshot) error {
	var lines, bands []string
	err := snapshot.EachFence(func(fence layout.Fence) {
		from, to := f.nodes.List[fence.A].At, f.nodes.List[fence.B].At
		if len(lines) > maxLinksDrawn || !f.view.Meets(plane.BoxOf(from, to)) {
			return
		}
		lines = append(lines, f.polyline(from, to))
		if fence.Left {
			bands = append(bands, bandLeftOf(f.pixelOf(from), f.pixelOf(to)))
		}
		if fence.Right {
			bands = append(bands, bandLeftOf(f.pixelOf(to), f.pixelOf(from)))
		}
	})
	f.hasFences = len(lines) > 0 && len(lines) <= maxLinksDrawn
	if f.hasFences {
		f.path(strings.Join(bands, ""), `id="solid-sides" `+bandStyle)
		f.path(strings.Join(lines, ""), `id="fences" `+fenceStyle)
	}
	return err
}

// bandLeftOf returns the middle line of a band. The figure's y grows downward.
func bandLeftOf(a, b pixel) string {
	sin, cos := math.Sincos(math.Atan2(b.y-a.y, b.x-a.x))
	dx, dy := sin*bandWidth/2, -cos*bandWidth/2
	return fmt.Sprintf("M%sL%s", pixel{a.x + dx, a.y + dy}, pixel{b.x + dx, b.y + dy})
}
