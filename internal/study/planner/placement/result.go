package placement

import (
	"thetanet/internal/geometry/geom"
	"thetanet/internal/topology"
)

// Result is the best that a search found.
type Result struct {
	Relays []geom.Point
	// Network has those relays, and the links that were planned.
	Network *topology.Topology
	// Usable holds all its usable pairs.
	Usable *topology.Graph
	Unmet  []Unmet
	// IsLarge is set if the search would have given up, had its demand been optional.
	IsLarge bool

	gaps gaps
}

// OrStricter gives the better of two results for r's detour. The other is for the same demand with a stricter one.
func (r Result) OrStricter(other Result, detour float64) Result {
	isBetter := r.gaps.isWorseThan(other.gaps) || r.gaps == other.gaps && len(other.Relays) < len(r.Relays)
	if !isBetter {
		return r
	}
	for _, pair := range other.Unmet {
		// Such a pair was given up, and is only sure of a way near its best.
		if pair.Best <= detour && nearlyBest*pair.Best > detour {
			return r
		}
	}
	other.Unmet, other.IsLarge = r.Unmet, r.IsLarge
	return other
}
