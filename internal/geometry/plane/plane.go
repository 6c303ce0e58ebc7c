// Package plane owns points and boxes with coordinates in floating point: metres, degrees or pixels.
// Nothing here is exact; what decides a link or a route uses geom.
package plane

// XY is a point, or the step from one point to another.
type XY struct{ X, Y float64 }

// MaxCoordinate bounds a position in any unit. In a file, a larger number is a code for "no value".
const MaxCoordinate = 1e12
