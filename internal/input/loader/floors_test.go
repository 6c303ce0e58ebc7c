package loader

import (
	"strings"
	"testing"
)

func TestAFloorAndAZMakeOneHeight(t *testing.T) {
	for node, want := range map[string]struct {
		z       float64
		warning string
	}{
		"floor: 2":         {6.75, ""},
		"floor: -1":        {-1.35, ""},
		"floor: 3, z: 8.1": {8.1, ""},
		"floor: 3, z: 1":   {9.1, ""},
		"floor: -1, z: 1":  {-1.7, ""},
		"z: 7":             {7, ""},
		"floor: 1, z: 9":   {4.05, "whose z is not on that floor with floors of 2.7 m: a"},
		"id: a":            {1.35, "put 1 node with no floor and no z on the ground floor: a"},
	} {
		item := "id: a, " + strings.TrimPrefix(node, "id: a")
		yaml := "obstacles: {floor_height: 2.7}\nnodes: {list: [{x: 0, y: 0, " + item + "}, {x: 5, y: 0, floor: 0}]}"
		loaded := mustLoad(t, t.TempDir(), yaml)
		if z := loaded.Sensors[0].Z; z != want.z {
			t.Errorf("%s stands at %g m, want %g", node, z, want.z)
		}
		checkWarning(t, yaml, loaded, want.warning)
	}
}

func TestRelaysOnMastsLeaveTheSensorsAtTheirHeight(t *testing.T) {
	loaded := mustLoad(t, t.TempDir(), "nodes: {heights: true, list: [{x: 0, y: 0, z: 1}, {x: 5, y: 0}]}\n"+
		"relays: {list: [{x: 1, y: 1, z: 9}, {x: 2, y: 1, z: 9}, {x: 3, y: 1}]}\nplan: {height: 4}")
	if sensor, relay := loaded.Sensors[1].Z, loaded.Relays[2].Z; sensor != 1 || relay != 4 {
		t.Errorf("without a z, a sensor stands at %g m and a relay at %g m; want 1 and 4", sensor, relay)
	}
}

func TestAnAltitudeIsNoFloor(t *testing.T) {
	_, err := loadYAML(t, t.TempDir(), "nodes: {list: [{id: a, x: 0, y: 0, z: 1200}, {x: 5, y: 0, floor: 0}]}")
	if err == nil || !strings.Contains(err.Error(), "the z of a, 1200 m, is beyond floor 200") {
		t.Errorf("got %v", err)
	}
}
