package topology

import "thetanet/internal/geometry/geom"

// BySight builds the Θ6 graph with no help from a sweep. Every wall end must have a node.
func BySight(t *Topology) *Graph {
	var links []Link
	sight := t.Sight()
	l := visibilitySearch{viewer: sight.NewViewer(), nodeOf: sight.Points.IndexesIn(t.Points)}
	for node, at := range t.Points {
		l.at, l.star, l.subcones = at, sight.StarAt(int32(node)), nil
		for cone := range geom.Cones {
			l.subcones = append(l.subcones, candidate{cone, NoNode, 1<<64 - 1})
			for _, spoke := range l.star {
				if geom.ConeOf(at, spoke.To) == cone {
					l.subcones = append(l.subcones, candidate{cone, NoNode, 1<<64 - 1})
				}
			}
		}
		l.viewer.Look(int32(node), l.mayImprove, l.consider)
		for _, best := range l.subcones {
			if best.node != NoNode {
				links = append(links, Link{NodeID(node), best.node})
			}
		}
	}
	return NewGraph(t.Points, links)
}
