package routing

import (
	"thetanet/internal/geometry/geom"
	"thetanet/internal/geometry/graphs"
)

// The paper's bounds on a visible pair's length ÷ distance.
const (
	PositiveBound = 2
	NegativeBound = 18
)

// Bound gives the bound for a visible pair.
func Bound(s, t geom.Point, halfGraph bool) float64 {
	if isNegative(s, t, halfGraph) {
		return NegativeBound
	}
	return PositiveBound
}

func isNegative(s, t geom.Point, halfGraph bool) bool {
	return halfGraph && geom.ConeOf(s, t).Half() != geom.Odd
}

var ruleNoStep = newDrop("no-step", "no_step",
	"the paper's router has no step left inside the pair's canonical triangle; "+
		"with corner relays, that proves that the two have no line of sight")

var ruleMaskedStep = newDrop("masked-step", "link_down", "the paper's next step is a link that has stopped responding")

// competitive is the paper's routing, and nothing more.
func competitive(config Config) Design {
	design, isHalf := designWith(fieldSource), config.graph().IsHalf
	if isHalf {
		design = designWith(fieldSource, fieldPrevious, fieldEntryFrom, fieldBudget, fieldWalked, fieldTravelled)
	}
	design.Ends, design.HeedsMasks = true, true
	design.Step = func(n *geom.Neighbourhood, h *Header) Decision {
		decision := paperStep(n, h, isHalf)
		switch {
		case decision.Link == noLink:
			return Decision{Link: Drop, Rule: ruleNoStep}
		case !n.CanTake(decision.Link):
			return Decision{Link: Drop, Rule: ruleMaskedStep}
		}
		return decision
	}
	return design
}

// paperPromise is the paper's theorems on positive and negative routing.
func paperPromise(config Config) Promise {
	if !config.WallsEndAtNodes {
		return Promise{
			NoStretch: "no stretch bound: the theorems need a node at every wall end (obstacles.corners: relay), " +
				"or fences (topology.graph: " + graphs.ForRealRadios + ")",
			NoDelivery: "no delivery guarantee: without corner relays the half graph need not be plane",
		}
	}
	promise := Promise{NoDelivery: "no delivery guarantee for a pair out of sight: competitive-face has one"}
	if config.graph().IsFenced {
		promise.NoDelivery = "no delivery guarantee for the other pairs: competitive-face has one"
	}
	promise.Stretch = PositiveBound
	if config.graph().IsHalf {
		promise.Stretch, promise.StretchText = NegativeBound, "2 times its distance, or 18 times in negative routing"
		promise.pairBound = func(s, t geom.Point) float64 { return Bound(s, t, true) }
	}
	return promise
}

// paperStep gives no link once the route cannot be a visible pair's. Positive steps
// only ever go deeper into the triangle, so they need no count of the length.
// It works on the links as planned, and may give a masked one.
func paperStep(n *geom.Neighbourhood, h *Header, halfGraph bool) Decision {
	s, t := h.Points[source], h.Target
	if !isNegative(s, t, halfGraph) {
		h.Mode = ModePositive
		decision := positiveStep(n, s, t, halfGraph)
		if decision.Link != noLink && !geom.InTriangle(s, t, n.Links[decision.Link]) {
			decision.Link = noLink
		}
		return decision
	}
	decision := negativeStep(n, h)
	if decision.Link != noLink {
		h.Points[previous] = n.At
		h.Numbers[travelled] += lengthOf(n.At, n.Links[decision.Link])
		if h.Numbers[travelled] > NegativeBound*(lengthOf(s, t)+1) {
			decision.Link = noLink
		}
	}
	return decision
}
