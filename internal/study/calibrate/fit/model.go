package fit

import (
	"cmp"
	"math"

	"gonum.org/v1/gonum/stat/distuv"

	"thetanet/internal/base/random"
	"thetanet/internal/input/survey"
)

// Stage is how much of a model a prediction uses. Each includes the one before.
type Stage int

const (
	LogDistance Stage = iota
	WithOffsets
	WithNeighbours
	Stages
)

// Model is a fitted channel.
type Model struct {
	data *Data
	// LogDistance holds for any two positions. Unconstrained is the same without the bounds of a scenario.
	LogDistance, Unconstrained Trend
	Offsets                    Trend
	Curves                     [Stages]PDRCurve
	// IsNoiseIdentified is false if the noise floor is assumed.
	IsNoiseIdentified bool

	kriging *kriging
	shapes  shapeEffects
	// isCorrelated is false where nearby links do not predict each other's shadowing.
	isCorrelated bool
	// These are by pair: the dB above the trend, and the PDR above the curve.
	shadowing, pdrResiduals []float64
	// pdrResidualWeight is the coefficient of a link's PDR residual on its neighbours'.
	pdrResidualWeight float64
	channelStdDev     float64
	isSurveyed        []bool
	isMeasured        []bool // by directed link
}

// New fits a model to at least one link.
func New(d *Data) *Model {
	m := &Model{data: d, kriging: newKriging(d), channelStdDev: d.ChannelStdDev()}
	m.isSurveyed = make([]bool, len(d.Places))
	m.isMeasured = make([]bool, len(d.Places)*len(d.Places))
	for _, l := range d.Links {
		m.isSurveyed[l.Src], m.isSurveyed[l.Dst] = true, true
		m.isMeasured[m.kriging.at(l.Src, l.Dst)] = true
	}
	m.LogDistance, m.Unconstrained = fitLogDistance(d)
	m.Offsets = fitOffsets(d, m.Unconstrained, m.LogDistance.Terms)
	trends := m.Offsets.ofAll(d.Links)
	sums := m.fitShadowing(trends)
	m.fitShapes(sums)
	expected := make([]float64, len(d.Links))
	for i, l := range d.Links {
		expected[i] = trends[i] + m.sumFor(sums, l).of(m.shadowing) + m.shapeEffect(l.Src, l.Dst)
	}
	m.fitCurves(trends, expected)
	m.fitPDRResiduals(sums, expected)
	return m
}

// CorrelationLength returns the metres over which shadowing is correlated, or 0 if it is not.
func (m *Model) CorrelationLength() float64 {
	if !m.isCorrelated {
		return 0
	}
	return m.kriging.length
}

// IsSurveyed reports whether any of a node's links was measured.
func (m *Model) IsSurveyed(node int32) bool { return m.isSurveyed[node] }

var emptySum weightedSum

func (m *Model) sumFor(sums []*weightedSum, l Link) *weightedSum {
	return cmp.Or(sums[m.kriging.find(l.Src, l.Dst)], &emptySum)
}

// isFarBelowFloor reports whether a link lies so far below the floor that no shadowing could matter.
func (m *Model) isFarBelowFloor(trend float64) bool {
	return trend < m.data.Floor-4*m.Offsets.Shadowing
}

// fitShadowing returns each measured pair's kriging weights on the others. A censored pair's shadowing is unknown, so
// it is estimated from its neighbours', and theirs from it, in a few rounds of expectation-maximisation.
func (m *Model) fitShadowing(trends []float64) []*weightedSum {
	const rounds, sampled = 3, 1000
	k := m.kriging
	sums := make([]*weightedSum, len(k.pairs))
	stdDev := math.Sqrt(max(m.Offsets.Shadowing*m.Offsets.Shadowing-m.channelStdDev*m.channelStdDev, 0.25))
	m.estimateShadowing(trends, sums, stdDev)

	var informative []int32
	isInformative := make([]bool, len(k.pairs))
	for i, l := range m.data.Links {
		if p := k.find(l.Src, l.Dst); !isInformative[p] && trends[i] > m.data.Floor-m.Offsets.Shadowing {
			isInformative[p] = true
			informative = append(informative, p)
		}
	}
	m.isCorrelated = k.tune(m.shadowing, Sample(informative, sampled))
	if !m.isCorrelated {
		return sums
	}
	var s solver
	for i, l := range m.data.Links {
		if p := k.find(l.Src, l.Dst); sums[p] == nil && !m.isFarBelowFloor(trends[i]) {
			sums[p] = new(k.nearestPairs(k.pairs[p]))
			k.solveWeights(k.pairs[p], sums[p], &s)
		}
	}
	for range rounds {
		var before, after float64
		for _, p := range informative {
			residual := m.shadowing[p] - sums[p].of(m.shadowing)
			before, after = before+m.shadowing[p]*m.shadowing[p], after+residual*residual
		}
		m.estimateShadowing(trends, sums, stdDev*math.Sqrt(min(1, max(0.01, after/before))))
	}
	return sums
}

// estimateShadowing takes as each link's prior a normal distribution around its neighbours' prediction.
func (m *Model) estimateShadowing(trends []float64, sums []*weightedSum, stdDev float64) {
	shadowing, counts := make([]float64, len(sums)), make([]float64, len(sums))
	for i, l := range m.data.Links {
		p := m.kriging.find(l.Src, l.Dst)
		rssi := m.meanRSSI(l, trends[i]+m.sumFor(sums, l).of(m.shadowing), stdDev)
		counts[p]++
		shadowing[p] += (rssi - trends[i] - shadowing[p]) / counts[p]
	}
	m.shadowing = shadowing
}

// meanRSSI estimates a link's mean RSSI over all its channels, including the censored ones.
func (m *Model) meanRSSI(l Link, expected, stdDev float64) float64 {
	floor, across := m.data.Floor, max(m.channelStdDev, 0.5)
	switch {
	case l.exact == 1:
		return l.mean
	case l.exact > 0:
		rssi := l.mean
		for range 8 {
			below, above := meanBelow(rssi, across, floor), meanAbove(rssi, across, floor)
			rssi = l.exact*l.mean + l.below*below + l.above*above
		}
		return rssi
	case l.above > 0:
		return l.below*meanBelow(expected, stdDev, floor) + l.above*meanAbove(expected, stdDev, floor)
	}
	// Even the best of its channels lies below the floor. This is Blom's estimate of the largest order statistic.
	best := distuv.UnitNormal.Quantile((l.channels - 0.375) / (l.channels + 0.25))
	return meanBelow(expected, stdDev, floor-best*m.channelStdDev)
}

func (m *Model) fitCurves(trends, expected []float64) {
	d := m.data
	if !d.HasPDR {
		var squares, count float64
		for i, l := range d.Links {
			squares += l.exact * ((l.mean-expected[i])*(l.mean-expected[i]) + l.variance)
			count += l.exact
		}
		residual := math.Sqrt(squares / max(count, 1))
		for stage, stdDev := range []float64{m.LogDistance.Shadowing, m.Offsets.Shadowing, residual} {
			m.Curves[stage] = PDRCurve{min(d.Prior.Noise, d.Floor), stdDev, 1, d.Prior.Thresholds}
		}
		return
	}
	// This maximum PDR goes into scenarios, so it is measured where possible, and does not absorb the trend's errors.
	byDistance := d.bins(m.LogDistance.ofAll(d.Links))
	byDistance.maxPDR = d.maxPDR()
	m.Curves[LogDistance], m.IsNoiseIdentified = byDistance.fitNoise(m.LogDistance.Shadowing, d.Prior.Noise)
	m.Curves[WithOffsets] = d.bins(trends).fitCurve(m.Offsets.Shadowing, d.Prior.Noise)
	m.Curves[WithNeighbours] = d.bins(expected).fitCurve(m.Offsets.Shadowing, d.Prior.Noise)
}

// fitPDRResiduals lets nearby links share the losses that their RSSI does not explain, such as those to Wi-Fi.
func (m *Model) fitPDRResiduals(sums []*weightedSum, expected []float64) {
	m.pdrResiduals = make([]float64, len(sums))
	counts := make([]float64, len(sums))
	var weight coefficient
	own := make([]float64, len(expected))
	for i, l := range m.data.Links {
		if p := m.kriging.find(l.Src, l.Dst); m.data.HasPDR && !math.IsNaN(l.PDR) {
			own[i] = l.PDR - m.Curves[WithNeighbours].At(expected[i])
			counts[p]++
			m.pdrResiduals[p] += (own[i] - m.pdrResiduals[p]) / counts[p]
		}
	}
	for i, l := range m.data.Links {
		weight.add(m.sumFor(sums, l).of(m.pdrResiduals), own[i])
	}
	m.pdrResidualWeight = weight.value()
}

// coefficient is the least-squares slope of a line through the origin, limited to [0, 1].
type coefficient struct{ xy, xx float64 }

func (c *coefficient) add(x, y float64) { c.xy, c.xx = c.xy+x*y, c.xx+x*x }
func (c *coefficient) value() float64   { return max(0, min(1, c.xy/max(c.xx, 1e-9))) }

// Predictor predicts links for one goroutine.
type Predictor struct {
	*Model
	solver solver
}

// Predictor returns a new one.
func (m *Model) Predictor() *Predictor { return &Predictor{Model: m} }

// Prediction is what is expected of a link.
type Prediction struct {
	survey.Reading
	// StdDev is the standard deviation in dB of the true RSSI about the expected one.
	StdDev float64
}

// Predict returns a link's expected RSSI and PDR. It never uses the link's own readings.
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
	k := p.kriging
	rssi := p.Offsets.of(&l)
	pdrResidual := 0.0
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
		pdrResidual = p.pdrResidualWeight * b.of(p.pdrResiduals)
	}
	pdr := max(0, min(1, curve.At(rssi)+pdrResidual))
	// A curve also widens to fit losses that are unrelated to the RSSI, whose error cannot exceed the shadowing.
	return Prediction{survey.Reading{PDR: pdr, RSSI: rssi}, min(curve.StdDev, p.LogDistance.Shadowing)}
}

// Sample draws at most so many items, always the same ones.
func Sample[T any](items []T, count int) []T {
	items, stream := append([]T{}, items...), random.New(1, "sample")
	return random.Sample(&stream, items, min(count, len(items)))
}
