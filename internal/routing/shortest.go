package routing

import (
	"slices"

	"thetanet/internal/geom"
)

var (
	ruleTable    = newRule("table", Progress, "the routing table names this link as the start of the shortest path")
	ruleNoEntry  = newDrop("no-entry", "unreachable", "the routing table has no path to the target")
	ruleLinkDown = newDrop("link-down", "link_down", "the routing table names a neighbour that has stopped answering")
)

// shortest follows routing tables along the shortest path in the graph.
func shortest(Config) Design {
	return Design{Words: []Word{WordTarget}, Needs: "a routing table", Ends: true, Step: func(atlas Atlas) Step {
		return func(n *geom.Neighbourhood, h *Header) Decision {
			next, found := atlas.NextNode(n.At, h.Target)
			if !found {
				return Decision{Drop, ruleNoEntry}
			}
			if link := slices.Index(n.Links, next); link >= 0 {
				return Decision{link, ruleTable}
			}
			return Decision{Drop, ruleLinkDown}
		}
	}}
}
