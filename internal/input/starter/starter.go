// Package starter writes the commented scenario of simd init. It inspects a map and a file of sensors, guesses the
// keys that they need, and tests its guesses with the loader. It writes no file, and knows nothing of links or runs.
package starter

import (
	"errors"
	"fmt"
	"path/filepath"

	"thetanet/internal/input/loader"
	"thetanet/internal/input/scenario"
)

// Scenario returns the YAML for a map and, unless nodesPath is empty, a file of sensors, with a description of each
// guess in it. Its paths are relative to scenarioDir, and its radio is a preset, or "" for the ideal one. If loading
// it fails in a way that a key can fix, the text is returned together with the error, as a draft to edit.
func Scenario(mapPath, nodesPath, scenarioDir, preset string) (yamlText string, guesses []string, err error) {
	dir, err := filepath.Abs(scenarioDir)
	if err != nil {
		return "", nil, err
	}
	d, err := inspect(mapPath, nodesPath)
	if err != nil {
		return "", nil, err
	}
	d.preset = preset
	err = d.load(dir)
	if ambiguous, ok := errors.AsType[loader.AmbiguousError](err); ok {
		d.coordinates = ambiguous.Likely
		err = d.load(dir)
	}
	if err == nil && d.chooseIndoors() {
		err = d.load(dir)
	}
	return d.yaml(dir), d.guesses(), err
}

// guesses describes each setting that was chosen although the files do not state it, with its alternative.
func (d *draft) guesses() (all []string) {
	if d.coordinates != "" {
		all = append(all, "coordinates: "+d.coordinates+", from the values alone; they may be degrees or metres")
	}
	switch d.as {
	case scenario.AsWalkable:
		all = append(all, "obstacles.as: walkable, as the one polygon looks like a floor; for a building, set solid")
	case scenario.AsOutlines:
		all = append(all, "obstacles.as: outlines, as the polygons look like the rooms of an indoor plan; "+
			"for buildings, set solid, and nodes.inside: move if the sensors are outdoors, or keep if they are indoors")
	}
	if d.movesSensors {
		all = append(all, "nodes.inside: move, as most sensors lie inside what look like separate buildings; "+
			"it assumes that they are really outdoors, at the nearest wall; set keep if they are indoors, or, "+
			"for the rooms of an indoor plan, obstacles.as: outlines")
	}
	all = append(all, d.siteGuesses()...)
	addFilter := func(section string, f filterHint) {
		if f.on {
			all = append(all, fmt.Sprintf("%s.filter: {%q: %q}, which excludes the rest of the file",
				section, f.key, f.value))
		}
	}
	addFilter("obstacles", d.mapFilter)
	addFilter("nodes", d.nodesFilter)
	return all
}

// load reads the draft as the user's next command will.
func (d *draft) load(dir string) error {
	s, err := scenario.Parse([]byte(d.yaml(dir)), "scenario.yaml", dir)
	if err == nil {
		d.loaded, err = loader.Load(s)
	}
	return err
}
