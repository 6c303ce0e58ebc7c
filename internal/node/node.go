package node

import "iter"

// Node is a machine in its own goroutine. The goroutine starts at the node's first
// event and runs only while its caller waits, so runs repeat exactly.
type Node struct {
	resume   func() (struct{}, bool)
	exchange *Exchange
	Machine
	stop func()
}

// New makes a node. An inline one runs its machine in its caller's goroutine.
func New(firmware *Firmware, knowledge Knowledge, inline bool) *Node {
	n := &Node{Machine: Machine{firmware: firmware, known: knowledge}}
	if !inline {
		n.resume, n.stop = iter.Pull(n.live)
	}
	return n
}

func (n *Node) live(park func(struct{}) bool) {
	for n.Handle(n.exchange); park(struct{}{}); {
		n.Handle(n.exchange)
	}
}

// Stimulate returns once the node has reacted.
func (n *Node) Stimulate(x *Exchange) {
	if n.resume == nil {
		n.Handle(x)
		return
	}
	n.exchange = x
	n.resume()
}

// Stop ends the node's goroutine.
func (n *Node) Stop() {
	if n.stop != nil {
		n.stop()
	}
}
