package reliability

import (
	"cmp"
	"slices"

	"thetanet/internal/base/lists"
	"thetanet/internal/base/parallel"
	"thetanet/internal/base/random"
)

// change is what an attempt proposes.
type change struct {
	dropped, added []Vertex
	saving         float64
	// shift is how much it expects each sensor's share of outages to rise.
	shift []float64
	work  int
}

// attempt rebuilds the layout around one bought node, and then tries to do with less.
type attempt struct {
	*window
	// near lists the slots whose links the rater follows, apart from the loose ones.
	near     []slot
	original []Vertex
	start    assessment
	// best is the cheapest choice of loose sites that met the demand.
	best      []Vertex
	bestPrice float64
	bestState assessment
}

const (
	looseNodes  = 8
	nearNodes   = 40
	mortalNodes = 8
)

func (s *search) attemptAround(centre Vertex, stream random.Stream, moves int) change {
	byDistance := func(a, b Vertex) int {
		return cmp.Or(cmp.Compare(s.squaredDistance(centre, a), s.squaredDistance(centre, b)), cmp.Compare(a, b))
	}
	nearest := func(among []Vertex, count int) []Vertex {
		sorted := slices.SortedFunc(slices.Values(among), byDistance)
		heads := lists.Distinct(lists.Map(sorted, s.headOf))
		return heads[:min(count, len(heads))]
	}
	loose := nearest(s.bought, looseNodes)
	others := lists.Without(s.nodes(), loose)
	near := nearest(others, nearNodes)
	w := s.newWindow(stream, loose, near[:min(mortalNodes, len(near))], s.demand.Survive)
	w.alignWith(s.outages)
	a := &attempt{window: w, original: loose, best: loose, bestPrice: s.demand.weightOf(loose...)}
	a.near = lists.Map(near, func(v Vertex) slot { return w.slotOf[v] })
	a.start = w.assess()
	a.bestState = a.start
	a.run(moves)
	return a.change()
}

func (a *attempt) run(moves int) {
	if moves > 0 && a.random.Below(2) == 0 && !a.rebuild() {
		return
	}
	for {
		relay := a.leastMissed()
		if relay == noSlot {
			break
		}
		a.drop(relay)
		if !a.shuffle(moves) {
			break
		}
	}
	if a.demand.weightOf(a.original...) > a.bestPrice || moves == 0 {
		return
	}
	// Nothing was saved. Another layout at the same price may let a later attempt succeed.
	if a.refill(1) {
		for range moves / 3 {
			a.move(a.anyLoose())
		}
		a.isMet()
	}
}

// rebuild drops the relays nearest to the centre, and buys others in their place.
func (a *attempt) rebuild() bool {
	count := 1 + int(a.random.Below(int64(len(a.loose))))
	for _, s := range slices.Clone(a.loose[:count]) {
		if a.nodes[s].role == RelaySite {
			a.drop(s)
		}
	}
	return a.refill(count + 3)
}

// refill helps the sensors that are short, in at most some steps, and reports whether none is left.
func (a *attempt) refill(steps int) bool {
	for ; !a.isMet(); steps-- {
		now := a.assess()
		sensor := now.short[a.random.Below(int64(len(now.short)))]
		mostCost := 3 * (a.bestPrice - a.demand.weightOf(a.looseSites()...) + 1)
		if steps == 0 || !a.help(sensor, now, a.among(), mostCost) {
			return false
		}
	}
	return true
}

func (a *attempt) among() []slot { return slices.Concat(a.near, a.loose) }

func (a *attempt) anyLoose() slot { return a.loose[a.random.Below(int64(len(a.loose)))] }

// isMet reports whether no sensor is short, and then keeps the layout if it is the best so far.
func (a *attempt) isMet() bool {
	now := a.assess()
	if len(now.short) > 0 {
		return false
	}
	price := a.demand.weightOf(a.looseSites()...)
	// A little less slack is accepted too, so that the search wanders.
	const wander = 1.1
	isAsGood := price <= a.bestPrice+priceNoise && a.unweightedPenalty(now) <= wander*a.unweightedPenalty(a.bestState)
	if price < a.bestPrice-priceNoise || isAsGood {
		a.best = a.looseSites()
		a.bestPrice = price
		a.bestState = now
	}
	return true
}

// unweightedPenalty leaves out the weights, so that it compares any two states.
func (a *attempt) unweightedPenalty(state assessment) (total float64) {
	for _, sensor := range a.sensors {
		total += a.penaltyOf(sensor, float64(state.missed[sensor]))
	}
	return total
}

// shuffle moves the loose nodes until the demand is met, and reports whether it is.
func (a *attempt) shuffle(moves int) bool {
	for ; !a.isMet(); moves-- {
		if moves == 0 || len(a.loose) == 0 {
			return false
		}
		// A sensor that stays short counts for more, until it outweighs the slack of many others.
		for _, sensor := range a.assess().short {
			a.weight[sensor] *= 1.2
		}
		a.move(a.anyLoose())
	}
	return true
}

// move takes a node to the best of a few sites, which may be where it is.
func (a *attempt) move(s slot) {
	from := a.nodes[s].vertex
	a.drop(s)
	now := a.assess()
	need := make([]float64, a.fixed)
	for _, sensor := range a.sensors {
		rise := a.penaltyOf(sensor, float64(now.missed[sensor])) - a.penaltyOf(sensor, float64(a.start.missed[sensor]))
		need[sensor] = max(0, rise) * a.weight[sensor]
	}
	options := []option{{sites: []Vertex{from}}}
	if sensor := a.pick(need); sensor != noVertex {
		allowance := max(a.demand.weightOf(from), a.bestPrice-a.demand.weightOf(a.looseSites()...)-2*priceNoise)
		a.rateSitesFor(sensor, now, a.Role(from), a.among())
		options = append(a.rater.best(triedSites, func(site Vertex, score float64) float64 {
			if site == from || a.demand.weightOf(site) > allowance {
				return 0
			}
			return score
		}), options...)
	}
	a.try(options)
	a.buy(slices.MinFunc(options, func(p, q option) int { return cmp.Compare(p.penalty, q.penalty) }).sites...)
}

func (a *attempt) change() change {
	c := change{
		dropped: lists.Without(a.original, a.best), added: lists.Without(a.best, a.original),
		saving: a.demand.weightOf(a.original...) - a.bestPrice, work: a.work, shift: make([]float64, a.fixed),
	}
	for _, sensor := range a.sensors {
		c.shift[sensor] = float64(a.bestState.missed[sensor]-a.start.missed[sensor]) / float64(a.draws())
	}
	return c
}

// improveAround makes an attempt around each of some bought nodes, side by side, and keeps the changes that hold.
func (s *search) improveAround(centres []Vertex, moves int) {
	changes, stream := make([]change, len(centres)), s.nextStream()
	parallel.Each(len(centres), func(i int) { changes[i] = s.attemptAround(centres[i], stream.For(uint64(i)), moves) })
	for _, c := range changes {
		s.work += c.work
	}
	changes = lists.Filter(changes, func(c change) bool { return len(c.dropped) > 0 })
	slices.SortStableFunc(changes, func(a, b change) int { return cmp.Compare(b.saving, a.saving) })
	before := s.state
	for range 4 {
		applied := s.apply(changes)
		if len(applied) == 0 {
			return
		}
		s.measure()
		short := s.shortSensors()
		if len(short) == 0 {
			return
		}
		s.state = before
		for _, sensor := range short {
			culprit := slices.MaxFunc(applied, func(a, b int) int {
				return cmp.Compare(changes[a].shift[sensor], changes[b].shift[sensor])
			})
			changes[culprit].dropped = nil
		}
	}
}

// apply makes those changes that fit together, and that are not expected to leave a sensor short.
// It returns their indexes.
func (s *search) apply(changes []change) (applied []int) {
	expected := slices.Clone(s.outages)
	for i, c := range changes {
		kept := lists.Without(s.bought, c.dropped)
		isTaken := func(site Vertex) bool { return s.demand.clashes(site, kept) }
		isShort := func(v Vertex) bool { return c.shift[v] > 0 && expected[v]+c.shift[v] > s.allowed[v] }
		if c.dropped == nil || len(kept)+len(c.dropped) != len(s.bought) || slices.ContainsFunc(c.added, isTaken) ||
			len(applied) > 0 && slices.ContainsFunc(s.sensors, isShort) {
			continue
		}
		s.bought = append(kept, c.added...)
		for sensor, shift := range c.shift {
			expected[sensor] += shift
		}
		applied = append(applied, i)
	}
	return applied
}
