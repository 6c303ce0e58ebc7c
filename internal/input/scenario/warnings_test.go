package scenario

import (
	"errors"
	"path/filepath"
	"strings"
	"testing"

	"thetanet/internal/geometry/graphs"
	"thetanet/internal/routing"
)

func wantWarnings(t *testing.T, got []string, want ...string) {
	t.Helper()
	if len(want) > 0 {
		wantErrors(t, errors.New(strings.Join(got, "\n")), want...)
	} else if len(got) > 0 {
		t.Errorf("unwanted warnings:\n%s", strings.Join(got, "\n"))
	}
}

func TestWarningsNameThePlaceTheCauseAndTheFix(t *testing.T) {
	for _, c := range []struct{ text, set, want string }{
		{"traffic: {pairs: any}", "traffic.sink=a", "--set traffic.sink=a: traffic.sink: *traffic.pairs (s.yaml:1)*to sink"},
		{"topology:\n  range: 50", "seed=1", "s.yaml:2: topology.range: has no effect *theta6, though simd plan uses it; set"},
		{"plan: {margin: 6}", "seed=1", "s.yaml:1: plan.margin: has no effect on the ideal radio"},
		{"plan: {seeds: 6}", "seed=1", "plan.seeds: has no effect on the ideal radio"},
		{"plan: {margin: 6}\nradio: {preset: ns3}", "topology={graph: fenced-theta6, range: 9}", "plan.margin: *with topology.range"},
		{"plan: {sites: {columns: {x: e}}}", "seed=1", "plan.sites.columns: *without plan.sites.file"},
		{"duration: 10s", "traffic.messages=11", "traffic.messages: duration ends the run after 10 of these 11"},
		{"duration: 10s", "failures.random={count: 2, from: 10s}", "failures.random.from: no node crashes, as the run ends at 10s"},
		{"duration: 10s", "failures.list=[{node: a, at: 9s}, {node: b, at: 1h}]", "failures.list[1]: never happens"},
		{"duration: 10s", "failures.random={count: 2, until: 1m}", "failures.random.until: fewer than 2 nodes may crash"},
	} {
		wantWarnings(t, mustParse(t, c.text, c.set).Warnings(), c.want)
	}
	s, err := Parse([]byte("name: harbour\ncrop: touching\n"+twoNodes), "harbour.yaml", ".")
	if err != nil || !strings.Contains(string(readFile(t, referencePage)), s.Warnings()[0]) {
		t.Errorf("the reference page does not show this warning: %v", err)
	}
}

func TestKeysThatWorkGetNoWarning(t *testing.T) {
	for _, text := range []string{
		"plan: {detour: 3, survive: 1}\nsweep: {seeds: 3}",
		"duration: 10s\ntraffic: {messages: 10}",
		"radio: {preset: cc2420}\ntraffic: {pairs: [[a, b]], sink: b}",
		"radio: {preset: ns3, battery: 27000, queue: 32}",
		"radio: {preset: cc2420}\ntopology: {graph: fenced-theta6, range: 9, min_success: 0.5}",
		"radio: {preset: cc2420, low_power_listening: true, phase_guard: 2ms}\nfailures: {repair: 1s}",
	} {
		s := mustParse(t, text)
		wantWarnings(t, s.Warnings())
		wantWarnings(t, mustParse(t, string(checkRoundTrip(t, s))).Warnings())
	}
}

func TestAPlanOnFencesHeedsTheRange(t *testing.T) {
	fenced := *mustParse(t, "topology: {range: 9, min_success: 0.5}\nradio: {preset: ns3}\nobstacles: {corners: relay}")
	fenced.Topology.Graph = graphs.FencedTheta6
	wantWarnings(t, fenced.Warnings())
}

func TestExamplesAndSavedScenariosGetNoWarning(t *testing.T) {
	for _, pattern := range []string{
		"scenarios/*.yaml", "testdata/formats/1/*/scenario.yaml", "testdata/formats/1/sweep/runs/*/*/scenario.yaml",
	} {
		paths, _ := filepath.Glob("../../../" + pattern)
		if len(paths) == 0 {
			t.Errorf("nothing matches %s", pattern)
		}
		for _, path := range paths {
			s, err := Load(path, routing.BuiltIn)
			if err != nil {
				t.Fatal(err)
			}
			wantWarnings(t, s.Warnings())
			wantWarnings(t, mustParse(t, string(checkRoundTrip(t, s))).Warnings())
		}
	}
}

func TestASavedRadioOverridesAnotherPreset(t *testing.T) {
	saved := string(checkRoundTrip(t, mustParse(t, "radio: {preset: cc2420, shadowing: 2}")))
	wantWarnings(t, mustParse(t, saved, "radio.preset=ns3").Warnings(),
		"--set radio.preset=ns3: radio.preset: is overridden *values of cc2420 (sensitivity, *--set 'radio={preset: ns3}'")
	wantWarnings(t, mustParse(t, saved, "radio={preset: ns3}").Warnings())

	study := mustParseStudy(t, saved, Override{"sweep.vary.radio.preset", "[cc2420, ns3]"})
	var warnings StudyWarnings
	for _, preset := range study.Vary[0].Values {
		s, err := study.Setting([]string{preset})
		if err != nil {
			t.Fatal(err)
		}
		wantWarnings(t, s.Warnings())
		warnings.Add(s)
	}
	wantWarnings(t, warnings.Texts(), "radio.preset: is overridden")
}

func TestAPresetBesideTheIdealModelNamesItsMend(t *testing.T) {
	const text = "radio: {model: ideal}\n" + twoNodes
	_, err := parse(t, text, "radio.preset=cc2420")
	wantErrors(t, err, "conflicts with radio.model (s.yaml:1)*add --set radio.model=ieee802154")
	wantEqual(t, mustParse(t, text, "radio.preset=cc2420", "radio.model=ieee802154").Radio.Battery, 27000)
}
