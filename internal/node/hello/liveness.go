package hello

import (
	"slices"
	"time"

	"thetanet/internal/base/outcome"
	"thetanet/protocol"
)

// Broadcasts are lost too often for silence to prove anything. So a node calls a neighbour whose hello is
// overdue, by a frame that asks for an ACK, and gives it up only when several frames in a row go unanswered.

// neighbour is a node that this one has a link to, or is about to choose.
type neighbour struct {
	address protocol.Address
	at      protocol.Point
	choice

	// rssi is a moving average, in dBm.
	rssi   float64
	misses int
	// isMasked is set while a given link is not used.
	isMasked bool

	// doubled is the state of its Trickle timer, as last heard.
	doubled int
	// due is when to call it, and calling the kind of the call that is under way, or 0.
	due     time.Duration
	calling kind
}

func (n *Node) add(address protocol.Address, at protocol.Point) *neighbour {
	added := &neighbour{address: address, at: at}
	n.neighbours = append(n.neighbours, added)
	return added
}

func (n *Node) jitter(longest time.Duration) time.Duration {
	return time.Duration(n.env.Rand().Int64N(int64(longest)))
}

// expect gives a neighbour the time in which its next hello must come.
func (n *Node) expect(other *neighbour) {
	patience := n.config.trickle().LongestGap(other.doubled) + n.config.Interval
	n.callAt(other, n.env.Now()+patience+n.jitter(n.config.Interval))
}

func (n *Node) callSoon(other *neighbour) {
	n.callAt(other, min(other.due, n.env.Now()+1+n.jitter(n.config.Interval/4)))
}

// callAt sets the timer only if it would fire too late, as most calls are put off before they are due.
func (n *Node) callAt(other *neighbour, due time.Duration) {
	other.due = due
	if n.wakeAt == 0 || due < n.wakeAt {
		n.wakeAt = max(due, n.env.Now())
		n.env.SetTimer(timerNeighbours, n.wakeAt-n.env.Now())
	}
}

func (n *Node) callThoseDue() {
	n.wakeAt = 0
	for _, other := range n.neighbours {
		switch {
		case other.isMasked || other.calling != 0:
		case other.due > n.env.Now():
			n.callAt(other, other.due)
		case other.isClosest || other.isChosen:
			n.call(other, kindChoose)
		default:
			n.call(other, kindProbe)
		}
	}
}

func (n *Node) call(other *neighbour, k kind) {
	other.calling = k
	n.send(other.address, message{kind: k})
}

// endCall has a call that did not get through made again.
func (n *Node) endCall(other *neighbour, k kind, status protocol.Status) {
	if k != other.calling {
		return
	}
	other.calling = 0
	if status != protocol.Sent {
		n.callAt(other, n.env.Now()+1+n.jitter(n.config.Interval/4))
		return
	}
	if k == kindChoose && !other.isChosen {
		other.isChosen = true
		n.review(outcome.Learnt)
	} else {
		// It is there, so the overdue hello was lost, and its timer has gone on.
		other.doubled = min(other.doubled+1, n.config.Doublings)
	}
	n.callAt(other, other.due)
}

// trust takes any frame or ACK as a sign of life.
func (n *Node) trust(other *neighbour) {
	if other.isClosest && !other.isChosen {
		return // only its ACK of the choice shows that the link works both ways
	}
	other.misses = 0
	n.expect(other)
	if other.isMasked {
		other.isMasked = false
		n.publishMasks(outcome.Retried)
	}
}

func (n *Node) doubt(other *neighbour) {
	other.misses++
	switch {
	case other.isMasked:
	case other.misses < n.config.ForgetAfter:
		n.callSoon(other)
	case n.config.hasGivenLinks():
		other.isMasked = true
		n.publishMasks(outcome.Forgot)
		n.spread(news{lost: other.address})
	case other.isLinked():
		n.remove(other, other.address)
	default:
		n.bar(other.address)
		n.remove(other, 0)
	}
}

func (n *Node) publishMasks(reason string) {
	var masked []bool
	var inUse []protocol.Address
	for _, other := range n.neighbours {
		masked = append(masked, other.isMasked)
		if !other.isMasked {
			inUse = append(inUse, other.address)
		}
	}
	if !slices.Contains(masked, true) {
		masked = nil
	}
	n.env.Given().Masked = masked
	n.env.TraceLinks(inUse, reason)
}

// bar keeps a node that can be heard, but makes no link, from being chosen at each of its hellos.
type bar struct {
	address protocol.Address
	until   time.Duration
}

func (n *Node) bar(address protocol.Address) {
	n.unbar(address)
	n.barred = append(n.barred, bar{address, n.env.Now() + n.config.ForgetFor})
}

// unbar also drops the bars that have run out.
func (n *Node) unbar(address protocol.Address) {
	n.barred = slices.DeleteFunc(n.barred, func(b bar) bool { return b.address == address || b.until <= n.env.Now() })
}

func (n *Node) isBarred(address protocol.Address) bool {
	return slices.ContainsFunc(n.barred, func(b bar) bool { return b.address == address && b.until > n.env.Now() })
}
