package planner

import (
	"fmt"
	"strings"
	"testing"

	"thetanet/internal/geometry/scene"
	"thetanet/internal/testkit/external"
	"thetanet/internal/topology"
)

const (
	briefly     = "traffic: {sink: gw, interval: 10m, messages: 100}\n"
	indoorMeter = "nodes: {inside: %s, list: [{id: gw, x: -20, y: 15}, {id: meter, x: 14, y: 15}]}\n" + meterHouses
	meterHouses = "obstacles: {polygons: [[[0,0],[30,0],[30,30],[0,30]], [[-15,5],[-5,5],[-5,25],[-15,25]]]}\n" +
		"radio: {preset: cc2652r, wall_loss: 15, building_loss: 1}\n" + briefly
)

func relaysOf(network *topology.Topology) (relays []topology.NodeID) {
	for node, kind := range network.Kinds {
		if kind == topology.Relay {
			relays = append(relays, topology.NodeID(node))
		}
	}
	return relays
}

func positionOf(network *topology.Topology, node topology.NodeID) scene.XY {
	return network.Grid.Position(network.Points[node])
}

func TestAnIndoorMeterIsPlannedWhereItIs(t *testing.T) {
	answer, network := plan(t, fmt.Sprintf(indoorMeter, "keep")+"plan: {seeds: 1}")
	if at := positionOf(network, network.Lookup("meter")); !answer.IsMet || at != (scene.XY{X: 14, Y: 15}) {
		t.Fatalf("the meter is at %v:\n%s", at, answer.Text())
	}
	indoors := 0
	for _, relay := range relaysOf(network) {
		if network.Structure.IsIndoors(network.InSpace(network.Points[relay])) {
			indoors++
			if at := positionOf(network, relay); at.X < 0 {
				t.Errorf("a relay stands at %v, in a building that holds no node", at)
			}
		}
	}
	if indoors == 0 || answer.Site.Indoors != indoors {
		t.Errorf("%d relays are indoors:\n%s", indoors, answer.Text())
	}
}

func TestAnIndoorMeterMayNeedRelaysIndoors(t *testing.T) {
	answer, _ := plan(t, fmt.Sprintf(indoorMeter, "keep")+"plan: {seeds: 1, sites: {inside: drop}}")
	if answer.IsMet || !strings.Contains(answer.Text(), "allow relays indoors with plan.sites.inside: keep") {
		t.Error(answer.Text())
	}
}

func TestAPlanNamesTheSensorsThatItMoved(t *testing.T) {
	answer, _ := plan(t, fmt.Sprintf(indoorMeter, "move")+"plan: {seeds: 1}")
	if answer.EachSensor[1].Moved != 14.1 || !strings.Contains(answer.Text(), "meter by 14.1 m") {
		t.Errorf("%+v\n%s", answer.EachSensor, answer.Text())
	}
}

func TestAGatewayOnARoofReachesOverAShed(t *testing.T) {
	const feature = `{"type":"Feature","properties":{"height":%d},` +
		`"geometry":{"type":"Polygon","coordinates":[[[%[2]d,0],[%[3]d,0],[%[3]d,20],[%[2]d,20],[%[2]d,0]]]}}`
	for shed, needsRelays := range map[int]bool{3: false, 8: true} {
		buildings := `{"type":"FeatureCollection","features":[` +
			fmt.Sprintf(feature, 6, 0, 20) + "," + fmt.Sprintf(feature, shed, 24, 27) + "]}"
		answer, network := plan(t, "coordinates: metres\nobstacles: {file: b.json, heights: true}\n"+
			"nodes: {inside: move, list: [{id: gw, x: 9, y: 10, z: 9}, {id: a, x: 30, y: 10, z: 6}]}\n"+
			"radio: {preset: cc2652r}\nplan: {seeds: 1}\n"+briefly, "b.json", buildings)
		if !answer.IsMet || answer.Relays > 0 != needsRelays || len(network.Moved) > 0 {
			t.Errorf("with a shed of %d m:\n%s", shed, answer.Text())
		}
	}
}

func TestASiteOnARoofIsUsedOnlyIfItIsAboveIt(t *testing.T) {
	const text = "obstacles: {default_height: %g, polygons: [[[15,-5],[25,-5],[25,5],[15,5]]]}\n" +
		"nodes: {list: [{id: gw, x: 0, y: 0, z: 4}, {id: a, x: 40, y: 0, z: 4}]}\nradio: {preset: cc2652r}\n" +
		"plan: {seeds: 1, sites: {list: [{id: roof, x: 20, y: 0, z: 9}]}}\n" + briefly
	answer, network := plan(t, fmt.Sprintf(text, 6.0))
	if !answer.IsMet || answer.Site.OnRoofs != 1 || network.Height(network.Lookup("roof")) != 9 {
		t.Error(answer.Text())
	}
	// From 8.5 m, the parapet hides the mast.
	if answer, _ = plan(t, fmt.Sprintf(text, 8.5)); answer.IsMet || answer.EachSensor[1].Unreachable != walledIn {
		t.Error(answer.Text())
	}
	if _, err := Prepare(parse(t, fmt.Sprintf(text, 10.0)), silently); err == nil {
		t.Error("a site below the roof was accepted")
	}
}

func TestRelaysStandAtThePlansHeight(t *testing.T) {
	for _, nodes := range []string{
		"{heights: true, list: [{id: gw, x: 0, y: 0, z: 30}, {id: a, x: 40, y: 0, z: 1}, {id: b, x: 45, y: 0}]}",
		"{height: 1, list: [{id: gw, x: 0, y: 0}, {id: a, x: 40, y: 0}, {id: b, x: 45, y: 0}]}",
	} {
		answer, network := plan(t, "nodes: "+nodes+"\nradio: {preset: cc2652r}\nplan: {seeds: 1, height: 15m}\n"+briefly)
		if !answer.IsMet || answer.Relays == 0 || network.Height(network.Lookup("a")) != 1 {
			t.Fatal(answer.Text())
		}
		for _, relay := range relaysOf(network) {
			if network.Height(relay) != 15 {
				t.Errorf("%s stands at %g m", network.Names[relay], network.Height(relay))
			}
		}
	}
}

// With 15 and 8 dB, no planned link passes two slabs.
func TestEachFloorBetweenGetsARelay(t *testing.T) {
	for _, rest := range []string{"{id: top, x: 5, y: 0, floor: 4}]}", "{id: top, x: 0, y: 0, z: 12}]}"} {
		answer, network := plan(t, "nodes: {list: [{id: gw, x: 0, y: 0, floor: 0}, "+rest+
			"\nradio: {preset: nrf52840, floor_loss: [15, 8]}\nplan: {seeds: 1}\n"+briefly)
		floors := map[int]bool{}
		for _, relay := range relaysOf(network) {
			floors[network.Floor(relay)] = true
		}
		if !answer.IsMet || !floors[1] || !floors[2] || !floors[3] || len(answer.Site.Floors) != len(floors) {
			t.Errorf("relays are on the floors %v:\n%s", floors, answer.Text())
		}
	}
}

// The upper floor is an L, so the straight way between its ends leads through the air.
func TestNoRelayHangsBesideAnUpperFloor(t *testing.T) {
	const wing = `{"type":"Feature","properties":{"level":1},"geometry":{"type":"Polygon",` +
		`"coordinates":[[[0,0],[40,0],[40,40],[36,40],[36,4],[0,4],[0,0]]]}}`
	answer, network := plan(t, "coordinates: metres\nobstacles: {file: b.json, floors: true, as: outlines}\n"+
		"nodes: {list: [{id: gw, x: 1, y: 2, floor: 1}, {id: a, x: 38, y: 39, floor: 1}]}\n"+
		"radio: {preset: cc2652r, wall_loss: 0}\nplan: {seeds: 1}\n"+briefly, "b.json", wing)
	if !answer.IsMet || answer.Relays == 0 {
		t.Fatal(answer.Text())
	}
	for _, relay := range relaysOf(network) {
		if at := positionOf(network, relay); network.Floor(relay) != 1 || at.X < 36 && at.Y > 4 {
			t.Errorf("a relay stands at %v on floor %d", at, network.Floor(relay))
		}
	}
}

func TestARelayInALowBuildingStaysUnderItsRoof(t *testing.T) {
	answer, network := plan(t, "obstacles: {default_height: 3, polygons: [[[0,0],[30,0],[30,30],[0,30]]]}\n"+
		"nodes: {inside: keep, height: 1, list: [{id: gw, x: -20, y: 15}, {id: meter, x: 14, y: 15}]}\n"+
		"radio: {preset: cc2652r, wall_loss: 15, building_loss: 1}\nplan: {seeds: 1, height: 4}\n"+briefly)
	if !answer.IsMet || answer.Site.OnRoofs > 0 || answer.Site.Indoors == 0 {
		t.Fatal(answer.Text())
	}
	for _, relay := range relaysOf(network) {
		if isIndoors := positionOf(network, relay).X > 0; network.Height(relay) != map[bool]float64{true: 1.5, false: 4}[isIndoors] {
			t.Errorf("a relay stands at %v, %g m high", positionOf(network, relay), network.Height(relay))
		}
	}
}

func TestAllTheFloorsOfARealBuildingArePlanned(t *testing.T) {
	skipIfShort(t)
	const sensors = "id,lon,lat,level\ngw,8.67680,49.41862,0\ncellar,8.67710,49.41853,-1\nhall,8.67676,49.41875,0\n" +
		"east,8.67712,49.41852,1\nnorth,8.67676,49.41877,2\nsouth,8.67678,49.41853,2\n"
	text := fmt.Sprintf("obstacles: {file: %q, as: outlines, floors: true}\n", external.Data(t, "maps/heidelberg_institute.geojson")) +
		"nodes: {file: n.csv}\nradio: {preset: cc2420, wall_loss: 5}\nrouting: {algorithm: rpl}\nplan: {seeds: 2}\n" +
		"traffic: {sink: gw, interval: 1m, start: 10m, messages: 200}"
	answer, network := plan(t, text, "n.csv", sensors)
	floors := map[int]bool{}
	for _, o := range network.Structure.Obstacles {
		for _, floor := range o.Floors {
			floors[floor] = true
		}
	}
	if s := answer.Simulation; !answer.IsMet || len(floors) != 4 || len(answer.Site.Floors) < 2 || 100*s.Delivered < 99*s.Sent {
		t.Errorf("the walls are on the floors %v:\n%s", floors, answer.Text())
	}
}

func TestNoSiteIsInsideAWallWithTwoFaces(t *testing.T) {
	job := prepare(t, "obstacles: {walls: [[[10,-9],[10,9]], [[10.3,-9],[10.3,9]], [[12,-9],[12,9]]]}\n"+
		"nodes: {list: [{id: gw, x: 0, y: 0, floor: 0}, {id: a, x: 20, y: 0, floor: 0}]}\n"+
		"radio: {preset: cc2652r, wall_loss: 8}\n"+briefly)
	inCorridor := 0
	for _, p := range job.sites.points {
		switch at := job.base.Grid.Position(p); {
		case at.X > 10 && at.X < 10.3 && at.Y > -9 && at.Y < 9:
			t.Errorf("there is a site at %v", at)
		case at.X > 10.3 && at.X < 12:
			inCorridor++
		}
	}
	if inCorridor == 0 {
		t.Error("the corridor has no site")
	}
}
