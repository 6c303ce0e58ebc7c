package sim

import (
	"maps"
	"slices"

	"thetanet/internal/input/scenario"
	"thetanet/internal/radio"
	"thetanet/internal/topology"
)

func (p *Setup) resolveMains() error {
	p.isMains = make([]bool, p.Topology.Size())
	for _, name := range p.Scenario.Radio.Mains {
		if name == scenario.GroupSinks || slices.Contains(groupOfKind, name) {
			for id := range p.isMains {
				p.isMains[id] = p.isMains[id] || p.inGroup(name, topology.NodeID(id))
			}
			continue
		}
		if name == scenario.GroupForwarders && p.Scenario.AreForwardersOnMains() {
			for id := range p.isMains {
				p.isMains[id] = p.isMains[id] || !p.Topology.IsLeaf(topology.NodeID(id))
			}
			continue
		}
		if p.Scenario.Plan.Sites.IsListed(name) && p.Topology.Lookup(name) == topology.NoNode {
			continue // a site has no node until a plan buys one
		}
		id, err := p.find("radio.mains", name)
		if err != nil {
			return err
		}
		p.isMains[id] = true
	}
	return nil
}

// IsMains reports whether a node is mains-powered.
func (p *Setup) IsMains(id topology.NodeID) bool { return p.isMains[id] }

// resolveRadios also checks that every node named in radio.nodes exists.
func (p *Setup) resolveRadios() error {
	for _, name := range slices.Sorted(maps.Keys(p.Scenario.Radio.Nodes)) {
		if scenario.IsGroup(name) {
			continue
		}
		if _, err := p.find("radio.nodes", name); err != nil {
			return err
		}
	}
	p.overrides = p.Radios.ByNode(p.Topology)
	return nil
}

// RadioOf returns a node's own settings.
func (p *Setup) RadioOf(id topology.NodeID) radio.Settings {
	if p.overrides == nil {
		return p.Scenario.Radio.Settings
	}
	return p.Scenario.Radio.With(p.overrides[id])
}

// NodesNamed returns the nodes that an id or a group in radio.nodes stands for.
func (p *Setup) NodesNamed(name string) (nodes []topology.NodeID) {
	if !scenario.IsGroup(name) {
		return []topology.NodeID{p.Topology.Lookup(name)}
	}
	for id := range topology.NodeID(p.Topology.Size()) {
		if p.inGroup(name, id) {
			nodes = append(nodes, id)
		}
	}
	return nodes
}

// IsAllOnMains reports whether an id or a group names at least one node, and only mains-powered ones.
func (p *Setup) IsAllOnMains(name string) bool {
	nodes := p.NodesNamed(name)
	return len(nodes) > 0 && !slices.ContainsFunc(nodes, func(id topology.NodeID) bool { return !p.IsMains(id) })
}

// Battery returns the joules that a node starts with, or 0 if there is no limit.
func (p *Setup) Battery(id topology.NodeID) float64 {
	if p.overrides == nil {
		return p.Scenario.Radio.Battery
	}
	return p.RadioOf(id).Battery
}
