package fit

import (
	"math"

	"gonum.org/v1/gonum/optimize"
)

// Trend is log-distance path loss, and perhaps an offset for each node. All is in dB or dBm.
type Trend struct {
	// RSSIAt1m is the RSSI at 1 m.
	RSSIAt1m, Exponent float64
	// Shadowing is that of one channel's RSSI about the trend.
	Shadowing float64
	// HeightLoss is the loss for each metre of height between the ends, as floors take. Only a trend with offsets has one.
	HeightLoss float64
	// ExponentError is about the exponent's standard error.
	ExponentError float64
	// Gain adds to all of a node's links. Skew adds to those that it sends, and is taken from those that it receives.
	Gain, Asymmetry []float64
	// GainStdDev is that of Shared among nodes, which a node that was never measured may have.
	GainStdDev float64
}

// At is the RSSI at a distance in metres, between nodes with no offsets.
func (t *Trend) At(metres float64) float64 { return t.RSSIAt1m - t.Exponent*logDistance(metres) }

// Offsets gives the dB that a node adds as a sender and as a receiver.
func (t *Trend) Offsets(node int32) (send, receive float64) {
	if t.Gain == nil {
		return 0, 0
	}
	return t.Gain[node] + t.Asymmetry[node], t.Gain[node] - t.Asymmetry[node]
}

func (t *Trend) of(l *Link) float64 {
	send, _ := t.Offsets(l.Src)
	_, receive := t.Offsets(l.Dst)
	return t.RSSIAt1m - t.Exponent*l.logDistance - t.HeightLoss*l.rise + send + receive
}

// tobit is the censored regression of Tobin (1958): a link under the floor counts by its chance of being there.
// Its parameters are the RSSI at the usual distance, the exponent, the deviation's logarithm, and then
// the loss with height and the offsets, if it has offsets.
type tobit struct {
	*Data
	// weights count the two directions of a pair as one measurement, since they hardly differ.
	weights []float64
	centre  float64 // decades
	nodes   int     // that have offsets
	// The priors' deviations. One of 0 fixes its parameter.
	exponentPrior, gainPrior, asymmetryPrior float64
	x                                        []float64
}

const (
	intercept = iota
	exponent
	logStdDev
	heightLoss
	firstOffset

	// minStdDev keeps a survey with no scatter from having an endless likelihood.
	minStdDev = 0.05
	// vagueExponent is a prior that yields to any survey whose links differ in length.
	vagueExponent = 5.0
)

func newTobit(d *Data) *tobit {
	t := &tobit{Data: d, exponentPrior: vagueExponent, weights: make([]float64, len(d.Links))}
	has := make([]bool, len(d.Places)*len(d.Places))
	for _, l := range d.Links {
		has[int(l.Src)*len(d.Places)+int(l.Dst)] = true
	}
	var weight, rssi float64
	for i, l := range d.Links {
		t.weights[i] = 1
		if has[int(l.Dst)*len(d.Places)+int(l.Src)] {
			t.weights[i] = 0.5
		}
		weight += l.exact + l.above
		t.centre += (l.exact + l.above) * l.logDistance
		rssi += l.exact*l.mean + l.above*d.Floor
	}
	start := d.Floor
	if weight > 0 {
		t.centre, start = t.centre/weight, rssi/weight
	}
	t.x = []float64{intercept: start, exponent: d.Prior.Exponent, logStdDev: math.Log(max(d.Prior.Shadowing, 4)), heightLoss: 0}
	return t
}

// fitLogDistance fits path loss alone, and again within what a scenario takes: an exponent
// from 1 to 10, and no gain at 1 m. A flatter line through the same links has less there.
func fitLogDistance(d *Data) (bounded, free Trend) {
	const leastExponent, mostExponent, rounds = 1, 10, 4
	t := newTobit(d)
	t.mergeUnheard()
	t.solve()
	free = t.trend()
	for range rounds {
		steepest := min(mostExponent, (d.Prior.TxPower-t.x[intercept])/max(t.centre, 1e-9))
		within := max(leastExponent, min(steepest, free.Exponent))
		if within == t.x[exponent] {
			break
		}
		t.x[exponent], t.exponentPrior = within, 0
		t.solve()
	}
	return t.trend(), free
}

// mergeUnheard makes one link of all the unheard ones of about one length. On a large site they are nearly all.
func (t *tobit) mergeUnheard() {
	const stepsPerDB = 50
	merged, at := *t.Data, map[int]int{}
	merged.Links = nil
	var weights []float64
	for i, l := range t.Links {
		step := int(l.logDistance * stepsPerDB)
		if first, isKnown := at[step]; isKnown && l.below == 1 {
			weights[first] += t.weights[i]
			merged.Links[first].logDistance += (l.logDistance - merged.Links[first].logDistance) * t.weights[i] / weights[first]
			continue
		}
		if l.below == 1 {
			at[step] = len(weights)
		}
		merged.Links, weights = append(merged.Links, l), append(weights, t.weights[i])
	}
	t.Data, t.weights = &merged, weights
}

// fitOffsets learns how much nodes differ from the nodes themselves, by MacKay's (1992) updates.
func fitOffsets(d *Data, line Trend) Trend {
	const firstPrior, leastPrior, rounds = 4, 0.05, 3
	const beyondHope = 5 // deviations under the floor, where an unheard link says nothing
	t := newTobit(d.Filter(func(l Link) bool { return l.below < 1 || line.of(&l) > d.Floor-beyondHope*line.Shadowing }))
	t.nodes, t.gainPrior, t.asymmetryPrior = len(d.Places), firstPrior, firstPrior
	t.x = make([]float64, firstOffset+2*t.nodes)
	t.x[intercept], t.x[exponent], t.x[logStdDev] = line.RSSIAt1m-line.Exponent*t.centre, line.Exponent, math.Log(line.Shadowing)
	t.solve()
	for range rounds - 1 {
		information := t.information()
		update := func(prior float64, first int) float64 {
			var squares, determined float64
			for i := first; i < first+t.nodes; i++ {
				squares += t.x[i] * t.x[i]
				determined += information[i] / (information[i] + 1/(prior*prior))
			}
			return max(leastPrior, math.Sqrt(squares/max(determined, 1e-9)))
		}
		t.gainPrior, t.asymmetryPrior = update(t.gainPrior, firstOffset), update(t.asymmetryPrior, firstOffset+t.nodes)
		t.solve()
	}
	return t.trend()
}

func (t *tobit) trend() Trend {
	x := t.x
	trend := Trend{RSSIAt1m: x[intercept] + x[exponent]*t.centre, Exponent: x[exponent], Shadowing: t.stdDev(x)}
	if t.nodes > 0 {
		trend.Gain, trend.Asymmetry = x[firstOffset:firstOffset+t.nodes], x[firstOffset+t.nodes:]
		trend.GainStdDev, trend.HeightLoss = t.gainPrior, x[heightLoss]
	}
	var weight, sum, squares float64
	for i, l := range t.Links {
		w := t.curvature(i)
		weight, sum, squares = weight+w, sum+w*l.logDistance, squares+w*l.logDistance*l.logDistance
	}
	trend.ExponentError = 1 / math.Sqrt(max(0, squares-sum*sum/max(weight, 1e-12))+1/(vagueExponent*vagueExponent))
	return trend
}

// stdDev is the prior's without RSSI, as counts alone give only its ratio to the exponent.
func (t *tobit) stdDev(x []float64) float64 {
	if !t.HasRSSI {
		return max(t.Prior.Shadowing, 1)
	}
	return minStdDev + math.Exp(min(x[logStdDev], 10))
}

func (t *tobit) expected(x []float64, l *Link) float64 {
	rssi := x[intercept] - x[exponent]*(l.logDistance-t.centre)
	if t.nodes > 0 {
		shared, skew := x[firstOffset:], x[firstOffset+t.nodes:]
		rssi += shared[l.Src] + shared[l.Dst] + skew[l.Src] - skew[l.Dst] - x[heightLoss]*l.rise
	}
	return rssi
}

// curvature is what a link says of its own expected RSSI, as the inverse of a variance.
func (t *tobit) curvature(i int) float64 {
	l, deviation := &t.Links[i], t.stdDev(t.x)
	z := (t.Floor - t.expected(t.x, l)) / deviation
	_, below := logCDF(z)
	_, above := logCDF(-z)
	return t.weights[i] * (l.exact + l.below*below*(below+z) + l.above*above*(above-z)) / (deviation * deviation)
}

// information is the diagonal of the likelihood's Hessian, or near it.
func (t *tobit) information() []float64 {
	diagonal := make([]float64, len(t.x))
	for i, l := range t.Links {
		w := t.curvature(i)
		diagonal[intercept] += w
		diagonal[exponent] += w * (l.logDistance - t.centre) * (l.logDistance - t.centre)
		diagonal[heightLoss] += w * l.rise * l.rise
		diagonal[logStdDev] += 2 * t.weights[i] * l.exact
		for first := firstOffset; first < len(t.x); first += t.nodes {
			diagonal[first+int(l.Src)] += w
			diagonal[first+int(l.Dst)] += w
		}
	}
	return diagonal
}

// prior gives a parameter's mean and precision.
func (t *tobit) prior(i int) (mean, precision float64) {
	const vagueLevel, vagueLog, vagueRise = 100, 3, 3 // these only keep a survey of a few links from running away
	deviation := t.asymmetryPrior
	switch {
	case i == intercept:
		mean, deviation = t.Floor, vagueLevel
	case i == exponent:
		mean, deviation = t.Prior.Exponent, vagueExponent
	case i == logStdDev:
		mean, deviation = math.Log(4), vagueLog
	case i == heightLoss:
		deviation = vagueRise
	case i < firstOffset+t.nodes:
		deviation = t.gainPrior
	}
	return mean, 1 / (deviation * deviation)
}

// cost is the negative logarithm of the posterior. It fills in the gradient.
func (t *tobit) cost(x, gradient []float64) (total float64) {
	for i := range x {
		mean, precision := t.prior(i)
		gradient[i] = precision * (x[i] - mean)
		total += gradient[i] * (x[i] - mean) / 2
	}
	deviation := t.stdDev(x)
	logOfDeviation, byDeviation := math.Log(deviation), 0.0
	for i := range t.Links {
		l, weight := &t.Links[i], t.weights[i]
		expected := t.expected(x, l)
		miss := (l.mean - expected) / deviation
		squares := miss*miss + l.variance/(deviation*deviation)
		cost, byExpected, byScale := l.exact*(logOfDeviation+squares/2), -l.exact*miss, l.exact*(1-squares)
		z := (t.Floor - expected) / deviation
		if l.below > 0 {
			value, slope := logCDF(z)
			cost, byExpected, byScale = cost-l.below*value, byExpected+l.below*slope, byScale+l.below*slope*z
		}
		if l.above > 0 {
			value, slope := logCDF(-z)
			cost, byExpected, byScale = cost-l.above*value, byExpected-l.above*slope, byScale-l.above*slope*z
		}
		total += weight * cost
		byDeviation += weight * byScale / deviation
		byExpected *= weight / deviation
		gradient[intercept] += byExpected
		gradient[exponent] -= byExpected * (l.logDistance - t.centre)
		if t.nodes > 0 {
			shared, skew := gradient[firstOffset:], gradient[firstOffset+t.nodes:]
			gradient[heightLoss] -= byExpected * l.rise
			shared[l.Src] += byExpected
			shared[l.Dst] += byExpected
			skew[l.Src] += byExpected
			skew[l.Dst] -= byExpected
		}
	}
	if t.HasRSSI {
		gradient[logStdDev] += byDeviation * (deviation - minStdDev)
	}
	return total
}

// solve moves x to the posterior's mode. The search counts each parameter in its own standard errors.
func (t *tobit) solve() {
	start, scale := t.x, t.information()
	for i := range scale {
		_, precision := t.prior(i)
		scale[i] = 1 / math.Sqrt(scale[i]+precision)
	}
	if t.exponentPrior == 0 {
		scale[exponent] = 0
	}
	x, gradient := make([]float64, len(start)), make([]float64, len(start))
	place := func(steps []float64) {
		for i := range x {
			x[i] = start[i] + scale[i]*steps[i]
		}
	}
	problem := optimize.Problem{
		Func: func(steps []float64) float64 {
			place(steps)
			return t.cost(x, gradient)
		},
		// The search asks for a gradient only where it has just asked for the cost.
		Grad: func(into, _ []float64) {
			for i := range into {
				into[i] = scale[i] * gradient[i]
			}
		},
	}
	settings := &optimize.Settings{GradientThreshold: 0.02, MajorIterations: 300}
	if t.nodes == 0 {
		settings.GradientThreshold = 1e-4
	}
	// An error says that the line search can do no better, and the result is then its best.
	result, _ := optimize.Minimize(problem, make([]float64, len(start)), settings, &optimize.LBFGS{})
	if result != nil && !math.IsNaN(result.F) && !math.IsInf(result.F, 0) {
		place(result.X)
		t.x = x
	}
}
