package routing

import "thetanet/internal/geometry/geom"

var ruleNoGeodesic = newDrop("no-geodesic", "unreachable", "the map shows no path through free space to the target")

// waypoint goes from corner to corner of the geodesic. The two ends of each leg
// see each other, so the paper bounds every leg, and with them the whole route.
func waypoint(config Config) Design {
	design := competitiveFace(config)
	design.Fields = append(design.Fields, fieldCorner)
	design.WalksFaces = false
	design.Needs = "the obstacle map"
	shape := shapeOf(config)
	design.StepWith = func(atlas Atlas) Step {
		return func(n *geom.Neighbourhood, h *Header) Decision {
			if !h.Has(FlagUnderWay) || n.At == h.Points[corner] {
				next, found := atlas.NextCorner(n.At, h.Target, h.Has(FlagUnderWay))
				if !found {
					return Decision{Link: Drop, Rule: ruleNoGeodesic}
				}
				startLeg(n, h, next)
			}
			decision := legStep(n, h, shape)
			if decision.Link == Drop && h.Points[corner] != h.Target {
				// The corner's relay is dead or cut off, but the target may not be.
				startLeg(n, h, h.Target)
				decision = legStep(n, h, shape)
			}
			return decision
		}
	}
	return design
}

func waypointPromise(config Config) Promise {
	promise := competitiveFacePromise(config)
	promise.Geodesic = config.WallsEndAtNodes
	promise.NoGeodesic = "no bound against the geodesic: there are no corner relays to serve as waypoints"
	return promise
}

func startLeg(n *geom.Neighbourhood, h *Header, end geom.Point) {
	h.Mode, h.Flags = ModeStart, FlagUnderWay
	h.Points[source], h.Points[corner] = n.At, end
	h.Numbers[travelled] = 0
}

func legStep(n *geom.Neighbourhood, h *Header, shape graphShape) Decision {
	target := h.Target
	h.Target = h.Points[corner]
	decision := competitiveFaceStep(n, h, shape)
	h.Target = target
	return decision
}
