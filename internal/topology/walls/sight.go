package walls

import (
	"slices"

	"thetanet/internal/geometry/geom"
	"thetanet/internal/geometry/spatial"
)

// Sight lists what a point sees, at a cost that follows what it sees and not
// the size of the map. Many goroutines may read it, each through its own Viewer.
type Sight struct {
	*Map
	// Points are the corners and the nodes.
	Points   spatial.Set
	cornerOf []int32
	mesh     *mesh
}

// NewSight triangulates a map together with its nodes.
func NewSight(m *Map, nodes spatial.Set) *Sight {
	s := &Sight{Map: m, Points: m.Corners.Union(nodes)}
	s.cornerOf = s.Points.IndexesIn(m.Corners)
	pointOf := m.Corners.IndexesIn(s.Points)
	edges := make([][2]int32, len(m.Walls))
	for i := range edges {
		edges[i] = [2]int32{pointOf[m.ends[2*i]], pointOf[m.ends[2*i+1]]}
	}
	s.mesh = newMesh(s.Points, edges)
	return s
}

// Among gives the same sight on a map of the same walls, which has nodes at other corners.
func (s *Sight) Among(m *Map) *Sight {
	changed := *s
	changed.Map = m
	return &changed
}

// StarAt gives the walls that end at one of the Points.
func (s *Sight) StarAt(point int32) geom.Star { return s.Star(s.cornerOf[point]) }

// HasNode reports whether a node stands at one of the Points.
func (s *Sight) HasNode(point int32) bool { return s.isNode(s.cornerOf[point]) }

// Regions labels the Points so that no path leads from one label to another.
func (s *Sight) Regions() []int32 {
	m := s.mesh
	labels := slices.Repeat([]int32{noEdge}, len(s.Points))
	var pending []int32
	for first := range int32(len(labels)) {
		if labels[first] != noEdge {
			continue
		}
		labels[first] = first
		for pending = append(pending, first); len(pending) > 0; {
			point := pending[len(pending)-1]
			pending = pending[:len(pending)-1]
			for e := range m.around(point) {
				other := m.origin[next(e)]
				if int(other) < len(labels) && labels[other] == noEdge &&
					!s.StarAt(point).OpensIntoSolid(m.from(e), m.to(e)) {
					labels[other], pending = first, append(pending, other)
				}
			}
		}
	}
	return labels
}

// View is a wedge of directions, narrower than half a turn, about to pass an edge of the triangulation.
type View struct {
	Right, Left geom.Point
	edge        int32
}

// Viewer holds the scratch space of one searcher.
type Viewer struct {
	*Sight
	views    []View
	followed map[int32]bool
}

// NewViewer is for one goroutine.
func (s *Sight) NewViewer() *Viewer { return &Viewer{Sight: s, followed: map[int32]bool{}} }

// Beyond gives the edge behind which all that a view will still find lies, and
// whether both its ends are within the scene.
func (s *Sight) Beyond(view View) (edge geom.Segment, inScene bool) {
	m := s.mesh
	return geom.Segment{A: m.from(view.edge), B: m.to(view.edge)},
		int(max(m.origin[view.edge], m.origin[next(view.edge)])) < len(s.Points)
}

// Look calls see once for each point that the given one sees, roughly the nearer
// first, leaving out the views that wanted refuses. It may omit points that lie
// exactly behind a node on a wall.
func (v *Viewer) Look(from int32, wanted func(View) bool, see func(point int32)) {
	m := v.mesh
	at, star := v.Points[from], v.StarAt(from)
	clear(v.followed)
	report := func(point int32) {
		if int(point) < len(v.Points) {
			see(point)
		}
	}
	v.views = v.views[:0]
	for edge := range m.around(from) {
		if !star.OpensIntoSolid(at, m.to(edge)) {
			report(m.origin[next(edge)])
		}
		if !star.SolidBeside(at, m.to(edge), geom.Left) {
			v.views = append(v.views, View{m.to(edge), m.from(previous(edge)), next(edge)})
		}
	}
	for i := 0; i < len(v.views); i++ {
		view := v.views[i]
		twin := m.twin[view.edge]
		if twin == noEdge || m.isWall[twin] || !wanted(view) {
			continue
		}
		tip := m.origin[previous(twin)]
		p := m.points[tip]
		pastRight, pastLeft := geom.Cross(at, view.Right, p), geom.Cross(at, p, view.Left)
		switch {
		case pastRight > 0 && pastLeft > 0:
			report(tip)
			v.views = append(v.views, View{view.Right, p, next(twin)}, View{p, view.Left, previous(twin)})
		case pastRight > 0:
			v.views = append(v.views, View{view.Right, view.Left, next(twin)})
		default:
			v.views = append(v.views, View{view.Right, view.Left, previous(twin)})
		}
		if (pastRight == 0 || pastLeft == 0) && wanted(View{p, p, view.edge}) {
			v.follow(at, tip, see)
		}
	}
}

// follow reports the points in line behind a nearer one. A ray may graze walls
// on both its sides, so no view of any width need reach them.
func (v *Viewer) follow(from geom.Point, point int32, see func(point int32)) {
	m := v.mesh
	for point != noEdge && int(point) < len(v.Points) && !v.followed[point] {
		v.followed[point] = true
		line := geom.Segment{A: from, B: m.points[point]}
		if v.Clear(line.A, line.B) {
			see(point)
		} else if v.HasNode(point) {
			return
		}
		point = m.nextInLine(line, point)
	}
}

// nextInLine gives the next point on a line past its end, unless a wall or the frame comes first.
func (m *mesh) nextInLine(line geom.Segment, end int32) int32 {
	e := m.leaving[end]
	for geom.SideOf(line.A, line.B, m.to(e)) == geom.Left ||
		geom.SideOf(line.A, line.B, m.from(previous(e))) != geom.Left {
		e = m.turn(e)
	}
	if geom.SideOf(line.A, line.B, m.to(e)) == geom.On {
		return m.origin[next(e)]
	}
	met := noEdge
	for e = next(e); e != noEdge && m.twin[e] != noEdge && !m.isWall[e]; {
		e, met = m.across(line, e)
	}
	return met
}
