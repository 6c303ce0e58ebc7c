package reliability

import (
	"slices"

	"thetanet/internal/base/lists"
	"thetanet/internal/base/parallel"
	"thetanet/internal/geometry/geom"
	"thetanet/internal/geometry/spatial"
)

// A fenced graph connects only what a plane subgraph of the working links connects. Package topology builds that from
// the shortest link up, taking each that joins two components and crosses none so far. The links of leaves may cross.
//
// Which links join two components cannot be told for many draws at once. So a link counts here only in the draws in
// which nothing that might have been taken before it crosses it. The chances are then a lower bound, and a close one.

// plane masks a network's draws by that rule.
type plane struct {
	*network
	// edges are the links between forwarders, the shortest first.
	edges   []edge
	tree    *spatial.Tree[int32]
	blocked drawSet
}

type edge struct {
	geom.Segment
	ends [2]slot
	odds Odds
	// works becomes the draws in which its ends are surely connected after its turn.
	works drawSet

	// These hold in every draw. The ends of a redundant edge are connected before its turn.
	isRedundant, passesNode bool
	// crossers are shorter and may be taken. A detour is two shorter edges between its ends.
	crossers []int32
	detours  [][2]int32

	// mayBeTaken holds some draws only if isEverTaken.
	mayBeTaken  drawSet
	isEverTaken bool
}

func (e *edge) isCandidate() bool { return !e.isRedundant && !e.passesNode }

func newPlane(n *network) *plane {
	p := &plane{network: n, blocked: make(drawSet, n.words)}
	forwarders := n.occupied(func(s slot) bool { return n.nodes[s].role != Leaf })
	for _, from := range forwarders {
		for _, link := range n.nodes[from].links {
			if from < link.to && n.nodes[link.to].role != Leaf {
				e := edge{Segment: n.segment(from, link.to), ends: [2]slot{from, link.to}}
				e.odds, e.works = link.odds, link.works
				p.edges = append(p.edges, e)
			}
		}
	}
	slices.SortFunc(p.edges, func(a, b edge) int { return geom.CompareLengths(a.Segment, b.Segment) })
	p.tree = spatial.NewTree[int32](len(p.edges), func(i int) geom.Box { return p.edges[i].Box() })
	p.classify(lists.Map(forwarders, n.pointOf))
	p.findDetours()
	n.work += 200 * len(p.edges)
	return p
}

func (n *network) pointOf(s slot) geom.Point { return n.places[n.nodes[s].vertex].At }

func (n *network) segment(a, b slot) geom.Segment {
	return geom.Segment{A: n.pointOf(a), B: n.pointOf(b)}
}

// crossersOf lists the edges that cross a line and pass a test.
func (p *plane) crossersOf(line geom.Segment, isWanted func(i int32) bool) (found []int32) {
	p.tree.Along(line, func(i int32) bool {
		if isWanted(i) && line.Crosses(p.edges[i].Segment) {
			found = append(found, i)
		}
		return true
	})
	return found
}

// classify finds what holds in every draw. It joins the ends of the certain edges that nothing can keep out.
func (p *plane) classify(forwarders []geom.Point) {
	groups, nodes := spatial.NewGroups[slot](len(p.nodes)), spatial.NewPointTree[int32](forwarders)
	for i := range int32(len(p.edges)) {
		e := &p.edges[i]
		if e.isRedundant = groups.Of(e.ends[0]) == groups.Of(e.ends[1]); e.isRedundant {
			continue
		}
		nodes.Along(e.Segment, func(node int32) bool {
			at := forwarders[node]
			e.passesNode = at != e.A && at != e.B && e.Holds(at)
			return !e.passesNode
		})
		if e.passesNode {
			continue
		}
		e.mayBeTaken = make(drawSet, p.words)
		e.crossers = p.crossersOf(e.Segment, func(other int32) bool { return other < i && p.edges[other].isCandidate() })
		if e.odds == Certain && len(e.crossers) == 0 {
			groups.Join(e.ends[0], e.ends[1])
		}
	}
}

func (p *plane) findDetours() {
	const mostDetours = 12
	// earlier lists the edges so far by slot, and edgeTo those of one end by their other end.
	earlier, edgeTo := make([][]int32, len(p.nodes)), map[slot]int32{}
	farEnd := func(i int32, near slot) slot { return p.edges[i].ends[0] + p.edges[i].ends[1] - near }
	for i := range p.edges {
		e := &p.edges[i]
		if e.isCandidate() {
			clear(edgeTo)
			for _, first := range earlier[e.ends[0]] {
				edgeTo[farEnd(first, e.ends[0])] = first
			}
			for _, second := range earlier[e.ends[1]] {
				if first, meets := edgeTo[farEnd(second, e.ends[1])]; meets && len(e.detours) < mostDetours {
					e.detours = append(e.detours, [2]int32{first, second})
				}
			}
		}
		for _, end := range e.ends {
			earlier[end] = append(earlier[end], int32(i))
		}
	}
}

// mask takes from each link the draws in which it may have to give way. The network must have fresh draws.
func (p *plane) mask() {
	for i := range p.edges {
		switch e := &p.edges[i]; {
		case e.passesNode:
			clear(e.works)
		case !e.isRedundant:
			p.takeTurn(e)
		}
	}
}

func (p *plane) takeTurn(e *edge) {
	copy(e.mayBeTaken, e.works)
	e.isEverTaken = true
	for _, detour := range e.detours {
		first, second := p.edges[detour[0]].works, p.edges[detour[1]].works
		left := uint64(0)
		for w, word := range first {
			e.mayBeTaken[w] &^= word & second[w]
			left |= e.mayBeTaken[w]
		}
		p.work += p.words
		if left == 0 {
			e.isEverTaken = false
			return
		}
	}
	// In the draws with a detour, its ends are connected whatever crosses it.
	p.collectTaken(e.crossers)
	for w, word := range p.blocked {
		e.works[w] &^= word & e.mayBeTaken[w]
	}
}

// collectTaken sets blocked to the draws in which any of some edges may be taken.
func (p *plane) collectTaken(edges []int32) {
	clear(p.blocked)
	for _, i := range edges {
		if e := &p.edges[i]; e.isEverTaken {
			for w, word := range e.mayBeTaken {
				p.blocked[w] |= word
			}
			p.work += p.words
		}
	}
	p.work += callWork + len(edges)
}

// maskLate does roughly the same for a link that is added afterwards. It leaves the other links as they are.
func (p *plane) maskLate(from slot, link drawnLink) {
	if p.nodes[link.to].role == Leaf {
		return
	}
	line := p.segment(from, link.to)
	p.collectTaken(p.crossersOf(line, func(i int32) bool {
		e := &p.edges[i]
		isOccupied := p.nodes[e.ends[0]].vertex != noVertex && p.nodes[e.ends[1]].vertex != noVertex
		return e.isEverTaken && isOccupied && p.segment(e.ends[0], e.ends[1]) == e.Segment &&
			geom.CompareLengths(e.Segment, line) < 0
	}))
	for w, word := range p.blocked {
		link.works[w] &^= word
	}
	p.work += 40 * callWork
}

// uncrossed returns the graph without the links that cross a shorter one on which the sensors usually rely.
// It steers the search away from those.
func (g *Graph) uncrossed() *Graph {
	// Relays are left out, so that a plan which is extended keeps the links that it was made with.
	isReliedOn := func(v Vertex) bool { return g.Role(v) == Sensor || g.Role(v) == OwnSink }
	var pairs [][2]Vertex
	for _, a := range lists.Filter(g.existing(), isReliedOn) {
		for _, link := range g.links[a] {
			if a < link.To && isReliedOn(link.To) && link.Odds >= Certain/2 {
				pairs = append(pairs, [2]Vertex{a, link.To})
			}
		}
	}
	lineOf := func(a, b Vertex) geom.Segment { return geom.Segment{A: g.places[a].At, B: g.places[b].At} }
	slices.SortFunc(pairs, func(p, q [2]Vertex) int {
		return geom.CompareLengths(lineOf(p[0], p[1]), lineOf(q[0], q[1]))
	})
	groups := spatial.NewGroups[Vertex](g.fixed)
	pairs = lists.Filter(pairs, func(pair [2]Vertex) bool { return groups.Join(pair[0], pair[1]) })
	usual := lists.Map(pairs, func(pair [2]Vertex) geom.Segment { return lineOf(pair[0], pair[1]) })
	tree := spatial.NewTree[int32](len(usual), func(i int) geom.Box { return usual[i].Box() })

	filtered := *g
	filtered.links = make([][]Link, len(g.links))
	parallel.Each(len(g.links), func(from int) {
		filtered.links[from] = lists.Filter(g.links[from], func(link Link) bool {
			line, isClear := lineOf(Vertex(from), link.To), true
			if g.Role(Vertex(from)) != Leaf && g.Role(link.To) != Leaf {
				tree.Along(line, func(i int32) bool {
					isClear = !line.Crosses(usual[i]) || geom.CompareLengths(line, usual[i]) < 0
					return isClear
				})
			}
			return isClear
		})
	})
	filtered.prepareSimplerGraphs()
	return &filtered
}
