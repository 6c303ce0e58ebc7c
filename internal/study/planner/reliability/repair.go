package reliability

import (
	"cmp"
	"math"
	"slices"

	"thetanet/internal/base/lists"
)

// triedSites is how many of the rater's sites are tested on the draws.
const triedSites = 4

// help buys the relays that do most for their price, among those that help a sensor enough to be worth buying.
// It considers chains of up to a cost, and reports whether it found any.
func (w *window) help(sensor Vertex, now assessment, among []slot, mostCost float64) bool {
	dead := now.dead[sensor]
	w.rateSitesFor(sensor, now, RelaySite, among)
	options := w.rater.best(triedSites, func(site Vertex, score float64) float64 {
		return score / w.demand.weightOf(site)
	})
	w.rater.lookFrom(sensor, dead)
	// A cautious chain has short, strong links. A bold one has fewer relays, and relies on later ones.
	caution := 3 * math.Pow(2, float64(w.random.Below(6)))
	if chain := w.rater.chain(sensor, caution, mostCost); chain != nil {
		options = append(options, option{sites: chain})
	}
	options = lists.Filter(options, func(o option) bool { return w.isWorthBuying(o.sites, sensor) })
	if len(options) == 0 {
		return false
	}
	w.try(options)
	valueOf := func(o option) float64 { return (now.penalty - o.penalty) / w.demand.weightOf(o.sites...) }
	w.buy(slices.MaxFunc(options, func(a, b option) int { return cmp.Compare(valueOf(a), valueOf(b)) }).sites...)
	return true
}

// isWorthBuying refuses a slight gain for a sensor that is far from its demand, which would take scores of relays.
func (w *window) isWorthBuying(sites []Vertex, sensor Vertex) bool {
	const farOff, leastGain = 5, 0.1
	before, after := float64(w.missed[sensor]), 0.0
	w.with(sites, func() { after = float64(w.missed[sensor]) })
	switch {
	case after == before:
		return false
	case w.excess(sensor, after) < farOff && after < float64(w.draws()/4):
		return true
	}
	return w.logOdds(before)-w.logOdds(after) >= leastGain
}

// rateSitesFor scores the sites for a sensor, and for a few others nearby that have different gaps.
func (w *window) rateSitesFor(first Vertex, now assessment, role Role, among []slot) {
	const mostGaps = 3
	need := make([]float64, w.fixed)
	for _, node := range append(slices.Clip(among), slot(first)) {
		if _, isSensor := slices.BinarySearch(w.sensors, Vertex(node)); isSensor {
			need[node] = w.weight[node] * w.penaltyOf(Vertex(node), float64(now.missed[node]))
		}
	}
	for _, sensor := range now.short {
		need[sensor] = w.weight[sensor] * w.penaltyOf(sensor, float64(now.missed[sensor]))
	}
	sensor := first
	for range mostGaps {
		w.rater.lookFrom(sensor, now.dead[sensor])
		// The sensors that are mostly cut off together with this one gain with it.
		weight := 0.0
		for _, other := range w.sensors {
			together := float64(w.rater.withSensor(slot(other), w.layers-1) * w.rater.count)
			if other == sensor || w.layers == 1 && together > likely*float64(now.missed[other]) {
				weight += need[other]
				need[other] = 0
			}
		}
		w.work += 4 * len(w.sensors)
		w.rater.rate(sensor, weight, role, among)
		if sensor = w.pick(need); sensor == noVertex {
			return
		}
	}
}

// pick draws a sensor in proportion to a weight. It returns noVertex if all weights are 0.
func (w *window) pick(weights []float64) Vertex {
	chosen, total := noVertex, 0.0
	for sensor, weight := range weights {
		total += weight
		if weight > 0 && w.random.Float64()*total <= weight {
			chosen = Vertex(sensor)
		}
	}
	return chosen
}

// repair buys relays until each sensor meets its demand on the search's draws, or is given up.
func (s *search) repair() {
	// One failure is no proof, as the window's draws may be to blame, or links that cross unforeseen.
	mostFailures := 3
	if s.demand.IsPlane {
		mostFailures = 8
	}
	failures := make([]int, s.fixed)
	for short := s.shortSensors(); len(short) > 0 && !s.isStopped(); short = s.shortSensors() {
		before := s.state
		for _, group := range s.groupByDeath(short) {
			s.repairIn(group)
		}
		if len(s.bought) > len(before.bought) {
			s.measure()
		}
		hasGained := func(v Vertex) bool {
			return s.measured.Missed[v] < before.measured.Missed[v] || s.measured.Dead[v] != before.measured.Dead[v]
		}
		unhelped := slices.DeleteFunc(slices.Clone(short), hasGained)
		if len(unhelped) == len(short) {
			s.useless = append(s.useless, s.bought[len(before.bought):]...)
			s.state = before
		}
		for _, sensor := range unhelped {
			failures[sensor]++
			if failures[sensor] >= mostFailures {
				s.giveUp(sensor)
			}
		}
	}
	s.useless = nil
}

// groupByDeath splits the sensors so that a window need test only a few deaths. Without deaths there is one group.
func (s *search) groupByDeath(short []Vertex) (groups [][]Vertex) {
	const deathsInGroup = 8
	byDeath := lists.GroupBy(short, func(sensor Vertex) Vertex { return s.measured.Dead[sensor] })
	for some := range slices.Chunk(byDeath, deathsInGroup) {
		groups = append(groups, slices.Concat(some...))
	}
	return groups
}

// repairIn helps some sensors in one window, from the sinks outwards.
func (s *search) repairIn(group []Vertex) {
	deaths := lists.Distinct(lists.Map(group, func(sensor Vertex) Vertex { return s.measured.Dead[sensor] }))
	deaths = slices.DeleteFunc(deaths, func(dead Vertex) bool { return dead == noVertex })
	w := s.newWindow(s.nextStream(), nil, deaths, len(deaths) > 0)
	w.alignWith(s.outages)
	for _, site := range s.useless {
		w.crowded[site]++
	}
	remoteness := s.costsFrom(s.sinks(), 0)
	slices.SortStableFunc(group, func(a, b Vertex) int { return cmp.Compare(remoteness[a], remoteness[b]) })
	now := w.assess()
	for _, sensor := range group {
		for slices.Contains(now.short, sensor) && !s.isStopped() {
			all := w.occupied(func(slot) bool { return true })
			if math.IsInf(remoteness[sensor], 1) || !w.help(sensor, now, all, math.Inf(1)) {
				break
			}
			now = w.assess()
		}
	}
	s.bought = slices.Concat(s.bought, w.looseSites())
	s.work += w.work
}
