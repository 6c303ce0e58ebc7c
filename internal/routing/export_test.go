package routing

import "thetanet/internal/geom"

var InHalf = inHalf

// FacesAlone is face routing with no greedy steps to hide its faults.
func FacesAlone(halfGraph bool) *Router {
	config := Config{HalfGraph: halfGraph, HopLimit: 1 << 20}
	design := competitiveFace(config)
	design.Step = local(func(n *geom.Neighbourhood, h *Header) Decision { return faceStep(n, h, halfGraph) })
	return newRouter(design, config, nil)
}
