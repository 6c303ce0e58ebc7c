package placement

import (
	"slices"

	"thetanet/internal/geometry/geom"
	"thetanet/internal/topology"
)

// layout is the fixed nodes and a choice of relays, with the usable pairs among them.
type layout struct {
	*CandidateGraph
	relays []vertex
	isOn   []bool
	near   [][]vertex // empty for a site without a relay
	// work counts what the search has done so far.
	work int
	// uncrossed is nil unless the layout must survive a death.
	uncrossed *uncrossed
	// sinks are sorted. They count as joined to each other, since a report may go to any.
	sinks []vertex
}

func newLayout(g *CandidateGraph) layout {
	l := layout{CandidateGraph: g, isOn: make([]bool, len(g.points)), near: make([][]vertex, len(g.points))}
	for _, v := range g.fixed {
		l.switchOn(v)
	}
	return l
}

func (l *layout) switchOn(v vertex) {
	l.isOn[v] = true
	for _, w := range l.usableWith(v) {
		if l.isOn[w] {
			l.near[v], l.near[w] = append(l.near[v], w), append(l.near[w], v)
		}
	}
}

// add puts a relay on a site, unless a node is there.
func (l *layout) add(v vertex) {
	if !l.isOn[v] {
		l.switchOn(v)
		l.relays = append(l.relays, v)
		if l.uncrossed != nil {
			l.uncrossed.add(v, l.near[v])
			l.work += len(l.uncrossed.pairs)
		}
	}
}

func (l *layout) remove(relay vertex) {
	if l.uncrossed != nil {
		l.uncrossed.remove(relay)
		l.work += len(l.uncrossed.pairs)
	}
	for _, w := range l.near[relay] {
		l.near[w] = without(l.near[w], relay)
	}
	l.isOn[relay], l.near[relay], l.relays = false, l.near[relay][:0], without(l.relays, relay)
}

func without(list []vertex, v vertex) []vertex {
	at := slices.Index(list, v)
	return slices.Delete(list, at, at+1)
}

// save gives the relays, sorted, for restore.
func (l *layout) save() []vertex {
	saved := slices.Clone(l.relays)
	slices.Sort(saved)
	return saved
}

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

func (l *layout) usable() graph { return graph{l.fixed, l.neighboursOf}.joining(l.sinks) }

func (l *layout) neighboursOf(v vertex) []vertex { return l.looked(l.near[v]) }

// looked counts the work of looking at some neighbours.
func (l *layout) looked(neighbours []vertex) []vertex {
	l.work += 1 + len(neighbours)
	return neighbours
}

// dependable is the graph on which a move is checked.
func (l *layout) dependable() graph {
	if l.uncrossed == nil {
		return l.usable()
	}
	return graph{l.fixed, func(v vertex) []vertex { return l.looked(l.uncrossed.near[v]) }}.joining(l.sinks)
}

func (l *layout) relaysIn(window geom.Box) []vertex {
	return slices.DeleteFunc(slices.Clone(l.relays), func(v vertex) bool { return !window.Holds(l.points[v]) })
}

func (l *layout) places() []geom.Point {
	places := make([]geom.Point, len(l.relays))
	for i, relay := range l.save() {
		places[i] = l.points[relay]
	}
	return places
}

// built is the network that the layout would be, with the vertex of each of its nodes.
func (l *layout) built() (network *topology.Topology, vertexOf []vertex) {
	usable := []geom.Segment{}
	for _, v := range slices.Concat(l.fixed, l.relays) {
		for _, w := range l.near[v] {
			if v < w {
				usable = append(usable, geom.Segment{A: l.points[v], B: l.points[w]})
			}
		}
	}
	network = l.base.WithRelays(l.places(), usable)
	l.work += nodeWork*len(network.Points) + pairWork*len(usable)
	vertexOf = make([]vertex, len(network.Points))
	for node, p := range network.Points {
		vertexOf[node] = vertex(l.points.Find(p))
	}
	return network, vertexOf
}

// usablePairs gives them as links of the network that built has made.
func (l *layout) usablePairs(network *topology.Topology, vertexOf []vertex) *topology.Graph {
	var pairs []topology.Link
	for node, v := range vertexOf {
		for _, w := range l.near[v] {
			if v < w {
				pairs = append(pairs, topology.Link{A: topology.NodeID(node), B: network.NodeAt(l.points[w])})
			}
		}
	}
	return topology.NewGraph(network.Points, pairs)
}
