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
	LogDistance Stage = iota
	WithOffsets
	WithNeighbours
	Stages
)

// Model is a fitted channel.
type Model struct {
	data *Data
	// LogDistance holds for any two places. FreeLine is the same without the bounds of a scenario.
	LogDistance, Unconstrained Trend
	Offsets                    Trend
	Curves                     [Stages]PDRCurve
	// IsNoiseIdentified reports whether the survey told the noise floor.
	IsNoiseIdentified bool

	kriging *kriging
	shapes  shapeEffects
	// isCorrelated is false where near links tell nothing of each other.
	isCorrelated bool
	// shadowing and surprises are by pair: the dB above the trend, and the success above the curve.
	shadowing, pdrResiduals []float64
	// pdrResidualWeight is how much of its neighbours' surprise a link has.
	pdrResidualWeight float64
	channelStdDev     float64
	isSurveyed        []bool
	isMeasured        []bool // by directed link
}

// New fits a model to at least one link.
func New(d *Data) *Model {
	m := &Model{data: d, kriging: newKriging(d), channelStdDev: d.ChannelStdDev()}
	m.isSurveyed, m.isMeasured = make([]bool, len(d.Places)), make([]bool, len(d.Places)*len(d.Places))
	for _, l := range d.Links {
		m.isSurveyed[l.Src], m.isSurveyed[l.Dst], m.isMeasured[m.kriging.at(l.Src, l.Dst)] = true, true, true
	}
	m.LogDistance, m.Unconstrained = fitLogDistance(d)
	m.Offsets = fitOffsets(d, m.Unconstrained)
	trends := make([]float64, len(d.Links))
	for i, l := range d.Links {
		trends[i] = m.Offsets.of(&l)
	}
	blends := m.fitShadowing(trends)
	m.fitShapes(blends)
	expected := make([]float64, len(d.Links))
	for i, l := range d.Links {
		expected[i] = trends[i] + m.sumFor(blends, l).of(m.shadowing) + m.shapeEffect(l.Src, l.Dst)
	}
	m.fitCurves(trends, expected)
	m.fitPDRResiduals(blends, expected)
	return m
}

// CorrelationLength gives the metres over which links share their shadow, or 0 if they do not.
func (m *Model) CorrelationLength() float64 {
	if !m.isCorrelated {
		return 0
	}
	return m.kriging.length
}

// IsSurveyed reports whether any of a node's links was measured.
func (m *Model) IsSurveyed(node int32) bool { return m.isSurveyed[node] }

var emptySum weightedSum

func (m *Model) sumFor(blends []*weightedSum, l Link) *weightedSum {
	if b := blends[m.kriging.find(l.Src, l.Dst)]; b != nil {
		return b
	}
	return &emptySum
}

// isFarBelowFloor reports whether a link lies so far under the floor that no shadow could matter.
func (m *Model) isFarBelowFloor(trend float64) bool {
	return trend < m.data.Floor-4*m.Offsets.Shadowing
}

// fitShadowing gives each measured pair's blend of the others. An unheard pair's shadow is not known, so it is
// estimated from its neighbours', and theirs from it, in a few rounds of expectation and maximisation.
func (m *Model) fitShadowing(trends []float64) []*weightedSum {
	const rounds, sampled = 3, 1000
	k, blends := m.kriging, make([]*weightedSum, len(m.kriging.pairs))
	spread := math.Sqrt(max(m.Offsets.Shadowing*m.Offsets.Shadowing-m.channelStdDev*m.channelStdDev, 0.25))
	m.estimateShadowing(trends, blends, spread)

	var telling []int32
	isTelling := make([]bool, len(k.pairs))
	for i, l := range m.data.Links {
		if p := k.find(l.Src, l.Dst); !isTelling[p] && trends[i] > m.data.Floor-m.Offsets.Shadowing {
			isTelling[p], telling = true, append(telling, p)
		}
	}
	if m.isCorrelated = k.tune(m.shadowing, Sample(telling, sampled)); !m.isCorrelated {
		return blends
	}
	var s solver
	for i, l := range m.data.Links {
		if p := k.find(l.Src, l.Dst); blends[p] == nil && !m.isFarBelowFloor(trends[i]) {
			blends[p] = new(k.nearestPairs(k.pairs[p]))
			k.solveWeights(k.pairs[p], blends[p], &s)
		}
	}
	for range rounds {
		var before, after float64
		for _, p := range telling {
			miss := m.shadowing[p] - blends[p].of(m.shadowing)
			before, after = before+m.shadowing[p]*m.shadowing[p], after+miss*miss
		}
		m.estimateShadowing(trends, blends, spread*math.Sqrt(min(1, max(0.01, after/before))))
	}
	return blends
}

// estimateShadowing takes each link to lie within a spread of what its neighbours suggest, before its own readings.
func (m *Model) estimateShadowing(trends []float64, blends []*weightedSum, spread float64) {
	shadows, counts := make([]float64, len(blends)), make([]float64, len(blends))
	for i, l := range m.data.Links {
		p := m.kriging.find(l.Src, l.Dst)
		strength := m.meanRSSI(l, trends[i]+m.sumFor(blends, l).of(m.shadowing), spread)
		counts[p]++
		shadows[p] += (strength - trends[i] - shadows[p]) / counts[p]
	}
	m.shadowing = shadows
}

// meanRSSI estimates a link's mean RSSI over all its channels, also those under the floor.
func (m *Model) meanRSSI(l Link, expected, spread float64) float64 {
	floor, across := m.data.Floor, max(m.channelStdDev, 0.5)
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
	return meanBelow(expected, spread, floor-best*m.channelStdDev)
}

func (m *Model) fitCurves(trends, expected []float64) {
	d, links := m.data, m.data.Links
	if !d.HasPDR {
		var squares, count float64
		for i, l := range links {
			squares += l.exact * ((l.mean-expected[i])*(l.mean-expected[i]) + l.variance)
			count += l.exact
		}
		for stage, spread := range []float64{m.LogDistance.Shadowing, m.Offsets.Shadowing, math.Sqrt(squares / max(count, 1))} {
			m.Curves[stage] = PDRCurve{min(d.Prior.Noise, d.Floor), spread, 1, d.Prior.Thresholds}
		}
		return
	}
	onLine := d.bins(func(i int) float64 { return m.LogDistance.of(&links[i]) })
	// The line's ceiling goes into scenarios, so it is measured where it can be, and does not make up for the line's faults.
	onLine.maxPDR = d.maxPDR()
	m.Curves[LogDistance], m.IsNoiseIdentified = onLine.fitNoise(m.LogDistance.Shadowing, d.Prior.Noise)
	m.Curves[WithOffsets] = d.bins(func(i int) float64 { return trends[i] }).fitCurve(m.Offsets.Shadowing, d.Prior.Noise)
	m.Curves[WithNeighbours] = d.bins(func(i int) float64 { return expected[i] }).fitCurve(m.Offsets.Shadowing, d.Prior.Noise)
}

// fitPDRResiduals lets near links share the losses that their RSSI does not explain, such as those to a Wi-Fi station.
func (m *Model) fitPDRResiduals(blends []*weightedSum, expected []float64) {
	m.pdrResiduals = make([]float64, len(blends))
	counts, own := make([]float64, len(blends)), make([]float64, len(expected))
	for i, l := range m.data.Links {
		if p := m.kriging.find(l.Src, l.Dst); m.data.HasPDR && !math.IsNaN(l.PDR) {
			own[i] = l.PDR - m.Curves[WithNeighbours].At(expected[i])
			counts[p]++
			m.pdrResiduals[p] += (own[i] - m.pdrResiduals[p]) / counts[p]
		}
	}
	var both, squares float64
	for i, l := range m.data.Links {
		theirs := m.sumFor(blends, l).of(m.pdrResiduals)
		both, squares = both+theirs*own[i], squares+theirs*theirs
	}
	m.pdrResidualWeight = max(0, min(1, both/max(squares, 1e-9)))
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
	// StdDev is the deviation in dB of the true RSSI about the expected one.
	StdDev float64
}

// Predict gives a link's expected RSSI and success. It never uses the link's own readings.
func (p *Predictor) Predict(src, dst int32, stage Stage) Prediction {
	l, curve := p.data.between(src, dst), p.Curves[stage]
	if stage == LogDistance {
		rssi := p.LogDistance.of(&l)
		return Prediction{survey.Reading{PDR: curve.At(rssi), RSSI: rssi}, curve.StdDev}
	}
	for _, node := range [...]int32{src, dst} {
		if !p.isSurveyed[node] {
			curve.StdDev = math.Hypot(curve.StdDev, p.Offsets.GainStdDev)
		}
	}
	k, rssi, surprise := p.kriging, p.Offsets.of(&l), 0.0
	switch own := k.find(src, dst); {
	case stage == WithOffsets:
	case own >= 0 && !p.isMeasured[k.at(src, dst)]:
		// Its reverse was measured, and the two directions differ by about 1 dB.
		rssi += p.shadowing[own]
		curve.StdDev = math.Hypot(p.channelStdDev, 1)
	case !p.isCorrelated || p.isFarBelowFloor(rssi):
		rssi += p.shapeEffect(src, dst)
	default:
		b := k.nearestPairs(pair{src, dst})
		k.solveWeights(pair{src, dst}, &b, &p.solver)
		rssi += b.of(p.shadowing) + p.shapeEffect(src, dst)
		surprise = p.pdrResidualWeight * b.of(p.pdrResiduals)
	}
	// A curve also spreads to fit losses that owe nothing to the RSSI, which is never less sure than the line alone.
	return Prediction{survey.Reading{PDR: max(0, min(1, curve.At(rssi)+surprise)), RSSI: rssi}, min(curve.StdDev, p.LogDistance.Shadowing)}
}

// Sample draws at most so many items, always the same ones.
func Sample[T any](items []T, count int) []T {
	items, stream := append([]T{}, items...), random.New(1, "sample")
	return random.Sample(&stream, items, min(count, len(items)))
}
