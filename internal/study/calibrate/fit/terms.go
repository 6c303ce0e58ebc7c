package fit

import (
	"encoding/binary"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"thetanet/internal/base/lists"
)

// Term is a loss in proportion to something that a link passes through, such as walls or metres of building.
type Term struct {
	// Amounts says how much of it lies between two places, by PairIndex.
	Amounts []float32
	// Loss is the dB for each unit. It is assumed if IsFixed, and otherwise only where the search starts.
	Loss    float64
	IsFixed bool
}

// PairCount is the length of a term's amounts.
func PairCount(places int) int { return places * (places + 1) / 2 }

// PairIndex numbers two places, in either order.
func PairIndex(a, b int32) int { return PairCount(int(max(a, b))) + int(min(a, b)) }

// Of returns a link's amount.
func (t Term) Of(l *Link) float64 { return float64(t.Amounts[PairIndex(l.Src, l.Dst)]) }

// TermLoss is the dB that a trend's terms take between two places.
func (t *Trend) TermLoss(a, b int32) (loss float64) {
	for _, term := range t.Terms {
		loss += term.Loss * float64(term.Amounts[PairIndex(a, b)])
	}
	return loss
}

// FitTerms fits log-distance path loss with the data's terms, as New does.
func FitTerms(d *Data) Trend {
	line, _ := fitLogDistance(d)
	return line
}

// LeastLoss returns the least dB for a unit of one term at which, of the pairs that pass through it, no more than
// one would be expected above the floor. It stands in for a loss that no such pair was strong enough to measure.
func (d *Data) LeastLoss(line Trend, term int, most float64) float64 {
	const step = 0.5 // dB
	own := line.Terms[term]
	t := newTobit(d.Filter(func(l Link) bool { return own.Of(&l) > 0 }))
	t.mergeUnheard()
	for loss := 0.0; loss < most; loss += step {
		pairs := 0.0
		for i := range t.Links {
			l := &t.Links[i]
			rssi := line.of(l) + (own.Loss-loss)*own.Of(l)
			pairs += t.weights[i] * normalCDF((rssi-d.Floor)/line.Shadowing)
		}
		if pairs <= 1 {
			return loss
		}
	}
	return most
}

// solveLosses is solve, with no loss below 0. It holds one at 0 at a time, as that may raise another.
func (t *tobit) solveLosses() {
	t.isHeld = make([]bool, len(t.Terms))
	for {
		t.solve()
		losses := t.losses(t.x)
		if len(losses) == 0 || !(slices.Min(losses) < 0) {
			return
		}
		lowest := slices.Index(losses, slices.Min(losses))
		losses[lowest], t.isHeld[lowest] = 0, true
	}
}

// losses is the terms' part of the parameters, or of their gradient. It comes last.
func (t *tobit) losses(x []float64) []float64 { return x[len(x)-len(t.Terms):] }

// standardErrors inverts the whole Hessian of a fit without offsets, since walls, floors and distance rise together.
// An error is +Inf where that fails.
func (t *tobit) standardErrors() []float64 {
	const step = 1e-4
	n := len(t.x)
	hessian := mat.NewSymDense(n, nil)
	x := slices.Clone(t.x)
	above, below := make([]float64, n), make([]float64, n)
	for i := range n {
		x[i] = t.x[i] + step
		t.cost(x, above)
		x[i] = t.x[i] - step
		t.cost(x, below)
		x[i] = t.x[i]
		for j := i; j < n; j++ {
			hessian.SetSym(i, j, (above[j]-below[j])/(2*step))
		}
	}
	for i, term := range t.Terms {
		if own := n - len(t.Terms) + i; term.IsFixed {
			for j := range n {
				hessian.SetSym(own, j, 0)
			}
			hessian.SetSym(own, own, 1)
		}
	}
	errors := slices.Repeat([]float64{math.Inf(1)}, n)
	var factor mat.Cholesky
	var covariance mat.SymDense
	if factor.Factorize(hessian) && factor.InverseTo(&covariance) == nil {
		inflation := t.varianceInflation()
		for i := range errors {
			errors[i] = math.Sqrt(inflation * covariance.At(i, i))
		}
	}
	return errors
}

// varianceInflation allows for a fit of few pairs having absorbed their shadowing. It gives the variance of
// Student's t, which is +Inf up to two degrees of freedom.
func (t *tobit) varianceInflation() float64 {
	const lineParameters = 2
	pairs := 0.0
	for i, l := range t.Links {
		if l.IsAboveFloor() {
			pairs += t.weights[i]
		}
	}
	fitted := lineParameters + lists.Count(t.Terms, func(term Term) bool { return !term.IsFixed })
	if freedom := pairs - float64(fitted); freedom > 2 {
		return pairs / (freedom - 2)
	}
	return math.Inf(1)
}

// amountsKey is equal for two links if their amounts are.
func (d *Data) amountsKey(l *Link) string {
	var key []byte
	for _, term := range d.Terms {
		key = binary.LittleEndian.AppendUint64(key, math.Float64bits(term.Of(l)))
	}
	return string(key)
}
