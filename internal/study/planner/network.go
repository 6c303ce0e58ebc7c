package planner

import (
	"slices"

	"thetanet/internal/routing"
	"thetanet/internal/sim"
	"thetanet/internal/study/planner/placement"
	"thetanet/internal/topology"
)

// network is a layout with the links that the scenario's algorithm uses: as planned, or as one seed's radio has them.
type network struct {
	*topology.Topology
	used         *topology.Graph
	reachability topology.Reachability
	// sinks is empty unless the sensors report to them.
	sinks []topology.NodeID
	// nodeOf finds the nodes of the network with no new relay.
	nodeOf []topology.NodeID
}

func (j *Job) newNetwork(t *topology.Topology, used *topology.Graph) *network {
	n := &network{Topology: t, used: used, reachability: used.Reachability()}
	for _, name := range j.base.Names {
		n.nodeOf = append(n.nodeOf, t.Lookup(name))
	}
	for _, sink := range j.traffic.sinks {
		n.sinks = append(n.sinks, n.nodeOf[sink])
	}
	return n
}

// asPlanned has only the links that keep the plan's margin.
func (j *Job) asPlanned(result placement.Result) *network {
	t := result.Network
	for i, relay := range j.name(result.Relays) {
		t.Names[t.NodeAt(result.Relays[i])] = relay.ID
	}
	if j.unrelayed.IgnoresGraph() {
		return j.newNetwork(t, result.Usable)
	}
	return j.newNetwork(t, t.Links)
}

func (j *Job) asRun(plan *sim.Setup) *network { return j.newNetwork(plan.Topology, plan.UsableLinks()) }

func (n *network) connects(a, b topology.NodeID) bool { return n.reachability.Reaches(a, b) }

// sinkOf gives the sink that a sensor reports to while all nodes live.
func (n *network) sinkOf(sensor topology.NodeID) topology.NodeID {
	return n.NearestSink(sensor, n.sinks, func(sink topology.NodeID) bool { return n.connects(sensor, sink) })
}

// apart gives the sensors that the links do not join to a sink, or else to the part with the most sensors.
func (n *network) apart() []string { return namesOf(n.Topology, n.ApartOn(n.used, n.sinks)) }

// keepsToOneSink reports whether a sensor goes on reporting to a dead sink, though there are others.
func (j *Job) keepsToOneSink() bool {
	return len(j.traffic.sinks) > 1 && j.scenario.Failures.Repair == 0 && !j.unrelayed.Router.IsProtocol()
}

// loneSink gives the id of the one node that all the traffic depends on, whose death no relay makes up for, or "".
func (j *Job) loneSink() string {
	sinks := slices.Compact(slices.Sorted(slices.Values(j.unrelayed.Sinks())))
	if isNeeded := len(j.traffic.sinks) > 0 || j.unrelayed.Router.Spec.NeedsRoots; !isNeeded || len(sinks) != 1 {
		return ""
	}
	return j.base.Names[sinks[0]]
}

// isProvenToDeliver reports whether a router reaches every node that its links connect. A user's own promise is no proof.
func (j *Job) isProvenToDeliver(router *routing.Router) bool {
	isBuiltIn := router.Spec.Name == ""
	return isBuiltIn && router.Promise.Delivery && j.scenario.Routing.HopLimit == 0
}

func namesOf(t *topology.Topology, nodes []topology.NodeID) (names []string) {
	for _, node := range nodes {
		names = append(names, t.Names[node])
	}
	return names
}
