package hello

import (
	"slices"
	"time"

	"thetanet/internal/base/outcome"
	"thetanet/protocol"
)

// Broadcasts are lost too often for silence to prove anything. So a node probes a neighbour whose hello is
// overdue, by a frame that asks for an ACK, and drops it only when several frames in a row go unanswered.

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
	// due is when to probe it, and probing the kind of the probe that is under way, or 0.
	due     time.Duration
	probing kind
}

func (n *Node) add(address protocol.Address, at protocol.Point) *neighbour {
	added := &neighbour{address: address, at: at}
	n.neighbours = append(n.neighbours, added)
	return added
}

func (n *Node) jitter(longest time.Duration) time.Duration {
	return time.Duration(n.env.Rand().Int64N(int64(longest)))
}

// awaitHello gives a neighbour the time in which its next hello must come.
func (n *Node) awaitHello(other *neighbour) {
	timeout := n.config.trickle().LongestGap(other.doubled) + n.config.Interval
	n.probeAt(other, n.env.Now()+timeout+n.jitter(n.config.Interval))
}

func (n *Node) probeSoon(other *neighbour) {
	n.probeAt(other, min(other.due, n.env.Now()+1+n.jitter(n.config.Interval/4)))
}

// probeAt sets the timer only if it would fire too late, as most probes are postponed before they are due.
func (n *Node) probeAt(other *neighbour, due time.Duration) {
	other.due = due
	if n.wakeAt == 0 || due < n.wakeAt {
		n.wakeAt = max(due, n.env.Now())
		n.env.SetTimer(timerNeighbours, n.wakeAt-n.env.Now())
	}
}

func (n *Node) probeThoseDue() {
	n.wakeAt = 0
	for _, other := range n.neighbours {
		switch {
		case other.isMasked || other.probing != 0:
		case other.due > n.env.Now():
			n.probeAt(other, other.due)
		case other.isClosest || other.isChosen:
			n.probe(other, kindChoose)
		default:
			n.probe(other, kindProbe)
		}
	}
}

func (n *Node) probe(other *neighbour, k kind) {
	other.probing = k
	n.send(other.address, message{kind: k})
}

// endProbe schedules a failed probe again.
func (n *Node) endProbe(other *neighbour, k kind, status protocol.Status) {
	if k != other.probing {
		return
	}
	other.probing = 0
	if status != protocol.Sent {
		n.probeAt(other, n.env.Now()+1+n.jitter(n.config.Interval/4))
		return
	}
	if k == kindChoose && !other.isChosen {
		other.isChosen = true
		n.chooseLinks(outcome.Learnt)
	} else {
		// It is there, so the overdue hello was lost, and its timer has gone on.
		other.doubled = min(other.doubled+1, n.config.Doublings)
	}
	n.probeAt(other, other.due)
}

// recordAck takes any frame or ACK as a sign of life.
func (n *Node) recordAck(other *neighbour) {
	if other.isClosest && !other.isChosen {
		return // only its ACK of the choice shows that the link works both ways
	}
	other.misses = 0
	n.awaitHello(other)
	if other.isMasked {
		other.isMasked = false
		n.publishMasks(outcome.Retried)
	}
}

func (n *Node) recordMiss(other *neighbour) {
	other.misses++
	switch {
	case other.isMasked:
	case other.misses < n.config.ForgetAfter:
		n.probeSoon(other)
	case n.config.hasGivenLinks():
		other.isMasked = true
		n.publishMasks(outcome.Forgot)
		n.announce(announcement{lost: other.address})
	case other.isLinked():
		n.remove(other, other.address)
	default:
		n.addToBlacklist(other.address)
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

// blacklistEntry keeps a node that can be heard, but makes no link, from being chosen at each of its hellos.
type blacklistEntry struct {
	address protocol.Address
	until   time.Duration
}

func (n *Node) addToBlacklist(address protocol.Address) {
	n.removeFromBlacklist(address)
	n.blacklist = append(n.blacklist, blacklistEntry{address, n.env.Now() + n.config.ForgetFor})
}

// removeFromBlacklist also drops the entries that have expired.
func (n *Node) removeFromBlacklist(address protocol.Address) {
	n.blacklist = slices.DeleteFunc(n.blacklist, func(entry blacklistEntry) bool {
		return entry.address == address || entry.until <= n.env.Now()
	})
}

func (n *Node) isBlacklisted(address protocol.Address) bool {
	return slices.ContainsFunc(n.blacklist, func(entry blacklistEntry) bool {
		return entry.address == address && entry.until > n.env.Now()
	})
}
