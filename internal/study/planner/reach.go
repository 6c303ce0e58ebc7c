package planner

import (
	"math"
	"slices"
	"sync"

	"thetanet/internal/geometry/geom"
	"thetanet/internal/sim/atlas"
	"thetanet/internal/study/planner/placement"
	"thetanet/internal/topology"
)

// The reasons why a sensor cannot be reached.
const (
	insideObstacle = "inside an obstacle"
	walledIn       = "walled in"
	sinkWalledIn   = "sink walled in"
	othersWalledIn = "others walled in"
	noSites        = "no chain of sites"
	noPassage      = "no passage"
	heightGap      = "height"
	crossingLinks  = "crossing links"
	weakLinks      = "weak links"
)

// unreachable gives the reason, by id, for each sensor that the planned links do not reach, or those of some trial.
// A lucky seed makes up for no planned link.
func (j *Job) unreachable(planned *network, trials []trial) map[string]string {
	reasons := map[string]string{}
	for _, id := range j.base.Buried {
		reasons[id] = insideObstacle
	}
	apart := planned.apart()
	goals := j.goalsBeside(apart)
	ways := atlas.New(j.base)
	isOutdoors := sync.OnceValue(j.findOutdoors)
	isConnectableIfFlat := sync.OnceValue(func() func(topology.NodeID) bool { return j.connectableIfFlat(goals) })
	explain := func(id string) string {
		sensor := j.base.Lookup(id)
		reason := j.whyApart(sensor, goals, ways)
		switch {
		case reason != crossingLinks && isConnectableIfFlat()(sensor):
			return heightGap
		case reason == walledIn:
			return j.whoIsWalledIn(sensor, goals, isOutdoors())
		}
		return reason
	}
	for _, id := range apart {
		reasons[id] = explain(id)
	}
	for _, t := range trials {
		for _, id := range t.network.apart() {
			switch {
			case reasons[id] != "":
			case !j.isIdeal():
				reasons[id] = weakLinks
			default:
				reasons[id] = explain(id)
			}
		}
	}
	for _, id := range j.base.MergedSensors {
		if reason := reasons[j.base.Names[j.base.Merged[id]]]; reason != "" {
			reasons[id] = reason
		}
	}
	return reasons
}

// goalsBeside gives the nodes of which a sensor must reach one: the sinks,
// or else a sensor that is not among those apart.
func (j *Job) goalsBeside(apart []string) []topology.NodeID {
	if len(j.traffic.sinks) > 0 {
		return j.traffic.sinks
	}
	isApart := map[string]bool{}
	for _, id := range apart {
		isApart[id] = true
	}
	first := slices.IndexFunc(j.base.Sensors, func(node topology.NodeID) bool { return !isApart[j.base.Names[node]] })
	return j.base.Sensors[first : first+1]
}

// connectableIfFlat makes a test of whether relays could connect a node to a goal if all were at one height.
func (j *Job) connectableIfFlat(goals []topology.NodeID) func(topology.NodeID) bool {
	if j.links.Height == nil {
		return noNode
	}
	judge := *j.links.judge
	judge.isFlat = true
	rule := j.links.Rule
	rule.ThroughWalls = judge.works
	candidates, err := placement.NewCandidateGraph(j.base, rule, j.sites.points)
	if err != nil {
		return noNode // the other reasons still apply
	}
	return candidates.Reachability().ToAny(goals)
}

func noNode(topology.NodeID) bool { return false }

func (j *Job) whyApart(sensor topology.NodeID, goals []topology.NodeID, ways *atlas.Atlas) string {
	hasWay := func(goal topology.NodeID) bool { return !math.IsInf(ways.Geodesic(sensor, goal), 1) }
	isConnectable := func(goal topology.NodeID) bool { return j.traffic.connectable.Reaches(sensor, goal) }
	switch {
	case slices.ContainsFunc(goals, isConnectable):
		return crossingLinks
	case !slices.ContainsFunc(goals, hasWay):
		return walledIn
	case j.scenario.Plan.Sites.IsGiven():
		return noSites
	}
	return noPassage
}

// whoIsWalledIn tells on which side the fault lies, where no way leads from a sensor to any goal.
func (j *Job) whoIsWalledIn(sensor topology.NodeID, goals []topology.NodeID, isOutdoors func(topology.NodeID) bool) string {
	hasSinks := len(j.traffic.sinks) > 0
	switch {
	case slices.ContainsFunc(goals, isOutdoors):
		return walledIn
	case hasSinks && (j.traffic.pairs() == 0 || isOutdoors(sensor)):
		return sinkWalledIn
	case isOutdoors(sensor):
		return othersWalledIn
	}
	return walledIn
}

// findOutdoors gives a test of whether a way leads from a node to beyond all the obstacles.
func (j *Job) findOutdoors() func(topology.NodeID) bool {
	beyond := geom.Point{} // the grid has room round the scene
	if j.base.Walls.Covers(beyond) {
		return noNode
	}
	network := j.base.WithRelays([]geom.Point{beyond}, []geom.Segment{})
	ways, outside := atlas.New(network), network.NodeAt(beyond)
	return func(node topology.NodeID) bool {
		return !math.IsInf(ways.Geodesic(network.Lookup(j.base.Names[node]), outside), 1)
	}
}
