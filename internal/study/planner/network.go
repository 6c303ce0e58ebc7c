package planner

import (
	"slices"

	"thetanet/internal/base/lists"
	"thetanet/internal/input/radiosite"
	"thetanet/internal/routing"
	"thetanet/internal/sim"
	"thetanet/internal/study/planner/placement"
	"thetanet/internal/topology"
)

// network is a layout with the links that the scenario's algorithm uses, either as planned or on one seed.
type network struct {
	*topology.Topology
	// radios are those of a run, and empty as planned.
	radios       radiosite.Radios
	used         *topology.Graph
	reachability topology.Reachability
	// sinks is empty unless the sensors report to them.
	sinks []topology.NodeID
	// nodeOf maps the nodes of the base network to those of this one.
	nodeOf []topology.NodeID
	// hasCrowdedGaps is set if plan.separation keeps a planned network from being better connected.
	hasCrowdedGaps bool
}

func (j *Job) newNetwork(t *topology.Topology, used *topology.Graph) *network {
	n := &network{Topology: t, used: used, reachability: used.Reachability()}
	n.nodeOf = lists.Map(j.base.Names, t.Lookup)
	n.sinks = lists.Map(j.traffic.sinks, func(sink topology.NodeID) topology.NodeID { return n.nodeOf[sink] })
	return n
}

// asPlanned has only the links that have the plan's fade margin.
func (j *Job) asPlanned(result placement.Result) *network {
	t := result.Network
	for i, relay := range j.nameRelays(result.Relays) {
		t.Names[t.NodeAt(result.Relays[i])] = relay.ID
	}
	used := t.Links
	if j.baseSetup.IgnoresGraph() {
		used = result.Usable
	}
	n := j.newNetwork(t, used)
	n.hasCrowdedGaps = result.HasCrowdedGaps
	return n
}

func (j *Job) asRun(setup *sim.Setup) *network {
	n := j.newNetwork(setup.Topology, setup.UsableLinks())
	n.radios = setup.Radios
	return n
}

func (n *network) connects(a, b topology.NodeID) bool { return n.reachability.Reaches(a, b) }

// sinkOf returns the sink that a sensor reports to while no node has failed.
func (n *network) sinkOf(sensor topology.NodeID) topology.NodeID {
	return n.NearestSink(sensor, n.sinks, func(sink topology.NodeID) bool { return n.connects(sensor, sink) })
}

// disconnected lists the sensors that reach no sink or, with no sinks, are outside the largest component.
func (n *network) disconnected() []string {
	return namesOf(n.Topology, n.DisconnectedOn(n.used, n.sinks))
}

// needsCrossingLinks reports whether the usable pairs that the graph had to leave out would connect a sensor to
// one of some nodes of the base network.
func (n *network) needsCrossingLinks(id string, goals []topology.NodeID) bool {
	withCrossed := n.GraphOf(append(slices.Collect(n.Links.All()), n.Crossed...))
	goals = lists.Map(goals, func(goal topology.NodeID) topology.NodeID { return n.nodeOf[goal] })
	return withCrossed.Reachability().ToAny(goals)(n.Lookup(id))
}

// keepsToOneSink reports whether a sensor keeps reporting to a failed sink, though there are others.
func (j *Job) keepsToOneSink() bool {
	return len(j.traffic.sinks) > 1 && j.scenario.Failures.Repair == 0 && !j.baseSetup.Router.IsProtocol()
}

// loneSink returns the id of the only sink, whose failure no relay can make up for, or "".
func (j *Job) loneSink() string {
	sinks := lists.Distinct(j.baseSetup.Sinks())
	isNeeded := len(j.traffic.sinks) > 0 || j.baseSetup.Router.Spec.NeedsRoots
	if !isNeeded || len(sinks) != 1 {
		return ""
	}
	return j.base.Names[sinks[0]]
}

// isProvenToDeliver reports whether a router reaches every node that its links connect. The promise of a user's
// router is not a proof.
func (j *Job) isProvenToDeliver(router *routing.Router) bool {
	isBuiltIn := router.Spec.Name == ""
	return isBuiltIn && router.Promise.Delivery && j.scenario.Routing.HopLimit == 0
}

func namesOf(t *topology.Topology, nodes []topology.NodeID) []string {
	return lists.Map(nodes, func(node topology.NodeID) string { return t.Names[node] })
}
