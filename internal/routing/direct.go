package routing

import "thetanet/internal/geom"

var ruleDirect = newRule("direct", Progress, "the source sends straight to the destination")

// direct makes one hop with no routing header, to measure the radio alone.
func direct(Config) Design {
	return Design{Ends: true, Headerless: true, Step: local(func(*geom.Neighbourhood, *Header) Decision {
		return Decision{Direct, ruleDirect}
	})}
}
