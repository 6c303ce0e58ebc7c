package routing

import "thetanet/internal/geometry/geom"

// Face routing walks around the faces that the segment from an anchor (the header's
// source) to the target passes through. Its graph is the odd half graph and every
// link along a wall; no link crosses a wall, so that is still plane.

// A walk turns back when it strays further from the target than its budget allows.
// These values gave the shortest routes over eight real and made-up maps.
const (
	firstBudgetDivisor = 8 // of the distance to the target
	budgetGrowth       = 4
	// longestStray is beyond any in a scene.
	longestStray = 2 * geom.MaxCoordinate * LengthUnits
)

var (
	ruleEnterFace = newRule("enter-face", Recovery,
		"no neighbour is closer to the target, so the message starts face routing around the void")
	ruleFace = newRule("face", Recovery,
		"no neighbour is closer to the target than the local minimum was, so the message follows the face")
	ruleNextFace = newRule("next-face", Recovery,
		"a link here crosses the line to the target further on, so the message changes to the face behind it")
	ruleOnLine   = newRule("on-line", Recovery, "this link runs straight toward the target")
	ruleTurnBack = newRule("turn-back", Backtracking,
		"this direction strays too far from the target, so the message tries the other with a larger budget")
	ruleNoWay = newDrop("full-tour", "unreachable",
		"the message has traversed the whole face and found no route to the target")
	ruleNoLinks = newDrop("no-links", "unreachable", "this node has no usable link")
)

// InFaceGraph reports whether walks around faces may use a link. Masks do not change the
// answer, so both ends agree on it, and what is left of the graph stays plane.
func InFaceGraph(n *geom.Neighbourhood, link int) bool {
	return n.Walls.HasAlong(n.At, n.Links[link]) || inHalf(n, link, geom.Odd)
}

func faceStep(n *geom.Neighbourhood, h *Header, usesAllLinks bool) Decision {
	isUsable := func(link int) bool {
		return n.CanTake(link) && (usesAllLinks || InFaceGraph(n, link))
	}
	line := geom.Segment{A: h.Points[source], B: h.Target}
	pivot, rule := h.Points[previous], ruleFace
	if h.Mode != ModeFace || line.Holds(n.At) && n.At != line.A && isPastEntry(h, line.Place(n.At)) {
		link, isStraight := enterFace(n, h, isUsable)
		switch {
		case link == noLink:
			return Decision{Link: Drop, Rule: ruleNoLinks}
		case isStraight:
			return Decision{Link: link, Rule: ruleOnLine}
		}
		line.A, pivot = n.At, h.Target
		rule = ruleEnterFace
	}
	h.Points[previous] = n.At

	for {
		hand := handOf(h)
		link := firstAround(n, pivot, -hand, isUsable)
		if link == noLink {
			return Decision{Link: Drop, Rule: ruleNoLinks}
		}
		v := n.Links[link]
		edge := withFaceOnLeft(n.At, v, hand)
		leavesFace := edge.Crosses(line) && geom.SideOf(edge.A, edge.B, h.Target) == geom.Right
		switch {
		case leavesFace && isPastEntry(h, line.Meeting(edge)):
			setEntry(h, geom.Segment{A: edge.B, B: edge.A})
			rule = ruleNextFace
		case strayOf(line, v) > h.Numbers[budget]:
			h.Numbers[budget] = min(budgetGrowth*h.Numbers[budget], longestStray)
			h.Flags ^= FlagLeft
			rule = ruleTurnBack
		case edge == entryOf(h) && h.Has(FlagSettled):
			return Decision{Link: Drop, Rule: ruleNoWay}
		default:
			h.Set(FlagSettled, h.Has(FlagSettled) || edge == entryOf(h))
			return Decision{Link: link, Rule: rule}
		}
		pivot = v
		h.Set(FlagSettled, false)
	}
}

// enterFace anchors the walk at n, and picks the way around that looks shorter.
func enterFace(n *geom.Neighbourhood, h *Header, isUsable func(link int) bool) (link int, isStraight bool) {
	line := geom.Segment{A: n.At, B: h.Target}
	h.Mode, h.Points[source] = ModeFace, n.At
	setEntry(h, geom.Segment{A: n.At, B: n.At})
	for i, v := range n.Links {
		if line.Holds(v) && isUsable(i) {
			return i, true
		}
	}
	clockwise := firstAround(n, h.Target, geom.Right, isUsable)
	anticlockwise := firstAround(n, h.Target, geom.Left, isUsable)
	if clockwise == noLink {
		return noLink, false
	}
	// A link is the better for leading away from the last node, and for a short way on to the target.
	merit := func(link int) float64 {
		v := n.Links[link]
		return geom.Distance(h.Points[previous], v) - geom.Distance(n.At, v) - geom.Distance(v, h.Target)
	}
	link = anticlockwise
	h.Set(FlagLeft, merit(clockwise) >= merit(anticlockwise))
	if h.Has(FlagLeft) {
		link = clockwise
	}
	h.Set(FlagSettled, false)
	setEntry(h, withFaceOnLeft(n.At, n.Links[link], handOf(h)))
	firstBudget := max(lengthOf(line.A, line.B)/firstBudgetDivisor, budgetGrowth*strayOf(line, n.Links[link]))
	h.Numbers[budget] = min(longestStray, firstBudget)
	return link, false
}

// strayOf is how much further p is from the target than the anchor is.
func strayOf(line geom.Segment, p geom.Point) uint64 {
	fromAnchor := lengthOf(line.A, line.B)
	return max(lengthOf(p, line.B), fromAnchor) - fromAnchor
}

// isPastEntry reports whether a place on the line from the anchor is beyond where it enters the current face.
func isPastEntry(h *Header, place geom.Fraction) bool {
	return h.Points[entryFrom] == h.Points[source] || h.Points[entryTo] == h.Points[source] ||
		place.Compare(geom.Segment{A: h.Points[source], B: h.Target}.Meeting(entryOf(h))) > 0
}

func withFaceOnLeft(from, to geom.Point, hand geom.Side) geom.Segment {
	if hand == geom.Left {
		return geom.Segment{A: from, B: to}
	}
	return geom.Segment{A: to, B: from}
}

// firstAround gives the first usable link that a ray meets as it turns from the
// direction of pivot toward one side. A link in that very direction comes last.
func firstAround(n *geom.Neighbourhood, pivot geom.Point, turn geom.Side, isUsable func(link int) bool) int {
	count := len(n.Links)
	// Links before this index come before the pivot anticlockwise, or are passed over with it.
	split := 0
	for split < count && geom.CompareAngles(n.At, n.Links[split], pivot) < (int(turn)+1)/2 {
		split++
	}
	for i := range count {
		link := (split + i) % count
		if turn == geom.Right {
			link = (split + count - 1 - i) % count
		}
		if isUsable(link) {
			return link
		}
	}
	return noLink
}
