package atlas_test

import (
	"math"
	"strings"
	"testing"

	"thetanet/internal/input/loader"
	"thetanet/internal/input/scenario"
	"thetanet/internal/routing"
	"thetanet/internal/sim/atlas"
	"thetanet/internal/topology"
)

// In diamond, a reaches b through near in 100 m or through far in 130 m, and nothing reaches lone.
const diamond = `
nodes: {list: [{id: a, x: 0, y: 0}, {id: b, x: 80, y: 0}, {id: near, x: 40, y: 30}, {id: far, x: 40, y: -51.234754},
               {id: lone, x: 500, y: 0}]}
topology: {graph: range, range: 70}
routing: {algorithm: shortest}
`

// In walled, the geodesic from a to b bends at the wall's nearer end, and is 100 m long.
const walled = `
nodes: {list: [{id: a, x: 0, y: 0}, {id: b, x: 80, y: 0}, {id: c, x: 0, y: 20}]}
obstacles: {walls: [[[40, 30], [40, -60]]]}
routing: {algorithm: waypoint}
`

func build(t *testing.T, text string) (*topology.Topology, scenario.Routing) {
	t.Helper()
	s, err := scenario.Parse([]byte(text), "test.yaml", ".")
	if err != nil {
		t.Fatal(err)
	}
	source, err := loader.Load(s)
	if err != nil {
		t.Fatal(err)
	}
	built, err := topology.Build(source.Scene, loader.TopologyOptions(s, source.Radios))
	if err != nil {
		t.Fatal(err)
	}
	return built, s.Routing
}

func wantMetres(t *testing.T, what string, got, want float64) {
	t.Helper()
	if got != want && !(math.Abs(got-want) < 1e-3) {
		t.Errorf("%s is %g m, want %g", what, got, want)
	}
}

func TestRoutesFollowARepairAndShortestDoesNot(t *testing.T) {
	built, _ := build(t, diamond)
	known, id := atlas.New(built), built.Lookup
	at := func(name string) int { return int(id(name)) }
	wantVia := func(when, via, unused string) {
		t.Helper()
		from := built.Points[at("a")]
		if next, found := known.NextNode(from, built.Points[at("b")]); !found || next != built.Points[at(via)] {
			t.Errorf("%s, the route does not start with %s", when, via)
		}
		if !known.Linked(from, built.Points[at(via)]) || known.Linked(from, built.Points[at(unused)]) {
			t.Errorf("%s, a should be linked to %s and not to %s", when, via, unused)
		}
		wantMetres(t, when+", the shortest path as built", known.Shortest(id("a"), id("b")), 100)
	}
	wantVia("at the start", "near", "b")
	repaired := known.Repaired(func(node topology.NodeID) bool { return node != id("near") })
	wantVia("before Replan", "near", "b")
	known.Replan(repaired)
	wantVia("after Replan", "far", "near")
	known.Replan(known.Repaired(func(node topology.NodeID) bool { return node != id("far") }))
	wantVia("after a second repair", "near", "far")
}

func TestADisconnectedNodeHasNoPath(t *testing.T) {
	built, choice := build(t, diamond)
	known := atlas.New(built)
	a, lone := built.Lookup("a"), built.Lookup("lone")
	wantMetres(t, "the shortest path", known.Shortest(a, lone), math.Inf(1))
	if path, last := atlas.Walk(built, known.Router(choice, false), a, lone); len(path) != 1 || last.Link != routing.Drop {
		t.Errorf("the walk visited %v, and ended with %+v", path, last)
	}
}

func TestWalkListsTheNodesThatItVisits(t *testing.T) {
	built, choice := build(t, diamond)
	path, last := atlas.Walk(built, atlas.New(built).Router(choice, false), built.Lookup("a"), built.Lookup("b"))
	var names []string
	for _, node := range path {
		names = append(names, built.Names[node])
	}
	if got := strings.Join(names, " "); got != "a near b" || last.Link != routing.Arrived {
		t.Errorf("it visited %s, and ended with %+v", got, last)
	}
	wantMetres(t, "its length", atlas.Length(built, path), 100)
}

func TestAGeodesicBendsAtTheNearerCorner(t *testing.T) {
	built, _ := build(t, walled)
	known := atlas.New(built)
	a, b := built.Lookup("a"), built.Lookup("b")
	wantMetres(t, "the geodesic around the wall", known.Geodesic(a, b), 100)
	wantMetres(t, "the geodesic with line of sight", known.Geodesic(a, built.Lookup("c")), 20)
	corner, found := known.NextCorner(built.Points[a], built.Points[b], false)
	if !found {
		t.Fatal("no corner was found")
	}
	wantMetres(t, "the way to the first corner", built.Distance(a, built.NodeAt(corner)), 50)
}

func TestAFencedGeodesicKeepsToTheFences(t *testing.T) {
	built, _ := build(t, strings.Replace(diamond, "graph: range", "graph: fenced-theta6", 1))
	known, a := atlas.New(built), built.Lookup("a")
	wantMetres(t, "the path around the solid face", known.FencedGeodesic(a, built.Lookup("b")), 100)
	wantMetres(t, "the path to a disconnected node", known.FencedGeodesic(a, built.Lookup("lone")), math.Inf(1))
}

func TestTheHopLimitDefaultsByTheNumberOfNodes(t *testing.T) {
	built, choice := build(t, diamond)
	for asked, want := range map[int]uint64{0: routing.DefaultHopLimit(5), 3: 3} {
		choice.HopLimit = asked
		if got := atlas.New(built).Router(choice, false).Config.HopLimit; got != want {
			t.Errorf("hop_limit %d became %d, want %d", asked, got, want)
		}
	}
}
