package placement

import (
	"cmp"
	"math"
	"slices"

	"thetanet/internal/base/random"
	"thetanet/internal/geometry/geom"
	"thetanet/internal/topology"
)

// Once a few pairs are within their bounds, most are. So the bounds are generated lazily: a search watches
// only the pairs that it has seen exceed theirs, and occasionally audits all the others.

// watchedPair is a pair with its bound in steps, and the last path found within that bound.
type watchedPair struct {
	ends     Pair
	from, to vertex
	// limit is above wanted, and may be infinite, while the separation keeps the pair from meeting that.
	limit, wanted float64
	path          []vertex
}

// Unmet is a pair that no relays can bring within the detour asked for.
type Unmet struct {
	Pair
	// Best is the least detour that any choice of relays gives it.
	Best float64
}

// unmetSlack bounds such a pair's path, relative to the best possible one.
const unmetSlack = 1.05

func (s *search) isWithinLimit(pair *watchedPair) bool {
	if math.IsInf(pair.limit, 1) {
		return true
	}
	if pair.path != nil && !slices.ContainsFunc(pair.path, func(v vertex) bool { return !s.isOccupied[v] }) {
		return true
	}
	path := s.pathWithin(pair.from, pair.to, pair.limit)
	if path != nil {
		pair.path = path
	}
	return path != nil
}

func (s *search) allWithinLimits() bool {
	for i := range s.watched {
		if !s.isWithinLimit(&s.watched[i]) {
			return false
		}
	}
	return true
}

// enforceDetours brings the watched pairs within their bounds, with at most maxRelays in the layout. It reports
// whether it could.
func (s *search) enforceDetours(window geom.Box, maxRelays int) bool {
	var over []*watchedPair
	for i := range s.watched {
		if !s.isWithinLimit(&s.watched[i]) {
			over = append(over, &s.watched[i])
		}
	}
	// Each call draws another order of the pairs and another subset of the sites, to vary the repairs.
	salt := s.stream.Uint64()
	rank := func(pair *watchedPair) float64 {
		return pair.limit * float64(1+random.Mix(salt^uint64(pair.from)<<32^uint64(pair.to))%8)
	}
	slices.SortStableFunc(over, func(a, b *watchedPair) int { return cmp.Compare(rank(a), rank(b)) })
	mayUse := func(site vertex) bool { return window.Holds(s.points[site]) && random.Mix(salt+uint64(site))%4 > 0 }
	for _, pair := range over {
		if !s.isWithinLimit(pair) && !s.addPath(pair, maxRelays-len(s.relays), mayUse) {
			return false
		}
	}
	return true
}

func (s *search) addPath(pair *watchedPair, maxRelays int, mayUse func(vertex) bool) bool {
	path := s.cheapestPath(pair.from, pair.to, pair.limit, maxRelays, mayUse)
	return path != nil && s.addAll(path)
}

// addPathOrLoosen is for a pair whose bound a relay on every site would meet, so only the separation can prevent it.
func (s *search) addPathOrLoosen(pair *watchedPair) {
	if s.isStranded(pair) || !s.addPath(pair, math.MaxInt, anySite) {
		s.loosen(pair)
	}
}

// isStranded saves a search of every site for a pair that the separation has left disconnected.
func (s *search) isStranded(pair *watchedPair) bool {
	return s.stranded > 0 && s.pathWithin(pair.from, pair.to, math.Inf(1)) == nil
}

func anySite(vertex) bool { return true }

// audit finds each pair that exceeds its bound, adds relays for it, and watches it from then on. Near pairs come
// first, as their relays also serve the far ones.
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

// span is an upper bound on the distance between two nodes.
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

// auditAll audits all distances in one band, for a layout that is nearly complete.
func (s *search) auditAll() { s.audit(topology.NoLimit, func(float64) {}) }

func (s *search) auditFrom(source topology.NodeID, low, high float64) {
	from, isSearched := s.fixed[source], false
	for _, target := range s.Partners(source) {
		to := s.fixed[target]
		distance := s.distance(from, to)
		if distance <= low || distance > high || !s.connectable.Reaches(source, target) {
			continue
		}
		if !isSearched {
			s.paths.begin(from)
			s.runAStar(s.neighboursOf, none, 2*s.Detour*high)
			isSearched = true
		}
		// A geodesic costs far more than a distance, and is no shorter.
		if length := s.paths.length[to]; length > s.Detour*distance && length > s.Detour*s.geodesic(source, target) {
			s.watch(Pair{A: source, B: target})
			isSearched = false
		}
	}
}

func (s *search) watch(ends Pair) {
	geodesic := s.geodesic(ends.A, ends.B)
	limit := s.Detour * geodesic
	pair := watchedPair{ends: ends, from: s.fixed[ends.A], to: s.fixed[ends.B], limit: limit, wanted: limit}
	if s.isWatched[ends] || s.isWithinLimit(&pair) {
		return
	}
	if s.isStranded(&pair) || !s.addPath(&pair, math.MaxInt, anySite) {
		if best := s.shortestPossible(pair.from, pair.to); best > limit || s.crowding == nil {
			s.unmet = append(s.unmet, Unmet{ends, best / geodesic})
			pair.limit, pair.wanted = unmetSlack*best, unmetSlack*best
		}
		s.addPathOrLoosen(&pair)
	}
	s.watched = append(s.watched, pair)
	s.isWatched[ends] = true
}
