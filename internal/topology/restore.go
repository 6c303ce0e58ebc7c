package topology

import (
	"thetanet/internal/geometry/geom"
	"thetanet/internal/geometry/scene"
)

// RestoreHeights gives a topology that is read from a run's tables its physical facts, and the height at each place.
func (t *Topology) RestoreHeights(physical scene.Physical, places []geom.Point, heights []float64) {
	t.Physical = physical
	t.keepHeights(places, heights)
}
