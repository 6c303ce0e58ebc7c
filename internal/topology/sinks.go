package topology

import "thetanet/internal/geometry/geom"

// NearestSink gives the nearest of the sinks that a sensor reaches, or else the nearest of all.
// Heights count, and the first listed wins a tie.
func (t *Topology) NearestSink(sensor NodeID, sinks []NodeID, isReached func(sink NodeID) bool) NodeID {
	best := sinks[0]
	for _, sink := range sinks[1:] {
		if isReached(sink) && !isReached(best) || isReached(sink) == isReached(best) && t.isNearer(sensor, sink, best) {
			best = sink
		}
	}
	return best
}

// isNearer reports whether a is nearer to a node than b is, in three dimensions.
func (t *Topology) isNearer(node, a, b NodeID) bool {
	// The conversions keep a processor from fusing a product with a sum.
	squared := func(metres float64) float64 { return float64(metres * metres) }
	riseToA, riseToB := squared(t.Height(a)-t.Height(node)), squared(t.Height(b)-t.Height(node))
	if riseToA == riseToB {
		return geom.SquaredDistance(t.Points[node], t.Points[a]) < geom.SquaredDistance(t.Points[node], t.Points[b])
	}
	return squared(t.Distance(node, a))+riseToA < squared(t.Distance(node, b))+riseToB
}
