package export

import (
	"math"

	"thetanet/internal/geometry/scene"
)

// cutAtAntimeridian splits the lines where x wraps around, as RFC 7946 §3.1.9 asks:
// a GIS would draw such a hop around the globe. A plane has no circumference.
func cutAtAntimeridian(lines [][]scene.XY, circumference float64) (parts [][]scene.XY) {
	if circumference == 0 {
		return lines
	}
	edge := circumference / 2
	// An end this near the edge is written as on it, and would leave a part of no length.
	tolerance := edge * 1e-11
	keep := func(part []scene.XY) {
		if len(part) > 1 {
			parts = append(parts, part)
		}
	}
	for _, line := range lines {
		part := []scene.XY{line[0]}
		for i, to := range line[1:] {
			from := line[i]
			if math.Abs(to.X-from.X) <= edge {
				part = append(part, to)
				continue
			}
			side := math.Copysign(edge, from.X)
			before, after := edge-math.Abs(from.X), edge-math.Abs(to.X)
			switch {
			case before < tolerance:
				keep(part)
				part = []scene.XY{{X: -side, Y: from.Y}, to}
			case after < tolerance:
				keep(append(part, scene.XY{X: side, Y: to.Y}))
				part = []scene.XY{to}
			default:
				y := from.Y + float64((to.Y-from.Y)*before/(before+after))
				keep(append(part, scene.XY{X: side, Y: y}))
				part = []scene.XY{{X: -side, Y: y}, to}
			}
		}
		keep(part)
	}
	return parts
}
