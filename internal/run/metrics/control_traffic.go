package metrics

import (
	"thetanet/internal/record/runfolder"
	"thetanet/internal/sim"
)

// addControlStats puts into a summary what it took to form the network, and to keep it connected.
func addControlStats(s *runfolder.Summary, run *sim.Sim) {
	s.ControlFrames = run.Totals().ControlFrames
	if s.Energy != nil {
		s.Energy.Control = run.ControlJoules()
	}
	if formation, isTraced := run.Formation(); isTraced {
		s.Formation = &runfolder.Formation{
			Seconds: formation.At.Seconds(), Unjoined: formation.Unjoined, IsFormed: formation.IsFormed,
		}
	}
	if node, bytes := run.LargestState(); bytes > 0 {
		s.LargestState = &runfolder.NodeState{Node: run.Topology.Names[node], Bytes: bytes}
	}
	if run.Scenario.KeepsOwnLinks() {
		s.LearntLinks = new(len(run.LearntLinks()))
	}
	if s.Failures != nil && s.Sent > 0 {
		recovery := run.Recovery()
		s.Failures.Recovery = &runfolder.Recovery{
			Seconds: recovery.Longest.Seconds(), Lost: recovery.Lost, IsSettled: recovery.IsSettled,
			DestinationDown: recovery.DestinationDown,
		}
	}
}

// controlStats is the same at one moment, for Prometheus.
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
	if recovery := run.Recovery(); recovery.IsSettled || totals.Crashes+totals.Drained == 0 {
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
