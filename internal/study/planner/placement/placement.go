// Package placement owns the search for a small set of relays: a node-weighted Steiner tree problem on a
// graph of candidate sites, with optional biconnectivity and bounds on path length. It knows nothing of
// scenarios, files or simulated time. It counts work instead of time, so that equal input gives equal
// places on any machine.
package placement

import (
	"cmp"
	"context"

	"thetanet/internal/geometry/geom"
	"thetanet/internal/routing"
	"thetanet/internal/topology"
)

// Pair is two nodes of the network without relays.
type Pair = topology.Link

// Demand is what the relays must achieve, as far as the candidate sites allow.
type Demand struct {
	// Terminals are the nodes to connect.
	Terminals []topology.NodeID
	// Sinks are terminals of which every other terminal must reach one. With none, all must reach each other.
	Sinks []topology.NodeID
	// UsesAllPairs is set if the algorithm uses any usable pair, even one that other links cross.
	UsesAllPairs bool
	// Survive asks that no single node failure disconnect the other terminals.
	Survive bool
	// Detour bounds the shortest path over usable pairs ÷ the geodesic. 0 means no bound.
	Detour float64
	// Separation binds the new relays. The sites must already keep it from the existing ones.
	Separation Separation
	// Partners returns the nodes that exchange messages with a node. Each pair is listed under one of its ends.
	Partners func(topology.NodeID) []topology.NodeID
	// IsOneWay is set if messages go only from those partners to that node.
	IsOneWay bool
	// Router, unless nil, sets up the router whose routes are to be kept short.
	Router func(*topology.Topology) *routing.Router
	Seed   uint64
	// IsOptional lets the search stop with ErrTooLarge if even a first layout takes long.
	IsOptional bool
}

// Place meets a demand with few relays. It reports the share that is done, and stops when the context ends.
func (g *CandidateGraph) Place(ctx context.Context, demand Demand, progress func(done float64)) (Result, error) {
	s := newSearch(g, demand)
	s.isStopped = func() bool { return ctx.Err() != nil || demand.IsOptional && s.work > optionalWork }
	s.construct(func(done float64) { progress(done / 3) })
	if s.isStopped() {
		return Result{}, cmp.Or(ctx.Err(), ErrTooLarge)
	}
	isLarge := s.work > optionalWork
	s.isStopped = func() bool { return ctx.Err() != nil }
	s.evictRelays()
	s.rebuildAroundCrossings()
	s.rebuildAroundCuts()
	s.improve(func(done float64) { progress((1 + done) / 3) })
	s.shortenRoutes(func(done float64) { progress((2 + done) / 3) })
	network, vertexOf := s.buildNetwork()
	left := s.gapsOf(s.faceGraph(network, vertexOf))
	result := Result{
		Relays: s.places(), Network: network, Usable: s.usablePairs(network, vertexOf),
		Unmet: s.unmet, IsLarge: isLarge, gaps: left,
	}
	s.blameSeparation(&result)
	return result, ctx.Err()
}

// Result is the best layout that a search found.
type Result struct {
	Relays []geom.Point
	// Network has those relays, and the links that were planned.
	Network *topology.Topology
	// Usable holds all its usable pairs.
	Usable *topology.Graph
	Unmet  []Unmet
	// Crowded lists the pairs that the separation keeps over their bounds.
	Crowded []Pair
	// HasCrowdedGaps is set if relays within the separation would leave fewer components or cut nodes.
	HasCrowdedGaps bool
	// IsLarge is set if the search would have stopped, had its demand been optional.
	IsLarge bool

	gaps gaps
}

// OrStricter returns the better of two results for r's detour. The other has the same demand with a lower detour.
func (r Result) OrStricter(other Result, detour float64) Result {
	winsTie := len(r.Crowded) > 0 || len(other.Relays) < len(r.Relays)
	isBetter := r.gaps.isWorseThan(other.gaps) || r.gaps == other.gaps && winsTie
	if !isBetter || len(other.Crowded) > 0 {
		return r
	}
	for _, pair := range other.Unmet {
		// This pair missed the stricter bound, and its fallback bound may exceed r's detour.
		if pair.Best <= detour && unmetSlack*pair.Best > detour {
			return r
		}
	}
	other.Unmet, other.IsLarge = r.Unmet, r.IsLarge
	return other
}
