package placement

import (
	"slices"

	"thetanet/internal/geometry/geom"
)

// uncrossed follows which usable pairs of a layout no shorter one crosses. Those nearly always end
// up in the plane subgraph, so they stand in for the face graph, which takes far longer to build.
// That matters for surviving a death: the cheapest second way often crosses the first.
type uncrossed struct {
	points []geom.Point
	pairs  []*crossable
	near   [][]vertex
}

type crossable struct {
	geom.Segment
	a, b vertex
	// crossers counts the shorter pairs that cross it.
	crossers int
}

func newUncrossed(g *CandidateGraph) *uncrossed {
	u := &uncrossed{points: g.points, near: make([][]vertex, len(g.points))}
	for edge := range g.base.Plane.All() {
		u.insert(g.fixed[edge.A], g.fixed[edge.B])
	}
	return u
}

func (u *uncrossed) insert(a, b vertex) *crossable {
	pair := &crossable{Segment: geom.Segment{A: u.points[a], B: u.points[b]}, a: a, b: b}
	u.pairs = append(u.pairs, pair)
	u.show(pair)
	return pair
}

func (u *uncrossed) show(pair *crossable) {
	u.near[pair.a] = append(u.near[pair.a], pair.b)
	u.near[pair.b] = append(u.near[pair.b], pair.a)
}

func (u *uncrossed) hide(pair *crossable) {
	u.near[pair.a] = without(u.near[pair.a], pair.b)
	u.near[pair.b] = without(u.near[pair.b], pair.a)
}

func (u *uncrossed) add(v vertex, neighbours []vertex) {
	var own []*crossable
	for _, w := range neighbours {
		own = append(own, u.insert(v, w))
	}
	u.countCrossings(own, 1)
}

func (u *uncrossed) remove(v vertex) {
	var own []*crossable
	u.pairs = slices.DeleteFunc(u.pairs, func(pair *crossable) bool {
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

// countCrossings counts in, or out, each crossing of one node's pairs with the others.
func (u *uncrossed) countCrossings(own []*crossable, change int) {
	if len(own) == 0 {
		return
	}
	box := own[0].Box()
	for _, pair := range own {
		box = box.Union(pair.Box())
	}
	for _, other := range u.pairs {
		if !box.Overlaps(other.Box()) {
			continue
		}
		for _, pair := range own {
			if !pair.Crosses(other.Segment) {
				continue
			}
			// Of two that are equally long, neither can be counted on.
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

func (u *uncrossed) count(pair *crossable, change int) {
	if pair.crossers == 0 {
		u.hide(pair)
	}
	pair.crossers += change
	if pair.crossers == 0 {
		u.show(pair)
	}
}
