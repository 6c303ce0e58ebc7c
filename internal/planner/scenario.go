package planner

import (
	"bufio"
	"math"
	"path/filepath"
	"slices"

	"thetanet/internal/scenario"
	"thetanet/internal/scene"
	"thetanet/internal/wholefile"
)

// onFences gives the scenario that a plan is made for.
func onFences(given *scenario.Scenario) *scenario.Scenario {
	s := new(*given)
	s.Topology.Graph, s.Topology.MaxLink = scenario.GraphFenced, 0
	s.Obstacles.Corners, s.Obstacles.Simplify = scenario.CornersNone, 0
	if !s.Nodes.Places().IsGiven() {
		// These have scaled nothing so far, and must not scale the random sensors once those are listed.
		s.Nodes.Source = plainSource("")
	}
	return s
}

func (j *Job) warnOfReplacedKeys(given *scenario.Scenario) {
	replaced := func(isReplaced bool, key, why string) {
		if isReplaced {
			j.warn(key, "has no effect on a plan, %s; remove this key", why)
		}
	}
	graph := given.Topology.Graph
	replaced(graph != scenario.GraphFenced && graph != scenario.GraphTheta6, "topology.graph", "which is for fenced-theta6")
	replaced(given.Topology.MaxLink > 0, "topology.max_link", "whose longest link is set by topology.range or by the radio")
	replaced(given.Obstacles.Simplify > 0, "obstacles.simplify", "which needs no relay at a corner, and keeps to the true walls")
}

func plainSource(file string) scenario.Source {
	return scenario.Source{File: file, Units: "m", Scale: 1}
}

const scenarioHeading = "# Written by simd plan. The relays to buy are in " + RelaysFile + ", and any of your own in relays.list.\n"

// writeDraft writes the relays and their scenario, and reads that back as simd run will.
func (j *Job) writeDraft(dir string, relays []relay, failures scenario.Failures) (*scenario.Scenario, error) {
	if err := writeRelays(dir, relays, j.scene.Frame, j.scene.Radios.HasHeights); err != nil {
		return nil, err
	}
	text, err := j.plannedScenario(len(relays) > 0, failures)
	if err != nil {
		return nil, err
	}
	text = append([]byte(scenarioHeading), text...)
	if err := wholefile.Write(filepath.Join(dir, ScenarioFile), func(w *bufio.Writer) { _, _ = w.Write(text) }); err != nil {
		return nil, err
	}
	return scenario.Parse(text, ScenarioFile, dir)
}

func (j *Job) plannedScenario(hasRelays bool, failures scenario.Failures) ([]byte, error) {
	s := j.scenario.WithHashes(j.scene.Hashes)
	s.Failures = failures
	s.Relays.Places = scenario.Places{Source: plainSource(""), Decimal: "auto"}
	if hasRelays {
		s.Relays.File = RelaysFile
	}
	for _, own := range j.scene.Relays {
		node := listed(own.ID, j.scene.Frame.ToInput(own.At))
		if j.scene.Radios.HasHeights {
			node.Z = new(tidy(j.scene.Frame.HeightToInput(own.Z)))
		}
		s.Relays.List = append(s.Relays.List, node)
	}
	s.Nodes.List, s.Nodes.Random = slices.Concat(s.Nodes.List, j.randomSensors()), scenario.Random{}
	if s.Nodes.File == "" && s.Obstacles.File == "" && !j.scene.Frame.Degrees {
		s.Coordinates = "metres" // or the relays, as the only file, could pass for degrees
	}
	return s.MarshalBrief("relays", "nodes.random", "obstacles.corners", "obstacles.simplify", "topology.max_link")
}

// randomSensors lists those that the seed drew, so that they stay beside their relays on every other seed.
func (j *Job) randomSensors() (drawn []scenario.Node) {
	isGiven := map[string]bool{}
	for _, sensor := range j.scene.Sensors {
		isGiven[sensor.ID] = true
	}
	for _, node := range j.base.Sensors {
		if id := j.base.Names[node]; !isGiven[id] {
			drawn = append(drawn, listed(id, j.scene.ToListed(j.base.Grid.Position(j.base.Points[node]))))
		}
	}
	return drawn
}

func listed(id string, at scene.XY) scenario.Node {
	return scenario.Node{ID: id, X: tidy(at.X), Y: tidy(at.Y)}
}

// tidy rounds a coordinate to what no grid tells apart, and so drops the noise of projecting it.
func tidy(coordinate float64) float64 {
	unit := 1e9
	if math.Abs(coordinate) > 1e4 {
		unit = 1e6
	}
	return math.Round(coordinate*unit)/unit + 0 // no minus sign on a zero
}
