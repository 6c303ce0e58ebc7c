package routing_test

import (
	"slices"
	"testing"

	"thetanet/internal/base/random"
	"thetanet/internal/geometry/scene"
	"thetanet/internal/geometry/spatial"
	"thetanet/internal/input/scenario"
	"thetanet/internal/routing"
	"thetanet/internal/sim/atlas"
	"thetanet/internal/testkit/worlds"
	"thetanet/internal/topology"
)

func TestOnFencesEveryConnectedPairIsDelivered(t *testing.T) {
	worlds.Each(t, 10, func(t *testing.T, s *scene.Scene) {
		worlds.EachFenced(t, s, func(built *topology.Topology) {
			checkDelivery(t, built, "competitive-face", routerOn(built, "competitive-face"), nil)
			checkDelivery(t, built, "faces alone", routing.FacesAlone(false), nil)
			reference := atlas.New(built)
			checkDelivery(t, built, "waypoint", routerOn(built, "waypoint"), func(s, d topology.NodeID, length float64) {
				way := reference.FencedGeodesic(s, d)
				if way > reference.Shortest(s, d)*(1+1e-3) || length > 2*way {
					t.Fatalf("waypoint took %g from %d to %d; the shortest way is %g, and along the links %g", length, s, d, way, reference.Shortest(s, d))
				}
			})
		})
	})
}

func TestOnFencesPairsInFreeSpaceKeepTheBound(t *testing.T) {
	checked := 0
	worlds.Each(t, 25, func(t *testing.T, s *scene.Scene) {
		worlds.EachFenced(t, s, func(built *topology.Topology) {
			paper, withFaces := routerOn(built, "competitive"), routerOn(built, "competitive-face")
			eachPair(built, func(s, d topology.NodeID) {
				if !built.InFreeSpace(s, d) {
					return
				}
				checked++
				path, last := atlas.Walk(built, paper, s, d)
				if stretch := atlas.Length(built, path) / built.Distance(s, d); last.Link != routing.Arrived || stretch > 2 {
					t.Fatalf("%d to %d by %v: %s, stretch %g", s, d, path, last.Rule.Name, stretch)
				}
				if other, _ := atlas.Walk(built, withFaces, s, d); !slices.Equal(other, path) {
					t.Fatalf("competitive-face went by %v, and the paper by %v", other, path)
				}
			})
		})
	})
	if checked < 1000 {
		t.Errorf("only %d pairs were in free space", checked)
	}
}

// walkAmongDead routes as nodes do: each masks a link only when it has tried it, and then decides again.
func walkAmongDead(built *topology.Topology, router *routing.Router, isDead []bool, masks [][]bool, s, d topology.NodeID) routing.Decision {
	header := router.Start(built.Points[s], built.Points[d], 0)
	for at := s; ; {
		n, received := built.Neighbourhood(built.Wiring, at), header
		n.Masked = masks[at]
		decision := router.Decide(&n, &header)
		if decision.Link < 0 {
			return decision
		}
		if next := built.Links.Of(at)[decision.Link]; !isDead[next] {
			at = next
			continue
		}
		if masks[at] == nil {
			masks[at] = make([]bool, len(n.Links))
		}
		masks[at][decision.Link], header = true, received
	}
}

func checkMasked(t *testing.T, built *topology.Topology) (pairs int) {
	t.Helper()
	stream, isDead := random.New(uint64(built.Links.Count()), "deaths"), make([]bool, len(built.Points))
	for node := range isDead {
		isDead[node] = stream.Below(7) == 0
	}
	whole := spatial.NewGroups[topology.NodeID](len(isDead))
	for u := range topology.NodeID(len(isDead)) {
		n := built.Neighbourhood(built.Wiring, u)
		for i, v := range built.Links.Of(u) {
			if !isDead[u] && !isDead[v] && routing.InFaceGraph(&n, i) {
				whole.Join(u, v)
			}
		}
	}
	router := atlas.New(built).Router(scenario.Routing{Algorithm: "competitive-face"}, true)
	learnt := make([][]bool, len(isDead))
	eachPair(built, func(s, d topology.NodeID) {
		if whole.Of(s) != whole.Of(d) {
			return
		}
		// A walk may end early by a link outside the face graph, so all that the message can get to must be whole.
		if reached := reachable(built, isDead, s); slices.ContainsFunc(reached, func(v topology.NodeID) bool { return whole.Of(v) != whole.Of(d) }) {
			return
		}
		pairs++
		for _, masks := range [][][]bool{make([][]bool, len(isDead)), learnt} {
			if last := walkAmongDead(built, router, isDead, masks, s, d); last.Link != routing.Arrived {
				t.Fatalf("%s: %d to %d ended by %s; dead: %v", built.Options.Graph, s, d, last.Rule.Name, isDead)
			}
		}
	})
	return pairs
}

func reachable(built *topology.Topology, isDead []bool, from topology.NodeID) []topology.NodeID {
	reached, isSeen := []topology.NodeID{from}, slices.Clone(isDead)
	isSeen[from] = true
	for i := 0; i < len(reached); i++ {
		for _, v := range built.Links.Of(reached[i]) {
			if !isSeen[v] {
				reached, isSeen[v] = append(reached, v), true
			}
		}
	}
	return reached
}

func TestWithMaskedNodesNothingIsLostWhileTheFaceGraphIsWhole(t *testing.T) {
	pairs := 0
	worlds.Each(t, 10, func(t *testing.T, s *scene.Scene) {
		worlds.EachFenced(t, s, func(built *topology.Topology) { pairs += checkMasked(t, built) })
		for _, graph := range thetaGraphs {
			pairs += checkMasked(t, worlds.Build(t, s, topology.Options{Graph: graph, Relays: true}))
		}
	})
	if pairs < 1000 {
		t.Errorf("only %d pairs were tried", pairs)
	}
}

// In this world two nodes of one row are two steps apart, and a walk meets them with flags that differ by as much.
func TestNearNodesAreNotTakenForALoop(t *testing.T) {
	checkMasked(t, worlds.Build(t, worlds.Seeded("coarse", 129), topology.Options{Graph: "half-theta6", Relays: true}))
}
