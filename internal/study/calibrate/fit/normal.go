package fit

import "math"

// farTail is where the normal's tail is taken from its series, as erfc soon comes to 0.
const farTail = -25

func normalCDF(z float64) float64 { return math.Erfc(-z/math.Sqrt2) / 2 }

// logCDF returns ln Φ(z), and its slope φ(z)/Φ(z), which is the inverse Mills ratio.
func logCDF(z float64) (value, slope float64) {
	const lnRootTwoPi, certain = 0.9189385332046728, 7
	switch {
	case z > certain:
		return 0, 0
	case z < farTail:
		return -z*z/2 - math.Log(-z) - lnRootTwoPi - 1/(z*z), -z - 1/z
	}
	p := normalCDF(z)
	return math.Log(p), math.Exp(-z*z/2-lnRootTwoPi) / p
}

// meanBelow is the mean of a normal distribution that is truncated above at a limit.
func meanBelow(mean, stdDev, limit float64) float64 {
	_, mills := logCDF((limit - mean) / stdDev)
	return mean - stdDev*mills
}

func meanAbove(mean, stdDev, limit float64) float64 { return -meanBelow(-mean, stdDev, -limit) }
