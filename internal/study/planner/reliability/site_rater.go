package reliability

import (
	"cmp"
	"slices"
)

// siteRater estimates which sites would help a sensor, without trying them. In the draws in which the sensor is cut
// off, it finds the nodes on the sensor's side of the gap, and those on the sinks' side. A good site links to both.
type siteRater struct {
	*window
	// side is spread from the sensor, in the draws of cutOff.
	side   *spread
	cutOff drawSet
	count  float64

	// These are by vertex. missesSensor and missesSinks are a site's chances of linking to no node of that side.
	missesSensor, missesSinks, bridges, score []float32
	touched, bridging, scored                 []Vertex
	paths                                     *pathFinder
}

func newSiteRater(w *window) *siteRater {
	vertices := len(w.places)
	return &siteRater{
		window: w, side: newSpread(w.network, w.layers-1), cutOff: make(drawSet, w.words),
		missesSensor: slices.Repeat([]float32{1}, vertices), missesSinks: make([]float32, vertices),
		bridges: make([]float32, vertices), score: make([]float32, vertices),
	}
}

// lookFrom finds the two sides of a sensor's gap, with one node dead or noSlot. They hold until the next change.
func (s *siteRater) lookFrom(sensor Vertex, dead slot) {
	s.raiseAllBut(dead)
	for i, word := range s.within(slot(sensor), s.layers-1) {
		s.cutOff[i] = ^word
	}
	s.count = float64(max(1, s.missed[sensor]))
	s.side.fit()
	s.side.forget()
	s.side.flowFrom(slot(sensor), s.cutOff)
}

// withSensor is the chance that a node is within some hops of the sensor, when that is cut off.
func (s *siteRater) withSensor(node slot, hops int) float64 {
	if hops == s.layers-1 || int(s.side.missed[node]) == s.draws() {
		return float64(s.draws()-int(s.side.missed[node])) / s.count
	}
	s.work += s.words
	return float64(countInBoth(s.side.within(node, hops), s.cutOff)) / s.count
}

// withSinks is the chance that a node is within some hops of a sink, when the sensor is cut off.
func (s *siteRater) withSinks(node slot, hops int) float64 {
	s.work += s.words
	return float64(countInBoth(s.within(node, hops), s.cutOff)) / s.count
}

func (s *siteRater) forwards(node slot) bool { return s.nodes[node].isUp && s.nodes[node].role != Leaf }

// split is how a path through a new node may spend its hops: on the sensor's side, and on the sinks'.
type split struct{ before, after int }

func (s *siteRater) splitsFor(role Role) (splits []split) {
	limit := s.layers - 1
	switch {
	case limit == 0:
		return []split{{}}
	case role == GatewaySite:
		return []split{{before: limit - 1}}
	}
	for before := 0; before <= limit-2; before++ {
		splits = append(splits, split{before, limit - 2 - before})
	}
	return splits
}

// negligible is a chance that is not worth following.
const negligible = 0.03

// rate adds to each site's score the share of a sensor's penalty that it would relieve, times a weight.
// It counts only the links to some nodes, and needs lookFrom.
func (s *siteRater) rate(sensor Vertex, weight float64, role Role, among []slot) {
	for _, hops := range s.splitsFor(role) {
		s.linkToSensor(sensor, role, among, hops.before)
		if role == RelaySite {
			s.linkToSinks(among, hops.after)
		}
		for _, site := range s.touched {
			bridges := (1 - s.missesSensor[site]) * (1 - s.missesSinks[site])
			s.missesSensor[site] = 1
			if bridges > negligible && s.bridges[site] == 0 {
				s.bridging = append(s.bridging, site)
			}
			if bridges > negligible {
				s.bridges[site] = max(s.bridges[site], bridges)
			}
		}
		s.touched = s.touched[:0]
	}
	relief := s.reliefTable(sensor, weight)
	for _, site := range s.bridging {
		if s.score[site] == 0 {
			s.scored = append(s.scored, site)
		}
		s.score[site] += relief(s.bridges[site])
		s.bridges[site] = 0
	}
	s.work += 10 * len(s.bridging)
	s.bridging = s.bridging[:0]
}

// reliefTable gives the relief for each share of the outages that is ended, by interpolation. It is never 0.
func (s *siteRater) reliefTable(sensor Vertex, weight float64) func(share float32) float32 {
	const steps = 32
	var table [steps + 2]float32
	now := s.penaltyOf(sensor, s.count) + 1e-9
	for i := range table {
		left := s.count * max(0, 1-float64(i)/steps)
		table[i] = float32(weight*(1-s.penaltyOf(sensor, left)/now)) + 1e-9
	}
	return func(share float32) float32 {
		i := int(share * steps)
		return table[i] + float32((float32(share*steps)-float32(i))*(table[i+1]-table[i]))
	}
}

func (s *siteRater) linkToSensor(sensor Vertex, role Role, among []slot, hops int) {
	link := func(node slot) {
		chance := float32(s.withSensor(node, hops)) / float32(Certain)
		if chance*float32(Certain) < negligible {
			return
		}
		links := s.links[s.nodes[node].vertex]
		s.work += 2 * len(links)
		for _, link := range links {
			if s.missesSensor[link.To] == 1 {
				if s.Role(link.To) != role || !s.isFree(link.To) {
					continue
				}
				s.touched = append(s.touched, link.To)
				s.missesSinks[link.To] = 0
				if role == RelaySite {
					s.missesSinks[link.To] = 1
				}
			}
			s.missesSensor[link.To] *= 1 - float32(chance*float32(link.Odds))
		}
	}
	link(slot(sensor))
	for _, node := range among {
		if s.forwards(node) && node != slot(sensor) {
			link(node)
		}
	}
}

func (s *siteRater) linkToSinks(among []slot, hops int) {
	for _, node := range among {
		if !s.forwards(node) {
			continue
		}
		chance := float32(s.withSinks(node, hops)) / float32(Certain)
		if chance*float32(Certain) < negligible {
			continue
		}
		links := s.links[s.nodes[node].vertex]
		s.work += len(links)
		for _, link := range links {
			s.missesSinks[link.To] *= 1 - float32(chance*float32(link.Odds))
		}
	}
}

// best returns some of the sites with the highest value, a function of the site and its score, and clears the scores.
func (s *siteRater) best(count int, valueOf func(site Vertex, score float64) float64) (options []option) {
	type valued struct {
		site  Vertex
		value float64
	}
	var top []valued
	for _, site := range s.scored {
		// Neighbouring sites score alike, so some noise makes the few that are tried differ.
		noise := 1 + float64(0.15*s.random.Float64())
		next := valued{site, valueOf(site, float64(s.score[site])) * noise}
		s.score[site] = 0
		if next.value > 0 && (len(top) < count || next.value > top[count-1].value) {
			at, _ := slices.BinarySearchFunc(top, next, func(a, b valued) int { return cmp.Compare(b.value, a.value) })
			top = slices.Insert(top, at, next)
			top = top[:min(count, len(top))]
		}
	}
	s.work += 10 * len(s.scored)
	s.scored = s.scored[:0]
	for _, chosen := range top {
		options = append(options, option{sites: []Vertex{chosen.site}})
	}
	return options
}
