package planner

import (
	"math"
	"strings"
	"testing"
)

// A cc2420 with no shadowing is reliable up to 46 m.
const twoApart = `
nodes: {list: [{id: a, x: 0, y: 0}, {id: b, x: 80, y: 0}]}
traffic: {sink: a, messages: 20}
plan: {seeds: 1}
`

func TestAPlanCountsOnTheChannelOfTheRun(t *testing.T) {
	const near = "nodes: {list: [{id: a, x: 0, y: 0, z: 0}, {id: b, x: 40, y: 0, z: 40}], heights: %}\ntraffic: {sink: a, messages: 20}\nplan: {seeds: 1}\n"
	// The far wall widens the area in which relays may stand.
	const block = "obstacles: {polygons: [[[15, -9], [25, -9], [25, 9], [15, 9]]], walls: [[[0, 30], [1, 30]]]}\n"
	flat := strings.Replace(near, "%", "false", 1)
	radio := func(keys string) string { return "radio: {preset: cc2420, shadowing: 0, " + keys + "}" }
	for name, c := range map[string]struct {
		scenario, links string
		relays          int
	}{
		"common radios":           {twoApart + radio(""), "", 1},
		"a loud gateway":          {twoApart + radio("nodes: {a: {tx_power: 10}}"), "", 1},
		"a better antenna":        {twoApart + radio("nodes: {a: {antenna_gain: 10}}"), "", 0},
		"weak relays":             {twoApart + radio("nodes: {relays: {tx_power: -3}}"), "", 2},
		"a long link that works":  {twoApart + radio("links: {file: l.csv}"), "a,b,1\nb,a,1", 0},
		"one that works one way":  {twoApart + radio("links: {file: l.csv}"), "a,b,1", 1},
		"a short link that fails": {flat + radio("links: {file: l.csv}"), "a,b,0.2\nb,a,0.2", 1},
		"on the flat":             {flat + radio(""), "", 0},
		"up a tower":              {strings.Replace(near, "%", "true", 1) + radio(""), "", 1},
		"through an empty shell":  {flat + block + radio("wall_loss: 0"), "", 0},
		"through a full building": {flat + block + radio("wall_loss: 0, building_loss: 1"), "", 1},
	} {
		t.Run(name, func(t *testing.T) {
			answer, network := plan(t, c.scenario, "l.csv", "src,dst,pdr\n"+c.links)
			if answer.Relays != c.relays || len(answer.Unreachable) > 0 || len(network.Unconnected()) > 0 {
				t.Errorf("got %d relays, want %d; unreachable: %v", answer.Relays, c.relays, answer.Unreachable)
			}
		})
	}
}

func TestAPlanKeepsItsMarginOnAPredictedLink(t *testing.T) {
	const radio = "radio: {preset: cc2420, shadowing: 1, links: {file: l.csv, missing: unmeasured}}"
	for spread, want := range map[string]int{"2": 0, "4": 2} {
		answer, _ := plan(t, twoApart+radio, "l.csv", "src,dst,pdr,rssi,predicted_spread\na,b,0.99,-85,"+spread)
		if answer.Relays != want {
			t.Errorf("with a spread of %s dB: %d relays, want %d", spread, answer.Relays, want)
		}
	}
}

func TestARelayTakesTheHeightOfItsSite(t *testing.T) {
	_, network := plan(t, `
nodes: {list: [{id: a, x: 0, y: 0, z: 0}, {id: b, x: 800, y: 0, z: 0}], heights: true, scale: 0.1}
relays: {list: [{id: own, x: 0, y: 5, z: 7}], scale: 2}
radio: {preset: cc2420, shadowing: 0}
plan: {seeds: 1, sites: {list: [{id: mast, x: 40, y: 0, z: 90}, {id: lamp, x: 40, y: 3, z: 6}], scale: 1.01}}`)
	for id, want := range map[string]float64{"lamp": 6.06, "own": 14} {
		if node := network.Lookup(id); node < 0 || math.Abs(network.HeightAt(network.Points[node])-want) > 1e-6 {
			t.Errorf("%s is not at %g m among %v", id, want, network.Names)
		}
	}
}
