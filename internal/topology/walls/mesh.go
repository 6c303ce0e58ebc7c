package walls

import (
	"iter"
	"math"

	"thetanet/internal/base/random"
	"thetanet/internal/geometry/geom"
)

// mesh is a triangulation, as half-edges: 3t, 3t+1 and 3t+2 run anticlockwise
// around triangle t. It is kept near Delaunay for speed alone; nothing that is
// read from it depends on which triangulation it is.
type mesh struct {
	points  []geom.Point // the last four frame the others
	origin  []int32      // by half-edge
	twin    []int32      // by half-edge; noEdge on the frame
	isWall  []bool       // by half-edge
	leaving []int32      // by point: one half-edge that starts there

	unchecked []int32
	coin      random.Stream
}

const noEdge int32 = -1

func next(e int32) int32     { return e - e%3 + (e+1)%3 }
func previous(e int32) int32 { return e - e%3 + (e+2)%3 }

func (m *mesh) from(e int32) geom.Point { return m.points[m.origin[e]] }
func (m *mesh) to(e int32) geom.Point   { return m.from(next(e)) }

// turn gives the next half-edge anticlockwise with the same origin, which is not on the frame.
func (m *mesh) turn(e int32) int32 { return m.twin[previous(e)] }

// around yields the half-edges that leave a point which is not on the frame.
func (m *mesh) around(v int32) iter.Seq[int32] {
	return func(yield func(int32) bool) {
		for e := m.leaving[v]; yield(e); {
			e = m.turn(e)
			if e == m.leaving[v] {
				return
			}
		}
	}
}

// newMesh triangulates distinct points, given in Morton order, with an edge along each wall.
func newMesh(points []geom.Point, walls [][2]int32) *mesh {
	var box geom.Box
	for _, p := range points {
		box = box.Union(geom.Box{Min: p, Max: p})
	}
	n := int32(len(points))
	right, top := box.Max.X+1, box.Max.Y+1
	frame := []geom.Point{{X: -1, Y: -1}, {X: right, Y: -1}, {X: right, Y: top}, {X: -1, Y: top}}
	m := &mesh{
		points:  append(points[:n:n], frame...),
		origin:  append(make([]int32, 0, 6*n+6), n, n+1, n+2, n, n+2, n+3),
		twin:    append(make([]int32, 0, 6*n+6), noEdge, noEdge, 3, 2, noEdge, noEdge),
		isWall:  make([]bool, 6*n+6),
		leaving: make([]int32, n+4),
	}
	// Coarse rounds first, so that no round builds long fans that the next must undo.
	const thinning, coarsest = 8, 1 << 21
	near := int32(0)
	for stride := int32(coarsest); stride > 0; stride /= thinning {
		for v := int32(0); v < n; v += stride {
			if stride == coarsest || v%(stride*thinning) != 0 {
				m.insert(v, near)
				near = m.leaving[v]
			}
		}
	}
	for _, wall := range walls {
		m.forceEdge(wall[0], wall[1])
	}
	return m
}

// locate walks to a triangle that holds p. The coin keeps it from circling.
func (m *mesh) locate(p geom.Point, e int32) int32 {
	for checked := 0; checked < 3; checked++ {
		if geom.Cross(m.from(e), m.to(e), p) < 0 {
			e, checked = m.twin[e], -1
			if m.coin.Uint64()&1 == 0 {
				e = next(e)
			}
		}
		e = next(e)
	}
	return e
}

func (m *mesh) join(e, twin int32, isWall bool) {
	m.twin[e], m.isWall[e] = twin, isWall
	if twin != noEdge {
		m.twin[twin] = e
	}
}

func (m *mesh) setOrigin(e, v int32) { m.origin[e], m.leaving[v] = v, e }

// insert splits the triangle that holds v in three, and flips away a flat one of them.
func (m *mesh) insert(v, near int32) {
	ab := m.locate(m.points[v], near)
	bc, ca := next(ab), previous(ab)
	a := m.origin[ab]
	b := m.origin[bc]
	c := m.origin[ca]
	second, third := int32(len(m.origin)), int32(len(m.origin)+3)
	m.origin, m.twin = append(m.origin, b, c, v, c, a, v), append(m.twin, 0, 0, 0, 0, 0, 0)
	m.join(second, m.twin[bc], false)
	m.join(third, m.twin[ca], false)
	m.join(bc, second+2, false)
	m.join(second+1, third+2, false)
	m.join(third+1, ca, false)
	m.setOrigin(ca, v)
	m.leaving[c] = third
	for _, e := range [3]int32{ab, second, third} {
		if geom.Cross(m.from(e), m.to(e), m.points[v]) == 0 {
			m.flipAndRecheck(e)
		} else {
			m.unchecked = append(m.unchecked, e)
		}
	}
	m.restoreDelaunay()
}

// flip swaps the diagonal of the two triangles beside e, which keeps its number.
func (m *mesh) flip(ab int32) {
	ba := m.twin[ab]
	bc, ca := next(ab), previous(ab)
	ad, db := next(ba), previous(ba)
	a, b := m.origin[ab], m.origin[ba]
	c, d := m.origin[ca], m.origin[db]
	outerCA, wallCA := m.twin[ca], m.isWall[ca]
	outerDB, wallDB := m.twin[db], m.isWall[db]
	outerBC, wallBC := m.twin[bc], m.isWall[bc]
	outerAD, wallAD := m.twin[ad], m.isWall[ad]
	// The triangles abc and bad become dca and cdb.
	m.setOrigin(ab, d)
	m.setOrigin(bc, c)
	m.setOrigin(ca, a)
	m.setOrigin(ba, c)
	m.setOrigin(ad, d)
	m.setOrigin(db, b)
	m.join(bc, outerCA, wallCA)
	m.join(ca, outerAD, wallAD)
	m.join(ad, outerDB, wallDB)
	m.join(db, outerBC, wallBC)
}

func (m *mesh) flipAndRecheck(e int32) {
	m.flip(e)
	m.unchecked = append(m.unchecked, next(e), previous(e), next(m.twin[e]), previous(m.twin[e]))
}

// restoreDelaunay flips the unchecked edges that are surely not Delaunay.
func (m *mesh) restoreDelaunay() {
	for len(m.unchecked) > 0 {
		e := m.unchecked[len(m.unchecked)-1]
		m.unchecked = m.unchecked[:len(m.unchecked)-1]
		twin := m.twin[e]
		if twin != noEdge && !m.isWall[e] &&
			surelyInCircle(m.from(e), m.to(e), m.from(previous(e)), m.from(previous(twin))) {
			m.flipAndRecheck(e)
		}
	}
}

// surelyInCircle leaves a margin well above the rounding of its three exact products.
func surelyInCircle(a, b, c, p geom.Point) bool {
	term := func(lifted, u, v geom.Point) float64 {
		return float64(geom.SquaredDistance(p, lifted)) * float64(geom.Cross(p, u, v))
	}
	x := term(a, b, c)
	y := term(b, c, a)
	z := term(c, a, b)
	return x+y+z > 1e-14*(math.Abs(x)+math.Abs(y)+math.Abs(z))
}

// facing gives the half-edge from v that points at p, or else the first clockwise from there.
func (m *mesh) facing(v int32, p geom.Point) int32 {
	at, e := m.points[v], m.leaving[v]
	for geom.Cross(at, m.to(e), p) < 0 || geom.Cross(at, m.from(previous(e)), p) >= 0 {
		e = m.turn(e)
	}
	return e
}

// across takes a half-edge that the line s crosses from its left, and gives the
// next one that it crosses, or else the point that it meets.
func (m *mesh) across(s geom.Segment, e int32) (crossed, met int32) {
	twin := m.twin[e]
	switch geom.SideOf(s.A, s.B, m.from(previous(twin))) {
	case geom.Left:
		return next(twin), noEdge
	case geom.Right:
		return previous(twin), noEdge
	}
	return noEdge, m.origin[previous(twin)]
}

// forceEdge flips the edges that cross a wall until none does. One of them can always be flipped.
func (m *mesh) forceEdge(a, b int32) {
	wall := geom.Segment{A: m.points[a], B: m.points[b]}
	var crossing [][2]int32
	if e := m.facing(a, wall.B); m.to(e) != wall.B {
		for e = next(e); e != noEdge; e, _ = m.across(wall, e) {
			crossing = append(crossing, [2]int32{m.origin[e], m.origin[next(e)]})
		}
	}
	for ; len(crossing) > 0; crossing = crossing[1:] {
		// The frame's points, which come last, cannot be turned around.
		ends := crossing[0]
		e := m.facing(min(ends[0], ends[1]), m.points[max(ends[0], ends[1])])
		c, d := m.origin[previous(e)], m.origin[previous(m.twin[e])]
		other := geom.Segment{A: m.points[c], B: m.points[d]}
		if !other.Crosses(geom.Segment{A: m.from(e), B: m.to(e)}) {
			crossing = append(crossing, ends)
			continue
		}
		m.flipAndRecheck(e)
		if other.Crosses(wall) {
			crossing = append(crossing, [2]int32{c, d})
		}
	}
	e := m.facing(a, wall.B)
	m.isWall[e], m.isWall[m.twin[e]] = true, true
	m.restoreDelaunay()
}
