package routing

import (
	"slices"

	"thetanet/internal/geometry/geom"
	"thetanet/protocol"
)

var (
	ruleTable    = newRule("table", Progress, "the routing table names this link as the start of the shortest path")
	ruleNoEntry  = newDrop("no-entry", "unreachable", "the routing table has no path to the target")
	ruleLinkDown = newDrop("link-down", "link_down", "the routing table names a neighbour that has stopped responding")
)

// shortest follows routing tables along the shortest path in the graph.
func shortest(Config) Design {
	design := designWith()
	design.Needs, design.Ends = "a routing table", true
	design.StepWith = func(atlas Atlas) Step {
		return func(n *geom.Neighbourhood, h *Header) Decision {
			next, found := atlas.NextNode(n.At, h.Target)
			if !found {
				return Decision{Link: Drop, Rule: ruleNoEntry}
			}
			if link := slices.Index(n.Links, next); link >= 0 {
				return Decision{Link: link, Rule: ruleTable}
			}
			return Decision{Link: Drop, Rule: ruleLinkDown}
		}
	}
	return design
}

func deliveryPromise(Config) Promise { return Promise{Guarantees: protocol.Guarantees{Delivery: true}} }
