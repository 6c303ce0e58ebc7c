package planner

import (
	"fmt"
	"maps"
	"slices"

	"thetanet/internal/format"
	"thetanet/internal/outcome"
	"thetanet/internal/planner/placement"
	"thetanet/internal/scenario"
)

// shortfalls words each demand that is not met.
func (j *Job) shortfalls(a *Answer) []string {
	unmet, byReason := []string{}, map[string][]string{}
	for _, sensor := range a.EachSensor {
		if sensor.Unreachable != "" {
			byReason[sensor.Unreachable] = append(byReason[sensor.Unreachable], sensor.ID)
		}
	}
	for _, reason := range slices.Sorted(maps.Keys(byReason)) {
		ids := byReason[reason]
		unmet = append(unmet, fmt.Sprintf("%s cannot be reached (%s): %s.",
			format.Counted(len(ids), "sensor"), someOf(ids), j.explain(reason, a.Sinks)))
	}
	if len(a.LongPairs) > 0 {
		worst := a.LongPairs[0]
		unmet = append(unmet, fmt.Sprintf("No relays bring %s within %g × the geodesic. "+
			"The worst, %s and %s, can have %.2f × at best; raise plan.detour, or give relays more places to stand.",
			format.Counted(len(a.LongPairs), "pair"), a.Detour, format.Text(worst.A), format.Text(worst.B), worst.Best))
	}
	if a.Survive > 0 && len(a.Cuts) > 0 {
		unmet = append(unmet, fmt.Sprintf("No second way was found round %s (%s); "+
			"give relays more places to stand, or a longer range.", format.Counted(len(a.Cuts), "node"), someOf(a.CutNodes)))
	}
	return append(unmet, a.routerFailures(j.scenario.Routing.Algorithm)...)
}

// missesAsPlanned judges a layout that was not run.
func (j *Job) missesAsPlanned(l layout, routes *Routes) []string {
	unreached := len(j.base.Buried) + len(j.apartOn(l.Network))
	cuts := placement.Cuts(l.Network, j.sinksOn(l.Network))
	return j.misses(l, unreached, len(cuts), routes != nil && len(routes.failed) > 0)
}

// misses is shortfalls in brief, for an alternative.
func (j *Job) misses(l layout, unreached, cuts int, routerFails bool) (missed []string) {
	if unreached > 0 {
		missed = append(missed, format.Counted(unreached, "sensor")+" not reached")
	}
	if len(l.Unmet) > 0 {
		missed = append(missed, format.Counted(len(l.Unmet), "pair")+" over the detour")
	}
	if j.scenario.Plan.Survive > 0 && cuts > 0 {
		missed = append(missed, format.Counted(cuts, "single point")+" of failure")
	}
	if routerFails {
		missed = append(missed, "routes fail")
	}
	return missed
}

// explain gives the words that follow "cannot be reached", with only the mends that can work in this scenario.
func (j *Job) explain(reason string, sinks []string) string {
	s := j.scenario
	switch {
	case reason == insideObstacle:
		return "inside an obstacle; nodes.inside: move takes such a sensor to the nearest free place"
	case reason == walledIn:
		return "walled in, " + j.explainWalls("such a sensor")
	case reason == sinkWalledIn:
		return "the sink (" + someOf(sinks) + ") is walled in, " + j.explainWalls("the sink")
	case reason == othersWalledIn:
		return "the other sensors are walled in, " + j.explainWalls("them")
	case reason == noSites:
		return "not joined by any chain of plan.sites; add sites, or a longer range"
	case reason == noPassage && len(s.Area) > 0:
		return "joined only by a way that leaves the area, or is too narrow for a relay; widen area"
	case reason == noPassage:
		return "joined only by a way that is too narrow for a relay; put one of your own there, in relays.list"
	case reason == crossingLinks:
		return "joined only by links that cross others; add sites nearby"
	case s.Topology.Range > 0:
		return "its links are too long for the radio on some seed; shorten topology.range, or remove it to plan by the radio"
	}
	return "cut off by shadowing on some seed; raise plan.margin"
}

func (j *Job) explainWalls(whom string) string {
	text := "with no way out for a signal; move " + whom + ", or give a real radio a radio.wall_loss"
	if j.links.passesWalls {
		text = "and the walls' loss is too high for a planned link to pass; move " + whom +
			", check radio.wall_loss, or raise radio.tx_power"
		if j.scenario.Plan.Sites.IsGiven() {
			text += ", or add plan.sites beside the walls"
		}
	}
	switch j.scenario.Obstacles.As {
	case scenario.AsOutlines:
		text += ". obstacles.as: outlines makes each polygon a closed room; " +
			"if they are buildings, set obstacles.as: solid and nodes.inside: move"
	case scenario.AsWalkable:
		text += ". obstacles.as: walkable makes a wall of all that is between the polygons; " +
			"if they are buildings, set obstacles.as: solid and nodes.inside: move"
	}
	return text
}

// routerFailures words what is lost between sensors that the links connect, other than by a radio's bad luck.
func (a *Answer) routerFailures(algorithm string) (unmet []string) {
	const raiseLimit = "raise routing.hop_limit, or remove it"
	if a.Routes != nil {
		for rule, count := range a.Routes.failed {
			mend := "try another routing.algorithm"
			if rule.Outcome == outcome.HopLimit {
				mend = raiseLimit
			}
			unmet = append(unmet, fmt.Sprintf("The router %s fails %s, as %s (%s); %s.",
				algorithm, format.Counted(count, "connected pair"), rule.Why, rule.Outcome, mend))
		}
		slices.Sort(unmet)
	}
	// Only the simulation tries a router that takes no one path, and the other seeds.
	s := a.Simulation
	if len(unmet) > 0 || s.DeliveredConnected == s.Connected {
		return unmet
	}
	text := fmt.Sprintf("With the router %s, %s between connected sensors did not arrive (all losses: %s)",
		algorithm, format.Counted(s.Connected-s.DeliveredConnected, "message"), s.reasons())
	switch {
	case s.Dropped[outcome.HopLimit] > 0:
		return []string{text + "; " + raiseLimit + "."}
	case s.DeliveredConnected == 0 || a.Routes == nil && a.isIdeal():
		return []string{text + "."}
	}
	return nil
}
