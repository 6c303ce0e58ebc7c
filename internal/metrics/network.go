package metrics

import (
	"fmt"
	"slices"

	"thetanet/internal/format"
	"thetanet/internal/geom"
	"thetanet/internal/routing"
	"thetanet/internal/scenario"
	"thetanet/internal/scene"
	"thetanet/internal/sim"
)

// Describe sums up a plan and the scene that it was made from.
func Describe(p *sim.Plan, source *scene.Scene) Network {
	s, t := p.Scenario, p.Topology
	origin := t.Grid.Position(geom.Point{})
	n := Network{
		Nodes: t.Size(), Sensors: len(t.Sensors), Relays: t.Relays(), Repeaters: len(t.Repeaters),
		Links: t.Links.Count() + len(t.Repeaters), Walls: len(t.Walls.Walls), Merged: map[string]string{},
		Projection: source.Frame, Origin: [2]float64{origin.X, origin.Y}, Step: t.Grid.Metres(1),
		Graph: s.Topology.Graph, Corners: s.Obstacles.Corners, Radio: s.Radio.Model,
		Algorithm: s.Routing.Algorithm, Local: p.Router.Needs == "", Needs: p.Router.Needs, HeaderBytes: p.Router.Size(),
		Reach: p.Reach(), Guarantees: guarantees(p), Warnings: append([]string{}, slices.Concat(source.Warnings, t.Warnings)...),
	}
	if n.Radio != scenario.ModelIdeal {
		n.Radio += ", " + s.Radio.Preset
	}
	for name, node := range t.Merged {
		n.Merged[name] = t.Names[node]
	}
	if count := p.Unconnected(); count > 0 && !p.Router.Headerless {
		n.Warnings = append(n.Warnings, fmt.Sprintf("no path of links joins %s to the main part of the network; %s",
			format.Counted(count, "sensor"), whyUnconnected(p)))
	}
	if warning := n.Reach.Warning(); warning != "" {
		n.Warnings = append(n.Warnings, warning)
	}
	return n
}

func whyUnconnected(p *sim.Plan) string {
	switch {
	case p.Scenario.Topology.Graph == scenario.GraphRange:
		return "a longer topology.range may mend that"
	case !p.Topology.Walls.HasAllNodes():
		return "obstacles.corners: relay joins all that are not walled in"
	}
	return "obstacles wall them in"
}

func guarantees(p *sim.Plan) []Guarantee {
	algorithm := p.Scenario.Routing.Algorithm
	unless := ""
	if p.MayFail {
		unless = ", unless the radio loses the message or it meets a lost link"
	}
	if p.Scenario.Routing.HopLimit > 0 {
		unless += ", within routing.hop_limit"
	}
	const noRelays = "the theorems need a node at every wall end (obstacles.corners: relay)"

	stretch := Guarantee{"stretch", p.Promises(), "no stretch bound: " + algorithm + " has none"}
	switch {
	case p.Promises() && p.WorstBound() > 2:
		stretch.Text = "a pair in sight travels at most 2 times its distance, or 18 times in negative routing" + unless
	case p.Promises():
		stretch.Text = "a pair in sight travels at most 2 times its distance" + unless
	case p.FollowsPaper():
		stretch.Text = "no stretch bound: " + noRelays
	}

	delivery := Guarantee{"delivery", p.PromisesDelivery(), "no promise of delivery: " + algorithm + " can fail a connected pair"}
	switch {
	case p.Router.Floods:
		delivery.Text = fmt.Sprintf("every connected pair is delivered while at most %d messages are under way%s", routing.SeenCapacity, unless)
	case delivery.Holds:
		delivery.Text = "every connected pair is delivered" + unless
	case algorithm == scenario.AlgorithmCompetitive && p.Promises():
		delivery.Text = "no promise of delivery to a pair out of sight: competitive-face gives that"
	case p.FollowsPaper():
		delivery.Text = "no promise of delivery: without corner relays the half graph need not be plane"
	case algorithm == scenario.AlgorithmGPSR:
		delivery.Text = "no promise of delivery: gpsr has that only on topology.graph: range with no obstacles"
	}

	all := []Guarantee{stretch, delivery}
	if algorithm == scenario.AlgorithmWaypoint {
		geodesic := Guarantee{"geodesic", p.PromisesGeodesic(), "no bound against the geodesic: there are no corner relays to serve as waypoints"}
		if geodesic.Holds {
			geodesic.Text = fmt.Sprintf("every pair travels at most %g times its geodesic%s", p.WorstBound(), unless)
		}
		all = append(all, geodesic)
	}
	return all
}
