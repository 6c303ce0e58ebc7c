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

// shapeEffects holds what the links of each shape have in common, beyond the shadow of their neighbours.
type shapeEffects struct {
	byShape map[shape]total
	// byPair is by pair, and share is how much of its twins' mean a link has.
	byPair []total
	weight float64
}

type total struct{ sum, count float64 }

// others is the mean of a shape's other pairs, drawn toward 0 while they are few.
func (t *shapeEffects) others(s shape, ownPair int32) float64 {
	const doubt = 3 // pairs
	all := t.byShape[s]
	if ownPair >= 0 {
		all = total{all.sum - t.byPair[ownPair].sum, all.count - t.byPair[ownPair].count}
	}
	return all.sum / (all.count + doubt)
}

func (m *Model) shapeOf(a, b int32) shape { return shapeOf(m.data.Places[a], m.data.Places[b]) }

// fitShapes uses the pairs whose RSSI is mostly known.
func (m *Model) fitShapes(blends []*weightedSum) {
	t := &m.shapes
	t.byShape, t.byPair = map[shape]total{}, make([]total, len(blends))
	for _, l := range m.data.Links {
		if p := m.kriging.find(l.Src, l.Dst); l.exact >= 0.5 && t.byPair[p].count == 0 {
			t.byPair[p] = total{m.shadowing[p] - m.sumFor(blends, l).of(m.shadowing), 1}
			s := m.shapeOf(l.Src, l.Dst)
			t.byShape[s] = total{t.byShape[s].sum + t.byPair[p].sum, t.byShape[s].count + 1}
		}
	}
	var both, squares float64
	for p, ends := range m.kriging.pairs {
		if t.byPair[p].count > 0 {
			theirs := t.others(m.shapeOf(ends.a, ends.b), int32(p))
			both, squares = both+theirs*t.byPair[p].sum, squares+theirs*theirs
		}
	}
	t.weight = max(0, min(1, both/max(squares, 1e-9)))
}

// shapeEffect is the dB that a link's shape adds to it.
func (m *Model) shapeEffect(a, b int32) float64 {
	return m.shapes.weight * m.shapes.others(m.shapeOf(a, b), m.kriging.find(a, b))
}
