package sim

import (
	"slices"

	"thetanet/internal/input/scenario"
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
