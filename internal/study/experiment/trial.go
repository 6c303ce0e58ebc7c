package experiment

import (
	"cmp"

	"thetanet/internal/base/lists"
	"thetanet/internal/base/outcome"
	"thetanet/internal/input/scenario"
	"thetanet/internal/routing"
	"thetanet/internal/run"
	"thetanet/internal/sim/atlas"
	"thetanet/internal/topology"
)

// trial is an instance's network, and the outcome of its message.
type trial struct {
	file           File
	network        *topology.Topology
	source, target topology.NodeID
	// route ends where the message did, and shortestPath at the target if any path does.
	route, shortestPath []topology.NodeID
	// outcome is as in messages.csv.
	outcome string
}

// measure reads the instance's own scenario file, as simd run would, and routes its message.
func (in *instance) measure() (*trial, error) {
	file := in.scenarioFile()
	s, err := scenario.Document{Data: file.Text, Filename: file.Name, Dir: "."}.Among(in.algorithms).Parse()
	if err != nil {
		return nil, err
	}
	prepared, err := run.Prepare(s, nil)
	if err != nil {
		return nil, err
	}
	setup, network := prepared.Setup, prepared.Setup.Topology
	t := &trial{file: file, network: network, source: network.Lookup(sourceID), target: network.Lookup(targetID)}
	var last routing.Decision
	t.route, last = atlas.Walk(network, setup.Router, t.source, t.target)
	t.outcome = cmp.Or(last.Rule.Outcome, outcome.Delivered)
	shortest := setup.Atlas.Router(scenario.Routing{Algorithm: "shortest"}, false)
	t.shortestPath, _ = atlas.Walk(network, shortest, t.source, t.target)
	return t, nil
}

func (t *trial) isDelivered() bool { return t.outcome == outcome.Delivered }
func (t *trial) isVisible() bool   { return t.network.Sees(t.source, t.target) }
func (t *trial) hops() int         { return len(t.route) - 1 }
func (t *trial) length() float64   { return atlas.Length(t.network, t.route) }
func (t *trial) shortest() float64 { return atlas.Length(t.network, t.shortestPath) }
func (t *trial) distance() float64 { return t.network.Distance(t.source, t.target) }
func (t *trial) stretch() float64  { return t.lengthOver(t.distance()) }

// lengthOver is missing for a message that was dropped.
func (t *trial) lengthOver(reference float64) float64 {
	if !t.isDelivered() {
		return missing
	}
	return t.length() / reference
}

func (t *trial) routeIDs() []string {
	return lists.Map(t.route, func(node topology.NodeID) string { return t.network.Names[node] })
}

// checkBound checks the paper's theorem on a trial of its router.
func (r *Result) checkBound(t *trial) {
	points := t.network.Points
	bound := routing.Bound(points[t.source], points[t.target], t.network.GraphKind().IsHalf)
	switch {
	case !t.isDelivered():
		r.breach("%s: the message should have been delivered, but ended as %s", t.file.Name, t.outcome)
	case t.stretch() > bound:
		r.breach("%s: the stretch of %g exceeds the bound of %g", t.file.Name, t.stretch(), bound)
	}
}
