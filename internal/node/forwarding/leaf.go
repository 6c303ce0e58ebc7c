package forwarding

import (
	"slices"

	"thetanet/internal/routing"
	"thetanet/protocol"
)

// Directory is what sources are told of leaves, at no cost, just as they are told their destinations' places.
type Directory interface {
	// ExitFor gives the place of the forwarder by which a source is to reach a target. That of a forwarder is its own.
	ExitFor(source, target protocol.Point) protocol.Point
	// Leads reports whether one forwarder reaches another.
	Leads(entry, exit protocol.Point) bool
}

// leaf is the protocol of a node that sends and receives only its own messages.
type leaf struct{ Geographic }

// NewLeaf makes one leaf's instance.
func (f *Firmware) NewLeaf() protocol.Protocol { return &leaf{Geographic{Firmware: f}} }

func (l *leaf) Originate(m protocol.Message) {
	l.restoreLinksIfNoneLeads(m.Target)
	l.Geographic.Originate(m)
}

// restoreLinksIfNoneLeads has a leaf try all its forwarders again, once each that could serve has missed a frame.
func (l *leaf) restoreLinksIfNoneLeads(target protocol.Point) {
	given := l.env.Given()
	if given.Masked == nil {
		return
	}
	exit := l.Directory.ExitFor(given.At, target)
	for link, forwarder := range given.Links {
		if given.CanTake(link) && l.Directory.Leads(forwarder, exit) {
			return
		}
	}
	for link := range given.Links {
		l.recordAck(link)
	}
}

// Receive ignores a flood that is for another node.
func (l *leaf) Receive(f *protocol.Frame, reception protocol.Reception) {
	if l.Router.Floods {
		l.Router.Decode(f.Header, &l.header)
		if l.header.Target != l.env.Position() {
			return
		}
	}
	l.Geographic.Receive(f, reception)
}

// decideAtLeaf is not inlined, so that the stacks of other nodes have no room for it.
//
//go:noinline
func (g *Geographic) decideAtLeaf(given *protocol.Given) routing.Decision {
	exit := g.Router.ExitOf(&g.header)
	leads := func(link int) bool { return g.Directory.Leads(given.Links[link], exit) }
	return g.Router.DecideAtLeaf(&given.Neighbourhood, &g.header, leads)
}

// addressLastHop gives the frame the address of its leaf, or drops the data if that is no longer this node's.
//
//go:noinline
func (g *Geographic) addressLastHop(data protocol.Data) (isAddressed bool) {
	leaves := g.env.Given().Leaves
	i := slices.IndexFunc(leaves, func(own protocol.Leaf) bool { return own.At == g.header.Target })
	if i < 0 {
		g.env.Drop(data, routing.RuleLeafGone)
		return false
	}
	g.frame.To = leaves[i].Address
	return true
}
