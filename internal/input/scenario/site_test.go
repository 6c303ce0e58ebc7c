package scenario

import (
	"strings"
	"testing"
)

const block = "obstacles: {polygons: [[[0, 0], [9, 0], [9, 9]]]}\n"

func TestTheDefaultsOfA3DSite(t *testing.T) {
	type defaults struct {
		is3D                         bool
		graph, sensors, relays, site string
		detour                       float64
	}
	for set, want := range map[string]defaults{
		"nodes.inside=move":          {false, "theta6", "move", "drop", "drop", 2},
		"plan.height=4m":             {false, "theta6", "drop", "drop", "drop", 2},
		"nodes.inside=keep":          {true, "fenced-theta6", "keep", "keep", "keep", 0},
		"plan.sites.inside=keep":     {true, "fenced-theta6", "drop", "keep", "keep", 0},
		"obstacles.default_height=6": {true, "fenced-theta6", "drop", "drop", "drop", 0},
		"obstacles.floors=true":      {true, "fenced-theta6", "keep", "keep", "keep", 0},
	} {
		s := mustParse(t, block, set)
		got := defaults{s.Is3D(), s.Topology.Graph, s.Nodes.Inside, s.Relays.Inside, s.Plan.Sites.Inside, s.Plan.Detour}
		if got != want {
			t.Errorf("%s gives %+v, want %+v", set, got, want)
		}
		checkRoundTrip(t, s)
	}
}

// A key that is written in place of its 3D default must survive saving.
func TestA3DSiteKeepsWhatWasGiven(t *testing.T) {
	s := mustParse(t, block, "obstacles.floors=true", "nodes.inside=drop", "plan.detour=2", "radio.preset=cc2420",
		"nodes={list: [{x: 0, y: 0, z: 1}], heights: false, inside: drop}", "radio.floor_loss=12dB")
	checkRoundTrip(t, s)
	brief, err := s.MarshalBrief("nodes", "plan")
	if err != nil {
		t.Fatal(err)
	}
	again := mustParse(t, string(brief))
	wantEqual(t, []any{again.Nodes.Inside, again.Nodes.Heights, again.Plan.Detour}, []any{"drop", false, 2.0})
	first, further := again.Radio.FloorLoss.Each()
	wantEqual(t, []float64{first, further}, []float64{12, 12})
}

func TestWhatCannotWorkOnA3DSiteIsRefusedWithItsFix(t *testing.T) {
	for set, fix := range map[string]string{
		"topology.graph=theta6":      "set topology.graph to fenced-theta6",
		"topology.graph=half-theta6": "set topology.graph to fenced-theta6",
		"topology.max_link=20":       "remove max_link",
		"obstacles.corners=relay":    "set obstacles.corners to none",
		"obstacles.as=walkable":      "set obstacles.as to outlines",
		"measure=[geodesic]":         "measure shortest instead",
		"radio.floor_loss=[1, 2, 3]": "for the first floor and for each further one",
		"radio.floor_loss=-3":        "a number from 0 to 1000, in dB",
		"nodes.height=3":             "must be below 3 m",
		"relays={inside: move}":      "set both to keep",
		"nodes.list=[{floor: 1.5}]":  "a whole number from -200 to 200",
	} {
		_, err := parse(t, block, "obstacles.floors=true", "plan.sites.inside=keep", set)
		if err == nil || !strings.Contains(err.Error(), fix) {
			t.Errorf("%s gives %v, want %q", set, err, fix)
		}
	}
}

func TestASweepWarnsIfTheSiteChangesItsGraph(t *testing.T) {
	for sets, want := range map[string]int{"seed=1": 1, "topology.graph=fenced-theta6": 0} {
		var warnings StudyWarnings
		warnings.Add(mustParse(t, block, sets))
		warnings.Add(mustParse(t, block, sets, "obstacles.default_height=6"))
		wantEqual(t, len(warnings.Texts()), want)
	}
}
