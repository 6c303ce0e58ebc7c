package results

import (
	"path/filepath"
	"strings"
	"testing"

	"thetanet/internal/routing"
	"thetanet/internal/study/sweep"
)

func factorOf(key string, labels ...string) *factor {
	m := &sweep.Manifest{Axes: []string{key}}
	for _, label := range labels {
		m.Settings = append(m.Settings, sweep.Setting{Labels: []string{label}})
	}
	return factorsOf(m)[0]
}

func TestAnAxisIsPlacedByWhatItsValuesMean(t *testing.T) {
	for _, c := range []struct{ key, labels, want string }{
		{"topology.range", "500m 2500 1km", "Range (m) [{0 500} {0.25 1000} {1 2500}]"},
		{"duration", "720m 1d 2d12h", "Duration (h) [{0 12} {0.25 24} {1 60}]"},
		{"radio.battery", "500mAh 1Ah 2.5Ah", "Battery (mAh) [{0 500} {0.25 1000} {1 2500}]"},
		{"topology.min_success", "0.5 60% 0.9", "Minimum link PDR (%) [{0 50} {0.25 60} {1 90}]"},
		{"nodes.random.count", "10 100 1000", "Sensors, log scale [{0 10} {0.5 100} {1 1000}]"},
		{"nodes.random.count", "10 110 210", "Sensors [{0 10} {0.5 110} {1 210}]"},
		{"radio.battery", "500mAh 9000", "Battery [{0 500 mAh} {1 9000 J}]"},
		{"radio.wall_loss", "3dB opaque", "Wall loss [{0 3 dB} {1 opaque}]"},
		{"seed", "9 5", "Seed [{0 9} {1 5}]"},
	} {
		axis, _ := factorOf(c.key, strings.Fields(c.labels)...).axis()
		want[any](t, c.key, []any{axis.Label, axis.Ticks}, "["+c.want+"]")
	}
}

func TestValuesAreNamedInWords(t *testing.T) {
	for _, c := range []struct{ key, labels, names string }{
		{"obstacles.file", "null|maps/town.osm.gz", "no map|town"},
		{"obstacles.file", "a/map.wkt|b/map.wkt", "a/map.wkt|b/map.wkt"},
		{"obstacles", "{file: null}|{file: x.wkt, simplify: 2}|{random: {count: 1}}", "no obstacles|x, simplify 2 m|1 block"},
		{"obstacles.random", "{count: 0}|{count: 9, shape: walls, size: 1km}", "no obstacles|9 walls, up to 1 km"},
		{"obstacles.walls", "[[[0, 0], [1, 1]]]|[[[0, 0], [2, 1]]]", "1 wall (1)|1 wall (2)"},
		{"topology", "{graph: theta6}|{graph: range, range: 70}|null", "theta6 graph|range graph, 70 m|default topology"},
		{"radio.acks", "true|false", "ACKs on|ACKs off"},
		{"traffic.interval", "5m|saturated", "message interval 5 min|message interval: saturated"},
		{"traffic.sink", "[a, b]|c", "sink: a, b|sink: c"},
		{"failures.random.count", "1|20000", "1 crash|20,000 crashes"},
		{"name", "{a: b}|[", "{a: b}|["},
	} {
		want(t, c.key, strings.Join(namesOf(c.key, strings.Split(c.labels, "|")), "|"), c.names)
	}
}

const (
	routers = "routing.algorithm: [greedy, gpsr]"
	maps3   = "obstacles.random: [null, {count: 3}, {count: 3, shape: walls}]"
	counts  = "nodes.random.count: [10, 20]"
)

func TestKeysFindTheirPlaces(t *testing.T) {
	for _, c := range []struct{ vary, figures, want string }{
		{routers, "", "routing.algorithm  0"},
		{routers + "," + maps3, "", "obstacles.random routing.algorithm 0"},
		{maps3 + "," + counts + "," + routers, "", "nodes.random.count routing.algorithm 1"},
		{maps3 + "," + counts + "," + routers, "x: routing.algorithm", "routing.algorithm obstacles.random 1"},
		{maps3 + "," + counts + "," + routers, "colour: none", "nodes.random.count  2"},
		{counts + "," + routers, "colour: nodes.random.count", "routing.algorithm nodes.random.count 0"},
		{counts + ", seed: [1, 2, 3, 4, 5, 6, 7, 8]", "", "nodes.random.count  1"},
	} {
		a, err := newLayout(&planOf(small, "sweep.vary={"+c.vary+"}", "sweep.figures={"+c.figures+"}").Manifest)
		if err != nil {
			t.Fatal(err)
		}
		want[any](t, c.vary+" with "+c.figures, []any{a.x.key, a.colour.key, len(a.panels)}, "["+c.want+"]")
	}
}

func TestAWrongChoiceIsRefusedBeforeAnyRun(t *testing.T) {
	for figures, fault := range map[string]string{
		"x: routing":            `sweep.figures.x: the sweep does not vary "routing"; choose from routing.algorithm, seed`,
		"colour: seed":          "seed has 8 values",
		"x: seed, colour: seed": "already along x",
		"baseline: theta":       "choose from greedy; gpsr",
		"names: {seed: [a]}":    "a name for each of the 8 values",
		"titles: {sede: Seed}":  "unknown key",
	} {
		text := "nodes: {random: {count: 9}}\nsweep:\n  vary: {" + routers + ", seed: [1, 2, 3, 4, 5, 6, 7, 8]}\n  figures: {" + figures + "}"
		p, err := sweep.NewPlan(documentIn(".", text))
		if err == nil {
			err = CheckFigures(p)
		}
		wantIn(t, err, "study.yaml:4: ", fault)
	}
}

func TestNewFiguresRunNothingAndArchiveNothing(t *testing.T) {
	dir := t.TempDir()
	complete(t, planOf(small), dir)
	batch := complete(t, planOf(small, "sweep.figures.titles.routing.algorithm=Method", "sweep.figures.names.routing.algorithm=[Ours, Best]"), dir)
	want(t, "runs done", batch.Ran, 0)
	want(t, "an archive", exists(filepath.Join(dir, "earlier")), false)
	check(t, Of(must(sweep.Open(dir, routing.BuiltIn)).Collect()).Write())
	wantIn(t, read(dir, "figures/stretch.svg"), ">Method<", ">Ours<", ">Best (non-local)<")
}

func TestOnlyTheSweepsOwnFiguresAreReplaced(t *testing.T) {
	dir := t.TempDir()
	complete(t, planOf(small), dir)
	write(t, "mine", dir, "figures/mine.svg")
	write(t, "stale", dir, "figures/joules.svg")
	complete(t, planOf(small), dir)
	want(t, "a figure that the sweep does not have", exists(filepath.Join(dir, "figures/joules.svg")), false)
	before := read(dir, "figures/stretch-difference.svg")
	complete(t, planOf(small, "sweep.vary={}"), dir)
	want(t, "the archived figure", read(must(filepath.Glob(filepath.Join(dir, "earlier/*/figures/stretch-difference.svg")))[0]), before)
	want(t, "the user's file", read(dir, "figures/mine.svg"), "mine")
}
