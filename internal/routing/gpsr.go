package routing

import "thetanet/internal/geom"

var (
	ruleEnterPerimeter = newRule("enter-perimeter", Recovery,
		"no neighbour is nearer to the target, so the message takes the first planar link anticlockwise from the target's direction")
	rulePerimeter = newRule("perimeter", Recovery, "the right-hand rule on the planar links")
	ruleFirstEdge = newDrop("first-edge", "unreachable", "the message is about to take the first link of this face a second time")
)

// gpsr is Karp and Kung's greedy perimeter stateless routing.
func gpsr(config Config) Design {
	design := Design{Words: []Word{WordSource, WordTarget, WordPrevious, WordEntryFrom, WordEntryTo, WordCorner}}
	if config.MutualWitness {
		design.Needs = "its neighbours' neighbours"
	}
	design.Step = func(atlas Atlas) Step {
		return func(n *geom.Neighbourhood, h *Header) Decision {
			if h.Mode != ModeFace || geom.SquaredDistance(n.At, h.Target) < geom.SquaredDistance(h.Source, h.Target) {
				h.Mode = ModeGreedy
				if link := nearestTo(n, h.Target); link != noLink {
					return Decision{link, ruleGreedy}
				}
			}
			return perimeterStep(n, h, func(link int) bool { return isPlanar(n, link, config.RNG, atlas) })
		}
	}
	return design
}

// perimeterStep keeps GPSR's first edge of the face as Entry. The link by which
// the face was reached ends at Entry.A, and Corner holds its other end.
func perimeterStep(n *geom.Neighbourhood, h *Header, isUsable func(link int) bool) Decision {
	pivot, rule, isNewFace := h.Previous, rulePerimeter, h.Mode != ModeFace
	if isNewFace {
		h.Mode, h.Source, h.Corner, h.Entry.A = ModeFace, n.At, n.At, n.At
		pivot, rule = h.Target, ruleEnterPerimeter
	}
	h.Previous = n.At
	line := geom.Segment{A: h.Source, B: h.Target}
	for {
		link := firstAround(n, pivot, geom.Left, isUsable)
		if link == noLink {
			return Decision{Drop, ruleNoLinks}
		}
		edge, crossed := geom.Segment{A: n.At, B: n.Links[link]}, geom.Segment{A: h.Entry.A, B: h.Corner}
		switch {
		case edge.Crosses(line) && (crossed.A == crossed.B || line.Meeting(edge).Compare(line.Meeting(crossed)) > 0):
			h.Entry.A, h.Corner, pivot, isNewFace = edge.A, edge.B, edge.B, true
		case edge == h.Entry && !isNewFace:
			return Decision{Drop, ruleFirstEdge}
		default:
			if isNewFace {
				h.Entry = edge
			}
			return Decision{link, rule}
		}
	}
}

// isPlanar keeps a link that has no witness in its closed Gabriel disc, or in
// its open lune. With an atlas, a witness counts only if both ends have it.
func isPlanar(n *geom.Neighbourhood, link int, byLune bool, atlas Atlas) bool {
	u, v := n.At, n.Links[link]
	for i, w := range n.Links {
		isWitness := geom.Dot(w, u, v) <= 0
		if byLune {
			isWitness = max(geom.SquaredDistance(u, w), geom.SquaredDistance(v, w)) < geom.SquaredDistance(u, v)
		}
		if i != link && isWitness && (atlas == nil || atlas.Linked(v, w)) {
			return false
		}
	}
	return true
}
