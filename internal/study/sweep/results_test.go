package sweep_test

import (
	"thetanet/internal/study/sweep"
	"thetanet/internal/study/sweep/results"
)

func init() {
	sweep.WriteResults = func(c *sweep.Collection) error { return results.Of(c).Write() }
}
