package routing

import "thetanet/internal/geom"

var (
	ruleApproach  = newRule("approach", Progress, "the target is out of sight of the source; of the links that get nearer to it, this one wastes the least way")
	ruleLeaveFace = newRule("leave-face", Progress, "this link gets nearer to the target than where the message was stuck, so the detour ends")
)

var Tune = [8]float64{1.5, 0.2, 2, 1, 0, 1}

// competitiveFace follows the paper until the pair proves not to be visible. Then
// it steps nearer to the target, and walks round a face wherever it cannot.
func competitiveFace(config Config) Design {
	words := []Word{WordSource, WordTarget, WordPrevious, WordEntryFrom, WordEntryTo, WordBudget}
	if config.HalfGraph {
		words = append(words, WordWalked, WordTravelled)
	}
	return Design{Words: words, Step: local(func(n *geom.Neighbourhood, h *Header) Decision {
		return competitiveFaceStep(n, h, config.HalfGraph)
	})}
}

func competitiveFaceStep(n *geom.Neighbourhood, h *Header, halfGraph bool) Decision {
	if h.Mode < ModeGreedy {
		if Tune[4] == 0 || !wallCrosses(n, geom.Segment{A: h.Source, B: h.Target}) {
			if decision := paperStep(n, h, halfGraph); decision.Link != noLink {
				return decision
			}
		}
		h.Mode = ModeGreedy
	}
	toBeat, rule := geom.SquaredDistance(n.At, h.Target), ruleApproach
	if h.Mode == ModeFace {
		stuckAt := geom.SquaredDistance(h.Source, h.Target)
		if toBeat < stuckAt {
			h.Mode = ModeGreedy
		} else {
			toBeat, rule = stuckAt, ruleLeaveFace
		}
	}
	if link := approach(n, h.Target, toBeat); link != noLink {
		h.Mode = ModeGreedy
		return Decision{link, rule}
	}
	return faceStep(n, h, halfGraph)
}

func wallCrosses(n *geom.Neighbourhood, line geom.Segment) bool {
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
		if v == t {
			return i
		}
		if geom.SquaredDistance(v, t) < toBeat {
			if cost := geom.Distance(n.At, v) + float64(Tune[0]*geom.Distance(v, t)); best == noLink || cost < bestCost {
				best, bestCost = i, cost
			}
		}
	}
	return best
}
