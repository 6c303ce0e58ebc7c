package placement

import (
	"math"

	"thetanet/internal/geometry/geom"
)

// rebuildAroundCrossings is for a 3D site, where the links of different heights cross on the plane so often that
// no added relay may get around them. It places the relays near such a pair again.
func (s *search) rebuildAroundCrossings() {
	const tries, patience = 60, 5
	budget := s.newBudget(tries, rebuildWork)
	for s.base.Structure != nil && s.faceGaps.components > 0 && !s.isStopped() && budget.next() {
		network, vertexOf := s.buildNetwork()
		if len(network.Crossed) == 0 {
			return
		}
		pair := network.Crossed[s.stream.Below(int64(len(network.Crossed)))]
		s.rebuildAround(s.pick([]vertex{vertexOf[pair.A], vertexOf[pair.B]}), patience)
	}
}

// rebuildAround replaces the relays near a vertex, and keeps the result if the face graph has fewer gaps.
func (s *search) rebuildAround(centre vertex, patience int) {
	before := s.save()
	for _, relay := range s.relaysIn(geom.BoxAround(s.points[centre], s.stream.Below(2*s.hopLength))) {
		s.remove(relay)
	}
	if s.connect(everywhere) && s.enforceDetours(everywhere, math.MaxInt) {
		s.closeGaps(s.proxyGraph, everywhere, patience)
		s.auditAll()
		if left := s.closeFaceGaps(patience); s.faceGaps.isWorseThan(left) && !s.crowdsMorePairs() {
			s.faceGaps, s.baselineGaps = left, s.gapsOf(s.proxyGraph())
			return
		}
	}
	s.restore(before)
}
