package rpl

import (
	"slices"
	"time"

	"thetanet/internal/outcome"
	"thetanet/protocol"
)

// The choice of a parent, by MRHOF, and local repair when none is left.

// rankThrough is also the path cost, as the metric is ETX (RFC 6719, sections 3.1 and 3.3).
func (other *neighbour) rankThrough() int { return other.rank + max(other.etx, minHopRankIncrease) }

// isBetter reports whether one neighbour beats another by more than a margin. Where messages go between any nodes,
// all must be in one DODAG, as no backbone joins the roots: that of the lowest address is preferred at any cost.
func (n *node) isBetter(a, b *neighbour, margin int) bool {
	if !n.ToSinks && a.dodag != b.dodag && a.rank != infiniteRank && b.rank != infiniteRank {
		return a.dodag < b.dodag
	}
	return a.rankThrough()+margin < b.rankThrough()
}

func (n *node) isCandidate(other *neighbour) bool {
	switch rank := other.rankThrough(); {
	case other.etx > n.maxLinkETX || rank > maxPathCost || rank > n.highestRankIn(other.dodag):
		return false
	case n.env.IsSink() && other.dodag >= n.address:
		return false // its own DODAG would be preferred
	case n.parent != nil && other.address == n.parent.address:
		return true
	}
	return !n.mayBeBelow(other)
}

// mayBeBelow reports whether a neighbour may be in this node's sub-DODAG, so that choosing it would make a loop.
func (n *node) mayBeBelow(other *neighbour) bool {
	if n.hasDownwardRoutes {
		return n.routes.has(other.address)
	}
	return other.dodag == n.dodag && other.rank >= n.rank+minHopRankIncrease
}

func (n *node) chooseParent() {
	if n.isRoot && n.ToSinks {
		return
	}
	var best *neighbour
	for _, other := range n.neighbours {
		if (best == nil || n.isBetter(other, best, 0)) && n.isCandidate(other) {
			best = other
		}
	}
	switch {
	case best == nil && n.parent == nil:
	case best == nil:
		n.detach()
	case n.parent == nil || !n.isCandidate(n.parent):
		n.follow(best)
	case !n.isBetter(best, n.parent, n.switchThreshold):
		n.follow(n.parent)
	case !n.isFresh(best):
		// A working parent is not left for a guess.
		n.probe(best)
		n.follow(n.parent)
	default:
		n.follow(best)
	}
}

// follow takes or keeps a parent. A change of rank by less than a hop waits for the next DIO, unless the rules need it.
func (n *node) follow(parent *neighbour) {
	old, rank := n.parent, parent.rankThrough()
	if parent.dodag != n.dodag {
		n.leaveDODAG()
	}
	if parent != old || parent.dodag != n.dodag || differsByAHop(rank, n.rank) || n.rank < parent.rank+minHopRankIncrease {
		n.rank = rank
	}
	n.parent, n.dodag, n.isRoot = parent, parent.dodag, false
	n.noteRank()
	if n.hasNews() {
		n.dios.Reset()
	}
	if parent != old {
		n.env.TraceLinks([]protocol.Address{parent.address}, outcome.Parent)
		n.changeDAOParent(old)
		n.join()
	}
}

func (n *node) join() {
	if !n.hasJoined {
		n.hasJoined = true
		n.env.TraceJoining()
	}
}

func (n *node) becomeRoot() {
	n.isRoot, n.dodag, n.rank = true, n.address, rootRank
	n.dios.Reset()
	n.join()
}

// detach is local repair (section 8.2.2.6). The node forgets every rank, as some are of its own sub-DODAG, and asks anew.
func (n *node) detach() {
	old := n.parent
	n.leaveDODAG()
	n.parent, n.rank = nil, infiniteRank
	n.env.TraceLinks(nil, outcome.Detached)
	n.changeDAOParent(old)
	for _, other := range n.neighbours {
		other.rank = infiniteRank
	}
	if n.env.IsSink() {
		n.becomeRoot()
		return
	}
	n.routes = routes{}
	n.dtsn = nextSequence(n.dtsn)
	n.dios.Reset()
	// The delay parts the broadcasts of children that have all lost one parent.
	n.env.SetTimer(timerDIS, n.around(n.dio.Min/16))
}

// bound keeps nodes that have lost their root from counting to infinity: none may rise
// more than maxRankIncrease above the lowest rank that it has had (section 8.2.2.4).
type bound struct {
	dodag  protocol.Address
	lowest int
	// until is when it lapses, once the node has left the DODAG, and 0 before.
	until time.Duration
}

// holdDown, in the shortest intervals between DIOs, outlasts such a count. The RFC would keep the bound
// until the root starts a new version; like Contiki-NG, a node then takes a detour of any length.
const holdDown = 10

func (n *node) hasLapsed(b bound) bool { return b.until != 0 && b.until <= n.env.Now() }

func (n *node) highestRankIn(dodag protocol.Address) int {
	for _, b := range n.bounds {
		if b.dodag == dodag && !n.hasLapsed(b) {
			return b.lowest + maxRankIncrease
		}
	}
	return maxPathCost
}

func (n *node) noteRank() {
	n.bounds = slices.DeleteFunc(n.bounds, n.hasLapsed)
	for i, b := range n.bounds {
		if b.dodag == n.dodag {
			n.bounds[i] = bound{dodag: n.dodag, lowest: min(b.lowest, n.rank)}
			return
		}
	}
	n.bounds = append(n.bounds, bound{dodag: n.dodag, lowest: n.rank})
}

func (n *node) leaveDODAG() {
	for i, b := range n.bounds {
		if b.until == 0 {
			n.bounds[i].until = n.env.Now() + holdDown*n.dio.Min
			n.env.SetTimer(timerHoldDown, holdDown*n.dio.Min)
		}
	}
}
