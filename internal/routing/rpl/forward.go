package rpl

import (
	"fmt"

	"thetanet/internal/base/outcome"
	"thetanet/internal/routing/rpl/lowpan"
	"thetanet/protocol"
)

// Forwarding, and the checks of section 11.2 that each datagram makes of the DODAG.

var (
	ruleUp = &protocol.Rule{
		Name: "rpl-up",
		Why:  "no child has announced the destination, so the message goes up to the preferred parent",
	}
	ruleDown = &protocol.Rule{
		Name: "rpl-down",
		Why:  "this child has announced the destination in a DAO, so the message goes down to it",
	}
	ruleSendBack = &protocol.Rule{
		Name: "rpl-send-back", Phase: protocol.Backtracking,
		Why: "the message came down a stale route, so it goes back up with a forwarding error that removes it",
	}
	ruleNoParent = &protocol.Rule{
		Name: "rpl-no-parent", Phase: protocol.Lost, Outcome: outcome.NoRoute,
		Why: "the node has no parent: it has not joined yet, or has lost its route to a root",
	}
	ruleNoRoute = &protocol.Rule{
		Name: "rpl-no-route", Phase: protocol.Lost, Outcome: outcome.NoRoute,
		Why: "the message has reached the root, and no DAO has announced its destination there",
	}
	ruleRankLoop = &protocol.Rule{
		Name: "rpl-loop", Phase: protocol.Lost, Outcome: outcome.Loop,
		Why: "the message has met a second rank error, which indicates a loop",
	}
	ruleOutOfHops = &protocol.Rule{
		Name: "rpl-hop-limit", Phase: protocol.Lost, Outcome: outcome.HopLimit,
		Why: "the message has reached IPv6's hop limit of 255",
	}
)

func (n *node) Originate(m protocol.Message) {
	d := lowpan.Datagram{Source: n.address, Destination: m.Destination, HopLimit: lowpan.MostHops, Instance: instance}
	if n.ToSinks {
		d.Destination = lowpan.AnyRoot
	}
	if n.isFor(&d) {
		n.env.Deliver(m.Data)
		return
	}
	n.forward(&d, m.Data, n.nextHop(&d))
}

func (n *node) isFor(d *lowpan.Datagram) bool {
	return d.Destination == n.address || d.Destination == lowpan.AnyRoot && n.isRoot
}

func (n *node) receiveDatagram(f *protocol.Frame) {
	d := lowpan.ReadDatagram(f.Header, f.From, f.To)
	if n.isFor(&d) {
		n.env.Deliver(f.Data)
		return
	}
	d.HopLimit--
	switch {
	case d.HasForwardingError:
		n.removeRoutes(d.Destination, through(f.From))
	case d.IsDown && d.HopLimit > 0 && !n.mayComeDownFrom(f.From, d.Destination):
		n.forward(&d, f.Data, hop{f.From, ruleSendBack})
		return
	case n.isOutOfOrder(&d):
		n.handleRankError(f.From, &d)
		if d.HasRankError && n.isAttached() {
			n.env.Drop(f.Data, ruleRankLoop)
			return
		}
		d.HasRankError = true
	}
	n.forward(&d, f.Data, n.nextHop(&d))
}

// mayComeDownFrom reports whether a neighbour is right to have a route through this node (section 11.2.2.3).
func (n *node) mayComeDownFrom(sender, destination protocol.Address) bool {
	return n.routes.has(destination) && (n.isParent(sender) || n.daos.withdrawalTo(sender) != nil)
}

// isOutOfOrder reports whether a datagram went up to a higher rank, or down to a lower (section 11.2.2.2).
func (n *node) isOutOfOrder(d *lowpan.Datagram) bool {
	if d.IsDown {
		return int(d.SenderRank) >= n.rank
	}
	return int(d.SenderRank) <= n.rank
}

// handleRankError acts on a sign that one of two nodes has an old picture of the other. As in Contiki-NG, the sender
// gets a DIO of its own, and only a datagram's second error resets Trickle.
func (n *node) handleRankError(from protocol.Address, d *lowpan.Datagram) {
	if sender := n.find(from); sender != nil && sender.rank != infiniteRank {
		sender.rank = int(d.SenderRank)
		n.chooseParent()
	}
	if !n.hasJoined {
		n.solicitSoon() // the sender does not know that this node has restarted
		return
	}
	if d.HasRankError || !n.isAttached() {
		n.resetTrickle()
	}
	if n.correcting == 0 {
		n.correcting = from
		n.probe(from)
	}
}

// hop is where a datagram goes, and why. Its address is 0 if the rule drops it.
type hop struct {
	to   protocol.Address
	rule *protocol.Rule
}

func (n *node) nextHop(d *lowpan.Datagram) hop {
	switch {
	case d.HopLimit == 0:
		return hop{rule: ruleOutOfHops}
	case n.routes.has(d.Destination):
		return hop{n.routes.to[d.Destination][0].child, ruleDown}
	case n.isRoot:
		return hop{rule: ruleNoRoute}
	case n.parent == nil:
		return hop{rule: ruleNoParent}
	case d.IsDown:
		return hop{n.parent.address, ruleSendBack}
	}
	return hop{n.parent.address, ruleUp}
}

func (n *node) forward(d *lowpan.Datagram, data protocol.Data, next hop) {
	if next.to == 0 {
		n.env.Drop(data, next.rule)
		return
	}
	d.IsDown, d.HasForwardingError = next.rule != ruleUp, next.rule == ruleSendBack
	d.SenderRank = uint16(n.rank)
	n.note = hopNote{n, next}
	n.env.Trace(&n.note)
	header := d.AppendTo(n.wire[:0], n.address, next.to, n.Payload)
	n.frame = protocol.Frame{To: next.to, Header: header, Data: data, Rule: next.rule}
	n.env.Send(&n.frame)
}

// tryAnotherHop sends an unanswered datagram again, if its failure has changed the way.
func (n *node) tryAnotherHop(f *protocol.Frame) {
	d := lowpan.ReadDatagram(f.Header, f.From, f.To)
	d.HopLimit--
	if next := n.nextHop(&d); next.to != 0 && next.to != f.To {
		n.forward(&d, f.Data, next)
	}
}

// hopNote gives the log the figures behind a hop. It is worded only if the message is logged.
type hopNote struct {
	node *node
	hop
}

func (h *hopNote) String() string {
	n := h.node
	if h.rule != ruleUp {
		return fmt.Sprintf("the node has rank %d, and routes down to %d others", n.rank, len(n.routes.to))
	}
	return fmt.Sprintf("the node has rank %d and its parent %d, over a link of ETX %.2f",
		n.rank, n.parent.rank, float64(n.parent.etx)/oneETX)
}
