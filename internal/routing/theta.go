package routing

import (
	"slices"

	"thetanet/internal/geometry/geom"
)

var (
	ruleNeighbour = newRule("neighbour", Progress, "the target is a neighbour")
	ruleCone      = newRule("cone", Progress, "this is the closest neighbour in the cone that holds the target")
	ruleEmptyCone = newDrop("empty-cone", "stuck", "no link leads into the cone that holds the target")
)

// theta is classic cone routing. It prefers the target's own subcone, and
// settles for another of the same cone.
func theta(Config) Design {
	design := designWith()
	design.Circles = true
	design.Step = func(n *geom.Neighbourhood, h *Header) Decision {
		if link := slices.Index(n.Links, h.Target); link >= 0 {
			return Decision{Link: link, Rule: ruleNeighbour}
		}
		cone := geom.ConeOf(n.At, h.Target)
		best := sourceStep(n, cone, h.Target).Link
		if best != noLink {
			return Decision{Link: best, Rule: ruleCone}
		}
		for i, v := range n.Links {
			if geom.ConeOf(n.At, v) == cone && (best == noLink || cone.Depth(v) < cone.Depth(n.Links[best])) {
				best = i
			}
		}
		if best == noLink {
			return Decision{Link: Drop, Rule: ruleEmptyCone}
		}
		return Decision{Link: best, Rule: ruleCone}
	}
	return design
}
