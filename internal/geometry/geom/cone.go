package geom

import "math/bits"

// Cone k holds the directions from 60k° up to, but without, 60k°+60°.
type Cone uint8

// Cones is the number of cones around a point.
const Cones Cone = 6

// Turn gives the cone n places anticlockwise, for n from -6 up.
func (k Cone) Turn(n int) Cone { return Cone(uint(int(k)+n+6) % 6) }

// Opposite is the cone of b that holds a, when k is the cone of a that holds b.
func (k Cone) Opposite() Cone { return k.Turn(3) }

// Half names the half-Θ6 graph whose nodes choose their links in this cone.
func (k Cone) Half() Half { return Half(k & 1) }

// Half is one of the two half-Θ6 graphs whose union is the Θ6 graph.
type Half uint8

// The halves. The paper's half-Θ6 graph is the odd one.
const (
	Even Half = 0
	Odd  Half = 1
)

// ConeOf gives the cone of the apex that holds p, which is another point.
func ConeOf(apex, p Point) Cone {
	dx, dy := delta(apex, p)
	// No processor can guess these branches, so each is a mask: all ones where it holds.
	isBelow := (dy<<32 + dx - 1) >> 63
	isSteep := (3*dx*dx - dy*dy) >> 63
	isLate := ((dx ^ isBelow) - isBelow - 1) >> 63 // in the second half of its half turn
	return Cone(3&isBelow + 1&isSteep + 2&isLate&^isSteep)
}

// Depth orders the points of a scene along the bisector of the cone. No two
// points share a depth: equal y is broken by x, and √3 is irrational.
func (k Cone) Depth(p Point) uint64 {
	x, y := uint64(p.X), uint64(p.Y)<<32
	switch k {
	case 0:
		return y + timesRoot3(x)
	case 1:
		return y + x
	case 2:
		return y + timesRoot3(MaxCoordinate-x)
	case 3:
		return ^(y + timesRoot3(x))
	case 4:
		return ^(y + x)
	}
	return ^(y + timesRoot3(MaxCoordinate-x))
}

// timesRoot3 gives √3·x in units of 2⁻³², less than 1.5 units too low. That is
// exact enough to order depths: for whole a and b within the scene, 3a² - b² is
// never 0, so |√3·a - b| is at least 1/(√3·a + b), which is about 2 units.
func timesRoot3(x uint64) uint64 {
	const root3 = 0xddb3d742c265539d // ⌊√3·2⁶³⌋
	high, _ := bits.Mul64(x<<33, root3)
	return high
}

// InTriangle reports whether p lies in the closed canonical triangle that has
// its apex at apex and far on its opposite side.
func InTriangle(apex, far, p Point) bool {
	k := ConeOf(apex, far)
	return p == apex || ConeOf(apex, p) == k && k.Depth(p) <= k.Depth(far)
}
