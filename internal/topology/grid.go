package topology

import (
	"fmt"
	"math"

	"thetanet/internal/base/random"
	"thetanet/internal/geometry/geom"
	"thetanet/internal/geometry/scene"
)

// Grid relates grid points to metres on the scene's plane.
type Grid struct {
	// Decimals gives the step: 3 is a millimetre.
	Decimals int
	// OriginX and OriginY are where the point (0, 0) lies, in steps.
	OriginX, OriginY int64
}

// The finest steps. Degrees stop at a millimetre, which is finer than any survey
// and hides the last bits of the projection.
const (
	FinestDecimals   = 6
	decimalsOfDegree = 3
)

// NewGrid chooses the finest step, up to the given one, on which a box fits.
func NewGrid(low, high scene.XY, finest int) (Grid, error) {
	const largestExact = 1 << 50 // a point survives the trip to metres and back
	reach := max(math.Abs(low.X), math.Abs(low.Y), math.Abs(high.X), math.Abs(high.Y))
	for decimals := finest; decimals >= 0; decimals-- {
		g := Grid{Decimals: decimals}
		if !(g.Steps(reach) < largestExact) {
			continue
		}
		g.OriginX, g.OriginY = g.round(low.X), g.round(low.Y)
		if max(g.round(high.X)-g.OriginX, g.round(high.Y)-g.OriginY) <= geom.MaxCoordinate {
			return g, nil
		}
	}
	return Grid{}, fmt.Errorf("the scene runs from (%g, %g) to (%g, %g), and the limit is %d m across; "+
		"check the coordinates and their units",
		low.X, low.Y, high.X, high.Y, geom.MaxCoordinate)
}

// GridAt restores a grid from its origin and its step, in metres.
func GridAt(origin [2]float64, step float64) Grid {
	g := Grid{}
	for g.Decimals < FinestDecimals && g.Metres(1) > step {
		g.Decimals++
	}
	g.OriginX, g.OriginY = g.round(origin[0]), g.round(origin[1])
	return g
}

// Holds reports whether a position snaps to a point within the grid's range.
func (g Grid) Holds(p scene.XY) bool {
	x, y := g.Steps(p.X)-float64(g.OriginX), g.Steps(p.Y)-float64(g.OriginY)
	return min(x, y) > -0.5 && max(x, y) < geom.MaxCoordinate+1.5 // a repeater may be rounded outward
}

// Steps converts metres.
func (g Grid) Steps(metres float64) float64 { return metres * math.Pow10(g.Decimals) }

// WholeSteps rounds a length that a user gave as positions are rounded, so that 4.1 m
// reaches a node 4.1 m away. It is at least 1, and at most twice the scene's size.
func (g Grid) WholeSteps(metres float64) int64 {
	return max(1, g.round(min(metres, g.Metres(2*geom.MaxCoordinate))))
}

// Metres converts steps.
func (g Grid) Metres(steps float64) float64 { return steps / math.Pow10(g.Decimals) }

// round takes a half upward, as a cell does.
func (g Grid) round(metres float64) int64 { return int64(math.Floor(float64(g.Steps(metres)) + 0.5)) }

// Snap gives the grid point nearest to a position in the scene.
func (g Grid) Snap(p scene.XY) geom.Point {
	return geom.Point{X: int32(g.round(p.X) - g.OriginX), Y: int32(g.round(p.Y) - g.OriginY)}
}

// Position is the inverse of Snap.
func (g Grid) Position(p geom.Point) scene.XY {
	return scene.XY{X: g.Metres(float64(g.OriginX + int64(p.X))), Y: g.Metres(float64(g.OriginY + int64(p.Y)))}
}

// AppendPoint writes "x,y" exactly, in plain decimal metres.
func (g Grid) AppendPoint(text []byte, p geom.Point) []byte {
	text = AppendDecimal(text, g.OriginX+int64(p.X), g.Decimals)
	return AppendDecimal(append(text, ','), g.OriginY+int64(p.Y), g.Decimals)
}

// keyOf hashes a point's place in the scene, whatever the grid's origin and step.
func (g Grid) keyOf(p geom.Point) uint64 {
	x, y := g.OriginX+int64(p.X), g.OriginY+int64(p.Y)
	for range FinestDecimals - g.Decimals {
		x, y = 10*x, 10*y
	}
	return random.Mix(random.Mix(uint64(x)) + uint64(y))
}
