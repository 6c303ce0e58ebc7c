package planner

import (
	"context"
	"slices"

	"thetanet/internal/routing"
	"thetanet/internal/study/planner/placement"
	"thetanet/internal/topology"
)

// survival is what the scenario's algorithm makes of each death that leaves a way over its links.
type survival struct {
	// failures lists the deaths after which it misses that way, each with the senders that it fails.
	failures []weakSpot
	// untried counts the deaths that there was no time for.
	untried int
}

// deathsToTry leaves out those that are known to cut the network, and that of a lone sink.
func (j *Job) deathsToTry(n *network, cuts []weakSpot) (deaths []topology.NodeID) {
	isSettled := make([]bool, len(n.Points))
	for _, cut := range cuts {
		isSettled[cut.Node] = true
	}
	if sink := j.loneSink(); sink != "" {
		isSettled[n.Lookup(sink)] = true
	}
	for node := range topology.NodeID(len(n.Points)) {
		if !isSettled[node] {
			deaths = append(deaths, node)
		}
	}
	return deaths
}

// notices gives the states in which a message may find a dead node's neighbours, if no repair comes.
func (j *Job) notices() []notice {
	s := j.scenario
	switch {
	case s.SendsHellos():
		return []notice{beforehand}
	case !j.isIdeal() && !s.Radio.Acks:
		return []notice{never}
	}
	return []notice{whenUnanswered, beforehand}
}

// walkRoundDeaths routes the traffic with each of some nodes dead in turn.
func (j *Job) walkRoundDeaths(ctx context.Context, n *network, deaths []topology.NodeID) (found survival) {
	w, notices := j.newWalker(n, true), j.notices()
	isRepaired := j.scenario.Failures.Repair > 0
	// The cuts of the face graph are then all that can stop it.
	if w.router.WalksFaces && j.isProvenToDeliver(w.router) && !isRepaired && notices[0] != never {
		return found
	}
	left := j.mostWalks()
	routes, isWhole := w.index(j.connectedTrips(n), left)
	for i, dead := range deaths {
		if !isWhole || left <= 0 || ctx.Err() != nil {
			found.untried = len(deaths) - i
			break
		}
		affected := routes.through(append(slices.Clone(n.Links.Of(dead)), dead))
		if isRepaired {
			affected = j.repairRound(w, dead, routes, affected)
		}
		var failed []topology.NodeID
		for _, t := range affected {
			left -= int64(len(notices))
			if t.from != dead && (t.to != dead || len(n.sinks) > 0) && !w.arrives(t, dead, notices) {
				failed = append(failed, t.from)
			}
		}
		if len(failed) > 0 {
			slices.Sort(failed)
			cut := placement.Cut{Node: dead, Disconnected: slices.Compact(failed)}
			found.failures = append(found.failures, weakSpot{cut, wayMissed})
		}
	}
	return found
}

// repairRound does what failures.repair would.
// It adds the trips that this may change to some others, with their new sinks.
func (j *Job) repairRound(w *walker, dead topology.NodeID, routes routeIndex, affected []trip) []trip {
	repaired := w.atlas.Repaired(func(node topology.NodeID) bool { return node != dead })
	if !j.scenario.SendsHellos() {
		affected = routes.through(append(w.rewire(repaired), dead))
	}
	// A router that knows more than its neighbourhood may change its mind anywhere, and so may a sensor about its sink.
	if w.router.Needs != "" || len(w.sinks) > 1 {
		affected = slices.Clone(routes.trips)
	}
	if len(w.sinks) < 2 {
		return affected
	}
	reachability := repaired.Links.Reachability()
	for i, t := range affected {
		isReached := func(sink topology.NodeID) bool { return sink != dead && reachability.Reaches(t.from, sink) }
		affected[i].to = w.NearestSink(t.from, w.sinks, isReached)
	}
	return affected
}

func (w *walker) arrives(t trip, dead topology.NodeID, notices []notice) bool {
	return !slices.ContainsFunc(notices, func(when notice) bool {
		_, last := w.walk(t.from, t.to, death{dead, when})
		return last.Link != routing.Arrived
	})
}
