package reliability

import (
	"math"
	"slices"

	"thetanet/internal/base/lists"
	"thetanet/internal/base/random"
	"thetanet/internal/radio/portable"
)

// window is a layout on draws of its own, in which a few nodes can be bought, moved or dropped. The reach of the
// others is spread once, so a change costs only the draws and the nodes that it affects.
type window struct {
	*spread
	demand *Demand
	random random.Stream
	// loose lists the slots that may change. With survives, they and the mortal ones die in turn.
	loose, mortal []slot
	survives      bool
	isMortal      func(slot) bool
	// down is the one of them that is not up, or noSlot, while isRaised.
	down     slot
	isRaised bool
	// spare lists vacant slots, with which options are tried.
	spare []slot
	// crowded counts, by vertex, the bought nodes that keep it empty.
	crowded []int16

	// These are by sensor. allowed is in draws, and bias corrects this window's count to that of many more draws.
	allowed, bias, weight []float64

	rater *siteRater
}

// newWindow takes the nodes that may change, and others that may die.
func (s *search) newWindow(stream random.Stream, loose, mortal []Vertex, survives bool) *window {
	n := newNetwork(s.Graph, s.bought, s.sampler, stream.ForName("draws"), s.windowWords)
	if s.demand.IsPlane {
		n.plane = newPlane(n)
		n.plane.mask()
	}
	w := &window{spread: newSpread(n, s.demand.Hops), demand: &s.demand, random: stream, survives: survives}
	slotOf := func(v Vertex) slot { return n.slotOf[v] }
	w.isMortal = n.mortalTest()
	w.loose = lists.Map(loose, slotOf)
	if survives {
		isFixedMortal := func(s slot) bool { return w.isMortal(s) && !slices.Contains(w.loose, s) }
		w.mortal = lists.Filter(lists.Map(mortal, slotOf), isFixedMortal)
	}
	changing := w.changing()
	w.raise(n.occupied(func(s slot) bool { return !slices.Contains(changing, s) })...)

	w.crowded = make([]int16, len(n.places))
	for _, v := range s.bought {
		w.crowd(v, 1)
	}
	for _, v := range s.demand.Barred {
		w.crowded[v]++
		w.crowd(v, 1)
	}
	w.allowed = lists.Map(s.allowed, func(share float64) float64 { return share * float64(n.draws()) })
	w.bias = make([]float64, n.fixed)
	w.weight = slices.Repeat([]float64{1}, n.fixed)
	w.rater = newSiteRater(w)
	return w
}

// alignWith takes the share of outages that each sensor is known to have now.
func (w *window) alignWith(outages []float64) {
	// A larger difference comes from a sensor that is far from its demand, and would not outlast its repair.
	const mostBias = 0.6
	for sensor, missed := range w.assess().missed {
		limit := float64(mostBias * w.allowed[sensor])
		bias := float64(outages[sensor]*float64(w.draws())) - float64(missed)
		w.bias[sensor] = max(-limit, min(limit, bias))
	}
}

func (w *window) changing() []slot { return slices.Concat(w.loose, w.mortal) }

func (w *window) crowd(v Vertex, change int16) {
	for _, other := range w.demand.excludes(v) {
		w.crowded[other] += change
	}
}

func (w *window) isFree(v Vertex) bool { return w.slotOf[v] == noSlot && w.crowded[v] == 0 }

// raiseAllBut brings up all the changing nodes, except one or noSlot.
func (w *window) raiseAllBut(down slot) {
	if w.isRaised && w.down == down {
		return
	}
	w.lower()
	w.mark()
	w.raise(lists.Filter(w.changing(), func(s slot) bool { return s != down })...)
	w.isRaised = true
	w.down = down
}

func (w *window) lower() {
	if w.isRaised {
		w.undo()
		w.isRaised = false
	}
}

// eachCase visits the states in which the demand must hold: with no node dead, and with each that may die.
func (w *window) eachCase(visit func(dead slot)) {
	if w.survives {
		w.lower()
		w.mark()
		w.raise(lists.Filter(w.loose, func(s slot) bool { return !w.isMortal(s) })...)
		w.withEachDown(lists.Filter(w.changing(), w.isMortal), visit)
		w.undo()
	}
	w.raiseAllBut(noSlot)
	visit(noSlot)
}

// vacantSlots returns the slots that the next purchases will take.
func (w *window) vacantSlots(count int) []slot {
	for len(w.spare) < count {
		w.spare = append(w.spare, w.newSlot(uint64(len(w.places)+len(w.nodes))))
	}
	w.fit()
	return w.spare[:count]
}

func (w *window) buy(sites ...Vertex) {
	slots := slices.Clone(w.vacantSlots(len(sites)))
	w.spare = w.spare[len(sites):]
	for i, site := range sites {
		w.place(slots[i], site)
		w.crowd(site, 1)
	}
	w.loose = append(w.loose, slots...)
	if w.isRaised {
		w.raise(slots...)
	}
}

// drop leaves the slot first in line, so that a node that is bought again keeps its draws.
func (w *window) drop(s slot) {
	w.lower()
	w.crowd(w.nodes[s].vertex, -1)
	w.vacate(s)
	w.loose = slices.DeleteFunc(w.loose, func(other slot) bool { return other == s })
	w.spare = slices.Insert(w.spare, 0, s)
}

func (w *window) looseSites() []Vertex {
	return lists.Map(w.loose, func(s slot) Vertex { return w.nodes[s].vertex })
}

// excess is a sensor's outages ÷ those that it may have.
func (w *window) excess(sensor Vertex, missed float64) float64 {
	return (missed + w.bias[sensor]) / w.allowed[sensor]
}

// logOdds measures progress both for a sensor that is hardly ever connected, and for one that nearly always is.
func (w *window) logOdds(missed float64) float64 {
	draws := float64(w.draws())
	return portable.Ln((missed + 1) / (max(0, draws-missed) + draws/50))
}

// penaltyOf is what the search minimises for a sensor. It also rewards some slack, which lets a neighbour go later.
func (w *window) penaltyOf(sensor Vertex, missed float64) float64 {
	const atLimit, overLimit = 0.1, 0.1
	excess := max(0, w.excess(sensor, missed))
	if excess <= 1 {
		return float64(atLimit * excess * excess * excess)
	}
	return atLimit + overLimit + w.logOdds(missed+w.bias[sensor]) - w.logOdds(w.allowed[sensor])
}

// penalty adds up the penalties of the sensors that are up.
func (w *window) penalty() (total float64) {
	for _, sensor := range w.sensors {
		if w.nodes[sensor].isUp {
			total += float64(w.weight[sensor] * w.penaltyOf(sensor, float64(w.missed[sensor])))
		}
	}
	w.work += 6 * len(w.sensors)
	return total
}

// assessment is how a window's layout does in all the cases.
type assessment struct {
	penalty float64
	// missed and dead are by sensor, in its worst case.
	missed []int32
	dead   []slot
	// short lists the sensors that are over their allowance.
	short []Vertex
}

func (w *window) assess() assessment {
	a := assessment{missed: make([]int32, w.fixed), dead: make([]slot, w.fixed)}
	w.eachCase(func(dead slot) {
		a.penalty += w.penalty()
		for _, sensor := range w.sensors {
			if w.nodes[sensor].isUp && w.missed[sensor] >= a.missed[sensor] {
				a.missed[sensor] = w.missed[sensor]
				a.dead[sensor] = dead
			}
		}
	})
	a.short = lists.Filter(w.sensors, func(v Vertex) bool { return w.excess(v, float64(a.missed[v])) > 1 })
	return a
}

// option is some sites to buy together.
type option struct {
	sites   []Vertex
	penalty float64
}

// try sets each option's penalty.
func (w *window) try(options []option) {
	w.eachCase(func(slot) {
		for i := range options {
			w.with(options[i].sites, func() { options[i].penalty += w.penalty() })
		}
	})
}

// with visits the present state with some more nodes.
func (w *window) with(sites []Vertex, visit func()) {
	slots := w.vacantSlots(len(sites))
	for i, site := range sites {
		w.place(slots[i], site)
	}
	w.mark()
	w.raise(slots...)
	visit()
	w.undo()
	for _, s := range slots {
		w.vacate(s)
	}
}

// leastMissed returns the loose relay whose loss costs least for its price, or noSlot. It ignores deaths.
func (w *window) leastMissed() slot {
	w.raiseAllBut(noSlot)
	before := w.penalty()
	w.lower()
	w.mark()
	defer w.undo()
	isRelay := func(s slot) bool { return w.nodes[s].role == RelaySite }
	w.raise(w.mortal...)
	w.raise(lists.Filter(w.loose, func(s slot) bool { return !isRelay(s) })...)
	best, least := noSlot, math.Inf(1)
	w.withEachDown(lists.Filter(w.loose, isRelay), func(relay slot) {
		// Chance takes a part, so that a window that has failed once tries another relay next time.
		loss := (w.penalty() - before + 0.01) * (1 + float64(3*w.random.Float64()))
		if loss /= w.demand.weightOf(w.nodes[relay].vertex); loss < least {
			best, least = relay, loss
		}
	})
	return best
}
