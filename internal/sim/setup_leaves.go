package sim

import (
	"slices"

	"thetanet/internal/input/scenario"
	"thetanet/internal/radio/mac"
	"thetanet/internal/topology"
)

// checkLeaves refuses a choice that names no sensor. The topology has ignored such ids.
func (p *Setup) checkLeaves() error {
	s, t := p.Scenario, p.Topology
	if !s.HasLeaves() {
		return nil
	}
	chosen, err := p.selected(scenario.LeavesKey, s.Nodes.Leaves)
	if err != nil {
		return err
	}
	isRelay := func(each sender) bool { return each.merged == 0 && t.Kinds[each.node] != topology.Sensor }
	if i := slices.IndexFunc(chosen, isRelay); i >= 0 {
		return s.Errorf(scenario.LeavesKey,
			"%q is a relay, which is there to forward; remove it from the list", p.nameOf(chosen[i]))
	}
	return nil
}

// SendsToLeaves reports whether the destination of some message may be a leaf.
func (p *Setup) SendsToLeaves() bool {
	isForLeaf := func(ends pair) bool { return p.Topology.IsLeaf(ends.destination) }
	return p.Topology.HasLeaves() && slices.ContainsFunc(p.sending(), func(c *Class) bool {
		return c.IsDrawn() || slices.ContainsFunc(c.pairs.list, isForLeaf)
	})
}

func (p *Setup) hasLeafEnd(m *Message) bool {
	return p.Topology.IsLeaf(m.Source) || p.Topology.IsLeaf(m.Destination)
}

// entryAndExit gives the first and the last forwarder of a router's message, in the network as built.
func (p *Setup) entryAndExit(from, to topology.NodeID) (entry, exit topology.NodeID, isFound bool) {
	return p.Topology.Links.EntryAndExit(p.reachability, from, to)
}

// chooseStrobing repeats no more frames than the leaves need, if only they sleep.
func (p *Setup) chooseStrobing() mac.Strobing {
	if !p.Topology.HasLeaves() {
		return mac.StrobeAll
	}
	for id, isMains := range p.isMains {
		if !isMains && !p.Topology.IsLeaf(topology.NodeID(id)) {
			return mac.StrobeAll
		}
	}
	switch {
	case p.Router.IsProtocol() || p.Router.Floods && p.SendsToLeaves():
		return mac.StrobeAll // the leaves must hear broadcasts, whose strobes would starve plain CSMA/CA
	case p.SendsToLeaves():
		return mac.StrobeToSleepers
	}
	return mac.StrobeNone
}
