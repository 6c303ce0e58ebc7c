package hello

import (
	"cmp"
	"slices"

	"thetanet/internal/base/outcome"
	"thetanet/protocol"
)

// choice is why a node knows a neighbour. It is zero where the links are given.
type choice struct {
	in subcones
	// isClosest is set if none that the node knows is closer in one of its subcones.
	isClosest bool
	// isChosen is set once it has acknowledged the choice, and until a closer one has.
	isChosen bool
	choseMe  bool
}

func (c *choice) isLinked() bool { return c.isChosen || c.choseMe }

const (
	// rssiHysteresis is the dB by which a link may fall below what a new one needs, so that no link flaps.
	rssiHysteresis = 3
	// rssiWeight is that of a new frame in the moving average.
	rssiWeight = 0.25
)

// receiveControl acts on a frame of this protocol. The sender is nil unless it is a neighbour.
func (n *Node) receiveControl(from protocol.Address, sender *neighbour, h *received, rssi float64) {
	if sender != nil {
		sender.rssi += float64(rssiWeight * (rssi - sender.rssi))
		rssi = sender.rssi
	}
	switch isWeak := rssi < n.config.GoodRSSI-rssiHysteresis; {
	case h.kind == kindRefuse || isWeak:
		if h.kind == kindChoose || h.kind != kindRefuse && sender != nil && sender.choseMe {
			n.send(from, message{kind: kindRefuse})
		}
		if sender != nil {
			n.addToBlacklist(from)
			n.remove(sender, 0)
		}
	case h.kind == kindHello:
		n.receiveHello(from, sender, h, rssi)
	case h.kind == kindChoose:
		n.removeFromBlacklist(from)
		n.recordChoice(n.addSender(from, sender, h, rssi), true)
	case h.kind == kindRelease && sender != nil:
		n.recordChoice(sender, false)
	}
}

func (n *Node) receiveHello(from protocol.Address, sender *neighbour, h *received, rssi float64) {
	isGood := rssi >= n.config.GoodRSSI
	if isGood && h.cones>>protocol.ConeOf(h.at, n.env.Position())&1 != 0 {
		n.hellos.Reset()
	}
	if h.isBooting {
		n.removeFromBlacklist(from)
	}
	// The list corrects what a lost frame or a restart has left one end believing.
	isListed := n.config.isListed(h, n.env.Address())
	switch {
	case sender != nil:
		if h.isBooting && len(n.neighbours) > n.config.maxListed() {
			n.probeSoon(sender)
		}
		n.recordChoice(sender, isListed || h.isTruncated && sender.choseMe)
	case n.isBlacklisted(from):
	case isListed || isGood && n.isClosestAmong(h.at, n.subconesOf(h.at), anyRival):
		n.addSender(from, nil, h, rssi).choseMe = isListed
		n.chooseLinks(outcome.Learnt)
	}
}

// addSender makes a frame's sender a neighbour, unless it is one.
func (n *Node) addSender(from protocol.Address, sender *neighbour, h *received, rssi float64) *neighbour {
	if sender == nil {
		sender = n.add(from, h.at)
		sender.in = n.subconesOf(h.at)
		sender.rssi = rssi
		sender.doubled = h.doubled
		n.awaitHello(sender)
	}
	return sender
}

func (n *Node) recordChoice(sender *neighbour, choseMe bool) {
	if sender.choseMe != choseMe {
		sender.choseMe = choseMe
		n.chooseLinks(outcome.Learnt)
	}
}

// remove forgets a neighbour. The node has not kept the next closest, so it solicits hellos from that cone.
func (n *Node) remove(gone *neighbour, lost protocol.Address) {
	n.neighbours = slices.DeleteFunc(n.neighbours, func(other *neighbour) bool { return other == gone })
	told := announcement{lost: lost}
	if (gone.isClosest || gone.isChosen) && !n.config.takesAllInRange() {
		told.cones = 1 << gone.in.cone
	}
	if told != (announcement{}) {
		n.announce(told)
	}
	n.chooseLinks(outcome.Forgot)
}

// chooseLinks makes the choices afresh. An old one stands until a closer node has acknowledged the new.
func (n *Node) chooseLinks(reason string) {
	for _, other := range n.neighbours {
		wasClosest := other.isClosest
		other.isClosest = n.isClosestAmong(other.at, other.in, anyRival)
		if other.isClosest && !wasClosest && !other.isChosen {
			// By then all have had their turn to say hello, and a closer one may have come.
			half := n.config.Interval / 2
			n.probeAt(other, n.env.Now()+half+n.jitter(half))
		}
		if other.isChosen && !n.isClosestAmong(other.at, other.in, chosenRival) {
			other.isChosen = false
			n.send(other.address, message{kind: kindRelease})
		}
	}
	n.neighbours = slices.DeleteFunc(n.neighbours, func(other *neighbour) bool {
		return !other.isClosest && !other.isLinked() && other.probing != kindChoose
	})
	n.publishLinks(reason)
}

// publishLinks gives the router its table, anticlockwise from the east.
func (n *Node) publishLinks(reason string) {
	given := n.env.Given()
	linked := slices.DeleteFunc(slices.Clone(n.neighbours), func(other *neighbour) bool { return !other.isLinked() })
	slices.SortFunc(linked, func(a, b *neighbour) int {
		return cmp.Or(
			protocol.CompareAngles(given.At, a.at, b.at),
			cmp.Compare(protocol.SquaredDistance(given.At, a.at), protocol.SquaredDistance(given.At, b.at)),
		)
	})
	hasAddress := func(a *neighbour, b protocol.Address) bool { return a.address == b }
	if slices.EqualFunc(linked, given.Neighbours, hasAddress) {
		return
	}
	given.Links, given.Neighbours = given.Links[:0], given.Neighbours[:0]
	for _, other := range linked {
		given.Links, given.Neighbours = append(given.Links, other.at), append(given.Neighbours, other.address)
	}
	n.env.TraceLinks(given.Neighbours, reason)

	const intervalsToSettle = 4
	if now := n.env.Now(); n.lastJoined == 0 || now < n.lastJoined+intervalsToSettle*n.config.Interval {
		n.lastJoined = now
		n.env.TraceJoining()
	}
}
