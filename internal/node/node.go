// Package node owns a node's goroutine, and the Env in which its protocol runs. A node
// only collects its protocol's actions; its caller carries them out once it has parked, which
// keeps its stack small. It knows no topology, no clock, no radio and no other node.
package node

import (
	"iter"
	"runtime/debug"

	"thetanet/internal/base/prefetch"
	"thetanet/protocol"
)

// Node is one life of a node, from its boot to its crash.
type Node struct {
	resume   func() (struct{}, bool)
	turn     *Turn
	protocol protocol.Protocol
	given    protocol.Given
	stop     func()
}

// New makes a node that takes its stimuli from a turn, which all the nodes of a run may share.
// It has a goroutine of its own unless it is inline. That runs only while its caller waits, so runs repeat exactly.
// New fills in the footprint.
func New(turn *Turn, given protocol.Given, inline bool, footprint *Footprint) *Node {
	n := &Node{turn: turn, given: given}
	*footprint = Footprint{}
	footprint.Add(prefetch.Extent(n))
	if !inline {
		n.resume, n.stop = iter.Pull(func(park func(struct{}) bool) { n.live(park, footprint) })
		n.resume()
	}
	n.addGiven(footprint)
	return n
}

// Panic carries a protocol's panic out of its goroutine, with the stack that would be lost.
type Panic struct {
	Value any
	Stack []byte
}

func (n *Node) live(park func(struct{}) bool, footprint *Footprint) {
	defer func() {
		if value := recover(); value != nil {
			panic(Panic{value, debug.Stack()})
		}
	}()
	var onStack byte
	addStack(footprint, prefetch.Of(&onStack))
	for park(struct{}{}) {
		n.react()
	}
}

// React returns once the node has taken the turn's stimulus, and has left its actions there.
func (n *Node) React() {
	n.turn.begin(n)
	// Allocating takes more stack than a node starts with, so its caller does that.
	n.turn.isBooting = n.protocol == nil
	if n.turn.isBooting {
		n.protocol = n.turn.World.NewProtocol()
	}
	if n.resume == nil {
		n.react()
	} else {
		n.resume()
	}
	n.turn.running = nil
}

func (n *Node) react() {
	t := n.turn
	if t.isBooting {
		n.protocol.Boot((*env)(n))
	}
	switch t.Stimulus {
	case Boot:
	case Originate:
		n.protocol.Originate(t.Message)
	case Receive:
		n.protocol.Receive(&t.Frame, t.Reception)
	case SendDone:
		n.protocol.SendDone(&t.Frame, t.Status)
	case Timer:
		n.protocol.Timer(t.Timer)
	case Repair:
		n.takeRepair()
	}
}

func (n *Node) takeRepair() {
	n.given = *n.turn.Given
	if repairable, isRepairable := n.protocol.(protocol.Repairable); isRepairable {
		repairable.Repaired()
	}
}

// StateBytes is 0 unless the node's protocol is protocol.Sized.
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
