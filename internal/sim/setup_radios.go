package sim

import (
	"maps"
	"slices"

	"thetanet/internal/input/scenario"
	"thetanet/internal/topology"
)

// planRadios makes sure that radio.nodes names only nodes that there are.
func (p *Setup) planRadios() error {
	for _, name := range slices.Sorted(maps.Keys(p.Scenario.Radio.Nodes)) {
		if scenario.IsGroup(name) {
			continue
		}
		if _, err := p.find("radio.nodes", name); err != nil {
			return err
		}
	}
	p.ownRadios = p.Radios.ByNode(p.Topology)
	return nil
}

// IsAllOnMains reports whether an id or a group stands for some nodes, and only for those on the mains.
func (p *Setup) IsAllOnMains(name string) bool {
	if !scenario.IsGroup(name) {
		return p.IsMains(p.Topology.Lookup(name))
	}
	found := false
	for id := range topology.NodeID(p.Topology.Size()) {
		if p.inGroup(name, id) {
			if !p.IsMains(id) {
				return false
			}
			found = true
		}
	}
	return found
}

// Battery is the joules that a node starts with, or 0 if they never run out.
func (p *Setup) Battery(id topology.NodeID) float64 {
	if p.ownRadios == nil {
		return p.Scenario.Radio.Battery
	}
	return p.Scenario.Radio.With(p.ownRadios[id]).Battery
}
