package placement

import (
	"math"
	"slices"

	"thetanet/internal/base/random"
	"thetanet/internal/geometry/geom"
	"thetanet/internal/geometry/spatial"
	"thetanet/internal/topology"
)

// With a separation, each relay crowds out the sites around it. The path searches avoid such sites, and those too
// near their own earlier steps. A greedy choice may then block a later one, which evictRelays tries to undo.

// Separation is the least distance between two relays. The zero value allows any.
type Separation struct {
	Steps float64
	// Height is in steps. It is nil if heights are ignored.
	Height func(geom.Point) float64
}

// Forbids reports whether two places are too near each other to both have a relay.
func (s Separation) Forbids(p, q geom.Point) bool {
	if s.Height == nil {
		return s.ForbidsWithRise(p, q, 0)
	}
	return geom.Distance(p, q) < s.Steps && s.ForbidsWithRise(p, q, s.Height(p)-s.Height(q))
}

// ForbidsWithRise takes the difference in height, in steps.
func (s Separation) ForbidsWithRise(p, q geom.Point, rise float64) bool {
	const noise = 1e-3 // steps, so that sites at exactly the separation are allowed
	return topology.Sloped(geom.Distance(p, q), rise) < s.Steps-noise
}

// Among makes a search for those of some places that a relay at another place would be too near.
func (s Separation) Among(places []geom.Point) func(p geom.Point) (tooNear []int32) {
	tree := spatial.NewPointTree[int32](places)
	reach := int64(min(math.Ceil(s.Steps), geom.MaxCoordinate))
	return func(p geom.Point) (tooNear []int32) {
		tree.Within(geom.BoxAround(p, reach), func(i int32) bool {
			if s.Forbids(p, places[i]) {
				tooNear = append(tooNear, i)
			}
			return true
		})
		return tooNear
	}
}

// crowding tracks which sites a layout's relays crowd out.
type crowding struct {
	Separation
	tooNear func(geom.Point) []int32
	// relays counts, by vertex, the other relays that are too near.
	relays []int32
	// isSuspended lets the searches ignore the separation.
	isSuspended bool
}

func newCrowding(g *CandidateGraph, separation Separation) *crowding {
	if separation.Steps == 0 {
		return nil
	}
	return &crowding{Separation: separation, tooNear: separation.Among(g.points), relays: make([]int32, len(g.points))}
}

// countCrowding adds a relay to the counts of the sites around it, or subtracts it.
func (l *layout) countCrowding(relay vertex, change int32) {
	if l.crowding == nil {
		return
	}
	for _, v := range l.crowding.tooNear(l.points[relay]) {
		l.work++
		if vertex(v) != relay {
			l.crowding.relays[v] += change
		}
	}
}

func (l *layout) keepsApart() bool { return l.crowding != nil && !l.crowding.isSuspended }

func (l *layout) isCrowded(v vertex) bool {
	return l.keepsApart() && !l.isOccupied[v] && l.crowding.relays[v] > 0
}

// clash reports whether two vertices are empty sites of which only one may get a relay.
func (l *layout) clash(a, b vertex) bool {
	l.work++
	return a != b && !l.isOccupied[a] && !l.isOccupied[b] && l.crowding.Forbids(l.points[a], l.points[b])
}

// addAll puts a relay on each empty site of a path. If the separation forbids one, it adds none and returns false.
func (l *layout) addAll(path []vertex) bool {
	before := len(l.relays)
	for _, v := range path {
		if l.isCrowded(v) {
			for len(l.relays) > before {
				l.remove(l.relays[before])
			}
			return false
		}
		l.add(v)
	}
	return true
}

// lookBack is how many of a path's last steps a search tests for a clash. addAll catches the rare earlier one.
const lookBack = 6

// mayStep reports whether the separation lets the path that ends with a step go on to a site.
func (s *search) mayStep(last int32, site vertex) bool {
	return !s.keepsApart() || s.isOccupied[site] || !s.isCrowded(site) && !s.clashesWithPath(last, site)
}

func (s *search) clashesWithPath(last int32, site vertex) bool {
	for back := 0; back < lookBack && last != none; back++ {
		if s.clash(s.paths.steps[last].to, site) {
			return true
		}
		last = s.paths.steps[last].previous
	}
	return false
}

// mayExtend is mayStep for a leg, which must also suit the legs that it would form a spider with.
func (s *search) mayExtend(last int32, v vertex) bool {
	if !s.keepsApart() {
		return true
	}
	if s.isCrowded(v) || s.clashesWithLeg(last, v) {
		return false
	}
	for _, other := range s.legs.at[v][:s.legs.count[v]] {
		for back, at := 0, last; back < lookBack && at != none; back++ {
			if s.clashesWithLeg(other, s.legs.all[at].at) {
				return false
			}
			at = s.legs.all[at].previous
		}
	}
	return true
}

func (s *search) clashesWithLeg(last int32, v vertex) bool {
	for back := 0; back < lookBack && last != none; back++ {
		if s.clash(s.legs.all[last].at, v) {
			return true
		}
		last = s.legs.all[last].previous
	}
	return false
}

// loosen lets a pair that the separation keeps over its bound have the path that it has now, if any.
func (s *search) loosen(pair *watchedPair) {
	pair.limit = math.Inf(1)
	if s.pathWithin(pair.from, pair.to, pair.limit) != nil {
		pair.limit = unmetSlack * s.paths.length[pair.to]
	}
}

// crowdedPairs gives each watched pair its proper bound again, and then loosens and lists those that exceed it.
func (s *search) crowdedPairs() (crowded []Pair) {
	if s.crowding == nil {
		return nil
	}
	s.tighten()
	for i := range s.watched {
		if pair := &s.watched[i]; !s.isWithinLimit(pair) {
			s.loosen(pair)
			crowded = append(crowded, pair.ends)
		}
	}
	return crowded
}

func (s *search) tighten() {
	for i := range s.watched {
		if pair := &s.watched[i]; pair.limit > pair.wanted {
			pair.limit, pair.path = pair.wanted, nil
		}
	}
}

// crowdsMorePairs reports whether a change has put more pairs over their bounds than the separation did before.
func (s *search) crowdsMorePairs() bool { return len(s.crowdedPairs()) > s.crowded }

// repair adds what relays it can, wherever the demand is not met, and returns the gaps of the face graph.
func (s *search) repair() gaps {
	const patience = 5
	s.stranded = 0
	s.connectWhatFits()
	s.tighten()
	for i := range s.watched {
		if pair := &s.watched[i]; !s.isWithinLimit(pair) {
			s.addPathOrLoosen(pair)
		}
	}
	s.auditAll()
	s.closeGaps(s.proxyGraph, everywhere, patience)
	return s.closeFaceGaps(patience)
}

// connectWhatFits connects the terminals, and notes how many components the separation leaves over.
func (s *search) connectWhatFits() {
	if !s.connect(everywhere) && s.keepsApart() {
		s.countStranded()
	}
}

func (s *search) countStranded() {
	s.stranded = s.connectivity.label(s.usable(), s.isTerminal, none) - s.minComponents
}

// unseparated does something as if there were no separation.
func (l *layout) unseparated(do func()) {
	if l.keepsApart() {
		l.crowding.isSuspended = true
		defer func() { l.crowding.isSuspended = false }()
	}
	do()
}

// evictRelays makes room for the relays that the demand still needs. It adds them regardless, or clears a random
// region, removes the relays that are in the way, and keeps the repaired layout unless it meets less.
func (s *search) evictRelays() {
	if s.crowding == nil {
		return
	}
	const tries = 60
	s.crowded = len(s.crowdedPairs())
	budget := s.newBudget(tries, rebuildWork)
	for (s.faceGaps != gaps{} || s.crowded > 0) && !s.isStopped() && budget.next() {
		before := s.save()
		if len(s.relays) > 0 && s.stream.Below(3) == 0 {
			s.clearRegion()
		}
		s.unseparated(func() { s.repair() })
		s.removeCrowded()
		left := s.repair()
		crowded := len(s.crowdedPairs())
		if left.isWorseThan(s.faceGaps) || left == s.faceGaps && crowded >= s.crowded {
			s.restore(before)
		} else {
			s.faceGaps = left
		}
		s.countStranded()
		s.crowded, s.baselineGaps = len(s.crowdedPairs()), s.gapsOf(s.proxyGraph())
	}
}

// removeCrowded restores the separation. It usually removes the older of two relays.
func (s *search) removeCrowded() {
	relays := slices.Clone(s.relays)
	if s.stream.Below(3) == 0 {
		random.Shuffle(&s.stream, relays)
	}
	for _, relay := range relays {
		if s.crowding.relays[relay] > 0 {
			s.remove(relay)
		}
	}
}

// blameSeparation says what a finished layout misses because of the separation. It spoils the layout.
func (s *search) blameSeparation(r *Result) {
	r.Crowded = s.crowdedPairs()
	if s.crowding != nil && r.gaps != (gaps{}) {
		s.unseparated(func() { r.HasCrowdedGaps = r.gaps.isWorseThan(s.repair()) })
	}
}
