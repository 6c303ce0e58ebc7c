package routing

import "thetanet/internal/geometry/geom"

var ruleDirect = newRule("direct", Progress, "the source sends straight to the destination")

// direct makes one hop with no routing header, to measure the radio alone.
func direct(Config) Design {
	design := designWith()
	design.Ends = true
	design.Step = func(*geom.Neighbourhood, *Header) Decision {
		return Decision{Link: Direct, Rule: ruleDirect}
	}
	return design
}
