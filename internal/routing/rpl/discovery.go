package rpl

import (
	"slices"

	"thetanet/internal/trickle"
	"thetanet/protocol"
)

// DIOs and DISes, by which nodes find the DODAG and one another (sections 8.2 and 8.3).

func (n *node) ownDIO() dio { return dio{dodag: n.dodag, rank: n.rank, dtsn: n.dtsn} }

// hasNews reports whether the neighbours' picture of this node is wrong by a hop or more.
func (n *node) hasNews() bool {
	last := n.advertised
	return last.dodag != n.dodag || last.dtsn != n.dtsn || differsByAHop(last.rank, n.rank)
}

func differsByAHop(a, b int) bool { return max(a-b, b-a) >= minHopRankIncrease }

// advertise suppresses no DIO that has news, as the others that were heard cannot stand in for it.
func (n *node) advertise(turn trickle.Turn) {
	if turn == trickle.Wait || turn == trickle.Suppress && !n.hasNews() {
		return
	}
	if n.parent != nil {
		n.rank = n.parent.rankThrough()
	}
	n.advertised = n.ownDIO()
	n.sendDIO(protocol.Broadcast)
}

func (n *node) sendDIO(to protocol.Address) {
	n.sendControl(to, codeDIO, n.appendDIO(n.body[:0], n.ownDIO()))
}

// solicit asks for DIOs while the node has no parent. First it poisons its routes, if it has not (section 8.2.2.5).
func (n *node) solicit() {
	if n.isAttached() {
		return
	}
	if n.hasJoined && n.hasNews() {
		n.advertise(trickle.Transmit)
	}
	n.sendControl(protocol.Broadcast, codeDIS, disBody)
	n.env.SetTimer(timerDIS, n.around(disInterval))
}

// receiveDIS also learns that the sender has no parent, though it may have restarted with no word of that.
func (n *node) receiveDIS(from protocol.Address) {
	if sender := n.find(from); sender != nil {
		sender.rank = infiniteRank
		n.chooseParent()
	}
	if n.isAttached() {
		n.dios.Reset()
	}
}

func (n *node) receiveDIO(f *protocol.Frame, heard dio, rssi float64) {
	if n.isRoot && n.ToSinks {
		return
	}
	parent, rank := n.parent, n.rank
	sender := n.find(f.From)
	if sender == nil {
		sender = n.admit(neighbour{address: f.From, dio: heard, guess: n.guessETX(rssi)})
	}
	if sender != nil {
		wantsDAOs := sender.dtsn != heard.dtsn
		sender.dio, sender.guess = heard, n.guessETX(rssi)
		n.chooseParent()
		if wantsDAOs && sender == parent && sender == n.parent {
			n.announceAll()
		}
		// One that was given up may have restarted.
		if (!n.isAttached() || sender.etx > n.maxLinkETX) && n.isWorthProbing(sender) {
			n.probe(sender)
		}
	}
	if !n.ToSinks && n.isAttached() && heard.dodag > n.dodag && heard.rank != infiniteRank {
		n.dios.Reset() // the sender has yet to hear of the preferred DODAG
	}
	isConsistent := heard.dodag == n.dodag && heard.rank < n.rank && parent == n.parent && rank == n.rank
	if isConsistent && f.To == protocol.Broadcast {
		n.dios.Hear()
	}
}

func (n *node) find(address protocol.Address) *neighbour {
	at := slices.IndexFunc(n.neighbours, func(other *neighbour) bool { return other.address == address })
	if at < 0 {
		return nil
	}
	return n.neighbours[at]
}

// admit puts a newcomer in the table, if there is room or if it is better than the worst. Else it gives nil.
func (n *node) admit(newcomer neighbour) *neighbour {
	newcomer.etx = newcomer.guess
	if len(n.neighbours) < n.mostNeighbours {
		n.neighbours = append(n.neighbours, new(newcomer))
		return n.neighbours[len(n.neighbours)-1]
	}
	var worst *neighbour
	for _, other := range n.neighbours {
		if other != n.parent && (worst == nil || n.isBetter(worst, other, 0)) {
			worst = other
		}
	}
	if worst == nil || !n.isBetter(&newcomer, worst, 0) {
		return nil
	}
	*worst = newcomer
	return worst
}
