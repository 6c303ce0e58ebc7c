package sim

import (
	"fmt"
	"math"
	"slices"

	"thetanet/internal/base/format"
	"thetanet/internal/radio"
)

// BroadcastWarning is for nodes that keep their own links on the ideal radio, where each broadcast wakes every
// node in sight and in range. It returns "" unless that makes a run several times slower.
func (p *Setup) BroadcastWarning() string {
	const crowd, sampled = 400, 32
	nodes := len(p.Topology.Points)
	if !p.needsCoverage() || nodes <= crowd {
		return ""
	}
	metres := p.Scenario.Topology.Range
	c := newCoverage(placesAtStart(p.Topology), metres)
	senders, heard := p.someNodes(sampled), 0
	for _, sender := range senders {
		heard += len(c.audience(sender, []radio.ID{}))
	}
	heard /= len(senders)
	if heard < crowd {
		return ""
	}
	fix := "set topology.range"
	if metres > 0 {
		fix = "shorten topology.range"
	}
	if usual := p.rangeOfMostLinks(); usual > 0 && (metres == 0 || usual < metres/2) {
		fix += fmt.Sprintf("; %g would keep about 95%% of the links", usual)
	}
	return fmt.Sprintf("on the ideal radio each of the %s broadcasts to all in sight and in range, about %s others, "+
		"so the run's time grows with the square of the nodes; %s",
		format.Counted(nodes, "node"), format.Count(heard), fix)
}

// rangeOfMostLinks leaves out the few long links at the network's edge. It is in whole metres.
func (p *Setup) rangeOfMostLinks() float64 {
	lengths := p.someLinkLengths()
	if len(lengths) == 0 {
		return 0
	}
	slices.Sort(lengths)
	return math.Ceil(lengths[len(lengths)*95/100])
}
