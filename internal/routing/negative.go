package routing

import (
	"slices"

	"thetanet/internal/geometry/geom"
)

// Negative routing finds the positive route from t up to s, walking it down from
// s. At a restart node two paths lead down, one on each side of st. It tries them
// in turn, with a budget that doubles, until one reaches the next restart node.

var (
	ruleRestart = newRule("restart", Progress,
		"the target's own route to the source passes this node, so the search restarts on the shorter path down")
	ruleDescend = newRule("descend", Progress,
		"this is the only link that could be on the target's own route to the source")
	ruleOtherPath = newRule("other-path", Progress,
		"back at the restart node, the search continues on the other path")
	ruleOverBudget = newRule("over-budget", Backtracking,
		"the next link is beyond the search's budget, so the message returns to try the other path with twice as much")
	ruleDeadEnd = newRule("dead-end", Backtracking,
		"the target's own route cannot pass this way, so the other path must be the right one")
	ruleBacktrack = newRule("backtrack", Backtracking, "the message retraces its steps to the restart node")
)

func negativeStep(n *geom.Neighbourhood, h *Header) Decision {
	s, t := h.Points[source], h.Target
	switch {
	case h.Mode == ModeBacktrack && n.At == h.Points[entryFrom]:
		return switchPaths(n, h)
	case h.Mode == ModeBacktrack:
		return Decision{Link: positiveStep(n, t, s, true).Link, Rule: ruleBacktrack}
	case geom.SideOf(t, s, n.At) == geom.On:
		return restart(n, h, descents(n, s, t))
	}

	back := slices.Index(n.Links, h.Points[previous])
	ways := descents(n, s, t)
	down := max(ways.left, ways.right)
	switch {
	case down == noLink || positiveStep(n, t, s, true).Link != back:
		if h.Has(FlagSettled) {
			return Decision{Link: noLink}
		}
		h.Mode, h.Flags = ModeBacktrack, h.Flags|FlagSettled
		return Decision{Link: back, Rule: ruleDeadEnd}
	case min(ways.left, ways.right) != noLink:
		return restart(n, h, ways)
	}
	h.Numbers[walked] += lengthOf(n.At, n.Links[down])
	if h.Numbers[walked] > h.Numbers[budget] && !h.Has(FlagSettled) {
		h.Mode = ModeBacktrack
		return Decision{Link: back, Rule: ruleOverBudget}
	}
	return Decision{Link: down, Rule: ruleDescend}
}

func restart(n *geom.Neighbourhood, h *Header, ways descentPair) Decision {
	if max(ways.left, ways.right) == noLink {
		return Decision{Link: noLink}
	}
	isOnlyWay := min(ways.left, ways.right) == noLink
	h.Set(FlagSettled, isOnlyWay)
	isLeftShorter := !isOnlyWay && lengthOf(n.At, n.Links[ways.left]) < lengthOf(n.At, n.Links[ways.right])
	h.Set(FlagLeft, ways.right == noLink || isLeftShorter)
	link := ways.on(handOf(h))
	h.Mode = ModeDescend
	h.Points[entryFrom] = n.At
	h.Numbers[walked] = lengthOf(n.At, n.Links[link])
	h.Numbers[budget] = h.Numbers[walked]
	return Decision{Link: link, Rule: ruleRestart}
}

func switchPaths(n *geom.Neighbourhood, h *Header) Decision {
	ways := descents(n, h.Points[source], h.Target)
	for {
		h.Flags ^= FlagLeft
		link := ways.on(handOf(h))
		if link == noLink {
			return Decision{Link: noLink}
		}
		h.Mode = ModeDescend
		h.Numbers[budget] = 2*h.Numbers[budget] + 1
		h.Numbers[walked] = lengthOf(n.At, n.Links[link])
		if h.Numbers[walked] <= h.Numbers[budget] || h.Has(FlagSettled) {
			return Decision{Link: link, Rule: ruleOtherPath}
		}
	}
}

// descentPair holds the links down from a node, as seen from t toward s.
type descentPair struct{ left, right int }

func (f descentPair) on(side geom.Side) int {
	if side == geom.Left {
		return f.left
	}
	return f.right
}

// descents gives the links that bound the last region of n that st passes through,
// less those that the positive router would never take up to n.
func descents(n *geom.Neighbourhood, s, t geom.Point) descentPair {
	side := geom.SideOf(t, s, n.At)
	if side == geom.On {
		return descentsOnLine(n, s, t)
	}
	up := geom.ConeOf(t, s)
	isLower := func(p geom.Point) bool { return up.Depth(p) < up.Depth(n.At) }
	// The lower links are ordered from the node's far side toward st.
	precedes := func(a, b geom.Point) bool { return geom.SideOf(n.At, a, b) == side }
	crossing, before := noLink, noLink
	for i, v := range n.Links {
		isCrossing := isLower(v) && (geom.Segment{A: n.At, B: v}).Crosses(geom.Segment{A: t, B: s})
		if isCrossing && (crossing == noLink || precedes(v, n.Links[crossing])) {
			crossing = i
		}
	}
	isBeforeCrossing := func(p geom.Point) bool {
		return isLower(p) && (crossing == noLink || precedes(p, n.Links[crossing]))
	}
	for i, v := range n.Links {
		if isBeforeCrossing(v) && (before == noLink || precedes(n.Links[before], v)) {
			before = i
		}
	}
	// No wall stands between the positive route and st.
	for _, wall := range n.Walls {
		if before != noLink && isBeforeCrossing(wall.To) && precedes(n.Links[before], wall.To) {
			before = noLink
		}
	}
	considered := func(link int) int {
		if link == noLink || !geom.InTriangle(t, s, n.Links[link]) ||
			geom.ConeOf(n.At, n.Links[link]) == up.Opposite().Turn(int(side)) {
			return noLink
		}
		return link
	}
	if side == geom.Left {
		return descentPair{considered(before), considered(crossing)}
	}
	return descentPair{considered(crossing), considered(before)}
}

// descentsOnLine gives the link along st, or else the nearest on each side of it.
func descentsOnLine(n *geom.Neighbourhood, s, t geom.Point) descentPair {
	up := geom.ConeOf(t, s)
	nearest := func(side geom.Side) int {
		best := noLink
		for i, v := range n.Links {
			descendsOnSide := up.Depth(v) < up.Depth(n.At) && geom.SideOf(t, s, v) != -side
			if descendsOnSide && (best == noLink || geom.SideOf(n.At, n.Links[best], v) == side) {
				best = i
			}
		}
		if best == noLink || !geom.InTriangle(t, s, n.Links[best]) || n.Walls.Parts(n.At, n.Links[best], t) {
			return noLink
		}
		return best
	}
	ways := descentPair{nearest(geom.Left), nearest(geom.Right)}
	if ways.left == ways.right {
		ways.right = noLink
	}
	return ways
}
