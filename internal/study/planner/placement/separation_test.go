package placement

import (
	"math"
	"slices"
	"testing"

	"thetanet/internal/geometry/geom"
	"thetanet/internal/geometry/scene"
	"thetanet/internal/sim/atlas"
	"thetanet/internal/testkit/worlds"
)

func areApart(relays []geom.Point, steps float64) bool {
	for i, p := range relays {
		if slices.ContainsFunc(relays[:i], func(q geom.Point) bool { return geom.Distance(p, q) < steps }) {
			return false
		}
	}
	return true
}

func TestRelaysKeepApartAndEachPairOverItsDetourIsNamed(t *testing.T) {
	const detour, rounding = 1.3, 1 + 1e-9
	crowded := 0
	worlds.Each(t, 1, func(t *testing.T, s *scene.Scene) {
		w := newWorld(t, s, 0.3, 40)
		steps := math.Floor(0.6 * float64(w.rule.Reach))
		result := w.place(t, Demand{
			Detour: detour, Survive: len(w.base.Points)%2 == 0, Router: competitiveFace,
			Separation: Separation{Steps: steps},
		})
		if !areApart(result.Relays, steps) {
			t.Fatalf("%v are not %g apart", result.Relays, steps)
		}
		crowded += len(result.Crowded)
		planned, best, ways := w.pathLengths(result.Relays), w.pathLengths(w.sites), atlas.New(w.base)
		for _, a := range w.base.Sensors {
			for _, b := range w.base.Sensors {
				pair := Pair{A: a, B: b}
				isNamed := slices.Contains(result.Crowded, pair) ||
					slices.ContainsFunc(result.Unmet, func(u Unmet) bool { return u.Pair == pair })
				limit := rounding * detour * w.base.Grid.Steps(ways.Geodesic(a, b))
				if a < b && !math.IsInf(best[a][b], 1) && planned[a][b] > limit && !isNamed {
					t.Fatalf("%d to %d is %g, over %g", a, b, planned[a][b], limit)
				}
			}
		}
	})
	if crowded == 0 {
		t.Error("the separation was never in the way, which tests too little")
	}
}

func TestAmongFewSitesNoSeparatedLayoutConnectsMore(t *testing.T) {
	worlds.Each(t, 1, func(t *testing.T, s *scene.Scene) {
		w := newWorld(t, s, 0.25, 8)
		steps := float64(w.rule.Reach)
		result := w.place(t, Demand{Separation: Separation{Steps: steps}})
		for choice := range uint(1) << len(w.sites) {
			var relays []geom.Point
			for i, site := range w.sites {
				if choice>>i&1 == 1 {
					relays = append(relays, site)
				}
			}
			if areApart(relays, steps) && componentsOf(w.base.WithRelays(relays, nil)) < componentsOf(result.Network) {
				t.Fatalf("%v connect more than %v", relays, result.Relays)
			}
		}
	})
}
