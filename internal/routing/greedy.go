package routing

import "thetanet/internal/geom"

var (
	ruleGreedy       = newRule("greedy", Progress, "this is the neighbour nearest to the target")
	ruleLocalMinimum = newDrop("local-minimum", "stuck", "no neighbour is nearer to the target")
)

// greedy takes the neighbour nearest to the target, while that is nearer than this node.
func greedy(Config) Design {
	return Design{Words: []Word{WordTarget}, Ends: true, Step: local(func(n *geom.Neighbourhood, h *Header) Decision {
		if link := nearestTo(n, h.Target); link != noLink {
			return Decision{link, ruleGreedy}
		}
		return Decision{Drop, ruleLocalMinimum}
	})}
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
