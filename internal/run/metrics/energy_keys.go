package metrics

import (
	"maps"
	"slices"

	"thetanet/internal/base/format"
	"thetanet/internal/record/runfolder"
	"thetanet/internal/sim"
	"thetanet/internal/topology"
)

// unspentEnergyWarnings name each reading_energy and self_discharge for which no node has paid.
func unspentEnergyWarnings(run *sim.Sim, s *runfolder.Summary) (warnings []string) {
	const (
		noReading = "reading_energy: has no effect, as no node that has it originated a message; " +
			"forwarding costs only the radio's energy"
		noBattery = "self_discharge: has no effect on a mains-powered node, or on a battery that never runs out; " +
			"change radio.mains or the battery, or remove this key"
	)
	if s.Energy == nil || s.Interrupted || s.Seconds == 0 {
		return nil
	}
	r := run.Scenario.Radio
	if r.ReadingEnergy > 0 && s.Energy.Readings == 0 {
		warnings = append(warnings, "radio."+noReading)
	}
	// The scenario itself warns where no battery can run out.
	if r.SelfDischarge > 0 && s.Energy.SelfDischarge == 0 && r.HasBatteries() {
		warnings = append(warnings, "radio."+noBattery)
	}
	tookReading := func(id topology.NodeID) bool { return run.Usage(id).Readings > 0 }
	hasDischarged := func(id topology.NodeID) bool { return run.Usage(id).SelfDischarge > 0 }
	for _, name := range slices.Sorted(maps.Keys(r.Nodes)) {
		isUnspent := func(value *float64, hasPaid func(topology.NodeID) bool) bool {
			if value == nil || *value == 0 {
				return false
			}
			nodes := run.NodesNamed(name)
			return len(nodes) > 0 && !slices.ContainsFunc(nodes, hasPaid)
		}
		own, section := r.Nodes[name], "radio.nodes."+format.Text(name)+"."
		if isUnspent(own.ReadingEnergy, tookReading) {
			warnings = append(warnings, section+noReading)
		}
		if isUnspent(own.SelfDischarge, hasDischarged) {
			warnings = append(warnings, section+noBattery)
		}
	}
	return warnings
}
