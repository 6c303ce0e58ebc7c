package loader

import (
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"thetanet/internal/geometry/plane"
	"thetanet/internal/geometry/scene"
	"thetanet/internal/input/mapfile"
)

// plan is what Starter has learnt of the files, and chosen for them.
type plan struct {
	mapPath, nodesPath     string // absolute
	mapFile, nodesFile     *mapfile.File
	mapFilter, nodesFilter filterHint
	coordinates, as        string
	movesSensors           bool
	loaded                 *Loaded // as last loaded
}

// filterHint is a filter that is on, or offered in a comment.
type filterHint struct {
	key, value, comment string
	on                  bool
}

// streetFurniture is what may carry a sensor in an OpenStreetMap file, best first.
var streetFurniture = [][2]string{{"highway", "street_lamp"}, {"natural", "tree"}, {"power", "pole"}, {"highway", "traffic_signals"}}

// makePlan leaves the faults of the nodes file to the trial load, as a key may mend them.
func makePlan(mapPath, nodesPath string) (p *plan, err error) {
	p = &plan{}
	if p.mapPath, err = filepath.Abs(mapPath); err != nil {
		return nil, err
	}
	if p.mapFile, err = mapfile.Read(mapPath, mapfile.Options{Role: mapfile.Obstacles, Survey: true}); err != nil {
		// A lone file of sensors makes a scenario too, even one that needs a key to be read.
		if nodesPath != "" || (!errors.Is(err, mapfile.ErrNotAMap) && !holdsSensors(mapPath)) {
			return nil, err
		}
		p.mapPath, nodesPath = "", mapPath
	} else {
		p.mapFilter = suggestFilter(p.mapFile.Survey)
		if nodesPath == "" && p.mapFile.OwnObstacles > 0 && holdsSensors(mapPath) {
			nodesPath = mapPath
		}
	}
	if nodesPath == "" {
		return p, nil
	}
	if p.nodesPath, err = filepath.Abs(nodesPath); err != nil {
		return nil, err
	}
	if _, err := os.Stat(nodesPath); err != nil {
		return nil, err
	}
	p.readNodes()
	return p, nil
}

// holdsSensors is false for OpenStreetMap, whose nodes are seldom meant as such.
func holdsSensors(path string) bool {
	file, err := mapfile.Read(path, mapfile.Options{Role: mapfile.Nodes})
	return err == nil && !strings.HasPrefix(file.Format, "OpenStreetMap")
}

func (p *plan) readNodes() {
	var err error
	if p.nodesFile, err = mapfile.Read(p.nodesPath, mapfile.Options{Role: mapfile.Nodes, Survey: true}); err == nil {
		p.nodesFilter = suggestFilter(p.nodesFile.Survey)
	}
	if !errors.Is(err, mapfile.ErrNeedsFilter) {
		return
	}
	for _, tag := range streetFurniture {
		file, err := mapfile.Read(p.nodesPath, mapfile.Options{Role: mapfile.Nodes, Filter: mapfile.Filter{tag[0]: {tag[1]}}})
		if err == nil && len(file.Nodes) > 1 {
			p.nodesFile, p.nodesFilter = file, filterHint{key: tag[0], value: tag[1], comment: "the nodes that carry a sensor", on: true}
			return
		}
	}
}

func lastPart(key string) string { return strings.ToLower(key[strings.LastIndexByte(key, '.')+1:]) }

func isFloor(key string) bool {
	return slices.Contains([]string{"level", "floor", "storey"}, lastPart(key))
}

// suggestFilter offers the floor, or else the commonest property that sorts
// features into a few kinds.
func suggestFilter(survey mapfile.Survey) (hint filterHint) {
	kindNames := []string{"building", "type", "kind", "class", "category", "highway", "amenity", "species", "state", "status"}
	best := 0
	for _, key := range slices.Sorted(maps.Keys(survey)) {
		values := survey.Values(key)
		if len(values) < 2 || len(values) >= mapfile.SurveyValues || (!isFloor(key) && !slices.Contains(kindNames, lastPart(key))) {
			continue
		}
		score := 0
		for _, features := range survey[key] {
			score += features
		}
		value := values[0]
		if isFloor(key) {
			if score += 1 << 30; slices.Contains(values, "0") {
				value = "0"
			}
		}
		if score > best {
			best, hint = score, filterHint{key: key, value: value, comment: fmt.Sprintf("keeps only these; the commonest values are %.80q", values[:min(len(values), 6)])}
		}
	}
	return hint
}

// chooseIndoors notices a floor plan, which as solid buildings would leave no room
// for sensors, and a town whose sensors are marked on its buildings. It reports whether it changed the plan.
func (p *plan) chooseIndoors() bool {
	if p.mapFile == nil {
		return false
	}
	obstacles := p.loaded.Obstacles
	isOneArea := len(obstacles) == 1 && obstacles[0].Shape == scene.Solid
	hasRooms := false
	for key, values := range p.mapFile.Survey {
		for _, features := range values {
			hasRooms = hasRooms || (slices.Contains([]string{"indoor", "buildingpart", "room"}, lastPart(key)) && 4*features > len(obstacles))
		}
	}
	switch sensorsInside := mostlyInside(p.loaded.Sensors, obstacles); {
	// A lone polygon in degrees is more likely a building with a courtyard.
	case isOneArea && (sensorsInside || (p.nodesPath == "" && len(obstacles[0].Rings) > 1 && !p.loaded.Frame.Degrees)):
		p.as = "walkable"
	case sensorsInside && !hasRooms && p.hasSeparateBuildings():
		p.movesSensors = true
	case hasRooms || sensorsInside:
		p.as = "outlines"
		p.mapFilter.on = isFloor(p.mapFilter.key)
		if p.mapFilter.on && p.nodesFile != nil && p.nodesFile.Survey[p.nodesFilter.key][p.mapFilter.value] > 1 && isFloor(p.nodesFilter.key) {
			p.nodesFilter.on, p.nodesFilter.value = true, p.mapFilter.value
		}
	}
	return p.as != "" || p.movesSensors
}

// hasSeparateBuildings tells a town from a floor plan, whose rooms adjoin and fill much of its box.
func (p *plan) hasSeparateBuildings() bool {
	const fewest, sampleSize, widestFloor = 5, 50, 100
	obstacles := p.loaded.Obstacles
	if len(obstacles) < fewest {
		return false
	}
	boxes, covered := make([]plane.Box, len(obstacles)), 0.0
	whole := plane.BoxOf(obstacles[0].Rings[0]...)
	for i, obstacle := range obstacles {
		boxes[i] = plane.BoxOf(obstacle.Rings[0]...)
		whole, covered = whole.Union(boxes[i]), covered+boxes[i].Size().X*boxes[i].Size().Y
	}
	// Only a map of the earth is sure of its unit.
	isOnEarth := p.loaded.Frame.Degrees || p.mapFile.CRS.Name != ""
	if isOnEarth && !isFloor(p.mapFilter.key) && max(whole.Size().X, whole.Size().Y) > widestFloor {
		return true
	}
	tried, alone := 0, 0
	for i := 0; i < len(boxes); i += 1 + len(boxes)/sampleSize {
		// A wall between two rooms is thin beside their size, in any unit.
		gap := max(boxes[i].Size().X, boxes[i].Size().Y) / 10
		isNeighbour := boxes[i].Grown(plane.XY{X: gap, Y: gap}).Meets
		tried++
		alone += count(!slices.ContainsFunc(boxes[:i], isNeighbour) && !slices.ContainsFunc(boxes[i+1:], isNeighbour))
	}
	return 2*alone > tried || 4*covered < whole.Size().X*whole.Size().Y
}

// mostlyInside reports whether nearly all of a sample of the sensors are in solid obstacles.
func mostlyInside(sensors []scene.Sensor, obstacles []scene.Obstacle) bool {
	const sampleSize = 50
	tried, inside := 0, 0
	for i := 0; i < len(sensors); i += 1 + len(sensors)/sampleSize {
		around := func(ring []plane.XY) bool { return encloses(ring, sensors[i].At) }
		tried++
		inside += count(slices.ContainsFunc(obstacles, func(o scene.Obstacle) bool {
			return o.Shape == scene.Solid && around(o.Rings[0]) && !slices.ContainsFunc(o.Rings[1:], around)
		}))
	}
	return 4*inside > 3*tried
}

// extent is the box around the map, or else the sensors, in the file's coordinates.
func (p *plan) extent() plane.Box {
	var all layer
	if p.mapFile != nil {
		for _, outline := range p.mapFile.Outlines {
			for _, corner := range outline.Rings[0] {
				all.sensors = append(all.sensors, scene.Sensor{At: corner})
			}
		}
	} else if p.nodesFile != nil {
		for _, node := range p.nodesFile.Nodes {
			all.sensors = append(all.sensors, scene.Sensor{At: node.At})
		}
	}
	b := all.bounds()
	if p.loaded != nil && p.loaded.Frame.Degrees {
		b = all.boundsAsDegrees()
	}
	if b.IsEmpty() {
		return b
	}
	// The margin keeps the outermost points inside once the numbers are rounded.
	margin := max(b.Size().X, b.Size().Y) / 100
	return b.Grown(plane.XY{X: margin, Y: margin})
}
