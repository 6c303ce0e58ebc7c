package placement

import (
	"math"
	"slices"

	"thetanet/internal/base/random"
	"thetanet/internal/geometry/geom"
)

// A short path over usable pairs does not ensure a short route: a 1-local router may walk around a large face
// instead. So the search ends by routing, and moves relays to where they shorten the real routes. If a detour
// is asked for, it may also add a few relays, until the routes' excess over the geodesic is half of the
// allowed excess on average, and four times it at worst.

func (s *search) targetMean() float64 { return 1 + (s.Detour-1)/2 }

func (s *search) targetWorst() float64 {
	if s.Detour == 0 {
		return math.Inf(1)
	}
	return 1 + 4*(s.Detour-1)
}

// cost weighs an excess of 1 on one route like 0.01 on the mean stretch.
func (r *routes) cost() float64 { return r.mean + r.excess/100 }

// routeOptimiser is a search while it shortens routes.
type routeOptimiser struct {
	*search
	flows   []flow
	current *routes
}

// maxOptimisedNodes is the largest network for which rebuilding the fences for each move is affordable.
const maxOptimisedNodes = 1000

func (s *search) shortenRoutes(progress func(done float64)) {
	if s.Router == nil || len(s.fixed)+len(s.relays) > maxOptimisedNodes || len(s.relays) == 0 {
		return
	}
	o := &routeOptimiser{search: s, flows: s.sampleFlows()}
	if len(s.sinks) > 1 {
		// A sensor that is not connected to its nearest sink reports to another.
		s.connectivity.label(graph{s.fixed, s.neighboursOf}, s.isTerminal, none)
		component := s.connectivity.component
		o.flows = slices.DeleteFunc(o.flows, func(f flow) bool { return component[f.from] != component[f.to] })
	}
	if len(o.flows) == 0 {
		return
	}
	o.current = s.routeAll(o.flows, &routes{})
	const spareShare = 10
	spare := (len(s.relays) + spareShare - 1) / spareShare
	maxRelays := len(s.relays) + spare
	budget := s.newBudget(20*len(s.relays), shortenWork)
	for !s.isStopped() && budget.next() {
		o.relocate()
		// Relays are added one by one in the middle of the stage, so that relocation runs both before and after.
		isDue := budget.spent() > 0.4+0.4*(1-float64(maxRelays-len(s.relays))/float64(spare))
		if isDue && len(s.relays) < maxRelays && o.missesTargets() && !o.addBestRelay() {
			maxRelays--
		}
		progress(budget.spent())
	}
}

func (o *routeOptimiser) missesTargets() bool {
	// The mean is that of a sample, so it is kept a little below its target.
	const safety = 0.99
	return o.Detour > 0 && (o.current.mean > safety*o.targetMean() || o.current.worst > o.targetWorst())
}

// siteNearLongRoute draws a route, weighted by its stretch, and then a site near where it goes astray.
func (o *routeOptimiser) siteNearLongRoute() vertex {
	badness := func(i int) float64 { return o.flows[i].weight * max(0, o.current.all[i].stretch-1) }
	if o.current.excess > 0 && o.stream.Below(2) == 0 {
		badness = func(i int) float64 { return max(0, o.current.all[i].stretch-o.targetWorst()) }
	}
	total := 0.0
	for i := range o.flows {
		total += badness(i)
	}
	chosen := 0
	for left := total * o.stream.Float64(); chosen < len(o.flows)-1; chosen++ {
		left -= badness(chosen)
		if left < 0 {
			break
		}
	}
	route := o.current.all[chosen]
	if len(route.localMinima) > 0 && o.stream.Below(4) > 0 {
		return o.siteNear(o.pick(route.localMinima))
	}
	return o.siteNear(o.pick(route.path))
}

// siteNear may return an occupied vertex.
func (o *routeOptimiser) siteNear(v vertex) vertex {
	if len(o.usableWith(v)) == 0 {
		return v
	}
	return o.pick(o.usableWith(v))
}

// relocate tries a layout with no more relays, and keeps it if its routes are shorter.
func (o *routeOptimiser) relocate() {
	before := o.save()
	if o.stream.Below(4) == 0 {
		o.move(0)
	} else {
		o.swap()
	}
	if slices.Equal(o.save(), before) {
		return
	}
	if tried := o.routeAll(o.flows, o.current); tried.cost() >= o.current.cost() || !o.accept(tried) {
		o.restore(before)
	}
}

// swap adds a relay near a long route, if that makes another relay unnecessary.
func (o *routeOptimiser) swap() {
	const tries = 8
	for range tries {
		site := o.siteNearLongRoute()
		if o.isOccupied[site] || o.isCrowded(site) {
			continue
		}
		others := o.relaysIn(geom.BoxAround(o.points[site], o.hopLength))
		random.Shuffle(&o.stream, others)
		others = append(others, o.pick(o.relays))
		o.add(site)
		for _, other := range others {
			o.remove(other)
			if o.isMet() {
				return
			}
			o.add(other)
		}
		o.remove(site)
	}
}

// addBestRelay adds the best of some sites near long routes, and reports whether that helped.
func (o *routeOptimiser) addBestRelay() bool {
	const tries = 30
	best, bestSite := o.current, vertex(none)
	for range tries {
		site := o.siteNearLongRoute()
		if o.isOccupied[site] || o.isCrowded(site) {
			continue
		}
		o.add(site)
		if tried := o.routeAll(o.flows, o.current); tried.cost() < best.cost() && o.isMet() {
			best, bestSite = tried, site
		}
		o.remove(site)
	}
	if bestSite == none {
		return false
	}
	before := o.save()
	o.add(bestSite)
	if !o.accept(best) {
		o.restore(before)
		return false
	}
	return true
}

// accept makes some routes the current ones, if their layout passes every check unchanged.
func (o *routeOptimiser) accept(tried *routes) bool {
	count := len(o.relays)
	o.auditAll()
	if len(o.relays) > count || o.gapsOf(o.faceGraph(tried.network, tried.vertexOf)).isWorseThan(o.faceGaps) {
		return false
	}
	if o.crowdsMorePairs() {
		return false
	}
	o.current = tried
	return true
}
