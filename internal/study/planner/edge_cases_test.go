package planner

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"thetanet/internal/geometry/geom"
	"thetanet/internal/study/planner/placement"
	"thetanet/internal/topology"
)

const (
	twoSensors = "nodes: {list: [{id: a, x: 0, y: 0}, {id: b, x: 200, y: 0}]}\n"
	// threeSites is a chain that joins them, and makes the search quick.
	threeSites = "topology: {range: 50}\nplan: {sites: {list: [{x: 50, y: 0}, {x: 100, y: 0}, {id: L, x: 150, y: 0}]}}\n"
	house      = "[[[90, 40], [110, 40], [110, 60], [90, 60], [90, 40]]]"
	fewReports = "traffic: {messages: 10}\n"
)

func TestAPlanHoldsOnTheFinerGridOfItsRun(t *testing.T) {
	const farSite = "{x: -50000, y: 0}"
	for name, text := range map[string]string{
		"a moved sensor": "nodes: {inside: move, list: [{x: 0, y: 0}, {x: 100, y: 50}]}\nobstacles: {polygons: " + house + "}\n" +
			"plan: {sites: {list: [{x: 40, y: 10}, {x: 80, y: 20}, " + farSite + "]}}",
		"a moved relay": twoSensors + "relays: {inside: move, list: [{x: 95, y: 45}]}\nobstacles: {polygons: " + house + "}\n" +
			"area: [-1e6, -1e6, 1e6, 1e6]",
		// On the plan's grid, the first site is just in range of both.
		"a link at its limit": "nodes: {list: [{x: -0.00004, y: 0}, {x: 100, y: 0}]}\n" +
			"plan: {sites: {list: [{x: 50, y: 0}, {x: 30, y: 9}, {x: 70, y: 9}, " + farSite + "]}}",
		"degrees": "coordinates: degrees\nnodes: {list: [{x: 4.48, y: 51.92}, {x: 4.481, y: 51.92}]}\n" +
			"plan: {sites: {list: [{x: 4.4805, y: 51.92}, {x: 4.7, y: 52.1}]}}",
	} {
		t.Run(name, func(t *testing.T) {
			answer, network := plan(t, text+"\ntopology: {range: 50}\n"+fewReports)
			if len(answer.Unmet) > 0 || len(network.Unconnected()) > 0 {
				t.Error(answer.Text())
			}
		})
	}
}

func TestSensorsInALineSurviveAFailure(t *testing.T) {
	const row = "nodes: {grid: {columns: 5, rows: 1, spacing: 40}}\nplan: {survive: 1}\ntopology: {range: 50}\n" + fewReports
	for _, text := range []string{
		row,
		row + "area: [0, 0, 160, 9]",
		"nodes: {list: [{x: 0, y: 0}, {x: 9, y: 0}, {x: 18, y: 0}]}\nplan: {survive: 1}\n" + fewReports,
	} {
		answer, network := plan(t, text)
		if len(answer.Unmet) > 0 || len(answer.Cuts) > 0 || answer.Relays == 0 {
			t.Errorf("%s:\n%s", text, answer.Text())
		}
		for _, p := range network.Points {
			if y := network.Grid.Position(p).Y; strings.Contains(text, "area") && (y < 0 || y > 9) {
				t.Errorf("a relay stands outside the area, at y = %g", y)
			}
		}
	}
}

func TestASitesIDSurvivesTheTableOfRelays(t *testing.T) {
	for given, want := range map[string]string{
		"Lamp 12 ": "Lamp 12", " \u00a0": "relay-1", "a\tb\nc": "a_b_c", " a": "a-1", "cropped": "cropped-1",
		"# 1": "", "#1": "", "// 1": "", `"q", r`: "", "x;y;z;w": "", "x|y|z|w": "", `="1"`: "", "'=1": "",
		"total": "", "id": "", "007": "", "NaN": "", "Straße": "",
	} {
		if want == "" {
			want = given
		}
		_, network := plan(t, fmt.Sprintf("nodes: {list: [{id: a, x: 0, y: 0}, {x: 200, y: 0}, {id: cropped, x: 900, y: 0}]}\n"+
			"area: [-9, -9, 209, 9]\ntopology: {range: 120}\nplan: {sites: {list: [{id: %q, x: 100, y: 0}]}}\n%s", given, fewReports))
		if node := network.Lookup(want); node == topology.NoNode || network.Kinds[node] != topology.Relay {
			t.Errorf("%q should become %q, and the nodes are %q", given, want, network.Names)
		}
	}
}

func TestNoErrorNamesTheDraftsFolder(t *testing.T) {
	dir := t.TempDir()
	got := withoutFolder(&fs.PathError{Op: "write", Path: filepath.Join(dir, RelaysFile), Err: errors.New("full")}, dir)
	if want := "write the draft of relays.csv: full"; got.Error() != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestWhatNoRelaysFixIsRefusedBeforeTheSearch(t *testing.T) {
	for text, want := range map[string]string{
		"failures: {list: [{node: nosuch, at: 1s}]}":                                 "s.yaml:2: failures.list: no node",
		"failures: {list: [{node: relay-0, at: 1s}]}":                                "s.yaml:2: failures.list: no node",
		"failures: {random: {count: 3, among: sensors}}":                             "s.yaml:2: failures.random.count",
		"failures: {random: {count: 1, among: repeaters}}\ntopology: {max_link: 30}": "s.yaml:2: failures.random.among",
		"routing: {algorithm: direct}\nradio: {preset: cc2420}":                      "s.yaml:2: routing.algorithm",
	} {
		if _, err := Prepare(parse(t, twoSensors+text), silently); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v", text, err)
		}
	}
}

// plan fails if the plan's scenario does not run.
func TestCrashesWithNoNodeToFallOnAreLeftOutAndNamed(t *testing.T) {
	for text, want := range map[string]string{
		threeSites + "failures: {list: [{node: relay-2, at: 1s}, {node: L, at: 1s}]}":     "",
		threeSites + "failures: {random: {count: 3, among: relays}}":                      "",
		threeSites + "failures: {list: [{node: relay-3, at: 1s}]}":                        `failures.list names "relay-3"`,
		threeSites + "failures: {random: {count: 4, among: relays}}":                      "has a count of 3",
		threeSites + "failures: {random: {count: 5}}":                                     "has a count of 4",
		"topology: {graph: fenced-theta6}\nfailures: {random: {count: 1, among: relays}}": "failures.random.count is 1",
	} {
		answer, _ := plan(t, twoSensors+"traffic: {sink: a, messages: 10}\n"+text)
		if (want == "") != (len(answer.Changes) == 0) || !strings.Contains(answer.Text(), want) {
			t.Errorf("%s:\n%s", text, answer.Text())
		}
	}
}

func TestTheAnswerGivesTheTrueCause(t *testing.T) {
	const (
		walls     = "obstacles: {walls: " + house + "}\n"
		inYard    = "nodes: {list: [{id: a, x: 80, y: 30}, {id: g, x: 100, y: 50}]}\n"
		ranged    = "topology: {range: 50}\n"
		twoInYard = "nodes: {list: [{id: a, x: 80, y: 30}, {id: g, x: 100, y: 50}, {id: h, x: 101, y: 50}]}\n"
		// The only way from a to b starts away from b.
		hook = "nodes: {list: [{id: a, x: 0, y: 0}, {id: b, x: 30, y: 0}]}\nobstacles: {walls: [[[15, -40], [15, 30]]]}\n" +
			"plan: {detour: 0, sites: {list: [{x: 0, y: 35}, {x: 30, y: 35}]}}\n"
	)
	for name, c := range map[string]struct{ text, want, never string }{
		"a hop limit":                {twoSensors + threeSites + "routing: {hop_limit: 2}", "fails 2 connected pairs.*raise routing.hop_limit", "is met"},
		"a flood's":                  {twoSensors + threeSites + "routing: {algorithm: flood, hop_limit: 2}", "raise routing.hop_limit", "is met"},
		"a dead end":                 {hook + ranged + "routing: {algorithm: greedy}", "Not met +The router greedy fails 2 .*stuck", "hop_limit"},
		"the sink":                   {inYard + walls + ranged + "traffic: {sink: g}", `\(a\): the sink \(g\) is walled in`, "single point"},
		"the sink and its neighbour": {twoInYard + walls + ranged + "traffic: {sink: g}", `\(a\): the sink \(g\) is walled in`, "is met"},
		"a sensor":                   {inYard + walls + ranged + "traffic: {sink: a}", `\(g\): walled in, and no signal`, "single point"},
		"the others":                 {twoInYard + walls + ranged, `\(a\): the other sensors are walled in`, "The network has no single"},
		"a high loss":                {inYard + walls + "radio: {preset: cc2420, wall_loss: 40}", "loss is too high", "use a real radio"},
		"a low loss":                 {inYard + walls + "radio: {preset: cc2420, wall_loss: 1}", "Links may pass through walls", "not met"},
		"outlines":                   {inYard + ranged + "coordinates: metres\nobstacles: {file: f, as: outlines}", "set obstacles.as: solid", "is met"},
		"a long range": {
			twoSensors + "radio: {preset: cc2420}\ntopology: {range: 200}",
			`(?s)0 for connectivity only \(not met: 1 sensor not reached\).*shorten topology.range`, "plan.margin",
		},
	} {
		t.Run(name, func(t *testing.T) {
			answer, _ := plan(t, c.text, "f", "POLYGON ((90 40, 110 40, 110 60, 90 60, 90 40))")
			if text := answer.Text(); !regexp.MustCompile(c.want).MatchString(text) || strings.Contains(text, c.never) {
				t.Error(text)
			}
		})
	}
}

func TestChoicesSayWhichMissTheirDemand(t *testing.T) {
	// The one site gives a way of 1.56 × the straight line.
	answer, _ := plan(t, twoSensors+"topology: {range: 160}\nplan: {sites: {list: [{x: 100, y: 120}]}}\n"+fewReports)
	if want := "1 for connectivity only, 1 for detour 2, 1 for detour 1.5 (not met: 1 pair over the detour)."; !strings.Contains(answer.Text(), want) {
		t.Error(answer.Text())
	}
}

func TestALaxerDemandTakesAStrictersBetterLayout(t *testing.T) {
	for _, c := range []struct {
		found, want []int // relays for a detour of 0, 2, 1.5 and then one's own
		own         float64
		isLarge     bool
	}{
		{found: []int{8, 7, 6, 9}, want: []int{6, 6, 6, 6}, own: 3},
		{found: []int{8, 6, 7, 9}, want: []int{6, 6, 7, 7}, own: 1.7},
		{found: []int{5, 6, 7, 9}, want: []int{5, 6, 7, 9}, own: 1.2},
		// These lenders are not there when another detour is asked for.
		{found: []int{8, 8, 8, 5}, want: []int{8, 8, 8, 5}, own: 1.2},
		{found: []int{8, 7, 6, 9}, want: []int{8, 7, 6, 9}, own: 3, isLarge: true},
	} {
		place := func(_ context.Context, demand placement.Demand, _ func(float64)) (placement.Result, error) {
			count := c.found[slices.Index([]float64{0, 2, 1.5, c.own}, demand.Detour)]
			return placement.Result{Relays: make([]geom.Point, count), Network: &topology.Topology{}, IsLarge: c.isLarge}, nil
		}
		job := prepare(t, twoSensors+threeSites)
		job.scenario.Plan.Detour = c.own
		chosen, all, err := job.search(t.Context(), place, silently)
		if err != nil || len(chosen.Relays) != c.want[3] {
			t.Errorf("%+v: chose %d relays: %v", c, len(chosen.Relays), err)
		}
		var got []int
		for _, l := range all {
			got = append(got, len(l.Relays))
		}
		if !slices.Equal(got, c.want) {
			t.Errorf("%+v: got %v", c, got)
		}
	}
}

func TestALongSearchIsWarnedOfBeforeItStarts(t *testing.T) {
	const many = "nodes: {random: {count: 700}}\n"
	for text, want := range map[string]string{
		many:                           "244,650 pairs; for a quicker one, set topology.range, or traffic.sink, or plan.detour: 0, or a smaller area",
		many + "topology: {range: 9}":  "set traffic.sink",
		many + "plan: {detour: 0}":     "",
		many + "traffic: {sink: r0}":   "",
		"nodes: {random: {count: 99}}": "",
	} {
		job, err := Prepare(parse(t, text), silently)
		if err != nil {
			t.Fatal(err)
		}
		if got := strings.Join(job.Warnings, "\n"); (got == "") != (want == "") || !strings.Contains(got, want) {
			t.Errorf("%s: got %q", text, got)
		}
	}
}

// The sensors are 2,500 m apart. A grid over their box would have 480,000 sites.
func TestAChainTakesFullStepsAtAnyBearing(t *testing.T) {
	skipIfShort(t)
	job := prepare(t, "nodes: {list: [{x: 0, y: 0}, {x: 2000, y: 1500}]}\ntopology: {range: 15}")
	result, err := job.candidates.Place(t.Context(), job.demand(0), func(float64) {})
	if err != nil {
		t.Fatal(err)
	}
	if len(result.Relays) != 2500/15 || len(job.sites.points) > 48_000 {
		t.Errorf("%d relays, from %d sites", len(result.Relays), len(job.sites.points))
	}
}
