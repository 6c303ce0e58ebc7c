package node

import (
	"reflect"

	"thetanet/internal/base/prefetch"
)

// Footprint lists where the parts of a node lie in memory. In a large network none is in the cache, and a turn
// would find each only through the one before. Prefetching them together makes those cache misses overlap.
type Footprint = prefetch.List

// addStack takes the address of a variable in the frame in which a node parks.
func addStack(footprint *Footprint, parked prefetch.Address) {
	// A router's turn uses about this much stack around that frame.
	const bytesBelow, bytesAbove = 560, 120
	footprint.Add(parked-bytesBelow, bytesBelow+bytesAbove)
}

func (n *Node) addState(footprint *Footprint) {
	footprint.Add(prefetch.SliceExtent(n.given.Links))
	footprint.Add(prefetch.SliceExtent(n.given.Walls))
	footprint.Add(prefetch.SliceExtent(n.given.Neighbours))
	if instance := reflect.ValueOf(n.protocol); instance.Kind() == reflect.Pointer {
		footprint.Add(prefetch.Address(instance.Pointer()), 1)
	}
}
