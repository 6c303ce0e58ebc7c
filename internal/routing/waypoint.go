package routing

import "thetanet/internal/geom"

var ruleNoGeodesic = newDrop("no-geodesic", "unreachable", "the map shows no way through free space to the target")

// waypoint goes from corner to corner of the geodesic. The two ends of each leg
// see each other, so the paper bounds every leg, and with them the whole route.
func waypoint(config Config) Design {
	design := competitiveFace(config)
	design.Words = append(design.Words, WordCorner)
	design.Needs = "the obstacle map"
	design.Step = func(atlas Atlas) Step {
		return func(n *geom.Neighbourhood, h *Header) Decision {
			if !h.has(FlagUnderWay) || n.At == h.Corner {
				corner, found := atlas.NextCorner(n.At, h.Target, h.has(FlagUnderWay))
				if !found {
					return Decision{Drop, ruleNoGeodesic}
				}
				startLeg(n, h, corner)
			}
			decision := legStep(n, h, &config)
			if decision.Link == Drop && h.Corner != h.Target {
				// The corner's relay is dead or cut off, but the target may not be.
				startLeg(n, h, h.Target)
				decision = legStep(n, h, &config)
			}
			return decision
		}
	}
	return design
}

func startLeg(n *geom.Neighbourhood, h *Header, corner geom.Point) {
	h.Mode, h.Flags, h.Source, h.Corner, h.Travelled = ModeStart, FlagUnderWay, n.At, corner, 0
}

func legStep(n *geom.Neighbourhood, h *Header, config *Config) Decision {
	target := h.Target
	h.Target = h.Corner
	decision := competitiveFaceStep(n, h, config)
	h.Target = target
	return decision
}
