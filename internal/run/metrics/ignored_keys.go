package metrics

import (
	"fmt"
	"maps"
	"slices"

	"thetanet/internal/base/format"
	"thetanet/internal/sim"
)

// These warnings name keys that a run ignores, where only the built network shows that.

// graphRespectsRange is false where the scenario itself warns of topology.range.
func graphRespectsRange(p *sim.Setup) bool {
	return p.Scenario.Topology.Range > 0 && p.Topology.GraphKind().RespectsRange()
}

// directRangeWarnings are for an algorithm that uses no links, and has delivered a message over so many metres.
func directRangeWarnings(p *sim.Setup, farthest float64) []string {
	if !p.Router.Headerless || !graphRespectsRange(p) || farthest <= p.Scenario.Topology.Range {
		return nil
	}
	return []string{"topology.range: does not limit " + p.Scenario.Routing.Algorithm +
		", which has delivered messages from further away in one hop; choose a router that follows the links"}
}

func rangeWarnings(p *sim.Setup) []string {
	s, t := p.Scenario, p.Topology
	if !graphRespectsRange(p) {
		return nil
	}
	link, found := p.LinkBeyondRange()
	if !found {
		return nil
	}
	return []string{fmt.Sprintf("topology.range: does not limit %s, which uses any link that works on a real radio, "+
		"such as the %s m from %s to %s; lower radio.tx_power for shorter links", s.Routing.Algorithm,
		format.Number(t.Distance(link.A, link.B)), format.Text(t.Names[link.A]), format.Text(t.Names[link.B]))}
}

func mainsWarnings(p *sim.Setup) (warnings []string) {
	r := p.Scenario.Radio
	if !r.HasEnergy() {
		return nil
	}
	for _, name := range slices.Sorted(maps.Keys(r.Nodes)) {
		if battery := r.Nodes[name].Battery; battery != nil && *battery > 0 && p.IsAllOnMains(name) {
			warnings = append(warnings, fmt.Sprintf("radio.nodes.%s.battery: has no effect on mains-powered nodes, "+
				"which the sinks are by default; list in radio.mains only the nodes that have no battery, "+
				"or set it to []", format.Text(name)))
		}
	}
	return warnings
}
