// Package placement owns the search for few relays. It is given a network without them and
// a demand, and gives places. It knows nothing of scenarios, files or simulated time, and
// counts its effort in moves, so that equal input gives equal places on any machine.
package placement

import (
	"errors"
	"slices"
	"sync/atomic"

	"thetanet/internal/base/parallel"
	"thetanet/internal/geometry/geom"
	"thetanet/internal/geometry/spatial"
	"thetanet/internal/topology"
	"thetanet/internal/topology/walls"
)

// Rule says between which places a link is planned to work.
type Rule struct {
	// Reach is the longest link in steps, or topology.NoLimit.
	Reach int64
	// NodesReach, where it is longer, holds for the links that end at a node that is there already.
	// ThroughWalls must then hold the others to Reach.
	NodesReach int64
	// IsSurveyed, unless nil, tells the sites that NodesReach holds for too.
	IsSurveyed func(site geom.Point) bool
	// Height is in steps. It is nil where heights do not count.
	Height func(geom.Point) float64
	// ThroughWalls judges a pair within reach. Where it is nil, a pair must be in sight.
	ThroughWalls func(p, q geom.Point) bool
}

// Apply makes a network's fences follow the rule, whatever its radio would do on one seed.
func (r Rule) Apply(options *topology.Options, grid topology.Grid) {
	options.Range, options.Channel = grid.Metres(float64(max(r.Reach, r.NodesReach))), nil
	if r.ThroughWalls != nil {
		options.Channel = func(t *topology.Topology) topology.Channel {
			works := func(a, b topology.NodeID) bool { return r.ThroughWalls(t.Points[min(a, b)], t.Points[max(a, b)]) }
			return topology.Channel{Reach: t.Options.Range, Works: works}
		}
	}
}

// vertex numbers the nodes that there are, and the sites, together.
type vertex = topology.NodeID

const none = -1

// CandidateGraph is every place where a node stands or may stand, and the usable pairs among them.
// Many searches may read it at once.
type CandidateGraph struct {
	base   *topology.Topology
	points spatial.Set
	// heights is nil, or holds each point's in steps.
	heights []float64
	// fixed holds the vertex of each node of base.
	fixed      []vertex
	start      []int
	neighbours []vertex
	// stride is about the length of one hop, in steps. It sets the size of a move.
	stride int64

	geodesics *geodesics
}

const maxPairs = 150_000_000

var errTooManyPairs = errors.New(
	"over 150,000,000 pairs of nodes and sites are within range of each other; set a shorter topology.range, or plan a smaller area",
)

// NewCandidateGraph finds the usable pairs among a network's nodes and some sites in free space.
func NewCandidateGraph(base *topology.Topology, rule Rule, sites []geom.Point) (*CandidateGraph, error) {
	planned := *base
	rule.Apply(&planned.Options, base.Grid)
	siteSet, _ := spatial.NewSet(sites)
	g := &CandidateGraph{base: planned.WithRelays(nil, nil), points: base.Points.Union(siteSet), geodesics: newGeodesics(base)}
	for _, index := range base.Points.IndexesIn(g.points) {
		g.fixed = append(g.fixed, vertex(index))
	}
	if rule.Height != nil {
		for _, p := range g.points {
			g.heights = append(g.heights, rule.Height(p))
		}
	}
	box := boxOf(g.points)
	g.stride = max(1, min(rule.Reach, int64(geom.Distance(box.Min, box.Max))/8))

	works := rule.ThroughWalls
	finder := walls.NewFinder(g.points, nil)
	if works == nil {
		works = base.Walls.Clear
	}
	// With so many in range, most are hidden, and it pays to look instead of trying each.
	const crowd = 2000
	if rule.ThroughWalls == nil && float64(len(g.points))*shareInReach(box, rule.Reach) > crowd {
		finder = walls.NewFinder(g.points, base.Walls)
	}
	reachesFar := g.farReaching(rule)
	var total atomic.Int64
	pieces := parallel.Collect(len(g.points), func(from, to int) (pairs [][2]vertex) {
		search := finder.NewSearch()
		for a := vertex(from); a < vertex(to) && total.Load() <= maxPairs; a++ {
			before := len(pairs)
			reach := rule.Reach
			if reachesFar[a] {
				reach = rule.NodesReach
			}
			search(a, reach, func(b vertex) {
				// A pair is found from the end that looks further, or else from the lower.
				isOurs := reachesFar[a] && !reachesFar[b] || reachesFar[a] == reachesFar[b] && a < b
				if isOurs && works(g.points[min(a, b)], g.points[max(a, b)]) {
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
	g.index(pieces)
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

func (g *CandidateGraph) index(pieces [][][2]vertex) {
	g.start = make([]int, len(g.points)+1)
	for _, pairs := range pieces {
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
	for _, pairs := range pieces {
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

// geodesic is in steps, and +Inf where there is no way.
func (g *CandidateGraph) geodesic(a, b topology.NodeID) float64 {
	return g.sloped(g.geodesics.between(a, b), g.fixed[a], g.fixed[b])
}

// sloped gives the length of a way between two vertices that climbs evenly, from its length on the plane.
func (g *CandidateGraph) sloped(length float64, a, b vertex) float64 {
	if g.heights == nil {
		return length
	}
	return topology.Sloped(length, g.heights[a]-g.heights[b])
}

// everything is the graph in which every site has a relay.
func (g *CandidateGraph) everything() graph { return graph{g.fixed, g.usableWith} }

// Parts labels the network's nodes, so that relays can join just those that have the same label.
func (g *CandidateGraph) Parts() []int32 {
	labels := newSurvey(len(g.points))
	labels.label(g.everything(), make([]bool, len(g.points)), none)
	parts := make([]int32, len(g.fixed))
	for node, v := range g.fixed {
		parts[node] = labels.group[v]
	}
	return parts
}

func boxOf(points []geom.Point) geom.Box {
	box := geom.Box{Min: points[0], Max: points[0]}
	for _, p := range points {
		box = box.Union(geom.Box{Min: p, Max: p})
	}
	return box
}

// shareInReach is about the share of a box that is within reach of one of its points.
func shareInReach(box geom.Box, reach int64) float64 {
	along := func(low, high int32) float64 { return min(1, 2*float64(reach)/float64(high-low+1)) }
	return along(box.Min.X, box.Max.X) * along(box.Min.Y, box.Max.Y)
}
