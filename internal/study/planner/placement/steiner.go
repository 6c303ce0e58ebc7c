package placement

import (
	"cmp"
	"slices"

	"thetanet/internal/base/lists"
	"thetanet/internal/base/random"
	"thetanet/internal/geometry/geom"
	"thetanet/internal/geometry/spatial"
)

// The terminals are connected by Klein and Ravi's greedy algorithm for node-weighted Steiner trees. A spider is
// a centre with a path (a leg) to each of several components. Each step adds the spider with the fewest new
// relays for each component that it removes.

// maxLegs is the number of nearest components that each vertex remembers.
const maxLegs = 4

// leg is a path from a component to a vertex.
type leg struct {
	at        vertex
	component int32
	// relays counts the new relays on the path, including one at the vertex.
	relays   int32
	previous int32 // the leg that this one extends, or none
}

// legs is the scratch space of a search for spiders.
type legs struct {
	all   []leg
	count []uint8
	at    [][maxLegs]int32 // by vertex, nearest first
	// components repeats the component of each of those legs, to save the inner loop a lookup.
	components [][maxLegs]int32
}

func newLegs(vertices int) legs {
	byVertex := func() [][maxLegs]int32 { return make([][maxLegs]int32, vertices) }
	return legs{count: make([]uint8, vertices), at: byVertex(), components: byVertex()}
}

func (l *legs) reset() {
	for _, leg := range l.all {
		l.count[leg.at] = 0
	}
	l.all = l.all[:0]
}

func (l *legs) accepts(v vertex, component int32) bool {
	return l.count[v] < maxLegs && !slices.Contains(l.components[v][:l.count[v]], component)
}

func (l *legs) add(next leg) (index int32) {
	index = int32(len(l.all))
	l.all = append(l.all, next)
	l.at[next.at][l.count[next.at]] = index
	l.components[next.at][l.count[next.at]] = next.component
	l.count[next.at]++
	return index
}

type spider struct {
	centre vertex
	legs   int
	// cost is the number of new relays for each component that it removes.
	cost     float64
	tieBreak uint64
}

// joinComponents adds the cheapest spiders within a window between the components last labelled, with no leg
// through an excluded vertex. It reports whether it added any.
func (s *search) joinComponents(window geom.Box, excluded ...vertex) (isJoined bool) {
	s.growLegs(window, excluded)
	spiders := s.cheapestSpiders()
	joined := spatial.NewGroups[int32](len(s.connectivity.holdsTerminal))
	for _, spider := range spiders {
		legs := s.legs.at[spider.centre][:spider.legs]
		components := lists.Map(legs, func(index int32) int32 { return joined.Of(s.legs.all[index].component) })
		slices.Sort(components)
		if len(slices.Compact(components)) < len(legs) {
			continue // an earlier spider has done part of its work
		}
		if !s.addAll(s.legs.verticesOf(legs)) {
			continue
		}
		for _, index := range legs {
			joined.Join(components[0], s.legs.all[index].component)
		}
		isJoined = true
	}
	return isJoined
}

func (l *legs) verticesOf(legs []int32) (vertices []vertex) {
	for _, index := range legs {
		for ; index != none; index = l.all[index].previous {
			vertices = append(vertices, l.all[index].at)
		}
	}
	return vertices
}

// growLegs searches breadth first from all components at once, to a random depth beyond where two first meet.
func (s *search) growLegs(window geom.Box, excluded []vertex) {
	s.legs.reset()
	var level, nextLevel []int32
	for _, v := range s.connectivity.reached {
		if s.connectivity.reachesTerminal(v) && s.connectivity.mayExtendFrom(v) && window.Holds(s.points[v]) {
			level = append(level, s.legs.add(leg{at: v, component: s.connectivity.component[v], previous: none}))
		}
	}
	lastDepth := int32(len(s.points))
	overshoot := s.stream.Float64()
	for depth := int32(0); len(level) > 0 && depth < lastDepth; depth++ {
		random.Shuffle(&s.stream, level)
		for i := 0; i < len(level); i++ {
			from := s.legs.all[level[i]]
			for _, v := range s.scanned(s.usableWith(from.at)) {
				if !s.legs.accepts(v, from.component) || !window.Holds(s.points[v]) ||
					s.isOccupied[v] && s.connectivity.reachesTerminal(v) || slices.Contains(excluded, v) ||
					!s.suitsLeaves(from.at, v) || !s.mayExtend(level[i], v) {
					continue
				}
				if s.isOccupied[v] {
					level = append(level, s.legs.add(leg{v, from.component, from.relays, level[i]}))
				} else {
					nextLevel = append(nextLevel, s.legs.add(leg{v, from.component, from.relays + 1, level[i]}))
				}
				if s.legs.count[v] > 1 {
					lastDepth = min(lastDepth, depth+1+int32(overshoot*float64(depth+2)))
				}
			}
		}
		level, nextLevel = nextLevel, level[:0]
	}
}

// suitsLeaves reports whether a path that adds relays may take a step. It enters no leaf, and leaves one only for
// a new relay, as the leaf has already joined the best of the nodes in its reach.
func (s *search) suitsLeaves(from, to vertex) bool {
	if s.isLeaf[from] {
		return !s.isOccupied[to] && s.connectivity.leaves.mayLink(from, to)
	}
	return !s.isLeaf[to]
}

// cheapestSpiders returns all that tie for the least cost, in random order.
func (s *search) cheapestSpiders() (cheapest []spider) {
	for index, last := range s.legs.all {
		legs := s.legs.at[last.at][:s.legs.count[last.at]]
		count := slices.Index(legs, int32(index)) + 1
		if count < 2 {
			continue
		}
		relays := 0
		for _, i := range legs[:count] {
			relays += int(s.legs.all[i].relays)
		}
		if !s.isOccupied[last.at] {
			relays -= count - 1 // each leg has counted the centre
		}
		cost := float64(relays) / float64(count-1)
		if len(cheapest) > 0 && cost < cheapest[0].cost {
			cheapest = cheapest[:0]
		}
		if len(cheapest) == 0 || cost == cheapest[0].cost {
			cheapest = append(cheapest, spider{last.at, count, cost, s.stream.Uint64()})
		}
	}
	slices.SortFunc(cheapest, func(a, b spider) int { return cmp.Compare(a.tieBreak, b.tieBreak) })
	return cheapest
}
