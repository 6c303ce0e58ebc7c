package routing_test

import (
	"encoding/csv"
	"math"
	"os"
	"slices"
	"strconv"
	"testing"

	"thetanet/internal/geometry/geom"
	"thetanet/internal/geometry/scene"
	"thetanet/internal/input/scenario"
	"thetanet/internal/routing"
	"thetanet/internal/sim/atlas"
	"thetanet/internal/testkit/worlds"
	"thetanet/internal/topology"
)

var thetaGraphs = []string{"theta6", "half-theta6"}

func routerOn(built *topology.Topology, algorithm string) *routing.Router {
	return atlas.New(built).Router(scenario.Routing{Algorithm: algorithm}, false)
}

func eachPair(built *topology.Topology, check func(s, d topology.NodeID)) {
	for s := range topology.NodeID(len(built.Points)) {
		for d := range topology.NodeID(len(built.Points)) {
			if s != d {
				check(s, d)
			}
		}
	}
}

func TestReferenceWorldsGiveTheirRoutes(t *testing.T) {
	checked := 0
	for i, r := range worlds.References(t) {
		built := worlds.Build(t, r.Scene(), topology.Options{Graph: "theta6", Relays: true})
		for _, route := range r.Routes {
			var want []topology.NodeID
			for _, point := range route {
				want = append(want, built.Sensors[point])
			}
			if got, _ := atlas.Walk(built, routerOn(built, "competitive"), want[0], want[len(want)-1]); !slices.Equal(got, want) {
				t.Errorf("world %d: route %v went by %v, want %v", i, route, got, want)
			}
			checked++
		}
	}
	if checked < 1000 {
		t.Errorf("only %d routes were read", checked)
	}
}

func TestNegativeWorstCase(t *testing.T) {
	file, err := os.Open(worlds.Path("negative-worst-case.csv"))
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = file.Close() }()
	rows, err := csv.NewReader(file).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	s := &scene.Scene{}
	for _, row := range rows[1:] {
		x, _ := strconv.ParseFloat(row[1], 64)
		y, _ := strconv.ParseFloat(row[2], 64)
		s.Sensors = append(s.Sensors, scene.Sensor{ID: row[0], At: scene.XY{X: x, Y: y}})
	}
	built := worlds.Build(t, s, topology.Options{Graph: "half-theta6"})
	from, to := built.Lookup("s"), built.Lookup("t")
	path, last := atlas.Walk(built, routerOn(built, "competitive"), from, to)
	stretch := atlas.Length(built, path) / built.Distance(from, to)
	if t.Logf("stretch %.4f", stretch); last.Link != routing.Arrived || stretch < 12.47 || stretch > 12.49 {
		t.Errorf("stretch %.4f, %s", stretch, last.Rule.Name)
	}
}

func TestVisiblePairsKeepThePapersBounds(t *testing.T) {
	worlds.Each(t, 25, func(t *testing.T, s *scene.Scene) {
		for _, graph := range thetaGraphs {
			built := worlds.Build(t, s, topology.Options{Graph: graph, Relays: true})
			paper, withFaces := routerOn(built, "competitive"), routerOn(built, "competitive-face")
			eachPair(built, func(s, d topology.NodeID) {
				path, last := atlas.Walk(built, paper, s, d)
				if last.Link != routing.Arrived && last.Rule.Outcome != "no_step" {
					t.Fatalf("%s: %d to %d ended by %s", graph, s, d, last.Rule.Name)
				}
				if !built.Sees(s, d) {
					return
				}
				bound := routing.Bound(built.Points[s], built.Points[d], graph != "theta6")
				if stretch := atlas.Length(built, path) / built.Distance(s, d); last.Link != routing.Arrived || stretch > bound {
					t.Fatalf("%s: %d to %d by %v: %s, stretch %g", graph, s, d, path, last.Rule.Name, stretch)
				}
				if other, _ := atlas.Walk(built, withFaces, s, d); !slices.Equal(other, path) {
					t.Fatalf("%s: competitive-face went by %v, and the paper by %v", graph, other, path)
				}
			})
		}
	})
}

func TestLocalTestFindsTheHalfGraph(t *testing.T) {
	worlds.Each(t, 50, func(t *testing.T, s *scene.Scene) {
		full := worlds.Build(t, s, topology.Options{Graph: "theta6", Relays: true})
		half := worlds.Build(t, s, topology.Options{Graph: "half-theta6", Relays: true})
		for u := range topology.NodeID(len(full.Points)) {
			n := full.Neighbourhood(full.Wiring, u)
			for i, v := range full.Links.Of(u) {
				if got := routing.InHalf(&n, i, geom.Odd); got != slices.Contains(half.Links.Of(u), v) {
					t.Fatalf("link %d-%d: %v", u, v, got)
				}
			}
		}
	})
}

// checkDelivery holds a router to delivering exactly the connected pairs.
func checkDelivery(t *testing.T, built *topology.Topology, name string, router *routing.Router, check func(s, d topology.NodeID, length float64)) {
	t.Helper()
	components := built.Links.Components()
	eachPair(built, func(s, d topology.NodeID) {
		path, last := atlas.Walk(built, router, s, d)
		switch isConnected := components[s] == components[d]; {
		case isConnected && last.Link != routing.Arrived, !isConnected && last.Rule.Outcome != "unreachable":
			t.Fatalf("%s on %s: %d to %d, connected %v, ended by %s after %d hops", name, built.Options.Graph, s, d, isConnected, last.Rule.Name, len(path)-1)
		case isConnected && check != nil:
			check(s, d, atlas.Length(built, path))
		}
	})
}

func TestEveryConnectedPairIsDelivered(t *testing.T) {
	worlds.Each(t, 10, func(t *testing.T, s *scene.Scene) {
		for _, graph := range thetaGraphs {
			built := worlds.Build(t, s, topology.Options{Graph: graph, Relays: true})
			checkDelivery(t, built, "competitive-face", routerOn(built, "competitive-face"), nil)
			checkDelivery(t, built, "faces alone", routing.FacesAlone(graph != "theta6"), nil)
			bound, reference := map[string]float64{"theta6": 2, "half-theta6": 18}[graph], atlas.New(built)
			checkDelivery(t, built, "waypoint", routerOn(built, "waypoint"), func(s, d topology.NodeID, length float64) {
				if geodesic := reference.Geodesic(s, d); math.IsInf(geodesic, 1) || length > bound*geodesic {
					t.Fatalf("waypoint on %s: %d to %d took %g, geodesic %g", graph, s, d, length, geodesic)
				}
			})
		}
	})
}

func TestGPSRDeliversWithoutObstacles(t *testing.T) {
	worlds.Each(t, 25, func(t *testing.T, s *scene.Scene) {
		s.Obstacles = nil
		reach := math.Abs(s.Sensors[1].At.X-s.Sensors[0].At.X) * 0.7
		built := worlds.Build(t, s, topology.Options{Graph: "range", Range: reach})
		for _, planarisation := range []string{"gabriel", "rng"} {
			choice := scenario.Routing{Algorithm: "gpsr", Planarisation: planarisation, MutualWitness: len(s.Sensors)%2 == 0}
			checkDelivery(t, built, planarisation, atlas.New(built).Router(choice, false), nil)
		}
	})
}

func TestWithoutRelaysEveryMessageEndsBeforeTheHopLimit(t *testing.T) {
	worlds.Each(t, 15, func(t *testing.T, s *scene.Scene) {
		for graph, algorithms := range map[string][]string{
			"theta6":      {"competitive", "competitive-face", "waypoint", "greedy", "theta", "shortest"},
			"half-theta6": {"competitive", "competitive-face", "theta"},
			"range":       {"gpsr"},
		} {
			built := worlds.Build(t, s, topology.Options{Graph: graph, Range: math.Abs(s.Sensors[1].At.X - s.Sensors[0].At.X)})
			for _, algorithm := range algorithms {
				router := routerOn(built, algorithm)
				eachPair(built, func(s, d topology.NodeID) {
					if _, last := atlas.Walk(built, router, s, d); last.Rule.Outcome == "hop_limit" {
						t.Fatalf("%s on %s: %d to %d hit the hop limit", algorithm, graph, s, d)
					}
				})
			}
		}
	})
}
