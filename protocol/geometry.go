package protocol

import (
	"cmp"

	"thetanet/internal/geometry/geom"
)

// Point is a place on the run's integer grid, with the fields X and Y. Config.Step is its unit.
type Point = geom.Point

// Neighbourhood is what a node knows of the world:
//
//	At     Point    // its place
//	Links  []Point  // its neighbours' places, anticlockwise from the east
//	Walls  []Wall   // the walls or fences that end at it, in the same order
//	Masked []bool   // the links that it has given up, or nil if there are none
//
// Its method CanTake(link int) bool reports whether a link is not masked.
type Neighbourhood = geom.Neighbourhood

// Wall is seen from one of its ends. Its field To is the other end, and its
// method IsSolidOn(Side) bool reports whether an obstacle lies on one side.
type Wall = geom.Spoke

// Side is one side of a directed line.
type Side = geom.Side

// The sides.
const (
	Right = geom.Right
	On    = geom.On
	Left  = geom.Left
)

// SideOf gives the side of the line from a to b on which p lies. It is exact.
func SideOf(a, b, p Point) Side { return geom.SideOf(a, b, p) }

// Dot is the exact dot product of the steps from apex to a and to b.
func Dot(apex, a, b Point) int64 { return geom.Dot(apex, a, b) }

// SquaredDistance is exact.
func SquaredDistance(a, b Point) int64 { return geom.SquaredDistance(a, b) }

// Distance is the same on every processor.
func Distance(a, b Point) float64 { return geom.Distance(a, b) }

// CompareAngles orders the directions from apex to a and to b, anticlockwise from the east. It is exact.
func CompareAngles(apex, a, b Point) int { return geom.CompareAngles(apex, a, b) }

// ConeOf gives k, from 0 to 5, if the direction from apex to p is from 60k° up to, but without, 60k° + 60°. It is exact.
func ConeOf(apex, p Point) int { return int(geom.ConeOf(apex, p)) }

// CompareDepths orders two points by how far they lie along the bisector of a cone. It is exact, and
// gives 0 only for one point. Of two nodes in a subcone, the Θ6 graph links the one of less depth.
func CompareDepths(cone int, a, b Point) int {
	return cmp.Compare(geom.Cone(cone).Depth(a), geom.Cone(cone).Depth(b))
}

// SolidBeside reports whether one of a node's own walls has an obstacle just to one side of the direction toward p.
func SolidBeside(n *Neighbourhood, p Point, side Side) bool {
	return n.Walls.SolidBeside(n.At, p, side)
}
