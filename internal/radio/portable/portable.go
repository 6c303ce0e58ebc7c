// Package portable has exp and log with the same bits on every processor.
//
// The last bits of math.Exp and math.Log differ between processors, and so do
// those of a product and a sum that the compiler fuses. The functions here use
// only operations that IEEE 754 defines exactly, and a float64() conversion
// around each product forbids fusing, so they give the same bits everywhere.
package portable

import "math"

// Exp is eˣ, to about 13 digits for x from −700 to 700.
func Exp(x float64) float64 {
	if x < -700 {
		return 0
	}
	if x > 700 {
		return math.Inf(1)
	}
	halvings := math.Round(x / math.Ln2)
	x -= float64(halvings * math.Ln2)
	sum := 0.0
	for i := len(inverseFactorials) - 1; i >= 0; i-- {
		sum = float64(sum*x) + inverseFactorials[i]
	}
	return float64(sum * math.Float64frombits(uint64(1023+int(halvings))<<52)) // as math.Ldexp, but quicker
}

var inverseFactorials = [...]float64{
	1, 1, 1. / 2, 1. / 6, 1. / 24, 1. / 120, 1. / 720, 1. / 5040, 1. / 40320, 1. / 362880, 1. / 3628800, 1. / 39916800,
}

// Ln is the natural logarithm of a positive number, to about 13 digits.
func Ln(x float64) float64 {
	fraction, exponent := math.Frexp(x)
	if fraction < math.Sqrt2/2 {
		fraction, exponent = fraction+fraction, exponent-1
	}
	// ln f = 2 artanh((f−1)/(f+1)), whose series is short for f near 1.
	z := (fraction - 1) / (fraction + 1)
	square, sum := z*z, 0.0
	for i := len(artanhTerms) - 1; i >= 0; i-- {
		sum = float64(sum*square) + artanhTerms[i]
	}
	return float64(sum*z) + float64(float64(exponent)*math.Ln2)
}

var artanhTerms = [...]float64{2, 2. / 3, 2. / 5, 2. / 7, 2. / 9, 2. / 11, 2. / 13, 2. / 15}

// FromDecibels returns the ratio of two powers that differ by so many dB.
func FromDecibels(dB float64) float64 { return Exp(float64(dB * (math.Ln10 / 10))) }

// ToDecibels undoes FromDecibels.
func ToDecibels(ratio float64) float64 { return float64(Ln(ratio) * (10 / math.Ln10)) }
