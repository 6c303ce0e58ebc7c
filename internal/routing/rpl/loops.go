package rpl

import (
	"slices"
	"time"

	"thetanet/protocol"
)

// Loop avoidance (sections 8.2.2.4 and 8.2.2.5). A node takes a new parent only from above the lowest rank that it
// has had recently, where none of its sub-DODAG can be. To move down it must first detach and poison, and wait for
// its sub-DODAG to hear of that. So the loss of a root makes no count to infinity.

// rankFloor is a node's lowest recent rank in one DODAG.
type rankFloor struct {
	dodag protocol.Address
	// lowest is that of this period and the last, and ofPeriod that of this one alone.
	lowest, ofPeriod int
	periodEnds       time.Duration
	// expires is when the floor no longer holds, once the node has left the DODAG, and 0 before.
	expires time.Duration
}

// These are counted in the shortest interval between DIOs.
const (
	// holdDownIntervals has room for three broadcasts of the poison.
	holdDownIntervals = 3
	// It doubles up to so many times, and is short again after a stable period.
	maxDoublings, stableIntervals = 5, 60
	// periodIntervals lets a floor follow ranks that drift, but not those that climb around a loop.
	periodIntervals = 15
)

func (n *node) hasExpired(f rankFloor) bool { return f.expires != 0 && f.expires <= n.env.Now() }

func (n *node) makesNoLoop(other *neighbour) bool {
	isParent := n.isParent(other.address)
	if !isParent && other.dodag == n.dodag && n.routes.has(other.address) {
		return false
	}
	at := slices.IndexFunc(n.floors, func(f rankFloor) bool { return f.dodag == other.dodag })
	if at < 0 {
		return true
	}
	lowest := n.floors[at].lowest
	// The addresses keep two nodes of one rank from each choosing the other.
	isAbove := other.rank < lowest || other.rank == lowest && other.address < n.address
	return (isParent || isAbove) && n.rankThrough(other) <= lowest+maxRankIncrease
}

// noteRank keeps the floor of the node's own DODAG. A leaf has no sub-DODAG, so it needs none.
func (n *node) noteRank() {
	if n.isLeaf {
		return
	}
	at := slices.IndexFunc(n.floors, func(f rankFloor) bool { return f.dodag == n.dodag })
	if at < 0 {
		at = len(n.floors)
		n.floors = append(n.floors, rankFloor{dodag: n.dodag, lowest: n.rank, ofPeriod: n.rank})
	}
	f, now := &n.floors[at], n.env.Now()
	if now >= f.periodEnds {
		f.lowest = f.ofPeriod
		f.ofPeriod = n.rank
		f.periodEnds = now + periodIntervals*n.dio.Min
	}
	f.lowest = min(f.lowest, n.rank)
	f.ofPeriod = min(f.ofPeriod, n.rank)
	f.expires = 0
}

// holdDown starts the wait after which a node may join the DODAG that it is leaving at any rank. The RFC would have it
// wait for a new version from the root, and Contiki-NG does not wait at all. Where a poison is lost, a DODAG with no
// root can go around a large network in waves. So the wait doubles each time, until the waves find no one to join.
func (n *node) holdDown() {
	now := n.env.Now()
	at := slices.IndexFunc(n.floors, func(f rankFloor) bool { return f.expires == 0 })
	if at < 0 {
		return
	}
	if now > n.lastHoldDown+stableIntervals*n.dio.Min {
		n.holdDowns = 0
	}
	n.floors[at].expires = now + holdDownIntervals*n.dio.Min<<min(n.holdDowns, maxDoublings)
	n.holdDowns++
	n.lastHoldDown = n.floors[at].expires
	n.awaitExpiry()
}

func (n *node) awaitExpiry() {
	var first time.Duration
	for _, f := range n.floors {
		if f.expires != 0 && (first == 0 || f.expires < first) {
			first = f.expires
		}
	}
	if first != 0 {
		n.env.SetTimer(timerHoldDown, first-n.env.Now())
	}
}

// endHoldDown trusts no rank that was heard during it, as its sender may have poisoned unheard since.
func (n *node) endHoldDown() {
	for _, f := range n.floors {
		for _, other := range n.neighbours {
			if n.hasExpired(f) && other.dodag == f.dodag {
				other.rank = infiniteRank
			}
		}
	}
	n.floors = slices.DeleteFunc(n.floors, n.hasExpired)
	n.awaitExpiry()
	n.solicit()
}
