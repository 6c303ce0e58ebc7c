package placement

import (
	"context"
	"errors"
	"math"
	"math/bits"
	"reflect"
	"slices"
	"testing"

	"thetanet/internal/geometry/geom"
	"thetanet/internal/geometry/scene"
	"thetanet/internal/input/scenario"
	"thetanet/internal/routing"
	"thetanet/internal/sim/atlas"
	"thetanet/internal/testkit/worlds"
	"thetanet/internal/topology"
)

func competitiveFace(network *topology.Topology) *routing.Router {
	return atlas.New(network).Router(scenario.Routing{Algorithm: "competitive-face"}, false)
}

func TestEveryPairThatSitesCanJoinIsJoined(t *testing.T) {
	worlds.Each(t, 6, func(t *testing.T, s *scene.Scene) {
		w := newWorld(t, s, 0.2, 80)
		result := w.place(t, Demand{})
		planned, best := w.pathLengths(result.Relays), w.pathLengths(w.sites)
		for _, a := range w.base.Sensors {
			for _, b := range w.base.Sensors {
				if math.IsInf(planned[a][b], 1) != math.IsInf(best[a][b], 1) {
					t.Fatalf("%d to %d is %g, and with every site %g", a, b, planned[a][b], best[a][b])
				}
			}
		}
		if afresh := w.base.WithRelays(result.Relays, nil); !reflect.DeepEqual(afresh.Links, result.Network.Links) {
			t.Fatal("the planned links are not those that a run builds")
		}
	})
}

func TestAmongFewSitesTheFewestRelaysAreFound(t *testing.T) {
	worlds.Each(t, 6, func(t *testing.T, s *scene.Scene) {
		w := newWorld(t, s, 0.25, 8)
		result := w.place(t, Demand{})
		for choice := range uint(1) << len(w.sites) {
			if bits.OnesCount(choice) >= len(result.Relays) {
				continue
			}
			var relays []geom.Point
			for i, site := range w.sites {
				if choice>>i&1 == 1 {
					relays = append(relays, site)
				}
			}
			if componentsOf(w.base.WithRelays(relays, nil)) <= componentsOf(result.Network) {
				t.Fatalf("%v do the work of %v", relays, result.Relays)
			}
		}
	})
}

func TestEachPairKeepsItsDetourOrIsNamed(t *testing.T) {
	const detour, rounding = 1.3, 1 + 1e-9
	named := 0
	worlds.Each(t, 2, func(t *testing.T, s *scene.Scene) {
		w := newWorld(t, s, 0.3, 60)
		result := w.place(t, Demand{Detour: detour, Router: competitiveFace})
		planned, best, ways := w.pathLengths(result.Relays), w.pathLengths(w.sites), atlas.New(w.base)
		named += len(result.Unmet)
		for _, a := range w.base.Sensors {
			for _, b := range w.base.Sensors {
				if a >= b || math.IsInf(best[a][b], 1) {
					continue
				}
				limit := detour * w.base.Grid.Steps(ways.Geodesic(a, b))
				isNamed := slices.ContainsFunc(result.Unmet, func(u Unmet) bool { return u.Pair == Pair{A: a, B: b} })
				if isNamed && best[a][b]*rounding < limit {
					t.Fatalf("%d to %d is given up, though %g is within %g", a, b, best[a][b], limit)
				}
				if isNamed {
					limit = unmetSlack * best[a][b]
				}
				if planned[a][b] > limit*rounding {
					t.Fatalf("%d to %d is %g, over %g", a, b, planned[a][b], limit)
				}
			}
		}
	})
	if named == 0 {
		t.Error("no world had a pair that cannot be met")
	}
}

func TestInTheOpenNoFailureDisconnectsTheOthers(t *testing.T) {
	for seed := range uint64(4) {
		w := newWorld(t, worlds.Seeded("points", seed), 0.2, 400)
		network := w.place(t, Demand{Survive: true, Seed: seed}).Network
		for dead := range topology.NodeID(len(network.Points)) {
			if sizes, _ := faceComponents(network, dead); len(sizes) > 1 {
				t.Fatalf("seed %d: the death of %d leaves %v", seed, dead, sizes)
			}
		}
	}
}

func TestCutsEqualTryingEachFailure(t *testing.T) {
	worlds.Each(t, 10, func(t *testing.T, s *scene.Scene) {
		worlds.EachFenced(t, s, func(network *topology.Topology) {
			middle := network.Sensors[len(network.Sensors)/2]
			two := []topology.NodeID{network.Sensors[0], middle}
			byParity := func(sensor topology.NodeID) topology.NodeID { return two[sensor%2] }
			for _, reports := range []Destinations{{}, {Sinks: two[1:]}, {Sinks: two}, {Sinks: two, SinkOf: byParity}} {
				got := map[topology.NodeID]int{}
				for _, cut := range Cuts(network, FaceLinks(network), reports) {
					got[cut.Node] = len(cut.Disconnected)
				}
				for dead := range topology.NodeID(len(network.Points)) {
					if want := disconnectedBy(network, dead, reports); got[dead] != want {
						t.Fatalf("with the sinks %v, %d disconnects %d and not %d", reports.Sinks, dead, want, got[dead])
					}
				}
			}
		})
	})
}

func disconnectedBy(network *topology.Topology, dead topology.NodeID, reports Destinations) int {
	_, before := faceComponents(network, topology.NoNode)
	_, after := faceComponents(network, dead)
	sizes, total, largest, sinkless := map[topology.NodeID]int{}, 0, 0, 0
	for _, sensor := range network.Sensors {
		if sensor == dead || before.Of(sensor) != before.Of(dead) {
			continue
		}
		sizes[after.Of(sensor)]++
		total++
		largest = max(largest, sizes[after.Of(sensor)])
		had, has := false, false
		for _, sink := range reports.Sinks {
			if reports.SinkOf == nil || reports.SinkOf(sensor) == sink {
				had = had || before.Of(sink) == before.Of(sensor)
				has = has || sink != dead && after.Of(sink) == after.Of(sensor)
			}
		}
		if had && !has {
			sinkless++
		}
	}
	switch {
	case len(reports.Sinks) == 0:
		return total - largest
	case len(reports.Sinks) == 1 && len(sizes) < 2:
		return 0
	}
	return sinkless
}

func TestASearchEndsWithItsContext(t *testing.T) {
	w := newWorld(t, worlds.Seeded("points", 1), 0.2, 100)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := w.Place(ctx, Demand{Terminals: w.base.Sensors}, func(float64) {}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestAStricterResultIsTakenOnlyIfItServesBetter(t *testing.T) {
	const detour = 2
	own := Result{Relays: make([]geom.Point, 8), gaps: gaps{cuts: 2}, Unmet: []Unmet{{Best: 3}}}
	for name, c := range map[string]struct {
		relays, cuts int
		best         float64
		want         int
	}{
		"fewer relays":            {6, 2, 1.6, 6},
		"more relays":             {9, 2, 1.6, 8},
		"more cuts":               {6, 3, 1.6, 8},
		"fewer cuts":              {9, 1, 1.6, 9},
		"a pair that may be over": {6, 2, 1.99, 8},
	} {
		unmet := []Unmet{{Best: 3}, {Best: c.best}}
		stricter := Result{Relays: make([]geom.Point, c.relays), gaps: gaps{cuts: c.cuts}, Unmet: unmet}
		if got := own.OrStricter(stricter, detour); len(got.Relays) != c.want || len(got.Unmet) != 1 {
			t.Errorf("%s: got %d relays, and %v unmet", name, len(got.Relays), got.Unmet)
		}
	}
}
