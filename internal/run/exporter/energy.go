package exporter

import (
	"thetanet/internal/sim"
	"thetanet/internal/topology"
)

// energy is the joules that all nodes have used so far.
type energy struct {
	total, readings, selfDischarge float64
	// hasParts is false where only the radios use energy.
	hasParts bool
}

// energyOf visits every node, if there is an energy model.
func energyOf(run *sim.Sim) (e energy) {
	if !run.Scenario.Radio.HasEnergy() {
		return e
	}
	e.hasParts = run.Scenario.Radio.HasEnergyBeyondRadio()
	for node := range topology.NodeID(run.Topology.Size()) {
		u := run.Usage(node)
		e.total += u.Joules
		e.readings += u.Readings
		e.selfDischarge += u.SelfDischarge
	}
	return e
}

func (e energy) addTo(r *reading) {
	if !e.hasParts {
		r.counter("simd_energy_joules_total", "Energy used by all radios; the ideal radio uses none.", e.total, nil)
		return
	}
	r.counter("simd_energy_joules_total", "Energy used by all radios, readings and self-discharge.", e.total, nil)
	r.counter("simd_reading_energy_joules_total", "Energy spent on readings, besides the radios.",
		e.readings, nil)
	r.counter("simd_self_discharge_joules_total", "Energy that batteries lost by themselves.", e.selfDischarge, nil)
}
