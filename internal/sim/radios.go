package sim

import (
	"maps"
	"slices"

	"thetanet/internal/scenario"
	"thetanet/internal/topology"
)

// planRadios makes sure that radio.nodes names only nodes that there are.
func (p *Plan) planRadios() error {
	for _, name := range slices.Sorted(maps.Keys(p.Scenario.Radio.Nodes)) {
		if scenario.IsGroup(name) {
			continue
		}
		if _, err := p.find("radio.nodes", name); err != nil {
			return err
		}
	}
	p.ownRadios = p.Topology.OwnRadios()
	return nil
}

// Battery is the joules that a node starts with, or 0 if they never run out.
func (p *Plan) Battery(id topology.NodeID) float64 {
	if p.ownRadios == nil {
		return p.Scenario.Radio.Battery
	}
	return p.Scenario.Radio.With(p.ownRadios[id]).Battery
}
