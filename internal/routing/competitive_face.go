package routing

import "thetanet/internal/geometry/geom"

var (
	RuleApproach = newRule("approach", Progress,
		"of the links that get closer to the target, this one adds the least detour")
	ruleLeaveFace = newRule("leave-face", Progress,
		"this link gets closer to the target than the local minimum was, so face routing ends")
)

// remainderWeight makes a greedy step count the way still to go for a little more
// than the step itself. At 1 it takes many tiny steps; far above, it strays.
const remainderWeight = 1.2

// competitiveFace follows the paper until the pair proves not to be visible. Then
// it steps nearer to the target, and walks around a face wherever it cannot.
func competitiveFace(config Config) Design {
	design := designWith(fieldSource, fieldPrevious, fieldEntryFrom, fieldEntryTo, fieldBudget)
	if config.graph().IsHalf {
		design.Fields = append(design.Fields, fieldWalked, fieldTravelled)
	}
	design.HeedsMasks, design.WalksFaces = true, true
	shape := shapeOf(config)
	design.Step = func(n *geom.Neighbourhood, h *Header) Decision { return competitiveFaceStep(n, h, shape) }
	return design
}

func competitiveFacePromise(config Config) Promise {
	promise := paperPromise(config)
	promise.Delivery = config.WallsEndAtNodes
	return promise
}

// graphShape is the little of a Config that each step needs.
type graphShape struct{ isHalf, lacksRelays bool }

func shapeOf(config Config) graphShape {
	return graphShape{config.graph().IsHalf, !config.WallsEndAtNodes}
}

func competitiveFaceStep(n *geom.Neighbourhood, h *Header, shape graphShape) Decision {
	if h.Mode == ModeStart {
		h.Points[previous] = n.At
	}
	decision := Decision{Link: noLink}
	if h.Mode < ModeGreedy && !hasWallAcross(n, geom.Segment{A: h.Points[source], B: h.Target}) {
		decision = paperStep(n, h, shape.isHalf)
	}
	if decision.Link == noLink || !n.CanTake(decision.Link) {
		h.Mode = max(h.Mode, ModeGreedy)
		// Without relays the two ends of a link may disagree on its half, and no half
		// need be plane or connected. A walk on all the links then delivers far more.
		decision = greedyOrFaceStep(n, h, shape.isHalf || shape.lacksRelays)
	}
	h.Points[previous] = n.At
	return decision
}

// greedyOrFaceStep ends because each greedy step, and each walk around a face, gets
// nearer to the target than the last place where the message was stuck.
func greedyOrFaceStep(n *geom.Neighbourhood, h *Header, usesAllLinks bool) Decision {
	toBeat, rule := geom.SquaredDistance(n.At, h.Target), RuleApproach
	if h.Mode == ModeFace {
		stuckAt := geom.SquaredDistance(h.Points[source], h.Target)
		if toBeat < stuckAt {
			h.Mode = ModeGreedy
		} else {
			toBeat, rule = stuckAt, ruleLeaveFace
		}
	}
	if link := approach(n, h.Target, toBeat); link != noLink {
		h.Mode = ModeGreedy
		return Decision{Link: link, Rule: rule}
	}
	return faceStep(n, h, usesAllLinks)
}

// hasWallAcross is the earliest proof that a pair is out of sight.
func hasWallAcross(n *geom.Neighbourhood, line geom.Segment) bool {
	for _, wall := range n.Walls {
		if line.Crosses(geom.Segment{A: n.At, B: wall.To}) {
			return true
		}
	}
	return false
}

// approach chooses among the links that end nearer to t than a squared distance.
func approach(n *geom.Neighbourhood, t geom.Point, toBeat int64) int {
	best, bestCost := noLink, 0.0
	for i, v := range n.Links {
		if !n.CanTake(i) {
			continue
		}
		if v == t {
			return i
		}
		if geom.SquaredDistance(v, t) < toBeat {
			cost := geom.Distance(n.At, v) + float64(remainderWeight*geom.Distance(v, t))
			if best == noLink || cost < bestCost {
				best, bestCost = i, cost
			}
		}
	}
	return best
}
