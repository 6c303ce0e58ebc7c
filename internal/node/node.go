// Package node owns a node's goroutine, and the Env in which its protocol runs. A node only collects its protocol's
// actions. Its caller carries them out once it has parked, which keeps its stack small.
// The package knows no topology, no clock, no radio and no other node.
package node

import (
	"iter"
	"runtime/debug"

	"thetanet/internal/base/prefetch"
	"thetanet/protocol"
)

// Node is one life of a node, from its boot to its crash. Each method that passes it an event returns once
// the protocol has handled that event, and has added its actions to the turn.
type Node struct {
	resume   func() (struct{}, bool)
	turn     *Turn
	protocol protocol.Protocol
	given    protocol.Given
	stop     func()
}

// Boot starts a node in the current turn, and fills in its footprint. Unless it is inline, the node
// has a goroutine of its own. That runs only while its caller waits, so runs repeat exactly.
func Boot(turn *Turn, given protocol.Given, inline bool, footprint *Footprint) *Node {
	n := &Node{turn: turn, given: given}
	*footprint = Footprint{}
	footprint.Add(prefetch.Extent(n))
	n.install()
	if !inline {
		n.resume, n.stop = iter.Pull(func(park func(struct{}) bool) { n.live(park, footprint) })
	}
	n.run(boot)
	n.addState(footprint)
	return n
}

// install runs on the caller's goroutine, because allocating takes more stack than a node starts with.
func (n *Node) install() { n.protocol = n.turn.world.NewProtocol() }

// Originate gives the node a new message to send.
func (n *Node) Originate(m protocol.Message) {
	n.turn.message = m
	n.run(originate)
}

// Receive gives the node a frame that its radio has received.
func (n *Node) Receive(f *protocol.Frame, reception protocol.Reception) {
	n.turn.frame, n.turn.reception = *f, reception
	n.run(receive)
}

// SendDone reports how a frame that the node sent has ended.
func (n *Node) SendDone(f *protocol.Frame, status protocol.Status) {
	n.turn.frame, n.turn.status = *f, status
	n.run(sendDone)
}

// Timer fires one of the node's timers.
func (n *Node) Timer(id protocol.TimerID) {
	n.turn.timer = id
	n.run(timer)
}

// Repair replaces what the node was given, and notifies its protocol if that is protocol.Repairable.
func (n *Node) Repair(given protocol.Given) {
	n.given = given
	n.run(repair)
}

func (n *Node) run(call callback) {
	t := n.turn
	t.running, t.callback = n, call
	if n.resume == nil {
		n.callProtocol()
	} else {
		n.resume()
	}
	t.running = nil
}

// Panic carries a protocol's panic out of its goroutine, with the stack that would otherwise be lost.
type Panic struct {
	Value any
	Stack []byte
}

// live is the body of the node's goroutine.
func (n *Node) live(park func(struct{}) bool, footprint *Footprint) {
	defer func() {
		if value := recover(); value != nil {
			panic(Panic{value, debug.Stack()})
		}
	}()
	n.callProtocol()
	var onStack byte
	addStack(footprint, prefetch.Of(&onStack))
	for park(struct{}{}) {
		n.callProtocol()
	}
}

func (n *Node) callProtocol() {
	switch t := n.turn; t.callback {
	case boot:
		n.protocol.Boot((*env)(n))
	case originate:
		n.protocol.Originate(t.message)
	case receive:
		n.protocol.Receive(&t.frame, t.reception)
	case sendDone:
		n.protocol.SendDone(&t.frame, t.status)
	case timer:
		n.protocol.Timer(t.timer)
	case repair:
		if repairable, isRepairable := n.protocol.(protocol.Repairable); isRepairable {
			repairable.Repaired()
		}
	}
}

// StateBytes returns the size of the protocol's state, or 0 unless it is protocol.Sized.
func (n *Node) StateBytes() int {
	if sized, isSized := n.protocol.(protocol.Sized); isSized {
		return sized.StateBytes()
	}
	return 0
}

// Stop ends the node's goroutine.
func (n *Node) Stop() {
	if n.stop != nil {
		n.stop()
	}
}
