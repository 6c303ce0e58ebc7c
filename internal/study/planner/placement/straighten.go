package placement

import (
	"math"
	"slices"

	"thetanet/internal/base/random"
	"thetanet/internal/geometry/geom"
)

// A short way over usable pairs does not make a short route: a 1-local router may walk round a large face
// instead. So the search ends by routing, and moves relays to where they shorten the real routes. Where
// a detour is asked for, it may also add a few, until the routes use half of the allowed excess over the
// geodesic on average, and four times it at worst.

func (s *search) meanAimedAt() float64 { return 1 + (s.Detour-1)/2 }

func (s *search) worstAimedAt() float64 {
	if s.Detour == 0 {
		return math.Inf(1)
	}
	return 1 + 4*(s.Detour-1)
}

// cost lets one route's excess of 1 count as much as a hundredth on the mean of all.
func (r *routes) cost() float64 { return r.mean + r.excess/100 }

// straightener is a search while it shortens routes.
type straightener struct {
	*search
	trips   []trip
	current *routes
}

// mostStraightened is the most nodes at which building the fences again for each trial still pays.
const mostStraightened = 1000

func (s *search) straighten(progress func(done float64)) {
	if s.Router == nil || len(s.fixed)+len(s.relays) > mostStraightened || len(s.relays) == 0 {
		return
	}
	t := &straightener{search: s, trips: s.sampleTrips()}
	if len(s.sinks) > 1 {
		// A sensor that is not joined to its nearest sink reports to another.
		s.survey.label(graph{s.fixed, s.neighboursOf}, s.isTerminal, none)
		t.trips = slices.DeleteFunc(t.trips, func(tr trip) bool { return s.survey.group[tr.from] != s.survey.group[tr.to] })
	}
	if len(t.trips) == 0 {
		return
	}
	t.current = s.routeAll(t.trips, &routes{})
	const spareShare = 10
	spare := (len(s.relays) + spareShare - 1) / spareShare
	effort, mostRelays := s.newEffort(20*len(s.relays), straightenWork), len(s.relays)+spare
	for !s.isStopped() && effort.next() {
		t.shift()
		// Relays are bought one by one in the middle of the search, so that moving them can do its part before and after.
		isDue := effort.share() > 0.4+0.4*(1-float64(mostRelays-len(s.relays))/float64(spare))
		if isDue && len(s.relays) < mostRelays && t.fallsShort() && !t.buy() {
			mostRelays--
		}
		progress(effort.share())
	}
}

func (t *straightener) fallsShort() bool {
	// The mean is that of a sample, so it is held a little below its aim.
	const doubt = 0.99
	return t.Detour > 0 && (t.current.mean > doubt*t.meanAimedAt() || t.current.worst > t.worstAimedAt())
}

// siteOfTrouble draws a site near a place where routes go astray, the worse the likelier.
func (t *straightener) siteOfTrouble() vertex {
	badness := func(i int) float64 { return t.trips[i].weight * max(0, t.current.all[i].ratio-1) }
	if t.current.excess > 0 && t.stream.Below(2) == 0 {
		badness = func(i int) float64 { return max(0, t.current.all[i].ratio-t.worstAimedAt()) }
	}
	total := 0.0
	for i := range t.trips {
		total += badness(i)
	}
	chosen := 0
	for left := total * t.stream.Float64(); chosen < len(t.trips)-1; chosen++ {
		left -= badness(chosen)
		if left < 0 {
			break
		}
	}
	route := t.current.all[chosen]
	if len(route.stuck) > 0 && t.stream.Below(4) > 0 {
		return t.siteNear(t.pick(route.stuck))
	}
	return t.siteNear(t.pick(route.path))
}

// siteNear may give a place that has a node already.
func (t *straightener) siteNear(v vertex) vertex {
	if len(t.usableWith(v)) == 0 {
		return v
	}
	return t.pick(t.usableWith(v))
}

// shift tries a layout with as many relays, and keeps it if its routes are shorter.
func (t *straightener) shift() {
	before := t.save()
	if t.stream.Below(4) == 0 {
		t.move(0)
	} else {
		t.swap()
	}
	if slices.Equal(t.save(), before) {
		return
	}
	if tried := t.routeAll(t.trips, t.current); tried.cost() >= t.current.cost() || !t.accept(tried) {
		t.restore(before)
	}
}

// swap puts a relay near trouble, in place of any that the demand then does without.
func (t *straightener) swap() {
	const tries = 8
	for range tries {
		site := t.siteOfTrouble()
		if t.isOn[site] {
			continue
		}
		others := t.relaysIn(geom.BoxAround(t.points[site], t.stride))
		random.Shuffle(&t.stream, others)
		others = append(others, t.pick(t.relays))
		t.add(site)
		for _, other := range others {
			t.remove(other)
			if t.isMet() {
				return
			}
			t.add(other)
		}
		t.remove(site)
	}
}

// buy adds the best of some sites near trouble, and reports whether that helped.
func (t *straightener) buy() bool {
	const tries = 30
	best, bestSite := t.current, vertex(none)
	for range tries {
		site := t.siteOfTrouble()
		if t.isOn[site] {
			continue
		}
		t.add(site)
		if tried := t.routeAll(t.trips, t.current); tried.cost() < best.cost() && t.isMet() {
			best, bestSite = tried, site
		}
		t.remove(site)
	}
	if bestSite == none {
		return false
	}
	before := t.save()
	t.add(bestSite)
	if !t.accept(best) {
		t.restore(before)
		return false
	}
	return true
}

// accept makes some routes the current ones, if their layout passes every check as it is.
func (t *straightener) accept(tried *routes) bool {
	count := len(t.relays)
	t.auditAll()
	if len(t.relays) > count || t.gapsOf(t.faceGraph(tried.network, tried.vertexOf)).isWorseThan(t.faceGaps) {
		return false
	}
	t.current = tried
	return true
}
