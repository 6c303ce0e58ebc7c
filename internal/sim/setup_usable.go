package sim

import (
	"iter"

	"thetanet/internal/geometry/spatial"
	"thetanet/internal/radio"
	"thetanet/internal/topology"
	"thetanet/internal/topology/paths"
)

// workingPairs is which nodes could communicate, whatever the graph: on the ideal radio those with line of sight
// and in range, and on a real one those with a PDR of at least topology.min_success in each direction.
type workingPairs struct {
	near  *coverage
	works func(a, b topology.NodeID) bool
}

func (p *Setup) workingPairs() workingPairs {
	s, t := p.Scenario, p.Topology
	near := newCoverage(placesAtStart(t), s.Topology.Range)
	if s.Radio.IsIdeal() {
		return workingPairs{near, near.reaches}
	}
	channel := p.Radios.Channel(t, s.Radio.Settings, s.Topology.MinPDR)
	near.reach = min(topology.NoLimit, t.Grid.WholeSteps(channel.Reach))
	return workingPairs{near, channel.Works}
}

// among yields each working pair that is wanted, once. It calls isWanted first, as that is the cheaper test.
func (w workingPairs) among(isWanted func(a, b topology.NodeID) bool) iter.Seq[topology.Link] {
	return func(yield func(topology.Link) bool) {
		wantsMore := true
		for a := topology.NodeID(0); wantsMore && int(a) < len(w.near.topology.Points); a++ {
			w.near.eachNear(a, func(b radio.ID) {
				if wantsMore && a < b && isWanted(a, b) && w.works(a, b) {
					wantsMore = yield(topology.Link{A: a, B: b})
				}
			})
		}
	}
}

// findReachability handles nodes that discover their own links: they are connected if working pairs join them.
// With hellos, the graph must connect them too.
func (p *Setup) findReachability() error {
	if p.Scenario.StartsWithoutLinks() {
		p.reachability = p.workingReachability()
	}
	return nil
}

func (p *Setup) workingReachability() topology.Reachability {
	groups, keepsToGraph := spatial.NewGroups[topology.NodeID](len(p.Topology.Points)), p.Scenario.SendsHellos()
	wouldJoin := func(a, b topology.NodeID) bool {
		return (!keepsToGraph || p.reachability.Reaches(a, b)) && groups.Of(a) != groups.Of(b)
	}
	for link := range p.workingPairs().among(wouldJoin) {
		groups.Join(link.A, link.B)
	}
	return topology.ReachabilityWithin(groups)
}

// WithoutSink returns the ids of the sensors that no path of usable links joins to a sink.
func (p *Setup) WithoutSink() (names []string) {
	reachability := p.reachability
	if p.IgnoresGraph() && !p.Scenario.StartsWithoutLinks() {
		reachability = p.workingReachability()
	}
	hasSink := reachability.ToAny(p.sinks)
	for _, sensor := range sendersOf(p.Topology) {
		if !hasSink(sensor.node) {
			names = append(names, p.nameOf(sensor))
		}
	}
	return names
}

// IgnoresGraph reports whether the algorithm uses any pair that works, linked or not.
func (p *Setup) IgnoresGraph() bool {
	floodsOnAir := p.Router.Floods && !p.Scenario.Radio.IsIdeal()
	return p.Router.Spec.FindsNeighbours || floodsOnAir && len(p.Topology.Repeaters) == 0
}

// UsableLinks returns the links that the algorithm could use at the start: the graph's, or all
// working pairs where it ignores the graph. Those are found when first asked for.
func (p *Setup) UsableLinks() *topology.Graph {
	if !p.IgnoresGraph() {
		return p.Topology.Links
	}
	if p.usable.links == nil {
		var links []topology.Link
		for link := range p.workingPairs().among(func(_, _ topology.NodeID) bool { return true }) {
			links = append(links, link)
		}
		p.usable.links = topology.NewGraph(p.Topology.Points, links)
	}
	return p.usable.links
}

// usable caches what is computed for an algorithm that ignores the graph.
type usable struct {
	links  *topology.Graph
	tables *paths.Tables
}

// shortest is the length in metres of the shortest path over the usable links, or +Inf.
func (p *Setup) shortest(from, to topology.NodeID) float64 {
	if !p.IgnoresGraph() {
		return p.Atlas.Shortest(from, to)
	}
	if p.usable.tables == nil {
		p.usable.tables = paths.NewTables(p.Topology.Points, p.UsableLinks())
	}
	return p.Topology.Grid.Metres(p.usable.tables.Length(from, to))
}

// LinkBeyondRange finds a link that is longer than topology.range, and that the algorithm could still use.
func (p *Setup) LinkBeyondRange() (link topology.Link, found bool) {
	s := p.Scenario
	if s.Topology.Range == 0 || s.Radio.IsIdeal() || !p.IgnoresGraph() {
		return link, false
	}
	isLonger := func(a, b topology.NodeID) bool { return p.Topology.Distance(a, b) > s.Topology.Range }
	for link := range p.workingPairs().among(isLonger) {
		return link, true
	}
	return link, false
}
