package placement

import (
	"cmp"
	"math"
	"slices"

	"thetanet/internal/base/random"
	"thetanet/internal/geometry/geom"
	"thetanet/internal/topology"
)

// Most pairs are within their bound once a few are. So a search watches only the pairs
// that it has seen go over, and now and then audits all the others.

// watched is a pair with its bound in steps, and the last way found within that.
type watched struct {
	from, to vertex
	limit    float64
	way      []vertex
}

// Unmet is a pair that no relays can bring within the detour asked for.
type Unmet struct {
	Pair
	// Best is the least detour that any could give it.
	Best float64
}

// nearlyBest is how much longer than the best possible way such a pair's may be.
const nearlyBest = 1.05

// holds reports whether a watched pair is within its bound.
func (s *search) holds(pair *watched) bool {
	if pair.way != nil && !slices.ContainsFunc(pair.way, func(v vertex) bool { return !s.isOn[v] }) {
		return true
	}
	way := s.wayWithin(pair.from, pair.to, pair.limit)
	if way != nil {
		pair.way = way
	}
	return way != nil
}

func (s *search) allHold() bool {
	for i := range s.watched {
		if !s.holds(&s.watched[i]) {
			return false
		}
	}
	return true
}

// shorten brings the watched pairs within their bounds, with no more than so many relays in all, and reports whether it could.
func (s *search) shorten(window geom.Box, mostRelays int) bool {
	var over []*watched
	for i := range s.watched {
		if !s.holds(&s.watched[i]) {
			over = append(over, &s.watched[i])
		}
	}
	// The pairs' order and a share of the sites change with each call, so that the same gap can be closed in many ways.
	salt := s.stream.Uint64()
	rank := func(pair *watched) float64 {
		return pair.limit * float64(1+random.Mix(salt^uint64(pair.from)<<32^uint64(pair.to))%8)
	}
	slices.SortStableFunc(over, func(a, b *watched) int { return cmp.Compare(rank(a), rank(b)) })
	isAllowed := func(site vertex) bool { return window.Holds(s.points[site]) && random.Mix(salt+uint64(site))%4 > 0 }
	for _, pair := range over {
		if !s.holds(pair) && !s.buildWay(pair, mostRelays-len(s.relays), isAllowed) {
			return false
		}
	}
	return true
}

func (s *search) buildWay(pair *watched, mostRelays int, isAllowed func(vertex) bool) bool {
	way := s.cheapestWay(pair.from, pair.to, pair.limit, mostRelays, isAllowed)
	for _, v := range way {
		s.add(v)
	}
	return way != nil
}

// audit finds each pair that is over its bound, brings it within, and watches it from then on.
// Near pairs come first, as their relays serve the far ones too.
func (s *search) audit(firstReach float64, progress func(done float64)) {
	if s.Detour == 0 {
		return
	}
	span, reaches := s.span(), []float64{0, firstReach}
	for last := firstReach; last <= span; last *= 2 {
		reaches = append(reaches, 2*last)
	}
	for band, high := range reaches[1:] {
		for source := range topology.NodeID(len(s.fixed)) {
			if s.isStopped() {
				return
			}
			s.auditFrom(source, reaches[band], high)
			progress((float64(band) + float64(source)/float64(len(s.fixed))) / float64(len(reaches)-1))
		}
	}
}

// span is at least the distance between any two nodes.
func (s *search) span() float64 {
	box := boxOf(s.base.Points)
	across := geom.Distance(box.Min, box.Max)
	if s.heights == nil {
		return across
	}
	low, high := math.Inf(1), math.Inf(-1)
	for _, v := range s.fixed {
		low, high = min(low, s.heights[v]), max(high, s.heights[v])
	}
	return topology.Sloped(across, high-low)
}

// auditAll is audit in one band, for a layout that is nearly right.
func (s *search) auditAll() { s.audit(topology.NoLimit, func(float64) {}) }

func (s *search) auditFrom(source topology.NodeID, low, high float64) {
	from, isSearched := s.fixed[source], false
	for _, target := range s.Partners(source) {
		to := s.fixed[target]
		distance := s.distance(from, to)
		if distance <= low || distance > high || s.parts[source] != s.parts[target] {
			continue
		}
		if !isSearched {
			s.ways.begin(from)
			s.settle(s.neighboursOf, none, 2*s.Detour*high)
			isSearched = true
		}
		// A geodesic costs far more than a distance, and is no shorter.
		if length := s.ways.length[to]; length > s.Detour*distance && length > s.Detour*s.geodesic(source, target) {
			s.watch(Pair{A: source, B: target})
			isSearched = false
		}
	}
}

func (s *search) watch(ends Pair) {
	geodesic := s.geodesic(ends.A, ends.B)
	pair := watched{from: s.fixed[ends.A], to: s.fixed[ends.B], limit: s.Detour * geodesic}
	if s.isWatched[ends] || s.holds(&pair) {
		return
	}
	anySite := func(vertex) bool { return true }
	if !s.buildWay(&pair, math.MaxInt, anySite) {
		s.ways.begin(pair.from)
		s.settle(s.usableWith, pair.to, math.Inf(1))
		best := s.ways.length[pair.to]
		s.unmet = append(s.unmet, Unmet{ends, best / geodesic})
		pair.limit = nearlyBest * best
		s.buildWay(&pair, math.MaxInt, anySite)
	}
	s.watched, s.isWatched[ends] = append(s.watched, pair), true
}
