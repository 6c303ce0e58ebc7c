package experiment

import (
	"math"

	"thetanet/internal/geometry/graphs"
	"thetanet/internal/geometry/plane"
)

// PositiveWorstCase measures instances on which the paper's Θ6 routing approaches its
// bound of 2. Angles are in degrees. An error means invalid arguments.
func PositiveWorstCase(depths []int, angles []float64) (*Result, error) {
	return family{
		name: PositiveName, title: "Positive routing on the Θ6 graph", build: positiveInstance,
		limit: longPath, formula: "√3 cos α + sin α", peak: "2, for α = 30°",
	}.measure(depths, angles)
}

// positiveInstance puts a node a just inside the far corner of the canonical
// triangle of s, so that s links to it instead of t. Its mirror image b does the same
// to t, which leaves no shorter path in either half graph. Each depth halves their distance to the corners.
func positiveInstance(depth int, alpha float64) *instance {
	in := &instance{graph: graphs.Theta6, router: "competitive"}
	in.about = "s sees t, but both link to a and b instead, so every path detours through a corner."
	t := plane.XY{X: -span * math.Sin(alpha), Y: span * math.Cos(alpha)}
	inward := math.Ldexp(1, -depth) // as a fraction of the distance to the triangle's centre
	a := plane.XY{X: t.Y / math.Sqrt(3) * (1 - inward), Y: t.Y * (1 - inward/3)}
	in.add(sourceID, onGrid(plane.XY{}))
	in.add(targetID, onGrid(t))
	in.add("a", onGrid(a))
	in.add("b", onGrid(plane.XY{X: t.X - a.X, Y: t.Y - a.Y}))
	return in
}
