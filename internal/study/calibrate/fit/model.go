package fit

import (
	"math"

	"gonum.org/v1/gonum/stat/distuv"

	"thetanet/internal/base/random"
	"thetanet/internal/input/survey"
)

// Stage is how much of a model a prediction uses. Each has all of the one before.
type Stage int

// The stages.
const (
	Line Stage = iota
	WithOffsets
	WithNeighbours
	Stages
)

// Model is a fitted channel.
type Model struct {
	data *Data
	// Line holds for any two places. FreeLine is the same without the bounds of a scenario.
	Line, FreeLine Trend
	Offsets        Trend
	Curves         [Stages]Curve
	// HasNoise reports whether the survey told the noise floor.
	HasNoise bool

	kriging *kriging
	twins   twins
	// isCorrelated is false where near links tell nothing of each other.
	isCorrelated bool
	// shadows and surprises are by pair: the dB above the trend, and the success above the curve.
	shadows, surprises []float64
	// surpriseShare is how much of its neighbours' surprise a link has.
	surpriseShare    float64
	channelDeviation float64
	isSurveyed       []bool
	isMeasured       []bool // by directed link
}

// New fits a model to at least one link.
func New(d *Data) *Model {
	m := &Model{data: d, kriging: newKriging(d), channelDeviation: d.ChannelDeviation()}
	m.isSurveyed, m.isMeasured = make([]bool, len(d.Places)), make([]bool, len(d.Places)*len(d.Places))
	for _, l := range d.Links {
		m.isSurveyed[l.Src], m.isSurveyed[l.Dst], m.isMeasured[m.kriging.at(l.Src, l.Dst)] = true, true, true
	}
	m.Line, m.FreeLine = fitLine(d)
	m.Offsets = fitOffsets(d, m.FreeLine)
	trends := make([]float64, len(d.Links))
	for i, l := range d.Links {
		trends[i] = m.Offsets.of(&l)
	}
	blends := m.fitShadows(trends)
	m.fitTwins(blends)
	expected := make([]float64, len(d.Links))
	for i, l := range d.Links {
		expected[i] = trends[i] + m.blendOf(blends, l).of(m.shadows) + m.fromTwins(l.Src, l.Dst)
	}
	m.fitCurves(trends, expected)
	m.fitSurprises(blends, expected)
	return m
}

// Correlation gives the metres over which links share their shadow, or 0 if they do not.
func (m *Model) Correlation() float64 {
	if !m.isCorrelated {
		return 0
	}
	return m.kriging.length
}

// IsSurveyed reports whether any of a node's links was measured.
func (m *Model) IsSurveyed(node int32) bool { return m.isSurveyed[node] }

var noBlend blend

func (m *Model) blendOf(blends []*blend, l Link) *blend {
	if b := blends[m.kriging.find(l.Src, l.Dst)]; b != nil {
		return b
	}
	return &noBlend
}

// isHopeless reports whether a link lies so far under the floor that no shadow could matter.
func (m *Model) isHopeless(trend float64) bool { return trend < m.data.Floor-4*m.Offsets.Deviation }

// fitShadows gives each measured pair's blend of the others. An unheard pair's shadow is not known, so it is
// estimated from its neighbours', and theirs from it, in a few rounds of expectation and maximisation.
func (m *Model) fitShadows(trends []float64) []*blend {
	const rounds, sampled = 3, 1000
	k, blends := m.kriging, make([]*blend, len(m.kriging.pairs))
	spread := math.Sqrt(max(m.Offsets.Deviation*m.Offsets.Deviation-m.channelDeviation*m.channelDeviation, 0.25))
	m.estimateShadows(trends, blends, spread)

	var telling []int32
	isTelling := make([]bool, len(k.pairs))
	for i, l := range m.data.Links {
		if p := k.find(l.Src, l.Dst); !isTelling[p] && trends[i] > m.data.Floor-m.Offsets.Deviation {
			isTelling[p], telling = true, append(telling, p)
		}
	}
	if m.isCorrelated = k.tune(m.shadows, Sample(telling, sampled)); !m.isCorrelated {
		return blends
	}
	var s solver
	for i, l := range m.data.Links {
		if p := k.find(l.Src, l.Dst); blends[p] == nil && !m.isHopeless(trends[i]) {
			blends[p] = new(k.around(k.pairs[p]))
			k.weigh(k.pairs[p], blends[p], &s)
		}
	}
	for range rounds {
		var before, after float64
		for _, p := range telling {
			miss := m.shadows[p] - blends[p].of(m.shadows)
			before, after = before+m.shadows[p]*m.shadows[p], after+miss*miss
		}
		m.estimateShadows(trends, blends, spread*math.Sqrt(min(1, max(0.01, after/before))))
	}
	return blends
}

// estimateShadows takes each link to lie within a spread of what its neighbours suggest, before its own readings.
func (m *Model) estimateShadows(trends []float64, blends []*blend, spread float64) {
	shadows, counts := make([]float64, len(blends)), make([]float64, len(blends))
	for i, l := range m.data.Links {
		p := m.kriging.find(l.Src, l.Dst)
		strength := m.strengthOf(l, trends[i]+m.blendOf(blends, l).of(m.shadows), spread)
		counts[p]++
		shadows[p] += (strength - trends[i] - shadows[p]) / counts[p]
	}
	m.shadows = shadows
}

// strengthOf estimates a link's mean RSSI over all its channels, also those under the floor.
func (m *Model) strengthOf(l Link, expected, spread float64) float64 {
	floor, across := m.data.Floor, max(m.channelDeviation, 0.5)
	switch {
	case l.exact == 1:
		return l.mean
	case l.exact > 0:
		strength := l.mean
		for range 8 {
			strength = l.exact*l.mean + l.below*meanBelow(strength, across, floor) + l.above*meanAbove(strength, across, floor)
		}
		return strength
	case l.above > 0:
		return l.below*meanBelow(expected, spread, floor) + l.above*meanAbove(expected, spread, floor)
	}
	// Even the best of its channels lies under the floor. This is Blom's estimate of the best of so many.
	best := distuv.UnitNormal.Quantile((l.channels - 0.375) / (l.channels + 0.25))
	return meanBelow(expected, spread, floor-best*m.channelDeviation)
}

func (m *Model) fitCurves(trends, expected []float64) {
	d, links := m.data, m.data.Links
	if !d.HasSuccess {
		var squares, count float64
		for i, l := range links {
			squares += l.exact * ((l.mean-expected[i])*(l.mean-expected[i]) + l.variance)
			count += l.exact
		}
		for stage, spread := range []float64{m.Line.Deviation, m.Offsets.Deviation, math.Sqrt(squares / max(count, 1))} {
			m.Curves[stage] = Curve{min(d.Prior.Noise, d.Floor), spread, 1, d.Prior.Thresholds}
		}
		return
	}
	onLine := d.bins(func(i int) float64 { return m.Line.of(&links[i]) })
	// The line's ceiling goes into scenarios, so it is measured where it can be, and does not make up for the line's faults.
	onLine.ceiling = d.ceiling()
	m.Curves[Line], m.HasNoise = onLine.fitNoise(m.Line.Deviation, d.Prior.Noise)
	m.Curves[WithOffsets] = d.bins(func(i int) float64 { return trends[i] }).fitCurve(m.Offsets.Deviation, d.Prior.Noise)
	m.Curves[WithNeighbours] = d.bins(func(i int) float64 { return expected[i] }).fitCurve(m.Offsets.Deviation, d.Prior.Noise)
}

// fitSurprises lets near links share the losses that their RSSI does not explain, such as those to a Wi-Fi station.
func (m *Model) fitSurprises(blends []*blend, expected []float64) {
	m.surprises = make([]float64, len(blends))
	counts, own := make([]float64, len(blends)), make([]float64, len(expected))
	for i, l := range m.data.Links {
		if p := m.kriging.find(l.Src, l.Dst); m.data.HasSuccess && !math.IsNaN(l.Success) {
			own[i] = l.Success - m.Curves[WithNeighbours].At(expected[i])
			counts[p]++
			m.surprises[p] += (own[i] - m.surprises[p]) / counts[p]
		}
	}
	var both, squares float64
	for i, l := range m.data.Links {
		theirs := m.blendOf(blends, l).of(m.surprises)
		both, squares = both+theirs*own[i], squares+theirs*theirs
	}
	m.surpriseShare = max(0, min(1, both/max(squares, 1e-9)))
}

// Predictor predicts links for one goroutine.
type Predictor struct {
	*Model
	solver solver
}

// Predictor gives a new one.
func (m *Model) Predictor() *Predictor { return &Predictor{Model: m} }

// Prediction is what is expected of a link.
type Prediction struct {
	survey.Reading
	// Spread is the deviation in dB of the true RSSI about the expected one.
	Spread float64
}

// Predict gives a link's expected RSSI and success. It never uses the link's own readings.
func (p *Predictor) Predict(src, dst int32, stage Stage) Prediction {
	l, curve := p.data.between(src, dst), p.Curves[stage]
	if stage == Line {
		rssi := p.Line.of(&l)
		return Prediction{survey.Reading{Success: curve.At(rssi), RSSI: rssi}, curve.Spread}
	}
	for _, node := range [...]int32{src, dst} {
		if !p.isSurveyed[node] {
			curve.Spread = math.Hypot(curve.Spread, p.Offsets.OffsetDeviation)
		}
	}
	k, rssi, surprise := p.kriging, p.Offsets.of(&l), 0.0
	switch own := k.find(src, dst); {
	case stage == WithOffsets:
	case own >= 0 && !p.isMeasured[k.at(src, dst)]:
		// Its reverse was measured, and the two directions differ by about 1 dB.
		rssi += p.shadows[own]
		curve.Spread = math.Hypot(p.channelDeviation, 1)
	case !p.isCorrelated || p.isHopeless(rssi):
		rssi += p.fromTwins(src, dst)
	default:
		b := k.around(pair{src, dst})
		k.weigh(pair{src, dst}, &b, &p.solver)
		rssi += b.of(p.shadows) + p.fromTwins(src, dst)
		surprise = p.surpriseShare * b.of(p.surprises)
	}
	// A curve also spreads to fit losses that owe nothing to the RSSI, which is never less sure than the line alone.
	return Prediction{survey.Reading{Success: max(0, min(1, curve.At(rssi)+surprise)), RSSI: rssi}, min(curve.Spread, p.Line.Deviation)}
}

// Sample draws at most so many items, always the same ones.
func Sample[T any](items []T, count int) []T {
	items, stream := append([]T{}, items...), random.New(1, "sample")
	return random.Sample(&stream, items, min(count, len(items)))
}
