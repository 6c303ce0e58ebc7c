package fit

import (
	"math"

	"gonum.org/v1/gonum/optimize"

	"thetanet/internal/base/lists"
)

// Trend is log-distance path loss, and perhaps an offset for each node. All is in dB or dBm.
type Trend struct {
	RSSIAt1m, Exponent float64
	// Shadowing is the standard deviation of one channel's RSSI about the trend.
	Shadowing float64
	// HeightLoss is the loss per metre of height between the ends, as from floors. Only a trend with offsets has one.
	HeightLoss float64
	// ExponentError approximates the exponent's standard error.
	ExponentError float64
	// Terms are the data's, each with its fitted loss. TermErrors has the standard errors of those that are not fixed,
	// in a trend without offsets.
	Terms      []Term
	TermErrors []float64
	// Gain adds to all of a node's links. Asymmetry adds when it sends, and is subtracted when it receives.
	Gain, Asymmetry []float64
	// GainStdDev is the standard deviation of Gain among nodes, and so the error for one that was never measured.
	GainStdDev float64
}

// At is the RSSI at a distance in metres, between nodes with no offsets and nothing in the way.
func (t *Trend) At(metres float64) float64 { return t.RSSIAt1m - t.Exponent*logDistance(metres) }

// Offsets returns the dB that a node adds as a sender and as a receiver.
func (t *Trend) Offsets(node int32) (send, receive float64) {
	if t.Gain == nil {
		return 0, 0
	}
	return t.Gain[node] + t.Asymmetry[node], t.Gain[node] - t.Asymmetry[node]
}

func (t *Trend) of(l *Link) float64 {
	send, _ := t.Offsets(l.Src)
	_, receive := t.Offsets(l.Dst)
	return t.RSSIAt1m - t.Exponent*l.logDistance - t.HeightLoss*l.rise + send + receive - t.TermLoss(l.Src, l.Dst)
}

func (t *Trend) ofAll(links []Link) []float64 {
	return lists.Map(links, func(l Link) float64 { return t.of(&l) })
}

// tobit is the censored regression of Tobin (1958): a link below the floor counts by its probability of being there.
// Its parameters are the RSSI at the mean log distance, the exponent, the logarithm of the standard deviation, and
// then the loss with height and the offsets, if it has offsets, and last the loss of each term.
type tobit struct {
	*Data
	// weights count the two directions of a pair as one measurement, since they hardly differ.
	weights []float64
	centre  float64 // the mean log distance
	nodes   int     // that have offsets
	// The priors' standard deviations. One of 0 fixes its parameter.
	exponentPrior, gainPrior, asymmetryPrior float64
	x                                        []float64
	// isHeld marks the terms whose loss has reached 0.
	isHeld []bool
}

const (
	intercept = iota
	exponent
	logStdDev
	heightLoss
	firstOffset

	// minStdDev keeps a survey with no scatter from having an infinite likelihood.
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
	assumed := Trend{Terms: d.Terms}
	for i, l := range d.Links {
		t.weights[i] = 1
		if has[int(l.Dst)*len(d.Places)+int(l.Src)] {
			t.weights[i] = 0.5
		}
		weight += l.exact + l.above
		t.centre += (l.exact + l.above) * l.logDistance
		rssi += l.exact*l.mean + l.above*d.Floor + (l.exact+l.above)*assumed.TermLoss(l.Src, l.Dst)
	}
	start := d.Floor
	if weight > 0 {
		t.centre, start = t.centre/weight, rssi/weight
	}
	t.startAt(start, d.Prior.Exponent, max(d.Prior.Shadowing, 4))
	return t
}

func (t *tobit) startAt(rssi, pathLossExponent, stdDev float64) {
	t.x = make([]float64, firstOffset+2*t.nodes, firstOffset+2*t.nodes+len(t.Terms))
	for _, term := range t.Terms {
		t.x = append(t.x, term.Loss)
	}
	t.x[intercept] = rssi
	t.x[exponent] = pathLossExponent
	t.x[logStdDev] = math.Log(stdDev)
}

// fitLogDistance fits path loss and the terms, and again within the bounds of a scenario: an exponent
// from 1 to 10, and no gain at 1 m. A flatter line through the same links has less there.
func fitLogDistance(d *Data) (bounded, free Trend) {
	const minExponent, maxExponent, rounds = 1, 10, 4
	t := newTobit(d)
	t.mergeUnheard()
	t.solveLosses()
	free = t.trend()
	if len(d.Terms) > 0 {
		errors := t.standardErrors()
		free.ExponentError, free.TermErrors = min(errors[exponent], vagueExponent), t.losses(errors)
	}
	for range rounds {
		steepest := min(maxExponent, (d.Prior.TxPower-t.x[intercept])/max(t.centre, 1e-9))
		within := max(minExponent, min(steepest, free.Exponent))
		if within == t.x[exponent] {
			break
		}
		t.x[exponent] = within
		t.exponentPrior = 0
		t.solveLosses()
	}
	bounded = t.trend()
	if len(d.Terms) > 0 {
		bounded.ExponentError, bounded.TermErrors = free.ExponentError, free.TermErrors
	}
	return bounded, free
}

// mergeUnheard makes one link of all the unheard ones of about one length, and with the same amounts of the terms.
// On a large site they are nearly all.
func (t *tobit) mergeUnheard() {
	const stepsPerDB = 50
	merged := *t.Data
	merged.Links = nil
	type kind struct {
		step    int
		amounts string
	}
	at := map[kind]int{}
	var weights []float64
	for i, l := range t.Links {
		own := kind{int(l.logDistance * stepsPerDB), t.amountsKey(&t.Links[i])}
		if first, isKnown := at[own]; isKnown && l.below == 1 {
			weights[first] += t.weights[i]
			into := &merged.Links[first]
			into.logDistance += (l.logDistance - into.logDistance) * t.weights[i] / weights[first]
			continue
		}
		if l.below == 1 {
			at[own] = len(weights)
		}
		merged.Links, weights = append(merged.Links, l), append(weights, t.weights[i])
	}
	t.Data, t.weights = &merged, weights
}

// fitOffsets estimates the offsets, and their priors' variances by MacKay's (1992) updates.
// The terms keep the losses that they come with.
func fitOffsets(d *Data, line Trend, terms []Term) Trend {
	const firstPrior, minPrior, rounds = 4, 0.05, 3
	const far = 5 // standard deviations below the floor, where a censored link carries no information
	t := newTobit(d.Filter(func(l Link) bool { return l.below < 1 || line.of(&l) > d.Floor-far*line.Shadowing }))
	t.nodes = len(d.Places)
	t.Terms = lists.Map(terms, func(term Term) Term { return Term{term.Amounts, term.Loss, true} })
	t.gainPrior, t.asymmetryPrior = firstPrior, firstPrior
	t.startAt(line.RSSIAt1m-line.Exponent*t.centre, line.Exponent, line.Shadowing)
	t.solve()
	for range rounds - 1 {
		information := t.information()
		update := func(prior float64, first int) float64 {
			var squares, determined float64
			for i := first; i < first+t.nodes; i++ {
				squares += t.x[i] * t.x[i]
				determined += information[i] / (information[i] + 1/(prior*prior))
			}
			return max(minPrior, math.Sqrt(squares/max(determined, 1e-9)))
		}
		t.gainPrior = update(t.gainPrior, firstOffset)
		t.asymmetryPrior = update(t.asymmetryPrior, firstOffset+t.nodes)
		t.solve()
	}
	return t.trend()
}

func (t *tobit) trend() Trend {
	x := t.x
	trend := Trend{RSSIAt1m: x[intercept] + x[exponent]*t.centre, Exponent: x[exponent], Shadowing: t.stdDev(x)}
	if t.nodes > 0 {
		trend.Gain, trend.Asymmetry = x[firstOffset:firstOffset+t.nodes], x[firstOffset+t.nodes:][:t.nodes]
		trend.GainStdDev, trend.HeightLoss = t.gainPrior, x[heightLoss]
	}
	for i, loss := range t.losses(x) {
		trend.Terms = append(trend.Terms, Term{t.Terms[i].Amounts, loss, t.Terms[i].IsFixed})
	}
	var weight, sum, squares float64
	for i, l := range t.Links {
		w := t.curvature(i)
		weight += w
		sum += w * l.logDistance
		squares += w * l.logDistance * l.logDistance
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
		gain, asymmetry := x[firstOffset:], x[firstOffset+t.nodes:]
		rssi += gain[l.Src] + gain[l.Dst] + asymmetry[l.Src] - asymmetry[l.Dst] - x[heightLoss]*l.rise
	}
	for i, loss := range t.losses(x) {
		rssi -= loss * t.Terms[i].Of(l)
	}
	return rssi
}

// curvature is a link's information about its own expected RSSI, as the inverse of a variance.
func (t *tobit) curvature(i int) float64 {
	l, stdDev := &t.Links[i], t.stdDev(t.x)
	z := (t.Floor - t.expected(t.x, l)) / stdDev
	_, below := logCDF(z)
	_, above := logCDF(-z)
	return t.weights[i] * (l.exact + l.below*below*(below+z) + l.above*above*(above-z)) / (stdDev * stdDev)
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
		for first := firstOffset; first < firstOffset+2*t.nodes; first += t.nodes {
			diagonal[first+int(l.Src)] += w
			diagonal[first+int(l.Dst)] += w
		}
		for k, term := range t.Terms {
			t.losses(diagonal)[k] += w * term.Of(&l) * term.Of(&l)
		}
	}
	return diagonal
}

// prior returns a parameter's mean and precision.
func (t *tobit) prior(i int) (mean, precision float64) {
	// These only keep a survey of a few links from diverging.
	const vagueIntercept, vagueLog, vagueRise, vagueLoss = 100, 3, 3, 30
	stdDev := t.asymmetryPrior
	switch {
	case i == intercept:
		mean, stdDev = t.Floor, vagueIntercept
	case i == exponent:
		mean, stdDev = t.Prior.Exponent, vagueExponent
	case i == logStdDev:
		mean, stdDev = math.Log(4), vagueLog
	case i == heightLoss:
		stdDev = vagueRise
	case i >= firstOffset+2*t.nodes:
		mean, stdDev = t.Terms[i-firstOffset-2*t.nodes].Loss, vagueLoss
	case i < firstOffset+t.nodes:
		stdDev = t.gainPrior
	}
	return mean, 1 / (stdDev * stdDev)
}

// cost is the negative logarithm of the posterior. It fills in the gradient.
func (t *tobit) cost(x, gradient []float64) (total float64) {
	for i := range x {
		mean, precision := t.prior(i)
		gradient[i] = precision * (x[i] - mean)
		total += gradient[i] * (x[i] - mean) / 2
	}
	stdDev := t.stdDev(x)
	logOfStdDev, byStdDev := math.Log(stdDev), 0.0
	for i := range t.Links {
		l, weight := &t.Links[i], t.weights[i]
		expected := t.expected(x, l)
		residual := (l.mean - expected) / stdDev
		squares := residual*residual + l.variance/(stdDev*stdDev)
		cost := l.exact * (logOfStdDev + squares/2)
		byExpected, byScale := -l.exact*residual, l.exact*(1-squares)
		z := (t.Floor - expected) / stdDev
		addCensored := func(fraction, side float64) {
			if fraction > 0 {
				value, slope := logCDF(side * z)
				cost -= fraction * value
				byExpected += side * fraction * slope
				byScale += side * fraction * slope * z
			}
		}
		addCensored(l.below, 1)
		addCensored(l.above, -1)
		total += weight * cost
		byStdDev += weight * byScale / stdDev
		byExpected *= weight / stdDev
		gradient[intercept] += byExpected
		gradient[exponent] -= byExpected * (l.logDistance - t.centre)
		if t.nodes > 0 {
			gain, asymmetry := gradient[firstOffset:], gradient[firstOffset+t.nodes:]
			gradient[heightLoss] -= byExpected * l.rise
			gain[l.Src] += byExpected
			gain[l.Dst] += byExpected
			asymmetry[l.Src] += byExpected
			asymmetry[l.Dst] -= byExpected
		}
		for k := range t.Terms {
			t.losses(gradient)[k] -= byExpected * t.Terms[k].Of(l)
		}
	}
	if t.HasRSSI {
		gradient[logStdDev] += byStdDev * (stdDev - minStdDev)
	}
	return total
}

// solve moves x to the posterior's mode. The search scales each parameter by its standard error.
func (t *tobit) solve() {
	start, scale := t.x, t.information()
	for i := range scale {
		_, precision := t.prior(i)
		scale[i] = 1 / math.Sqrt(scale[i]+precision)
	}
	if t.exponentPrior == 0 {
		scale[exponent] = 0
	}
	for i, term := range t.Terms {
		if term.IsFixed || t.isHeld[i] {
			t.losses(scale)[i] = 0
		}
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
