package scenario

import "slices"

// LeavesKey is the key that chooses the sensors that never forward.
const LeavesKey = "nodes.leaves"

// HasLeaves reports whether that key is given.
func (s *Scenario) HasLeaves() bool { return s.Nodes.Leaves != nil }

func (c checker) leaves() {
	if !c.HasLeaves() {
		return
	}
	for i, id := range c.Nodes.Leaves.IDs {
		if slices.Contains(c.Sinks(), id) {
			c.refusef(itemKey(LeavesKey, i), "%q is a sink, and a sink is never a leaf; remove it from the list", id)
		}
	}
	if algorithm := c.Routing.algorithm(); !algorithm.HeedsLeaves() {
		c.conflictf(LeavesKey, "routing.algorithm", "%s does not declare that it keeps leaves from forwarding; "+
			"set HeedsLeaves in its protocol.Algorithm, or choose another", algorithm.Name)
	}
	if c.Topology.MaxLink > 0 {
		c.conflictf(LeavesKey, "topology.max_link",
			"a leaf's links take no repeaters; remove max_link, and place relays with simd plan")
	}
}

// AreForwardersOnMains reports whether radio.mains names all but the leaves. Without leaves, that word is an id.
func (s *Scenario) AreForwardersOnMains() bool {
	return s.HasLeaves() && slices.Contains(s.Radio.Mains, GroupForwarders)
}
