package fit

import "math"

// shape is a link's direction, length and heights. Links of one shape leave their antennas at the same angles, and
// meet the same reflections from floor and ceiling, wherever they lie. Only nodes laid out in rows have many alike.
type shape [4]int32

func (m *Model) shapeOf(a, b int32) shape {
	const perMetre = 10
	p, q := m.data.Places[a], m.data.Places[b]
	step := func(metres float64) int32 { return int32(math.Round(max(-1e8, min(1e8, metres)) * perMetre)) }
	s := shape{step(q.X - p.X), step(q.Y - p.Y), step(p.Z), step(q.Z)}
	if s[0] < 0 || s[0] == 0 && (s[1] < 0 || s[1] == 0 && s[2] > s[3]) {
		return shape{-s[0], -s[1], s[3], s[2]}
	}
	return s
}

// shapeEffects holds what the links of each shape have in common, beyond their neighbours' shadowing.
type shapeEffects struct {
	byShape map[shape]total
	byPair  []total
	// weight is the coefficient of a link on the mean of the others of its shape.
	weight float64
}

type total struct{ sum, count float64 }

// others is the mean of a shape's other pairs, shrunk toward 0 while they are few.
func (e *shapeEffects) others(s shape, ownPair int32) float64 {
	const shrinkage = 3 // pairs
	all := e.byShape[s]
	if ownPair >= 0 {
		all = total{all.sum - e.byPair[ownPair].sum, all.count - e.byPair[ownPair].count}
	}
	return all.sum / (all.count + shrinkage)
}

// fitShapes uses the pairs whose RSSI is mostly known.
func (m *Model) fitShapes(sums []*weightedSum) {
	m.shapes = shapeEffects{byShape: map[shape]total{}, byPair: make([]total, len(sums))}
	e := &m.shapes
	for _, l := range m.data.Links {
		if p := m.kriging.find(l.Src, l.Dst); l.exact >= 0.5 && e.byPair[p].count == 0 {
			e.byPair[p] = total{m.shadowing[p] - m.sumFor(sums, l).of(m.shadowing), 1}
			s := m.shapeOf(l.Src, l.Dst)
			e.byShape[s] = total{e.byShape[s].sum + e.byPair[p].sum, e.byShape[s].count + 1}
		}
	}
	var weight coefficient
	for p, ends := range m.kriging.pairs {
		if e.byPair[p].count > 0 {
			weight.add(e.others(m.shapeOf(ends.a, ends.b), int32(p)), e.byPair[p].sum)
		}
	}
	e.weight = weight.value()
}

// shapeEffect is the dB that a link's shape adds to it.
func (m *Model) shapeEffect(a, b int32) float64 {
	return m.shapes.weight * m.shapes.others(m.shapeOf(a, b), m.kriging.find(a, b))
}
