package placement

import (
	"sync"

	"thetanet/internal/sim/atlas"
	"thetanet/internal/topology"
)

// geodesics remembers the lengths of the ways round the obstacles, for all the searches on one ground.
type geodesics struct {
	mutex sync.Mutex
	base  *topology.Topology
	atlas *atlas.Atlas
	known map[Pair]float64
}

func newGeodesics(base *topology.Topology) *geodesics {
	return &geodesics{base: base, atlas: atlas.New(base), known: map[Pair]float64{}}
}

// between is in steps, and +Inf where there is no way.
func (g *geodesics) between(a, b topology.NodeID) float64 {
	g.mutex.Lock()
	defer g.mutex.Unlock()
	pair := Pair{A: min(a, b), B: max(a, b)}
	length, isKnown := g.known[pair]
	if !isKnown {
		length = g.base.Grid.Steps(g.atlas.Geodesic(pair.A, pair.B))
		g.known[pair] = length
	}
	return length
}
