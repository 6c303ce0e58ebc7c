package node

import (
	"reflect"

	"thetanet/internal/base/prefetch"
)

// Footprint is where the parts of a node lie in memory. In a large network none is in the cache, and a turn
// would find each only through the one before. With their addresses at hand it waits for them all at once.
type Footprint = prefetch.List

// The sizes of what the runtime keeps for a goroutine that iter.Pull runs, as of Go 1.26.
const (
	closureBytes   = 24
	goroutineBytes = 400
	// A router's turn uses about so much stack, round the frame in which its node parks.
	stackBytesBelow, stackBytesAbove = 560, 120
)

// noteGoroutine runs on the node's own. The parts come in the order in which a turn needs them.
func (n *Node) noteGoroutine(footprint *Footprint, park func(struct{}) bool, stack prefetch.Address) {
	footprint.Add(prefetch.OfClosure(&n.resume), closureBytes)
	state, coroutine := prefetch.Captured(n.resume)
	footprint.Add(state, closureBytes)
	footprint.Add(coroutine, closureBytes)
	footprint.Add(prefetch.Goroutine(), goroutineBytes)
	footprint.Add(stack-stackBytesBelow, stackBytesBelow+stackBytesAbove)
	footprint.Add(prefetch.OfClosure(&park), closureBytes)
}

func (n *Node) noteGiven(footprint *Footprint) {
	footprint.Add(prefetch.SliceExtent(n.given.Links))
	footprint.Add(prefetch.SliceExtent(n.given.Walls))
	footprint.Add(prefetch.SliceExtent(n.given.Neighbours))
}

// NoteProtocol completes the footprint of a node that has just had its first turn.
func (n *Node) NoteProtocol(footprint *Footprint) {
	if instance := reflect.ValueOf(n.protocol); instance.Kind() == reflect.Pointer {
		footprint.Add(prefetch.Address(instance.Pointer()), 1)
	}
}
