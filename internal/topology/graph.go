package topology

import (
	"cmp"
	"iter"
	"maps"
	"runtime"
	"slices"

	"thetanet/internal/base/parallel"
	"thetanet/internal/geometry/geom"
	"thetanet/internal/geometry/spatial"
)

// Graph holds each node's neighbours, anticlockwise from the positive x-axis. A forwarder's leaves follow its other
// neighbours, and a leaf has its forwarders nearest first.
type Graph struct {
	start      []int32
	neighbours []NodeID
	// The rest is nil without leaves.
	backbone     *Graph
	isLeaf       []bool
	reachability func() Reachability
}

// Link joins two nodes.
type Link struct{ A, B NodeID }

// Of gives a node's neighbours, which the caller must not change.
func (g *Graph) Of(node NodeID) []NodeID { return g.neighbours[g.start[node]:g.start[node+1]] }

// Count is the number of links.
func (g *Graph) Count() int { return len(g.neighbours) / 2 }

// All yields each link once, with A < B.
func (g *Graph) All() iter.Seq[Link] {
	return func(yield func(Link) bool) {
		for a := range NodeID(len(g.start) - 1) {
			for _, b := range g.Of(a) {
				if a < b && !yield(Link{a, b}) {
					return
				}
			}
		}
	}
}

// Components labels each node with the least node that it is connected to, even through a leaf. See Reachability.
func (g *Graph) Components() []NodeID {
	groups := spatial.NewGroups[NodeID](len(g.start) - 1)
	for link := range g.All() {
		groups.Join(link.A, link.B)
	}
	return groups.Labels()
}

// with gives a copy in which some nodes have other neighbours.
func (g *Graph) with(lists map[NodeID][]NodeID) *Graph {
	size := len(g.neighbours)
	for node, list := range lists {
		size += len(list) - len(g.Of(node))
	}
	changed := &Graph{start: make([]int32, 0, len(g.start)), neighbours: make([]NodeID, 0, size)}
	copyUpTo := func(end NodeID) {
		first := len(changed.start)
		shift := int32(len(changed.neighbours)) - g.start[first]
		for _, start := range g.start[first : end+1] {
			changed.start = append(changed.start, start+shift)
		}
		changed.neighbours = append(changed.neighbours, g.neighbours[g.start[first]:g.start[end]]...)
	}
	for _, node := range slices.Sorted(maps.Keys(lists)) {
		copyUpTo(node)
		changed.neighbours = append(changed.neighbours, lists[node]...)
	}
	copyUpTo(NodeID(len(g.start) - 1))
	return changed
}

// NewGraph joins points by links, which may repeat.
func NewGraph(points []geom.Point, links []Link) *Graph {
	return assemble(points, [][]Link{links}, [][]Link{links})
}

// assemble gives A the neighbour B for each of the outgoing links, and B the
// neighbour A for each incoming one. It takes the two lists in turns, so that
// lists by cone arrive nearly sorted.
func assemble(points []geom.Point, outgoing, incoming [][]Link) *Graph {
	start := make([]int32, len(points)+1)
	// Each core scans every link, and keeps those of its own share of the nodes.
	shares := min(runtime.GOMAXPROCS(0), 4)
	eachEnd := func(visit func(links []Link, isIncoming bool, first, count uint32)) {
		parallel.Each(shares, func(share int) {
			first, last := len(points)*share/shares, len(points)*(share+1)/shares
			for i := range outgoing {
				visit(outgoing[i], false, uint32(first), uint32(last-first))
				visit(incoming[i], true, uint32(first), uint32(last-first))
			}
		})
	}
	eachEnd(func(links []Link, isIncoming bool, first, count uint32) {
		for _, link := range links {
			if node, _ := link.from(isIncoming); uint32(node)-first < count {
				start[node+1]++
			}
		}
	})
	for node := range points {
		start[node+1] += start[node]
	}
	neighbours, end := make([]NodeID, start[len(points)]), slices.Clone(start)
	eachEnd(func(links []Link, isIncoming bool, first, count uint32) {
		for _, link := range links {
			if node, other := link.from(isIncoming); uint32(node)-first < count {
				neighbours[end[node]] = other
				end[node]++
			}
		}
	})
	parallel.Ranges(len(points), func(from, to int) {
		for node := from; node < to; node++ {
			end[node] = start[node] + int32(sortAround(points, points[node], neighbours[start[node]:end[node]]))
		}
	})
	kept := int32(0)
	for node := range points {
		count := copy(neighbours[kept:], neighbours[start[node]:end[node]])
		start[node], kept = kept, kept+int32(count)
	}
	start[len(points)] = kept
	return &Graph{start: start, neighbours: neighbours[:kept]}
}

func (l Link) from(isIncoming bool) (node, other NodeID) {
	if isIncoming {
		return l.B, l.A
	}
	return l.A, l.B
}

// sortAround orders neighbours by angle and then distance, moves the distinct ones to the front, and counts them.
func sortAround(points []geom.Point, centre geom.Point, neighbours []NodeID) int {
	// Most lists come from the cones nearly sorted, which suits insertion.
	const shortList = 32
	if len(neighbours) > shortList {
		slices.SortFunc(neighbours, func(a, b NodeID) int { return compareAround(centre, points[a], points[b]) })
		return len(slices.Compact(neighbours))
	}
	kept := 0
	for _, neighbour := range neighbours {
		if slices.Contains(neighbours[:kept], neighbour) {
			continue
		}
		at := kept
		for ; at > 0 && compareAround(centre, points[neighbours[at-1]], points[neighbour]) > 0; at-- {
			neighbours[at] = neighbours[at-1]
		}
		neighbours[at] = neighbour
		kept++
	}
	return kept
}

func compareAround(centre, a, b geom.Point) int {
	if order := geom.CompareAngles(centre, a, b); order != 0 {
		return order
	}
	return cmp.Compare(geom.SquaredDistance(centre, a), geom.SquaredDistance(centre, b))
}
