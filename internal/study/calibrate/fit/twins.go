package fit

import "math"

// shape is a link's direction, length and heights. Links of one shape leave their antennas at the same angles, and
// meet the same reflections from floor and ceiling, wherever they lie. Only nodes laid out in rows have many alike.
type shape [4]int32

func shapeOf(p, q Place) shape {
	const perMetre = 10
	step := func(metres float64) int32 { return int32(math.Round(max(-1e8, min(1e8, metres)) * perMetre)) }
	s := shape{step(q.X - p.X), step(q.Y - p.Y), step(p.Z), step(q.Z)}
	if s[0] < 0 || s[0] == 0 && (s[1] < 0 || s[1] == 0 && s[2] > s[3]) {
		return shape{-s[0], -s[1], s[3], s[2]}
	}
	return s
}

// twins holds what the links of each shape have in common, beyond the shadow of their neighbours.
type twins struct {
	totals map[shape]total
	// own is by pair, and share is how much of its twins' mean a link has.
	own   []total
	share float64
}

type total struct{ sum, weight float64 }

// others is the mean of a shape's other pairs, drawn toward 0 while they are few.
func (t *twins) others(s shape, ownPair int32) float64 {
	const doubt = 3 // pairs
	all := t.totals[s]
	if ownPair >= 0 {
		all = total{all.sum - t.own[ownPair].sum, all.weight - t.own[ownPair].weight}
	}
	return all.sum / (all.weight + doubt)
}

func (m *Model) shapeOf(a, b int32) shape { return shapeOf(m.data.Places[a], m.data.Places[b]) }

// fitTwins uses the pairs whose RSSI is mostly known.
func (m *Model) fitTwins(blends []*blend) {
	t := &m.twins
	t.totals, t.own = map[shape]total{}, make([]total, len(blends))
	for _, l := range m.data.Links {
		if p := m.kriging.find(l.Src, l.Dst); l.exact >= 0.5 && t.own[p].weight == 0 {
			t.own[p] = total{m.shadows[p] - m.blendOf(blends, l).of(m.shadows), 1}
			s := m.shapeOf(l.Src, l.Dst)
			t.totals[s] = total{t.totals[s].sum + t.own[p].sum, t.totals[s].weight + 1}
		}
	}
	var both, squares float64
	for p, ends := range m.kriging.pairs {
		if t.own[p].weight > 0 {
			theirs := t.others(m.shapeOf(ends.a, ends.b), int32(p))
			both, squares = both+theirs*t.own[p].sum, squares+theirs*theirs
		}
	}
	t.share = max(0, min(1, both/max(squares, 1e-9)))
}

// fromTwins is the dB that a link's shape adds to it.
func (m *Model) fromTwins(a, b int32) float64 {
	return m.twins.share * m.twins.others(m.shapeOf(a, b), m.kriging.find(a, b))
}
