package topology_test

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"thetanet/internal/base/random"
	"thetanet/internal/geometry/geom"
	"thetanet/internal/geometry/plane"
	"thetanet/internal/geometry/scene"
	"thetanet/internal/testkit/worlds"
	"thetanet/internal/topology"
)

// seededSite has corners on a lattice, so that walls and roofs coincide, and nodes off it.
func seededSite(seed uint64) *scene.Scene {
	stream := random.New(seed, "site")
	const size = 8
	corner := func() scene.XY { return scene.XY{X: float64(stream.Below(size)), Y: float64(stream.Below(size))} }
	within := func(metres float64) float64 { return math.Round(stream.Float64()*metres*1e4) / 1e4 }
	s := &scene.Scene{Physical: scene.Physical{Is3D: true, HasHeights: true, BuildingLoss: 0.5}}
	hasFloors, hasTops := seed%3 != 0, seed%3 != 1
	if hasFloors {
		s.Physical.Storeys = scene.Storeys{Height: 2.7, FirstLoss: 15, FurtherLoss: 4}
	}
	for i := range 7 {
		at := scene.XY{X: within(size), Y: within(size)}
		s.Sensors = append(s.Sensors, scene.Sensor{ID: fmt.Sprint("n", i), At: at, Z: within(11) - 2})
	}
	for range 3 + stream.Below(4) {
		a, b := corner(), corner()
		o := scene.Obstacle{Loss: float64(1 + stream.Below(9)), Rings: [][]scene.XY{worlds.Rectangle(a, b)}}
		switch stream.Below(5) {
		case 0:
			o.Shape, o.Rings = scene.Thin, [][]scene.XY{{a, b, corner()}}
		case 1:
			o.Rings = [][]scene.XY{{a, b, corner()}}
		case 2:
			inner := func(p, q scene.XY) scene.XY { return scene.XY{X: (3*p.X + q.X) / 4, Y: (3*p.Y + q.Y) / 4} }
			o.Rings = append(o.Rings, worlds.Rectangle(inner(a, b), inner(b, a)))
		}
		switch choice := stream.Below(4); {
		case hasFloors && choice < 2:
			o.Floors = [][]int{{-1}, {0}, {1}, {0, 1}, {0, 2}}[stream.Below(5)]
		case hasTops && choice < 3:
			o.Top = float64(4 + stream.Below(3))
			o.Bottom = float64(2 * stream.Below(2))
		}
		s.Obstacles = append(s.Obstacles, o)
	}
	return s
}

// marcher is the slow twin of the structure: it takes small steps, and pays for whatever differs after each.
type marcher struct{ *scene.Scene }

func (m marcher) floorAt(z float64) int {
	if m.Physical.Storeys.Height == 0 {
		return 0
	}
	return int(math.Floor(z / m.Physical.Storeys.Height))
}

func (m marcher) standsAt(o scene.Obstacle, z float64) bool {
	if o.Floors != nil {
		return slices.Contains(o.Floors, m.floorAt(z))
	}
	return (o.Top == 0 || z < o.Top) && (o.Bottom == 0 || z >= o.Bottom)
}

func isOver(o scene.Obstacle, at scene.XY) (over bool) {
	for _, ring := range o.Rings {
		over = over != plane.Encloses(ring, at)
	}
	return over && o.Shape == scene.Solid
}

func crossesThinWall(o scene.Obstacle, p, q scene.XY) bool {
	for i := 1; i < len(o.Rings[0]) && o.Shape == scene.Thin; i++ {
		a, b := o.Rings[0][i-1], o.Rings[0][i]
		if (plane.Turn(a, b, p) > 0) != (plane.Turn(a, b, q) > 0) && plane.Turn(p, q, a)*plane.Turn(p, q, b) < 0 {
			return true
		}
	}
	return false
}

func (m marcher) hasOpenAir() bool {
	return slices.ContainsFunc(m.Obstacles, func(o scene.Obstacle) bool {
		hasArea := plane.Turn(o.Rings[0][0], o.Rings[0][1], o.Rings[0][min(2, len(o.Rings[0])-1)]) != 0
		return o.Shape == scene.Solid && o.Top > 0 && hasArea
	})
}

// clipsACorner finds a line that may pass a solid between two steps.
func clipsACorner(s *scene.Scene, p, q scene.XY) bool {
	for _, o := range s.Obstacles {
		for _, corner := range slices.Concat(o.Rings...) {
			if plane.DistanceToSegment(corner, p, q) < 0.005 {
				return true
			}
		}
	}
	return false
}

// march is not sure of a link on which different things happen within a few steps.
func (m marcher) march(from, to scene.Sensor) (loss float64, isSure bool) {
	const stride, near = 0.002, 10
	length := math.Hypot(math.Hypot(to.At.X-from.At.X, to.At.Y-from.At.Y), to.Z-from.Z)
	if clipsACorner(m.Scene, from.At, to.At) {
		return 0, false
	}
	steps := math.Ceil(length / stride)
	placeAt := func(step float64) (scene.XY, float64) {
		mix := func(a, b float64) float64 { return a + (b-a)*step/steps }
		return scene.XY{X: mix(from.At.X, to.At.X), Y: mix(from.At.Y, to.At.Y)}, mix(from.Z, to.Z)
	}
	slabs, lastEvent, hasOpenAir := 0, math.Inf(-1), m.hasOpenAir()
	for step := 1.0; step <= steps; step++ {
		before, zBefore := placeAt(step - 1)
		at, z := placeAt(step)
		wall, wasIndoors, isIndoors := 0.0, false, false
		for _, o := range m.Obstacles {
			wasOver, isOverNow := isOver(o, before), isOver(o, at)
			wasIn, isIn := wasOver && m.standsAt(o, zBefore), isOverNow && m.standsAt(o, z)
			const eave = 0.01
			if wasOver != isOverNow && m.standsAt(o, z-eave) != m.standsAt(o, z+eave) {
				return 0, false
			}
			passesSurface := wasIn != isIn && (o.Floors == nil || wasOver != isOverNow)
			if passesSurface || m.standsAt(o, z) && crossesThinWall(o, before, at) {
				wall = max(wall, o.Loss)
			}
			wasIndoors, isIndoors = wasIndoors || wasIn, isIndoors || isIn
		}
		changesFloor := m.floorAt(zBefore) != m.floorAt(z)
		if wall > 0 || changesFloor {
			if step-lastEvent < near || wall > 0 && changesFloor {
				return 0, false
			}
			lastEvent = step
		}
		if changesFloor && (!hasOpenAir || wasIndoors || isIndoors || m.floorAt(max(z, zBefore)) <= 0) {
			slabs++
		}
		loss += wall
		if isIndoors {
			loss += m.Physical.BuildingLoss * length / steps
		}
	}
	if slabs > 0 {
		loss += 15 + 4*float64(slabs-1)
	}
	return loss, true
}

func TestEachLinksLossEqualsThatOfAMarchAlongItsRay(t *testing.T) {
	compared, unsure, obstructed := 0, 0, 0
	for seed := range uint64(45) {
		s := seededSite(seed)
		built := worlds.Build(t, s, topology.Options{Graph: "fenced-theta6", SensorsInside: topology.KeepInside})
		for i, a := range s.Sensors {
			for _, b := range s.Sensors[:i] {
				want, isSure := marcher{s}.march(a, b)
				if !isSure {
					unsure++
					continue
				}
				from, to := built.Lookup(a.ID), built.Lookup(b.ID)
				got := built.LossBetween(built.Points[from], built.Points[to])
				back := built.LossBetween(built.Points[to], built.Points[from])
				if math.Abs(got-want) > 0.01 || got != back {
					t.Fatalf("seed %d, %s to %s: %g dB, and %g back; the march gives %g", seed, a.ID, b.ID, got, back, want)
				}
				compared++
				if want > 0 {
					obstructed++
				}
			}
		}
	}
	t.Logf("compared %d links, %d of them obstructed; the march was unsure of %d", compared, obstructed, unsure)
	if unsure > compared/10 || obstructed < compared/2 {
		t.Errorf("of %d links, only %d are obstructed, or the march is unsure of %d", compared, obstructed, unsure)
	}
}

// With no tops and no floors, the structure is the plane's walls.
func TestWithoutTopsTheStructureAgreesWithThePlane(t *testing.T) {
	for seed := range uint64(60) {
		s := worlds.Seeded("polygons", seed)
		s.Physical.BuildingLoss = 0.25
		for i := range s.Obstacles {
			s.Obstacles[i].Loss = float64(3 + i)
		}
		flat := worlds.Build(t, s, topology.Options{Graph: "fenced-theta6"})
		s.Physical.Is3D = true
		solid := worlds.Build(t, s, topology.Options{Graph: "fenced-theta6"})
		if !slices.Equal(flat.Names, solid.Names) {
			t.Fatalf("seed %d keeps %v on the plane, and %v in 3D", seed, flat.Names, solid.Names)
		}
		for a, p := range flat.Points {
			for b, q := range flat.Points[:a] {
				want, got := flat.LossBetween(p, q), solid.LossBetween(p, q)
				if math.Abs(got-want) > 1e-3 && !hasCloseCrossings(flat, geom.Segment{A: p, B: q}) {
					t.Errorf("seed %d, %s to %s: %g dB in 3D, %g on the plane", seed, flat.Names[a], flat.Names[b], got, want)
				}
			}
		}
	}
}

// hasCloseCrossings finds two walls within a centimetre along a line, which the structure counts as one.
func hasCloseCrossings(flat *topology.Topology, line geom.Segment) bool {
	var crossings []geom.Point
	for _, wall := range flat.Walls.ForRadio().Walls {
		if !line.Crosses(wall.Segment) {
			continue
		}
		at := line.CellAt(line.Meeting(wall.Segment))
		if slices.ContainsFunc(crossings, func(p geom.Point) bool { return geom.Distance(p, at) <= flat.Grid.Steps(0.01) }) {
			return true
		}
		crossings = append(crossings, at)
	}
	return false
}
