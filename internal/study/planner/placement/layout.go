package placement

import (
	"slices"

	"thetanet/internal/base/lists"
	"thetanet/internal/geometry/geom"
	"thetanet/internal/topology"
)

// layout is the fixed nodes and a choice of relays, with the usable pairs among them.
type layout struct {
	*CandidateGraph
	relays     []vertex
	isOccupied []bool
	adjacent   [][]vertex // by vertex; empty for a site without a relay
	// work counts what the search has done so far.
	work int
	// uncrossed is nil unless the layout must survive a node failure.
	uncrossed *uncrossed
	// crowding is nil unless the relays must keep a separation.
	crowding *crowding
	// sinks are sorted. They count as linked to each other, since a report may go to any.
	sinks []vertex
}

func newLayout(g *CandidateGraph) layout {
	count := len(g.points)
	l := layout{CandidateGraph: g, isOccupied: make([]bool, count), adjacent: make([][]vertex, count)}
	for _, v := range g.fixed {
		l.occupy(v)
	}
	return l
}

func (l *layout) occupy(v vertex) {
	l.isOccupied[v] = true
	for _, w := range l.usableWith(v) {
		if l.isOccupied[w] {
			l.adjacent[v] = append(l.adjacent[v], w)
			l.adjacent[w] = append(l.adjacent[w], v)
		}
	}
}

// add puts a relay on a site, unless a node is there.
func (l *layout) add(v vertex) {
	if !l.isOccupied[v] {
		l.occupy(v)
		l.relays = append(l.relays, v)
		l.countCrowding(v, 1)
		if l.uncrossed != nil {
			l.uncrossed.add(v, l.adjacent[v])
			l.work += len(l.uncrossed.pairs)
		}
	}
}

func (l *layout) remove(relay vertex) {
	if l.uncrossed != nil {
		l.uncrossed.remove(relay)
		l.work += len(l.uncrossed.pairs)
	}
	for _, w := range l.adjacent[relay] {
		l.adjacent[w] = without(l.adjacent[w], relay)
	}
	l.countCrowding(relay, -1)
	l.isOccupied[relay] = false
	l.adjacent[relay] = l.adjacent[relay][:0]
	l.relays = without(l.relays, relay)
}

func without(list []vertex, v vertex) []vertex {
	at := slices.Index(list, v)
	return slices.Delete(list, at, at+1)
}

// save returns the relays, sorted, for restore.
func (l *layout) save() []vertex { return slices.Sorted(slices.Values(l.relays)) }

func (l *layout) restore(saved []vertex) {
	for _, relay := range slices.Clone(l.relays) {
		if _, isKept := slices.BinarySearch(saved, relay); !isKept {
			l.remove(relay)
		}
	}
	for _, relay := range saved {
		l.add(relay)
	}
}

func (l *layout) usable() graph { return graph{l.fixed, l.neighboursOf}.withClique(l.sinks) }

func (l *layout) neighboursOf(v vertex) []vertex { return l.scanned(l.adjacent[v]) }

// scanned counts the work of examining some neighbours, and returns them.
func (l *layout) scanned(neighbours []vertex) []vertex {
	l.work += 1 + len(neighbours)
	return neighbours
}

// proxyGraph stands in for the face graph when a move is checked.
func (l *layout) proxyGraph() graph {
	if l.uncrossed == nil {
		return l.usable()
	}
	uncrossedAt := func(v vertex) []vertex { return l.scanned(l.uncrossed.adjacent[v]) }
	return graph{l.fixed, uncrossedAt}.withClique(l.sinks)
}

func (l *layout) relaysIn(window geom.Box) []vertex {
	return lists.Filter(l.relays, func(v vertex) bool { return window.Holds(l.points[v]) })
}

func (l *layout) places() []geom.Point {
	return lists.Map(l.save(), func(relay vertex) geom.Point { return l.points[relay] })
}

// buildNetwork returns the layout's topology, and the vertex of each of its nodes.
func (l *layout) buildNetwork() (network *topology.Topology, vertexOf []vertex) {
	usable := []geom.Segment{}
	for _, v := range slices.Concat(l.fixed, l.relays) {
		for _, w := range l.adjacent[v] {
			if v < w {
				usable = append(usable, geom.Segment{A: l.points[v], B: l.points[w]})
			}
		}
	}
	network = l.base.WithRelays(l.places(), usable)
	l.work += nodeWork*len(network.Points) + pairWork*len(usable)
	return network, lists.Map(network.Points, func(p geom.Point) vertex { return vertex(l.points.Find(p)) })
}

// usablePairs returns the layout's usable pairs as links of the topology from buildNetwork.
func (l *layout) usablePairs(network *topology.Topology, vertexOf []vertex) *topology.Graph {
	var pairs []topology.Link
	for node, v := range vertexOf {
		for _, w := range l.adjacent[v] {
			if v < w {
				pairs = append(pairs, topology.Link{A: topology.NodeID(node), B: network.NodeAt(l.points[w])})
			}
		}
	}
	return network.GraphOf(pairs)
}
