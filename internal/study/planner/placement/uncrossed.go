package placement

import (
	"slices"

	"thetanet/internal/base/lists"
	"thetanet/internal/geometry/geom"
)

// uncrossed tracks the usable pairs of a layout that no shorter pair crosses. Those nearly always end up in the
// plane subgraph, so they stand in for the face graph, which takes far longer to build. This matters for
// surviving a failure, as the cheapest second path often crosses the first.
type uncrossed struct {
	points   []geom.Point
	isLeaf   []bool
	pairs    []*segmentLink
	adjacent [][]vertex
}

type segmentLink struct {
	geom.Segment
	a, b vertex
	// crossings counts the shorter pairs that cross it.
	crossings int
	// isOfLeaf is set if an end is a leaf. Such a link may cross any other.
	isOfLeaf bool
}

func newUncrossed(g *CandidateGraph) *uncrossed {
	u := &uncrossed{points: g.points, isLeaf: g.isLeaf, adjacent: make([][]vertex, len(g.points))}
	for edge := range g.base.Plane.All() {
		u.insert(g.fixed[edge.A], g.fixed[edge.B])
	}
	for _, link := range g.base.Links.LeafLinks() {
		u.insert(g.fixed[link.A], g.fixed[link.B])
	}
	return u
}

func (u *uncrossed) insert(a, b vertex) *segmentLink {
	pair := &segmentLink{Segment: geom.Segment{A: u.points[a], B: u.points[b]}, a: a, b: b}
	pair.isOfLeaf = u.isLeaf[a] || u.isLeaf[b]
	u.pairs = append(u.pairs, pair)
	u.show(pair)
	return pair
}

func (u *uncrossed) show(pair *segmentLink) {
	u.adjacent[pair.a] = append(u.adjacent[pair.a], pair.b)
	u.adjacent[pair.b] = append(u.adjacent[pair.b], pair.a)
}

func (u *uncrossed) hide(pair *segmentLink) {
	u.adjacent[pair.a] = without(u.adjacent[pair.a], pair.b)
	u.adjacent[pair.b] = without(u.adjacent[pair.b], pair.a)
}

func (u *uncrossed) add(v vertex, neighbours []vertex) {
	own := lists.Map(neighbours, func(w vertex) *segmentLink { return u.insert(v, w) })
	u.countCrossings(own, 1)
}

func (u *uncrossed) remove(v vertex) {
	var own []*segmentLink
	u.pairs = slices.DeleteFunc(u.pairs, func(pair *segmentLink) bool {
		isOwn := pair.a == v || pair.b == v
		if isOwn {
			own = append(own, pair)
		}
		return isOwn
	})
	u.countCrossings(own, -1)
	for _, pair := range own {
		u.hide(pair)
	}
}

// countCrossings adds or subtracts each crossing of one node's pairs with the others.
func (u *uncrossed) countCrossings(own []*segmentLink, change int) {
	if len(own) == 0 {
		return
	}
	box := own[0].Box()
	for _, pair := range own {
		box = box.Union(pair.Box())
	}
	for _, other := range u.pairs {
		if other.isOfLeaf || !box.Overlaps(other.Box()) {
			continue
		}
		for _, pair := range own {
			if pair.isOfLeaf || !pair.Crosses(other.Segment) {
				continue
			}
			// If two are equally long, neither is certain to be kept.
			length, otherLength := geom.SquaredDistance(pair.A, pair.B), geom.SquaredDistance(other.A, other.B)
			if length >= otherLength {
				u.count(pair, change)
			}
			if otherLength >= length {
				u.count(other, change)
			}
		}
	}
}

func (u *uncrossed) count(pair *segmentLink, change int) {
	if pair.crossings == 0 {
		u.hide(pair)
	}
	pair.crossings += change
	if pair.crossings == 0 {
		u.show(pair)
	}
}
