package exporter

import "thetanet/internal/sim"

// controlStats is what forming and maintaining the network has taken so far.
type controlStats struct {
	controlJoules float64
	// formation and recovery are seconds, or nil where the run has not shown them.
	formation, recovery *float64
	stateBytes          int
}

func controlStatsOf(run *sim.Sim) controlStats {
	_, stateBytes := run.LargestState()
	u := controlStats{controlJoules: run.ControlJoules(), stateBytes: stateBytes}
	formation, isTraced := run.Formation()
	if formation.IsFormed || !isTraced && !run.Scenario.StartsWithoutLinks() {
		u.formation = new(formation.At.Seconds())
	}
	totals := run.Totals()
	if recovery := run.Recovery(); recovery.IsObserved || totals.Crashes+totals.Drained == 0 {
		u.recovery = new(recovery.Longest.Seconds())
	}
	return u
}

func (u controlStats) addTo(r *reading) {
	r.counter("simd_control_energy_joules_total", "Energy used to send and receive control frames.",
		u.controlJoules, nil)
	if u.formation != nil {
		r.gauge("simd_formation_seconds", "Simulated time of the last step by which a node joined the network.",
			*u.formation, nil)
	}
	if u.recovery != nil {
		r.gauge("simd_recovery_seconds", "The longest simulated time that routing took to get over a failure.",
			*u.recovery, nil)
	}
	r.gauge("simd_node_state_max_bytes", "The most routing state that any node has held.", float64(u.stateBytes), nil)
}
