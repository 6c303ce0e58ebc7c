package routing

import (
	"slices"

	"thetanet/internal/base/outcome"
	"thetanet/internal/geometry/geom"
)

// No router sees a leaf. A leaf hands its message to a forwarder, the entry, as that one's own. A message for a leaf
// is routed to one of the leaf's forwarders, the exit, which then hands it over.

// The rules of the first and the last hop.
var (
	RuleFirstHop = newRule("first-hop", Progress,
		"a leaf hands its message to the nearest of its forwarders that leads to the destination")
	RuleLastHop  = newRule("last-hop", Progress, "the destination is a leaf of this node")
	RuleLeafGone = newDrop("leaf-gone", outcome.LinkDown,
		"since the message was sent, a repair has taken its leaf from this node")
	RuleNoForwarder = newDrop("no-forwarder", outcome.Unreachable, "the leaf has no usable link to a forwarder")
)

// CarryExit makes room in the header for the exit. Only a network in which messages are sent to leaves pays for that.
func (r *Router) CarryExit() {
	r.CarriesExit = true
	r.Words = append(r.Words, WordExit)
	r.layout = layoutOf(r.Words)
}

// ExitOf gives the place of the last forwarder of a message.
func (r *Router) ExitOf(e *Envelope) geom.Point {
	if r.CarriesExit {
		return e.Exit
	}
	return e.Target
}

// stepTowardExit is for a message to a leaf.
func (r *Router) stepTowardExit(n *geom.Neighbourhood, e *Envelope) Decision {
	if n.At == e.Exit {
		return Decision{Link: Direct, Rule: RuleLastHop}
	}
	leaf := e.Target
	e.Target = e.Exit
	defer func() { e.Target = leaf }()
	if n.Masked != nil {
		return r.stepWithMasks(n, e)
	}
	return r.Step(n, &e.Header)
}

// DecideAtLeaf is Decide for a leaf, whose links are nearest first, under a router that takes one path.
// leads reports whether the forwarder at a link's end reaches the exit.
func (r *Router) DecideAtLeaf(n *geom.Neighbourhood, e *Envelope, leads func(link int) bool) Decision {
	switch {
	case n.At == e.Target:
		return Decision{Link: Arrived, Rule: ruleArrived}
	case len(n.Links) == 0:
		return Decision{Link: Drop, Rule: RuleNoForwarder}
	}
	link := entryLink(n, r.ExitOf(e), leads)
	r.restart(e, n.Links[link], e.Target)
	e.Hops++
	if !n.CanTake(link) {
		return Decision{Link: link, Rule: RuleLastResort}
	}
	return Decision{Link: link, Rule: RuleFirstHop}
}

// entryLink prefers the exit itself, then a link that leads there, and then one that did until it was masked.
func entryLink(n *geom.Neighbourhood, exit geom.Point, leads func(link int) bool) int {
	if link := slices.Index(n.Links, exit); link >= 0 && n.CanTake(link) {
		return link
	}
	for link := range n.Links {
		if n.CanTake(link) && leads(link) {
			return link
		}
	}
	for link := range n.Links {
		if leads(link) {
			return link
		}
	}
	return 0
}
