package placement

import (
	"errors"
	"slices"
	"sync"
	"sync/atomic"

	"thetanet/internal/base/lists"
	"thetanet/internal/base/parallel"
	"thetanet/internal/geometry/geom"
	"thetanet/internal/geometry/spatial"
	"thetanet/internal/sim/atlas"
	"thetanet/internal/topology"
	"thetanet/internal/topology/walls"
)

// Rule says between which places a plan may rely on a link. Two such places are a usable pair.
type Rule struct {
	// Reach is the longest link in grid steps, or topology.NoLimit.
	Reach int64
	// NodesReach, if it is longer, applies to links that end at an existing node.
	// Works must then limit the other links to Reach.
	NodesReach int64
	// IsSurveyed, unless nil, marks the sites to which NodesReach also applies.
	IsSurveyed func(site geom.Point) bool
	// Clearance is the steps that a proposed site keeps from every wall, beyond the usual few.
	Clearance int64
	// Height is in steps. It is nil if heights are ignored.
	Height func(geom.Point) float64
	// Works reports whether a pair within reach is usable. If it is nil, the pair needs a line of sight.
	Works func(p, q geom.Point) bool
}

// Apply makes a network's fences follow the rule, instead of the links that its radio has on one seed.
func (r Rule) Apply(options *topology.Options, grid topology.Grid) {
	options.Range, options.Channel = grid.Metres(float64(max(r.Reach, r.NodesReach))), nil
	if r.Works != nil {
		options.Channel = func(t *topology.Topology) topology.Channel {
			works := func(a, b topology.NodeID) bool { return r.Works(t.Points[min(a, b)], t.Points[max(a, b)]) }
			return topology.Channel{Reach: t.Options.Range, Works: works}
		}
	}
}

// vertex numbers the existing nodes and the candidate sites together.
type vertex = topology.NodeID

const none = -1

// CandidateGraph has a vertex for each node and each candidate site, and an edge for each usable pair. Many
// searches may read it at once.
type CandidateGraph struct {
	base   *topology.Topology
	points spatial.Set
	// heights is nil, or holds each point's height in steps.
	heights []float64
	// fixed holds the vertex of each node of base.
	fixed []vertex
	// leaves holds the vertices of the leaves, which isLeaf marks. No two leaves are a usable pair.
	leaves []vertex
	isLeaf []bool
	// start holds the index in neighbours at which each vertex's list begins.
	start      []int
	neighbours []vertex
	// hopLength is roughly the length of one hop, in steps. It sets the size of a move.
	hopLength int64

	geodesics *geodesicCache
}

const maxPairs = 150_000_000

var errTooManyPairs = errors.New("over 150,000,000 pairs of nodes and sites are within range of each other; " +
	"set a shorter topology.range, or plan a smaller area")

// NewCandidateGraph finds the usable pairs among a network's nodes and some sites in free space.
func NewCandidateGraph(base *topology.Topology, rule Rule, sites []geom.Point) (*CandidateGraph, error) {
	planned := *base
	rule.Apply(&planned.Options, base.Grid)
	siteSet, _ := spatial.NewSet(sites)
	g := &CandidateGraph{base: planned.WithRelays(nil, nil), points: base.Points.Union(siteSet)}
	g.geodesics = &geodesicCache{grid: base.Grid, atlas: atlas.New(base), known: map[Pair]float64{}}
	g.fixed = lists.Map(base.Points.IndexesIn(g.points), func(index int32) vertex { return vertex(index) })
	g.isLeaf = make([]bool, len(g.points))
	for _, leaf := range base.Leaves() {
		g.leaves = append(g.leaves, g.fixed[leaf])
		g.isLeaf[g.fixed[leaf]] = true
	}
	if rule.Height != nil {
		g.heights = lists.Map(g.points, rule.Height)
	}
	box := boxOf(g.points)
	g.hopLength = max(1, min(rule.Reach, int64(geom.Distance(box.Min, box.Max))/8))

	works := rule.Works
	finder := walls.NewFinder(g.points, nil)
	if works == nil {
		works = base.Walls.Clear
	}
	// With this many points in range most are occluded, so a visibility search beats testing each pair.
	const crowd = 2000
	if rule.Works == nil && float64(len(g.points))*shareInReach(box, rule.Reach) > crowd {
		finder = walls.NewFinder(g.points, base.Walls)
	}
	reachesFar := g.farReaching(rule)
	var total atomic.Int64
	batches := parallel.Collect(len(g.points), func(from, to int) (pairs [][2]vertex) {
		search := finder.NewSearch()
		for a := vertex(from); a < vertex(to) && total.Load() <= maxPairs; a++ {
			before := len(pairs)
			reach := rule.Reach
			if reachesFar[a] {
				reach = rule.NodesReach
			}
			search(a, reach, func(b vertex) {
				// Each pair is added once: from the end with the longer reach, or else from the lower vertex.
				isOurs := reachesFar[a] && !reachesFar[b] || reachesFar[a] == reachesFar[b] && a < b
				areLeaves := g.isLeaf[a] && g.isLeaf[b]
				if isOurs && !areLeaves && works(g.points[min(a, b)], g.points[max(a, b)]) {
					pairs = append(pairs, [2]vertex{min(a, b), max(a, b)})
				}
			})
			total.Add(int64(len(pairs) - before))
		}
		return pairs
	})
	if total.Load() > maxPairs {
		return nil, errTooManyPairs
	}
	g.buildAdjacency(batches)
	return g, nil
}

// farReaching marks the vertices whose links may be longer than the rule's Reach.
func (g *CandidateGraph) farReaching(rule Rule) []bool {
	marks := make([]bool, len(g.points))
	if rule.NodesReach <= rule.Reach {
		return marks
	}
	for v, p := range g.points {
		marks[v] = rule.IsSurveyed != nil && rule.IsSurveyed(p)
	}
	for _, v := range g.fixed {
		marks[v] = true
	}
	return marks
}

func (g *CandidateGraph) buildAdjacency(batches [][][2]vertex) {
	g.start = make([]int, len(g.points)+1)
	for _, pairs := range batches {
		for _, pair := range pairs {
			g.start[pair[0]+1]++
			g.start[pair[1]+1]++
		}
	}
	for v := range g.points {
		g.start[v+1] += g.start[v]
	}
	g.neighbours = make([]vertex, g.start[len(g.points)])
	next := slices.Clone(g.start)
	for _, pairs := range batches {
		for _, pair := range pairs {
			for end, v := range pair {
				g.neighbours[next[v]] = pair[1-end]
				next[v]++
			}
		}
	}
}

func (g *CandidateGraph) usableWith(v vertex) []vertex { return g.neighbours[g.start[v]:g.start[v+1]] }

func (g *CandidateGraph) distance(a, b vertex) float64 {
	return g.sloped(geom.Distance(g.points[a], g.points[b]), a, b)
}

// geodesic is in steps, and +Inf if obstacles separate the nodes.
func (g *CandidateGraph) geodesic(a, b topology.NodeID) float64 {
	return g.sloped(g.geodesics.between(a, b), g.fixed[a], g.fixed[b])
}

// sloped converts a length on the plane to that of a path that climbs evenly between two vertices.
func (g *CandidateGraph) sloped(length float64, a, b vertex) float64 {
	if g.heights == nil {
		return length
	}
	return topology.Sloped(length, g.heights[a]-g.heights[b])
}

// withAllSites is the graph in which every site has a relay.
func (g *CandidateGraph) withAllSites() graph { return graph{g.fixed, g.usableWith} }

// Reachability says which of the existing nodes would reach each other with a relay on every site.
func (g *CandidateGraph) Reachability() topology.Reachability {
	c := newConnectivity(len(g.points))
	c.leaves = newLeafRules(g, nil)
	if c.leaves != nil {
		return g.reachabilityAmongLeaves(c)
	}
	c.label(g.withAllSites(), make([]bool, len(g.points)), none)
	groups := spatial.NewGroups[topology.NodeID](len(g.fixed))
	lastIn := make([]topology.NodeID, len(c.holdsTerminal))
	for node, v := range g.fixed {
		lastIn[c.component[v]] = topology.NodeID(node)
	}
	for node, v := range g.fixed {
		groups.Join(topology.NodeID(node), lastIn[c.component[v]])
	}
	return topology.ReachabilityWithin(groups)
}

// reachabilityAmongLeaves adds a node to stand for each component, which may hold nothing but sites.
func (g *CandidateGraph) reachabilityAmongLeaves(c *connectivity) topology.Reachability {
	c.labelForwarders(g.withAllSites(), make([]bool, len(g.points)), none)
	standIn := func(v vertex) topology.NodeID { return topology.NodeID(len(g.fixed) + int(c.component[v])) }
	groups := spatial.NewGroups[topology.NodeID](len(g.fixed) + len(c.holdsTerminal))
	var leafLinks []topology.Link
	for node, v := range g.fixed {
		if !g.isLeaf[v] {
			groups.Join(topology.NodeID(node), standIn(v))
			continue
		}
		for _, component := range lists.Distinct(lists.Map(g.usableWith(v), standIn)) {
			leafLinks = append(leafLinks, topology.Link{A: topology.NodeID(node), B: component})
		}
	}
	return topology.ReachabilityWithin(groups).WithLeaves(leafLinks)
}

func boxOf(points []geom.Point) geom.Box {
	box := geom.Box{Min: points[0], Max: points[0]}
	for _, p := range points {
		box = box.Union(geom.Box{Min: p, Max: p})
	}
	return box
}

// shareInReach estimates the share of a box that is within reach of one of its points.
func shareInReach(box geom.Box, reach int64) float64 {
	along := func(low, high int32) float64 { return min(1, 2*float64(reach)/float64(high-low+1)) }
	return along(box.Min.X, box.Max.X) * along(box.Min.Y, box.Max.Y)
}

// geodesicCache holds the lengths of the shortest paths around the obstacles, for all searches on one graph.
type geodesicCache struct {
	mutex sync.Mutex
	grid  topology.Grid
	atlas *atlas.Atlas
	known map[Pair]float64
}

// between is in steps, and +Inf if obstacles separate the nodes.
func (g *geodesicCache) between(a, b topology.NodeID) float64 {
	g.mutex.Lock()
	defer g.mutex.Unlock()
	pair := Pair{A: min(a, b), B: max(a, b)}
	length, isKnown := g.known[pair]
	if !isKnown {
		length = g.grid.Steps(g.atlas.Geodesic(pair.A, pair.B))
		g.known[pair] = length
	}
	return length
}
