package reliability

import (
	"math"
	"slices"
	"sync"

	"thetanet/internal/geometry/spatial"
	"thetanet/internal/radio/portable"
)

// weakness is −ln of the odds, so that it adds up along a path. The table need not tell the nearest odds apart.
type weaknessTable [Certain/weaknessStep + 1]float64

const weaknessStep = 32

var weakness = sync.OnceValue(func() *weaknessTable {
	table := new(weaknessTable)
	for i := range len(table) - 1 {
		table[i] = -portable.Ln(max(1, Odds(i)*weaknessStep).Chance())
	}
	return table
})

func (t *weaknessTable) of(odds Odds) float64 { return t[odds/weaknessStep] }

// pathFinder is the state of Dijkstra's algorithm, over states that the caller numbers.
type pathFinder struct {
	cost     []float64
	previous []int32
	isDone   []bool
	touched  []int32
	queue    spatial.Heap[float64]
}

const noState = -1

func newPathFinder(states int) *pathFinder {
	return &pathFinder{
		cost:     slices.Repeat([]float64{math.Inf(1)}, states),
		previous: make([]int32, states), isDone: make([]bool, states),
	}
}

func (p *pathFinder) reset() {
	for _, state := range p.touched {
		p.cost[state] = math.Inf(1)
		p.isDone[state] = false
	}
	p.touched, p.queue = p.touched[:0], p.queue[:0]
}

func (p *pathFinder) relax(state, from int32, cost float64) {
	if cost >= p.cost[state] {
		return
	}
	if math.IsInf(p.cost[state], 1) {
		p.touched = append(p.touched, state)
	}
	p.cost[state] = cost
	p.previous[state] = from
	p.queue.Push(state, cost)
}

// pop returns the cheapest state that is not done, or noState.
func (p *pathFinder) pop() int32 {
	for len(p.queue) > 0 {
		if state := p.queue.Pop(); !p.isDone[state] {
			p.isDone[state] = true
			return state
		}
	}
	return noState
}

// likely is the chance from which a node counts as being on one side of a gap. No node can be on both.
const likely = 0.6

// chainSearch looks for the relays that bridge a gap. Its states are a vertex and the hops from the sensor.
type chainSearch struct {
	*siteRater
	// caution is how many relays a unit of weakness is worth.
	caution float64
}

// chain returns the cheapest relays from a sensor's side of its gap to the sinks' side, or nil if there are none
// within a cost. It needs lookFrom.
func (s *siteRater) chain(sensor Vertex, caution, mostCost float64) []Vertex {
	if s.paths == nil {
		s.paths = newPathFinder(len(s.places) * s.layers)
	}
	s.paths.reset()
	c := chainSearch{s, caution}
	c.start(sensor)
	end, least := int32(noState), mostCost
	for state := s.paths.pop(); state != noState && s.paths.cost[state] < least; state = s.paths.pop() {
		v, hops := c.stateOf(state)
		chance := 0.0
		if node := s.slotOf[v]; node != noSlot {
			chance = s.withSinks(node, s.layers-1-hops)
		}
		if chance < likely {
			c.extend(v, hops, state, s.paths.cost[state])
		} else if cost := s.paths.cost[state] - float64(caution*portable.Ln(chance)); cost < least {
			end, least = state, cost
		}
	}
	return c.sitesBefore(end)
}

func (c chainSearch) stateOf(state int32) (v Vertex, hops int) {
	return Vertex(int(state) / c.layers), int(state) % c.layers
}

func (c chainSearch) start(sensor Vertex) {
	for node := range slot(len(c.side.missed)) {
		if !c.forwards(node) && node != slot(sensor) {
			continue
		}
		for hops := range c.layers {
			if chance := c.withSensor(node, hops); chance >= likely {
				c.extend(c.nodes[node].vertex, hops, noState, -float64(c.caution*portable.Ln(chance)))
				break
			}
		}
	}
}

// extend follows a vertex's links. The first step must be to a site, as the existing links have already failed.
func (c chainSearch) extend(from Vertex, hops int, state int32, cost float64) {
	further, isAllowed := c.next(hops)
	if !isAllowed {
		return
	}
	weaknesses := weakness()
	isExcluded := func(site Vertex) bool { return c.slotOf[from] == noSlot && c.demand.areExclusive(from, site) }
	c.work += 4 * len(c.links[from])
	for _, link := range c.links[from] {
		next := int32(int(link.To)*c.layers + further)
		sum := cost + float64(c.caution*weaknesses.of(link.Odds))
		if sum >= c.paths.cost[next] {
			continue
		}
		switch node := c.slotOf[link.To]; {
		case node != noSlot && state != noState && c.forwards(node):
			c.paths.relax(next, state, sum)
		case node == noSlot && c.Role(link.To) == RelaySite && c.isFree(link.To):
			if sum += c.demand.Weights[link.To]; sum < c.paths.cost[next] && !isExcluded(link.To) {
				c.paths.relax(next, state, sum)
			}
		}
	}
}

// sitesBefore leaves out a site that an earlier one excludes. The caller then finds the chain of no use.
func (c chainSearch) sitesBefore(end int32) (sites []Vertex) {
	for state := end; state != noState; state = c.paths.previous[state] {
		v, _ := c.stateOf(state)
		if c.slotOf[v] == noSlot && !c.demand.clashes(v, sites) {
			sites = append(sites, v)
		}
	}
	return sites
}

// costsFrom estimates the relays between some sinks and each existing node. It is +Inf where no path leads, or
// where the one found has more hops than a limit other than 0.
func (g *Graph) costsFrom(sinks []Vertex, limit int) []float64 {
	// A hop between existing nodes costs a little, as each adds outages and load.
	caution, perHop := 6.0, 0.2
	if limit > 0 {
		perHop = 2
	}
	weaknesses, paths := weakness(), newPathFinder(len(g.places))
	hops := make([]int, len(g.places))
	for _, sink := range sinks {
		paths.relax(int32(sink), noState, 0)
	}
	for from := paths.pop(); from != noState; from = paths.pop() {
		if previous := paths.previous[from]; previous != noState {
			hops[from] = hops[previous] + 1
		}
		if g.Role(Vertex(from)) == Leaf || limit > 0 && hops[from] == limit {
			continue
		}
		for _, link := range g.links[from] {
			cost := paths.cost[from] + perHop + float64(caution*weaknesses.of(link.Odds))
			switch g.Role(link.To) {
			case RelaySite:
				paths.relax(int32(link.To), from, cost+1)
			case Sensor, Leaf, OwnRelay:
				paths.relax(int32(link.To), from, cost)
			}
		}
	}
	return paths.cost[:g.fixed]
}
