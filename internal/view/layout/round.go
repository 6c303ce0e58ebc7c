package layout

import "math"

// RoundStep returns the smallest of 1, 2 or 5 times a power of ten that is no smaller than a size.
func RoundStep(size float64) float64 {
	for power := -9; power < 300; power++ {
		for _, digit := range []float64{1, 2, 5} {
			if step := digit * math.Pow10(power); step >= size {
				return step
			}
		}
	}
	return math.Pow10(300)
}
