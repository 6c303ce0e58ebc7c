package planner

import (
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"thetanet/internal/geometry/plane"
	"thetanet/internal/geometry/scene"
	"thetanet/internal/topology"
)

const twoBanks = "nodes: {list: [{id: gw, x: 0, y: 0}, {id: a, x: 46, y: 0}]}\ntopology: {range: 24}\n" +
	"traffic: {sink: gw, messages: 20}\n"

func strip(west, east, halfLength float64) string {
	return fmt.Sprintf("[[%g, -%[3]g], [%[2]g, -%[3]g], [%[2]g, %[3]g], [%[1]g, %[3]g]]", west, east, halfLength)
}

func relayPlaces(network *topology.Topology) (places []plane.XY) {
	for node, kind := range network.Kinds {
		if kind == topology.Relay {
			places = append(places, network.Grid.Position(network.Points[node]))
		}
	}
	return places
}

func TestRelaysKeepOut(t *testing.T) {
	for name, c := range map[string]struct {
		keepOut          string
		west, east, long float64
		most             int
	}{
		"a link barely spans it": {"polygons: [" + strip(11.1, 34.9, 9e5) + "]", 11.1, 34.9, 9e5, 2},
		"a road":                 {"lines: [[[23, -900], [23, 900]]], buffer: 11.9", 11.1, 34.9, 900, 2},
		"a pond to go around":    {"polygons: [" + strip(5, 41, 20) + "]", 5, 41, 20, 4},
		"in feet":                {"units: ft, polygons: [" + strip(40, 110, 900) + "]", 12.2, 33.5, 270, 2},
	} {
		answer, network := plan(t, twoBanks+"plan: {detour: 0, keep_out: {"+c.keepOut+"}}")
		isBarred := func(p plane.XY) bool { return c.west <= p.X && p.X <= c.east && math.Abs(p.Y) <= c.long }
		if places := relayPlaces(network); !answer.IsMet || len(places) > c.most || slices.ContainsFunc(places, isBarred) {
			t.Errorf("%s: the relays are at %v\n%s", name, places, answer.Text())
		}
	}
}

func TestALongEdgeInDegreesStaysOnItsMeridian(t *testing.T) {
	j := prepare(t, "coordinates: degrees\nnodes: {list: [{x: 4.48, y: 51.92}, {x: 4.4815, y: 51.92}]}\n"+
		"topology: {range: 50}\nplan: {keep_out: {polygons: [[[4.4804, 20], [4.4811, 20], [4.4811, 85], [4.4804, 85]]]}}")
	between := edge{a: j.scene.Sensors[0].At, b: j.scene.Sensors[1].At}
	for share, want := range map[float64]bool{0.26: false, 0.27: true, 0.73: true, 0.74: false} {
		if j.isKeptOut(between.at(share), 0) != want {
			t.Errorf("%g of the way: want %t", share, want)
		}
	}
}

func TestTheAnswerNamesTheKeyThatIsInTheWay(t *testing.T) {
	const ring = "sites: {list: [{x: 23, y: 1}, {x: 23, y: -1}]}"
	const bend = "sites: {list: [{x: 15, y: 0}, {x: 31, y: 0}, {x: 10, y: 20}, {x: 33, y: 20}]}"
	for settings, want := range map[string]string{
		"keep_out: {polygons: [" + strip(5, 41, 900) + "]}":                      "no link spans plan.keep_out",
		"keep_out: {polygons: [" + strip(5, 41, 900) + "]}, " + ring:             "no link spans plan.keep_out",
		"detour: 1.2, keep_out: {polygons: [" + strip(5, 41, 20) + "]}":          "at best, because of plan.keep_out",
		"survive: 1, keep_out: {lines: [[[0, 1], [50, 1]]], buffer: 1}, " + ring: "because of plan.keep_out",
		"survive: 1, separation: 2.1, " + ring:                                   "because of plan.separation",
		"survive: 1, separation: 2, " + ring:                                     "This is met",
		"separation: 23.5, " + bend:                                              "no chain of relays was found that keeps plan.separation",
		"detour: 1.05, separation: 22, " + bend:                                  "keeps plan.separation and brings 1 pair",
		"survive: 1, separation: 20":                                             "This is met",
	} {
		if answer, _ := plan(t, twoBanks+"plan: {"+settings+"}"); !strings.Contains(answer.Text(), want) {
			t.Errorf("%s: want %q in\n%s", settings, want, answer.Text())
		}
	}
}

func TestNewRelaysKeepApartFromTheUsersOwn(t *testing.T) {
	const own = "relays: {list: [{id: mine, x: 23, y: 1, z: 2}]}\nplan: {height: 2, survive: 1, separation: 3, "
	for z, isMet := range map[int]bool{2: false, 6: true} {
		answer, _ := plan(t, fmt.Sprintf("%s%ssites: {list: [{x: 23, y: -1, z: %d}]}}", twoBanks, own, z))
		if answer.IsMet != isMet || !isMet && !strings.Contains(answer.Text(), "because of plan.separation") {
			t.Errorf("a site at %d m:\n%s", z, answer.Text())
		}
	}
}

// The site that serves two sensors is the greedy choice, and crowds out the only one for the third.
func TestAGreedyChoiceGivesWay(t *testing.T) {
	answer, _ := plan(t, `
nodes: {list: [{id: gw, x: 0, y: 0}, {id: a, x: 18, y: 5}, {id: b, x: 18, y: -5}, {id: c, x: 4, y: 15}]}
topology: {range: 10}
traffic: {sink: gw, messages: 20}
plan:
  detour: 0
  separation: 7
  sites: {list: [{x: 9.5, y: 0}, {x: 6, y: 5.3}, {x: 8.4, y: -5}, {x: 16, y: 0}]}`)
	if !answer.IsMet {
		t.Error(answer.Text())
	}
}

func TestTheVerdictChecksTheLayoutItself(t *testing.T) {
	j := prepare(t, twoBanks+"plan: {separation: 5, keep_out: {polygons: ["+strip(20, 22, 9)+"]}}")
	var e evidence
	for _, x := range []float64{10, 21, 25} {
		e.Relays = append(e.Relays, j.base.Grid.Snap(plane.XY{X: x}))
	}
	found := fmt.Sprint(j.sitingShortfalls(e))
	for _, want := range []string{"keep_out is not kept by relay-2,", "separation is not kept by relay-2, relay-3,"} {
		if !strings.Contains(found, want) {
			t.Errorf("want %q in %s", want, found)
		}
	}
}

func TestAreasAgreeWithATestOfEachShape(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 0))
	somewhere := func() plane.XY { return plane.XY{X: float64(r.IntN(60) - 20), Y: float64(r.IntN(60) - 20)} }
	for range 50 {
		var shapes []scene.Obstacle
		for range 3 {
			ring := []plane.XY{somewhere(), somewhere(), somewhere(), somewhere()}
			shapes = append(shapes, scene.Obstacle{Shape: oneOfThese(r, scene.Solid, scene.Thin), Rings: [][]plane.XY{ring}})
		}
		indexed, buffer := newAreas(shapes, topology.Grid{Decimals: 3}), oneOfThese(r, 0, 2.5)
		for range 100 {
			p := somewhere()
			covers := func(shape scene.Obstacle) bool {
				ring, isPolygon := shape.Rings[0], shape.Shape == scene.Solid
				for i := range ring {
					if (i < 3 || isPolygon) && plane.DistanceToSegment(p, ring[i], ring[(i+1)%4]) <= buffer {
						return true
					}
				}
				return isPolygon && plane.Encloses(ring, p)
			}
			if want := slices.ContainsFunc(shapes, covers); indexed.cover(p, buffer) != want {
				t.Fatalf("%v within %g of %v: want %t", p, buffer, shapes, want)
			}
		}
	}
}

func TestThePlansScenarioPowersExactlyTheRelaysOnMainsSites(t *testing.T) {
	const text = "nodes: {list: [{id: gw, x: 0, y: 0}, {id: a, x: 84, y: 0}]}\narea: [-1, -9, 99, 9]\n" +
		"radio: {preset: cc2420, mains: [sinks, L1, outside, spare]}\ntraffic: {sink: gw, messages: 20}\n" +
		"plan: {seeds: 1, sites: {file: sites.csv}}"
	const table = "id,x,y,cost,Mains\noutside,500,0,1,no\nL1,14,0,5,\na,28,0,5,Yes\n,42,0,,oui\nsensors,56,0,2,x\n" +
		"W,70,0,1,FALSE\nspare,0,8,1,0\n"
	out := t.TempDir()
	answer, err := prepare(t, text, "sites.csv", table).Make(t.Context(), out, silently)
	if err != nil {
		t.Fatal(err)
	}
	for file, want := range map[string]string{
		ScenarioFile: "mains: [sinks, L1, a-1, relay-2, sensors-3]\n", RelaysFile: "\nW,70,0,false\n",
		LayerFile: `{"id":"a-1","mains":true}`,
	} {
		if content, _ := os.ReadFile(filepath.Join(out, file)); !strings.Contains(string(content), want) {
			t.Errorf("want %q in\n%s", want, content)
		}
	}
	if !strings.Contains(answer.Text(), "4 of 5 new relays are mains-powered") {
		t.Error(answer.Text())
	}
	_, err = Prepare(parse(t, text, "sites.csv", table+"Q,1,1,1,solar\n"), silently)
	if err == nil || !strings.Contains(err.Error(), `the site Q: Mains is "solar"`) {
		t.Errorf("an unreadable value gave %v", err)
	}
}
