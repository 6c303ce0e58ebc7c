package planner

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"

	"thetanet/internal/base/format"
	"thetanet/internal/base/outcome"
	"thetanet/internal/input/scenario"
	"thetanet/internal/routing"
	"thetanet/internal/topology"
)

func (j *Job) reachShortfalls(e evidence) (found []shortfall) {
	byReason := map[string][]string{}
	for _, id := range j.sensorIDs() {
		if reason := e.unreachable[id]; reason != "" {
			byReason[reason] = append(byReason[reason], id)
		}
	}
	for _, reason := range slices.Sorted(maps.Keys(byReason)) {
		ids := byReason[reason]
		found = append(found, shortfall{
			brief: format.Counted(len(e.unreachable), "sensor") + " not reached",
			sentence: fmt.Sprintf("%s cannot be reached (%s): %s.",
				format.Counted(len(ids), "sensor"), someOf(ids), j.explain(reason, ids)),
		})
	}
	return found
}

// sensorIDs lists all of the input's, with or without a node of their own.
func (j *Job) sensorIDs() []string {
	return slices.Concat(namesOf(j.base, j.base.Sensors), j.base.MergedSensors, j.base.Buried)
}

// detourShortfalls rests on the search's last audit, which measures every pair of the traffic.
func (j *Job) detourShortfalls(e evidence) []shortfall {
	pairs := j.longPairs(e.layout)
	if len(pairs) == 0 {
		return nil
	}
	count, worst := format.Counted(len(pairs), "pair"), pairs[0]
	return []shortfall{{
		brief: count + " over the detour",
		sentence: fmt.Sprintf("No relays bring %s within %g × the geodesic. "+
			"The worst, %s and %s, can have %.2f × at best; raise plan.detour, or give relays more places to stand.",
			count, e.detour, format.Text(worst.A), format.Text(worst.B), worst.Best),
	}}
}

const raiseHopLimit = "raise routing.hop_limit, or remove it"

// routingShortfalls are of connected pairs that the router fails with no radio in the way, on the worst seed.
func (j *Job) routingShortfalls(e evidence) (found []shortfall) {
	algorithm := j.scenario.Routing.Algorithm
	failed := map[routing.Rule]int{}
	if e.routes != nil {
		maps.Copy(failed, e.routes.failed)
	}
	isPartial := false
	for _, t := range e.trials {
		isPartial = isPartial || t.routes.isPartial
		for rule, count := range t.routes.failed {
			failed[rule] = max(failed[rule], count)
		}
	}
	var sentences []string
	for rule, count := range failed {
		advice := "try another routing.algorithm"
		if rule.Outcome == outcome.HopLimit {
			advice = raiseHopLimit
		}
		sentences = append(sentences, fmt.Sprintf("The router %s fails %s, as %s (%s); %s.",
			algorithm, format.Counted(count, "connected pair"), rule.Why, rule.Outcome, advice))
	}
	for _, sentence := range slices.Sorted(slices.Values(sentences)) {
		found = append(found, shortfall{brief: "routes fail", sentence: sentence})
	}
	if isPartial && len(found) == 0 {
		found = append(found, shortfall{
			isUnverified: true, brief: "routes unverified",
			sentence: fmt.Sprintf("No proof covers the router %s here, and only %s were routed; %s.",
				algorithm, format.Counted(j.mostWalks(), "pair"), raiseMessages),
		})
	}
	return found
}

const raiseMessages = "raise plan.messages for a longer check"

// explain gives the words that follow "cannot be reached", with only the advice that can work in this scenario.
func (j *Job) explain(reason string, ids []string) string {
	s, sinks := j.scenario, namesOf(j.base, j.traffic.sinks)
	switch {
	case reason == insideObstacle:
		return "inside an obstacle; nodes.inside: move takes such a sensor to the nearest free place"
	case reason == walledIn:
		return "walled in, " + j.explainWalls("such a sensor")
	case reason == sinkWalledIn:
		return "the sink (" + someOf(sinks) + ") is walled in, " + j.explainWalls("the sink")
	case reason == othersWalledIn:
		return "the other sensors are walled in, " + j.explainWalls("them")
	case reason == heightGap:
		return j.explainHeight(ids)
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

// explainHeight names the node that is farthest above or below new relays, among some sensors and their goals.
func (j *Job) explainHeight(ids []string) string {
	usual := j.scene.Physical.UsualHeight
	var involved []topology.NodeID
	for _, id := range ids {
		involved = append(involved, j.base.Lookup(id))
	}
	farthest, _ := j.base.FarthestFromUsualHeight(append(involved, j.goalsBeside(ids)...))
	text := fmt.Sprintf("no planned link spans the difference in height, as %s is at %s m",
		format.Text(j.base.Names[farthest]), metres(j.base.Height(farthest)))
	if j.scenario.Plan.Sites.IsGiven() {
		return text + "; add plan.sites at heights in between, or raise radio.tx_power"
	}
	return text + " and new relays stand at " + metres(usual) +
		" m; put relays of your own at heights in between, in relays.list, or raise radio.tx_power"
}

func metres(length float64) string { return strconv.FormatFloat(math.Round(10*length)/10, 'f', -1, 64) }
