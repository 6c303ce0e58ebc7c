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
	ways, isOutdoors, flatParts := atlas.New(j.base), sync.OnceValue(j.findOutdoors), sync.OnceValue(j.findFlatParts)
	explain := func(id string) string {
		sensor := j.base.Lookup(id)
		reason := j.whyApart(sensor, goals, ways)
		switch {
		case reason != crossingLinks && sharesPart(flatParts(), sensor, goals):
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

// sharesPart is false of parts that are nil.
func sharesPart(parts []int32, sensor topology.NodeID, goals []topology.NodeID) bool {
	isInPart := func(goal topology.NodeID) bool { return parts[goal] == parts[sensor] }
	return parts != nil && slices.ContainsFunc(goals, isInPart)
}

// findFlatParts gives the parts that there would be with all nodes at one height, or nil where heights do not count.
func (j *Job) findFlatParts() []int32 {
	if j.links.Height == nil {
		return nil
	}
	judge := *j.links.judge
	judge.isFlat = true
	rule := j.links.Rule
	rule.ThroughWalls = judge.works
	ground, err := placement.NewCandidateGraph(j.base, rule, j.sites.points)
	if err != nil {
		return nil // the other reasons still hold
	}
	return ground.Parts()
}

func (j *Job) whyApart(sensor topology.NodeID, goals []topology.NodeID, ways *atlas.Atlas) string {
	hasWay := func(goal topology.NodeID) bool { return !math.IsInf(ways.Geodesic(sensor, goal), 1) }
	switch {
	case sharesPart(j.traffic.parts, sensor, goals):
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
		return func(topology.NodeID) bool { return false }
	}
	network := j.base.WithRelays([]geom.Point{beyond}, []geom.Segment{})
	ways, outside := atlas.New(network), network.NodeAt(beyond)
	return func(node topology.NodeID) bool {
		return !math.IsInf(ways.Geodesic(network.Lookup(j.base.Names[node]), outside), 1)
	}
}
