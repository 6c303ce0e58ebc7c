package loader

import (
	"math"
	"slices"
)

// warnOfAltitudes looks for heights above the sea, which would put nodes high over the flat ground and every roof.
// A node that has a floor is judged by that.
func (ld *loader) warnOfAltitudes() {
	const lowMast, highMast, tower = 30, 90, 300 // metres
	if !ld.mountsRelaysApart() {
		return
	}
	for _, l := range ld.layers() {
		var heights []float64
		for i, node := range l.sensors {
			if _, hasFloor := l.floorOf(i); !hasFloor && !math.IsNaN(node.Z) {
				heights = append(heights, node.Z)
			}
		}
		if heights == nil {
			continue
		}
		lowest, highest := slices.Min(heights), slices.Max(heights)
		// The more nodes there are, the likelier it is that one is near the ground.
		if len(heights) > 2 && lowest > lowMast || lowest > highMast || highest > tower {
			ld.warn("%s: the heights, from %.6g to %.6g m, look like altitudes, but the ground is flat and at 0; "+
				"unless the nodes are on towers, give heights above the ground", l.origin, lowest, highest)
		}
	}
}
