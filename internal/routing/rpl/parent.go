package rpl

import (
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
	switch {
	case other.etx > n.maxLinkETX || other.rankThrough() > maxPathCost:
		return false
	case n.env.IsSink() && other.dodag >= n.address:
		return false // its own DODAG would be preferred
	}
	return n.makesNoLoop(other)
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
	case !n.isFresh(best) && n.missesOf(n.parent.address) == 0:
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
	isMove := parent != old || parent.dodag != n.dodag
	if isMove || differsByAHop(rank, n.rank) || n.rank < parent.rank+minHopRankIncrease {
		n.rank = rank
	}
	if parent != old {
		n.leaveParent()
		n.env.TraceLinks([]protocol.Address{parent.address}, outcome.Parent)
	}
	if parent.dodag != n.dodag {
		n.leaveDODAG()
	}
	n.parent, n.dodag, n.isRoot = parent, parent.dodag, false
	n.noteRank()
	if n.hasNews() {
		n.dios.Reset()
	}
	if isMove {
		n.announceMove()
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
	n.leaveParent()
	n.leaveDODAG()
	n.rank = infiniteRank
	n.env.TraceLinks(nil, outcome.Detached)
	for _, other := range n.neighbours {
		other.rank = infiniteRank
	}
	if n.env.IsSink() {
		n.becomeRoot()
		return
	}
	n.dios.Reset()
	// The delay parts the broadcasts of children that have all lost one parent.
	n.env.SetTimer(timerDIS, n.around(n.dio.Min/16))
}

// leaveDODAG drops the routes, as most children will go their own way. The new DTSN has those that stay announce theirs again.
func (n *node) leaveDODAG() {
	n.holdDown()
	if n.routes.count > 0 {
		for _, target := range n.routes.targets() {
			n.announce(target)
		}
		n.routes, n.dtsn = routes{}, nextSequence(n.dtsn)
	}
}
