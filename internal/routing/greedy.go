package routing

import "thetanet/internal/geometry/geom"

var (
	ruleGreedy       = newRule("greedy", Progress, "this is the neighbour closest to the target")
	ruleLocalMinimum = newDrop("local-minimum", "stuck", "no neighbour is closer to the target")
)

// greedy takes the neighbour nearest to the target, while that is nearer than this node.
func greedy(Config) Design {
	design := designWith()
	design.Ends = true
	design.Step = func(n *geom.Neighbourhood, h *Header) Decision {
		if link := nearestTo(n, h.Target); link != noLink {
			return Decision{Link: link, Rule: ruleGreedy}
		}
		return Decision{Link: Drop, Rule: ruleLocalMinimum}
	}
	return design
}

func nearestTo(n *geom.Neighbourhood, t geom.Point) int {
	best, least := noLink, geom.SquaredDistance(n.At, t)
	for i, v := range n.Links {
		if distance := geom.SquaredDistance(v, t); distance < least {
			best, least = i, distance
		}
	}
	return best
}
