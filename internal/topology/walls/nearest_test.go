package walls_test

import (
	"slices"
	"testing"

	"thetanet/internal/base/random"
	"thetanet/internal/geometry/geom"
	"thetanet/internal/geometry/scene"
	"thetanet/internal/testkit/worlds"
	"thetanet/internal/topology"
	"thetanet/internal/topology/walls"
)

// isInside counts the solid walls that a ray to the east crosses.
func isInside(m *walls.Map, p geom.Point) (inside bool) {
	for _, wall := range m.Walls {
		low, high := wall.A, wall.B
		if low.Y > high.Y {
			low, high = high, low
		}
		if wall.Solid && low.Y <= p.Y && p.Y < high.Y && geom.SideOf(low, high, p) == geom.Left {
			inside = !inside
		}
	}
	return inside && !slices.ContainsFunc(m.Walls, func(wall walls.Wall) bool { return wall.Holds(p) })
}

func TestCoversAndIsNearEqualBruteForce(t *testing.T) {
	worlds.Each(t, 20, func(t *testing.T, s *scene.Scene) {
		m := worlds.Build(t, s, topology.Options{Graph: "theta6", Relays: true}).Walls
		stream := random.New(1, "probes")
		for _, a := range m.Corners {
			b := m.Corners[stream.Below(int64(len(m.Corners)))]
			for _, p := range []geom.Point{{X: a.X, Y: b.Y}, {X: (a.X + b.X) / 2, Y: (a.Y + b.Y) / 2}, {X: a.X + 3, Y: a.Y + 1}} {
				if got := m.Covers(p); got != isInside(m, p) {
					t.Fatalf("Covers(%v) is %t", p, got)
				}
				isNear := slices.ContainsFunc(m.Walls, func(wall walls.Wall) bool { return wall.DistanceTo(p) <= 2 })
				if m.IsNear(p, 2) != isNear {
					t.Fatalf("IsNear(%v) is %t", p, !isNear)
				}
			}
		}
	})
}
