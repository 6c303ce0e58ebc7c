package routing

import (
	"thetanet/internal/geometry/geom"
	"thetanet/internal/geometry/graphs"
	"thetanet/protocol"
)

var InHalf = inHalf

// FacesAlone is face routing with no greedy steps to hide its faults.
func FacesAlone(halfGraph bool) *Router {
	config := Config{Config: protocol.Config{WallsEndAtNodes: true}, HopLimit: 1 << 20}
	if halfGraph {
		config.Graph = graphs.HalfTheta6
	}
	design := competitiveFace(config)
	design.Step = func(n *geom.Neighbourhood, h *Header) Decision { return faceStep(n, h, halfGraph) }
	return newRouter(&Algorithm{}, design, config, nil)
}
