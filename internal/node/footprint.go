package node

import (
	"reflect"

	"thetanet/internal/prefetch"
)

// Footprint is where the parts of a node lie in memory. In a large network none is in the cache, and a turn
// would find each only through the one before. With their addresses at hand it waits for them all at once.
type Footprint struct {
	node, protocol, links, neighbours, walls prefetch.Address
	// These are 0 for a node that is inline.
	resume, goroutine, stack prefetch.Address
}

// Footprint is for a node that has just had its first turn.
func (n *Node) Footprint() Footprint {
	f := Footprint{
		node:  prefetch.Of(n),
		links: prefetch.OfSlice(n.given.Links), neighbours: prefetch.OfSlice(n.given.Neighbours),
		walls: prefetch.OfSlice(n.given.Walls),
	}
	if instance := reflect.ValueOf(n.protocol); instance.Kind() == reflect.Pointer {
		f.protocol = prefetch.Address(instance.Pointer())
	}
	if n.resume != nil {
		f.resume, f.goroutine, f.stack = prefetch.OfClosure(&n.resume), n.turn.goroutine, n.turn.stack
	}
	return f
}

// Prefetch asks for the parts in the order in which a turn needs them.
func (f *Footprint) Prefetch() {
	// A router's turn uses about so many lines of stack, round the frame in which its node parks.
	const linesBelow, linesAbove, goroutineLines = 16, 4, 6
	if f.node == 0 {
		return
	}
	prefetch.Lines(f.node, 3)
	if f.stack != 0 {
		prefetch.Lines(f.resume, 1)
		prefetch.Lines(f.goroutine, goroutineLines)
		prefetch.Lines(f.stack-linesAbove*prefetch.LineBytes, 2*linesAbove)
	}
	prefetch.Lines(f.protocol, 1)
	prefetch.Lines(f.links, 2)
	prefetch.Lines(f.neighbours, 2)
	if f.walls != 0 {
		prefetch.Lines(f.walls, 1)
	}
	if f.stack != 0 {
		prefetch.Lines(f.stack-linesBelow*prefetch.LineBytes, linesBelow-linesAbove)
	}
}
