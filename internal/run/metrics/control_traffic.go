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
			Seconds: recovery.Longest.Seconds(), Lost: recovery.Lost, IsObserved: recovery.IsObserved,
			DestinationDown: recovery.DestinationDown,
		}
	}
}
