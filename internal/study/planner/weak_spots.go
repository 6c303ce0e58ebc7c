package planner

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"thetanet/internal/base/format"
	"thetanet/internal/study/planner/placement"
	"thetanet/internal/topology"
)

// Why a node's death cuts sensors off.
const (
	noWay = "no way"
	// sinkKept is where a way leads to another sink, to which the sensors do not turn.
	sinkKept = "sink kept"
	// wayMissed is where the links leave a way, and the router does not find it.
	wayMissed = "way missed"
)

// causes begins with the hardest to put right.
var causes = []string{noWay, sinkKept, wayMissed}

// weakSpot is a single point of failure in one network.
type weakSpot struct {
	placement.Cut
	cause string
}

// Cut is a single point of failure, with the most sensors that its death cuts off on any seed.
type Cut struct {
	ID      string `json:"id"`
	Kind    string `json:"kind"`
	CutsOff int    `json:"cuts_off"`
	// Sensors names the first of those.
	Sensors []string `json:"sensors"`
	// Seeds counts those on which it cuts off any. It is 0 if it does so only on the planned links.
	Seeds int    `json:"seeds"`
	Cause string `json:"cause"`

	allSensors []string
	// varies is set if it cuts off fewer on some of those seeds.
	varies bool
}

// mostNamed keeps a plan's size in step with its nodes, as a chain's relays each cut off all that lies beyond.
const mostNamed = 100

// cutsOn lists the single points of failure among the links that the scenario's algorithm depends on.
func (j *Job) cutsOn(n *network) (spots []weakSpot) {
	links := placement.Links(n.used.Of)
	if j.unrelayed.Router.WalksFaces {
		links = placement.FaceLinks(n.Topology)
	}
	reports := placement.Destinations{Sinks: n.sinks}
	hasNoWay := map[topology.NodeID]bool{}
	for _, cut := range placement.Cuts(n.Topology, links, reports) {
		spots = append(spots, weakSpot{cut, noWay})
		hasNoWay[cut.Node] = true
	}
	if !j.keepsToOneSink() {
		return spots
	}

	sinkOf := make([]topology.NodeID, len(n.Points))
	for _, sensor := range n.Sensors {
		sinkOf[sensor] = n.sinkOf(sensor)
	}
	reports.SinkOf = func(sensor topology.NodeID) topology.NodeID { return sinkOf[sensor] }
	spots = nil
	for _, cut := range placement.Cuts(n.Topology, links, reports) {
		cause := sinkKept
		if hasNoWay[cut.Node] {
			cause = noWay
		}
		spots = append(spots, weakSpot{cut, cause})
	}
	return spots
}

// cutsOf lists the nodes that are a single point of failure on any seed, the worst first. A plan that is to
// survive must do so on its planned links too, whatever luck its seeds have.
func (j *Job) cutsOf(planned *network, trials []trial) []Cut {
	byID := map[string]Cut{}
	add := func(n *network, spots []weakSpot, seeds int) {
		sensorsAt := sensorsByNode(n.Topology)
		for _, spot := range spots {
			id := n.Names[spot.Node]
			cut := byID[id]
			cut.ID, cut.Kind = id, n.Kinds[spot.Node].String()
			cut.Seeds += seeds
			cut.takeWorse(spot, sensorsAt)
			byID[id] = cut
		}
	}
	for _, t := range trials {
		add(t.network, slices.Concat(t.cuts, t.survival.failures), 1)
	}
	if j.scenario.Plan.Survive > 0 {
		add(planned, j.cutsOn(planned), 0)
	}
	cuts := slices.AppendSeq([]Cut{}, maps.Values(byID))
	slices.SortFunc(cuts, func(a, b Cut) int {
		return cmp.Or(cmp.Compare(b.CutsOff, a.CutsOff), cmp.Compare(b.Seeds, a.Seeds), cmp.Compare(a.ID, b.ID))
	})
	return cuts
}

// sensorsByNode gives each node's own id, and those of the sensors that were merged into it.
func sensorsByNode(t *topology.Topology) [][]string {
	ids := make([][]string, len(t.Points))
	for _, node := range t.Sensors {
		ids[node] = []string{t.Names[node]}
	}
	for _, id := range t.MergedSensors {
		ids[t.Merged[id]] = append(ids[t.Merged[id]], id)
	}
	return ids
}

func (c *Cut) takeWorse(spot weakSpot, sensorsAt [][]string) {
	if c.Cause == "" || slices.Index(causes, spot.cause) < slices.Index(causes, c.Cause) {
		c.Cause = spot.cause
	}
	var ids []string
	for _, node := range spot.Disconnected {
		ids = append(ids, sensorsAt[node]...)
	}
	c.varies = c.varies || c.CutsOff > 0 && len(ids) != c.CutsOff
	if len(ids) > c.CutsOff {
		c.CutsOff, c.allSensors = len(ids), ids
		c.Sensors = ids[:min(len(ids), mostNamed)]
	}
}

// whom names the first few sensors that are cut off.
func (c Cut) whom() string {
	const few = 3
	var shown []string
	for _, id := range c.Sensors[:min(len(c.Sensors), few)] {
		shown = append(shown, format.Text(id))
	}
	if c.CutsOff > len(shown) {
		return strings.Join(shown, ", ") + " and " + format.Count(c.CutsOff-len(shown)) + " more"
	}
	return strings.Join(shown, ", ")
}

func withoutNode(cuts []Cut, id string) []Cut {
	return slices.DeleteFunc(slices.Clone(cuts), func(cut Cut) bool { return cut.ID == id })
}

// areDeathsUntried reports whether the router may miss a way that its links leave, for all that the check has shown.
func (j *Job) areDeathsUntried(trials []trial) bool {
	if j.scenario.Plan.Survive > 0 {
		return slices.ContainsFunc(trials, func(t trial) bool { return t.survival.untried > 0 })
	}
	router := j.unrelayed.Router
	findsAnyWay := router.Floods || router.WalksFaces && j.isProvenToDeliver(router)
	return !findsAnyWay
}

func (j *Job) survivalShortfalls(e evidence) (found []shortfall) {
	if j.scenario.Plan.Survive == 0 {
		return nil
	}
	cuts, byCause := withoutNode(e.cuts, j.loneSink()), map[string][]string{}
	for _, cut := range cuts {
		byCause[cut.Cause] = append(byCause[cut.Cause], cut.ID)
	}
	for _, cause := range causes {
		if ids := byCause[cause]; len(ids) > 0 {
			brief := format.Counted(len(cuts), "single point") + " of failure"
			found = append(found, shortfall{brief: brief, sentence: j.explainCuts(cause, ids)})
		}
	}
	untried := 0
	for _, t := range e.trials {
		untried = max(untried, t.survival.untried)
	}
	if untried > 0 {
		found = append(found, shortfall{
			isUnverified: true, brief: "survival unverified",
			sentence: fmt.Sprintf("The router %s was not tried with %s dead, for lack of time; %s.",
				j.scenario.Routing.Algorithm, oneOf(untried), raiseMessages),
		})
	}
	return found
}

func oneOf(nodes int) string {
	if nodes == 1 {
		return "1 node"
	}
	return "each of " + format.Counted(nodes, "node")
}

func (j *Job) explainCuts(cause string, ids []string) string {
	s := j.scenario
	nodes := fmt.Sprintf("%s (%s)", format.Counted(len(ids), "node"), someOf(ids))
	switch cause {
	case noWay:
		return "No second way was found round " + nodes + "; give relays more places to stand, or a longer range."
	case sinkKept:
		return "There is no second way to a sensor's own sink round " + nodes +
			", and the router " + s.Routing.Algorithm + " turns to another sink only after a repair; " +
			"set failures.repair, or routing.algorithm: rpl."
	}
	advice := "try another routing.algorithm"
	switch {
	case j.notices()[0] == never && !j.unrelayed.Router.IsProtocol():
		advice = "with no ACKs nobody learns of a death, so set radio.acks, or topology.discovery: hello"
	case s.Routing.HopLimit > 0:
		advice = raiseHopLimit + ", or " + advice
	}
	return "The links leave a way round " + nodes + ", but the router " + s.Routing.Algorithm +
		" does not deliver by it; " + advice + "."
}
