package loader

import (
	"thetanet/internal/input/radiosite"
	"thetanet/internal/input/scenario"
	"thetanet/internal/topology"
)

// TopologyOptions returns a scenario's choices for its topology.
func TopologyOptions(s *scenario.Scenario, radios radiosite.Radios) topology.Options {
	options := topology.Options{
		Graph: s.Topology.Graph, Range: s.Topology.Range, MaxLink: s.Topology.MaxLink, Seed: s.Seed,
		Relays:      s.Obstacles.Corners == scenario.CornersRelay,
		MoveSensors: s.Nodes.Inside == scenario.InsideMove,
		MoveRelays:  s.Relays.Inside == scenario.InsideMove,
	}
	if !s.Radio.IsIdeal() {
		options.Channel = func(t *topology.Topology) topology.Channel {
			return radios.Channel(t, s.Radio.Settings, s.Topology.MinPDR)
		}
	}
	return options
}
