package loader

import (
	"math"
	"slices"
	"strings"
	"testing"

	"thetanet/internal/geometry/plane"
	"thetanet/internal/input/scenario"
)

func loadedForPlan(t *testing.T, yaml string) *Loaded {
	t.Helper()
	s, err := scenario.Parse([]byte(yaml), "s.yaml", writeFiles(t, files))
	if err != nil {
		t.Fatal(err)
	}
	loaded, err := LoadForPlan(s)
	if err != nil {
		t.Fatal(err)
	}
	return loaded
}

func isWithinMillimetre(a, b plane.XY) bool { return math.Hypot(a.X-b.X, a.Y-b.Y) < 1e-3 }

func TestRelaysAndSitesAreInTheMapsCoordinates(t *testing.T) {
	// In each, the first relay or site stands where the first sensor does.
	for _, yaml := range []string{
		"obstacles: {file: town.json}\nnodes: {file: lonlat.csv}\nrelays: {file: plain.csv}",
		"obstacles: {file: town.json}\nnodes: {file: lonlat.csv}\nrelays: {list: [{x: -1.4705, y: 53.3805}]}",
		"obstacles: {file: town.json}\nnodes: {file: lonlat.csv}\nplan: {sites: {file: lonlat.csv}}",
		"obstacles: {file: huts.wkt}\nnodes: {file: milli.csv, units: mm}\nrelays: {file: metres.csv}",
		"obstacles: {file: huts.wkt}\nnodes: {file: metres.csv}\nrelays: {file: milli.csv, units: mm}",
		"nodes: {file: milli.csv, units: mm}\nrelays: {list: [{x: 15000, y: 25000}]}",
		"nodes: {file: metres.csv}\nrelays: {list: [{x: 1500, y: 2500}], units: cm}",
	} {
		loaded := loadedForPlan(t, yaml)
		if got := slices.Concat(loaded.Relays, loaded.Sites)[0].At; !isWithinMillimetre(got, loaded.Sensors[0].At) {
			t.Errorf("%s\ngot %v, want %v", yaml, got, loaded.Sensors[0].At)
		}
	}
}

func TestRelaysGetIDsThatNoSensorHas(t *testing.T) {
	loaded := loadedForPlan(t, "nodes: {file: metres.csv}\nrelays: {list: [{id: a, x: 1, y: 1}, {x: 2, y: 2}]}")
	if got := []string{loaded.Relays[0].ID, loaded.Relays[1].ID}; !slices.Equal(got, []string{"a-2", "own-0"}) {
		t.Errorf("got %v", got)
	}
}

func TestARunDoesNotReadTheSites(t *testing.T) {
	s, err := scenario.Parse([]byte("nodes: {random: {count: 2}}\nplan: {sites: {file: gone.csv}}"), "s.yaml", t.TempDir())
	if err != nil {
		t.Fatal(err)
	}
	if _, err := Load(s); err != nil {
		t.Error(err)
	}
	if _, err := LoadForPlan(s); err == nil || !strings.Contains(err.Error(), "gone.csv") {
		t.Errorf("got %v", err)
	}
}

func TestToListedUndoesTheReadingOfAList(t *testing.T) {
	for yaml, want := range map[string]plane.XY{
		"obstacles: {file: town.json}\nnodes: {list: [{x: -1.4705, y: 53.3805}]}":     {X: -1.4705, Y: 53.3805},
		"obstacles: {file: huts.wkt}\nnodes: {list: [{x: 1500, y: 2500}], units: cm}": {X: 1500, Y: 2500},
	} {
		loaded := loadedForPlan(t, yaml)
		if got := loaded.ToListed(loaded.Sensors[0].At); math.Hypot(got.X-want.X, got.Y-want.Y) > 1e-9 {
			t.Errorf("%s\ngot %v, want %v", yaml, got, want)
		}
	}
}

func TestCropTouchingKeepsAllThatMeetsTheArea(t *testing.T) {
	const yaml = `
area: [0, 0, 10, 10]
nodes: {list: [{x: 1, y: 1}]}
obstacles:
  walls:
    - [[-5, 5], [15, 5]]     # through it, with no corner inside
    - [[9, 14], [14, 9]]     # past its corner, though their boxes meet
  polygons:
    - [[2, 2], [3, 2], [3, 3]]
    - [[8, 8], [12, 8], [12, 12]]
    - [[-50, -20], [50, -20], [0, 90]]   # all round it
    - [[20, 20], [30, 20], [30, 30]]
`
	for crop, want := range map[string][]string{
		"inside":   {"obstacles.polygons[0]"},
		"touching": {"obstacles.walls[0]", "obstacles.polygons[0]", "obstacles.polygons[1]", "obstacles.polygons[2]"},
	} {
		var got []string
		for _, obstacle := range loadedForPlan(t, "crop: "+crop+yaml).Obstacles {
			got = append(got, obstacle.Name)
		}
		if !slices.Equal(got, want) {
			t.Errorf("%s: got %v, want %v", crop, got, want)
		}
	}
}
