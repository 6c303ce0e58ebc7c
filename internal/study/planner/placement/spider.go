package placement

import (
	"cmp"
	"slices"

	"thetanet/internal/base/random"
	"thetanet/internal/geometry/geom"
	"thetanet/internal/geometry/spatial"
)

// A spider is a site with a path of relays to each of several groups. Taking the one with the fewest
// relays for each group joined is Klein and Ravi's greedy rule for node-weighted Steiner trees.

// mostLegs is how many of the nearest groups each site remembers.
const mostLegs = 4

// leg is a way from a group to a vertex.
type leg struct {
	at    vertex
	group int32
	// relays counts the new ones on the way, with that at the vertex.
	relays int32
	before int32 // the leg that this one extends, or none
}

// legs is the scratch space of a search for spiders.
type legs struct {
	all   []leg
	count []uint8
	at    [][mostLegs]int32 // by vertex, nearest first
	// groups repeats each of those legs' group, where the inner loop finds it at once.
	groups [][mostLegs]int32
}

func newLegs(vertices int) legs {
	return legs{count: make([]uint8, vertices), at: make([][mostLegs]int32, vertices), groups: make([][mostLegs]int32, vertices)}
}

func (l *legs) reset() {
	for _, leg := range l.all {
		l.count[leg.at] = 0
	}
	l.all = l.all[:0]
}

func (l *legs) wants(v vertex, group int32) bool {
	return l.count[v] < mostLegs && !slices.Contains(l.groups[v][:l.count[v]], group)
}

func (l *legs) add(next leg) (index int32) {
	index = int32(len(l.all))
	l.all = append(l.all, next)
	l.at[next.at][l.count[next.at]], l.groups[next.at][l.count[next.at]] = index, next.group
	l.count[next.at]++
	return index
}

type spider struct {
	centre vertex
	legs   int
	// cost is the new relays for each group that it removes, and lot breaks ties.
	cost float64
	lot  uint64
}

// joinGroups adds the cheapest spiders within a window between the groups of the last survey,
// with no leg through a vertex that is shunned. It reports whether there was any.
func (s *search) joinGroups(window geom.Box, shunned ...vertex) bool {
	s.growLegs(window, shunned)
	spiders := s.cheapestSpiders()
	joined := spatial.NewGroups[int32](len(s.survey.holdsTerminal))
	for _, spider := range spiders {
		legs := s.legs.at[spider.centre][:spider.legs]
		var groups []int32
		for _, index := range legs {
			groups = append(groups, joined.Of(s.legs.all[index].group))
		}
		if slices.Sort(groups); len(slices.Compact(groups)) < len(legs) {
			continue // an earlier spider has done part of its work
		}
		for _, index := range legs {
			joined.Join(groups[0], s.legs.all[index].group)
			for ; index != none; index = s.legs.all[index].before {
				s.add(s.legs.all[index].at)
			}
		}
	}
	return len(spiders) > 0
}

// growLegs searches breadth first from all the groups at once, to somewhat beyond where two first meet.
func (s *search) growLegs(window geom.Box, shunned []vertex) {
	s.legs.reset()
	var level, nextLevel []int32
	for _, v := range s.survey.reached {
		if s.survey.isAnchored(v) && window.Holds(s.points[v]) {
			level = append(level, s.legs.add(leg{at: v, group: s.survey.group[v], before: none}))
		}
	}
	lastDepth, onward := int32(len(s.points)), s.stream.Float64()
	for depth := int32(0); len(level) > 0 && depth < lastDepth; depth++ {
		random.Shuffle(&s.stream, level)
		for i := 0; i < len(level); i++ {
			from := s.legs.all[level[i]]
			for _, v := range s.looked(s.usableWith(from.at)) {
				if !s.legs.wants(v, from.group) || !window.Holds(s.points[v]) || s.isOn[v] && s.survey.isAnchored(v) ||
					slices.Contains(shunned, v) {
					continue
				}
				if s.isOn[v] {
					level = append(level, s.legs.add(leg{v, from.group, from.relays, level[i]}))
				} else {
					nextLevel = append(nextLevel, s.legs.add(leg{v, from.group, from.relays + 1, level[i]}))
				}
				if s.legs.count[v] > 1 {
					lastDepth = min(lastDepth, depth+1+int32(onward*float64(depth+2)))
				}
			}
		}
		level, nextLevel = nextLevel, level[:0]
	}
}

// cheapestSpiders gives all that tie for the least cost, in random order.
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
		if !s.isOn[last.at] {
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
	slices.SortFunc(cheapest, func(a, b spider) int { return cmp.Compare(a.lot, b.lot) })
	return cheapest
}
