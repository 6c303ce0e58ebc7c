package scenario

import (
	"path/filepath"
	"strings"
	"testing"
)

func mustParseStudy(t *testing.T, text string, overrides ...Override) *Study {
	t.Helper()
	study, err := ParseStudy(Document{Data: []byte(text), Filename: "s.yaml", Dir: filepath.Join(t.TempDir(), "my study"), Overrides: overrides})
	if err != nil {
		t.Fatal(err)
	}
	return study
}

func TestStudyNeedsToWorkOnlyWithItsValues(t *testing.T) {
	study := mustParseStudy(t, "topology: {graph: range, range: 9}\nsweep:\n  vary:\n    nodes.random.count: [5]\n    routing.algorithm: [gpsr, waypoint]\n")
	s, err := study.Setting([]string{"5", "gpsr"})
	if err != nil {
		t.Fatal(err)
	}
	wantEqual(t, s.Nodes.Random.Count, 5)
	wantEqual(t, s.Sweep, Sweep{Seeds: 1})

	_, err = study.Setting([]string{"5", "waypoint"})
	wantErrors(t, err, "s.yaml:5: routing.algorithm: conflicts with topology.graph (s.yaml:1)")
}

func TestStudyWritesJourneysAndReportsOnlyWhenAsked(t *testing.T) {
	for _, c := range []struct {
		text      string
		overrides []Override
		want      Output
	}{
		{"", nil, Output{}},
		{"output: {journeys: all}\n", nil, Output{Journeys: AllJourneys}},
		{"", []Override{{"output.report", "true"}}, Output{Report: true}},
	} {
		s, err := mustParseStudy(t, c.text+twoNodes, c.overrides...).Setting(nil)
		if err != nil {
			t.Fatal(err)
		}
		wantEqual(t, s.Output, c.want)
	}
}

func TestStudyRefusesAnOverrideThatItWouldUndo(t *testing.T) {
	_, err := ParseStudy(Document{Data: []byte("sweep: {vary: {topology: [{}]}}\n" + twoNodes), Filename: "s.yaml", Dir: ".", Overrides: []Override{{"topology.max_link", "9"}}})
	if err == nil || !strings.Contains(err.Error(), "--set topology.max_link=9: topology.max_link: the sweep varies topology") {
		t.Errorf("got %v", err)
	}
}

func TestLabelsNameFilesFromTheScenario(t *testing.T) {
	study := mustParseStudy(t, "sweep: {vary: {nodes.file: [a b.csv], obstacles: [{file: ../map.wkt}], name: [\"a: b\"], seed: [null]}}")
	var values []string
	for _, axis := range study.Vary {
		values = append(values, axis.Values[0])
	}
	wantEqual(t, study.Labels(values), []string{"a b.csv", `{file: "../map.wkt"}`, "a: b", "null"})
}
