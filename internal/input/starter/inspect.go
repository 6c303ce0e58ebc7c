package starter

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
	"thetanet/internal/input/loader"
	"thetanet/internal/input/mapfile"
	"thetanet/internal/input/reading"
	"thetanet/internal/input/scenario"
)

// draft holds what was found in the files, and the settings chosen for them.
type draft struct {
	// preset is the radio's, or "".
	preset string

	mapPath, nodesPath     string // absolute
	mapFile, nodesFile     *mapfile.File
	mapFilter, nodesFilter filterHint
	coordinates, as        string
	movesSensors           bool
	loaded                 *loader.Loaded // as last loaded
	site
}

// filterHint is a filter that is on, or suggested in a comment.
type filterHint struct {
	key, value, comment string
	on                  bool
}

// streetFurniture is what may carry a sensor in an OpenStreetMap file, best first.
var streetFurniture = [][2]string{
	{"highway", "street_lamp"}, {"natural", "tree"}, {"power", "pole"}, {"highway", "traffic_signals"},
}

// inspect leaves errors in the nodes file to the trial load, as a key may fix them.
func inspect(mapPath, nodesPath string) (d *draft, err error) {
	d = &draft{}
	if d.mapPath, err = filepath.Abs(mapPath); err != nil {
		return nil, err
	}
	if err := d.readMap(mapPath); err != nil {
		// A lone file of sensors makes a scenario too, even one that needs a key to be read.
		if nodesPath != "" || (!errors.Is(err, mapfile.ErrNotAMap) && !holdsSensors(mapPath)) {
			return nil, err
		}
		d.mapPath, nodesPath = "", mapPath
	} else {
		d.mapFilter = suggestFilter(d.mapFile.ValueCounts)
		if nodesPath == "" && d.mapFile.OwnObstacles > 0 && holdsSensors(mapPath) {
			nodesPath = mapPath
		}
	}
	if nodesPath == "" {
		return d, nil
	}
	if d.nodesPath, err = filepath.Abs(nodesPath); err != nil {
		return nil, err
	}
	if _, err := os.Stat(nodesPath); err != nil {
		return nil, err
	}
	d.readNodes()
	return d, nil
}

// readMap allows for a building whose rooms are obstacles only once they have floors.
func (d *draft) readMap(path string) (err error) {
	d.mapFile, err = mapfile.Read(path, mapfile.Options{Role: mapfile.Obstacles, CountValues: true})
	withFloors := d.inspectMap(path)
	if !d.isBuilding() {
		return err
	}
	if err == nil {
		withFloors.ValueCounts = d.mapFile.ValueCounts
	}
	d.mapFile, d.as = withFloors, scenario.AsOutlines
	return nil
}

// holdsSensors is false for OpenStreetMap, whose nodes are seldom meant as such.
func holdsSensors(path string) bool {
	file, err := mapfile.Read(path, mapfile.Options{Role: mapfile.Nodes})
	return err == nil && !strings.HasPrefix(file.Format, "OpenStreetMap")
}

func (d *draft) readNodes() {
	var err error
	d.nodesFile, err = mapfile.Read(d.nodesPath, mapfile.Options{Role: mapfile.Nodes, CountValues: true})
	if err == nil {
		d.nodesFilter = suggestFilter(d.nodesFile.ValueCounts)
		d.inspectNodes(d.nodesPath, nil)
	}
	if !errors.Is(err, mapfile.ErrNeedsFilter) {
		return
	}
	for _, tag := range streetFurniture {
		filter := mapfile.Filter{tag[0]: {tag[1]}}
		file, err := mapfile.Read(d.nodesPath, mapfile.Options{Role: mapfile.Nodes, Filter: filter})
		if err == nil && len(file.Nodes) > 1 {
			d.nodesFile = file
			d.inspectNodes(d.nodesPath, filter)
			d.nodesFilter = filterHint{key: tag[0], value: tag[1], comment: "the nodes that carry a sensor", on: true}
			return
		}
	}
}

// isNamed reports whether the last part of a dotted property is one of the names.
func isNamed(key string, names ...string) bool {
	return slices.Contains(names, strings.ToLower(key[strings.LastIndexByte(key, '.')+1:]))
}

func isFloor(key string) bool { return isNamed(key, "level", "floor", "storey") }

// suggestFilter suggests the floor, or else the most common property that sorts features into a few kinds.
func suggestFilter(counts reading.ValueCounts) (hint filterHint) {
	best := 0
	for _, key := range slices.Sorted(maps.Keys(counts)) {
		values := counts.Values(key)
		isKind := isNamed(key,
			"building", "type", "kind", "class", "category", "highway", "amenity", "species", "state", "status")
		if len(values) < 2 || len(values) >= reading.MaxCountedValues || (!isFloor(key) && !isKind) {
			continue
		}
		score := 0
		for _, features := range counts[key] {
			score += features
		}
		value := values[0]
		if isFloor(key) {
			score += 1 << 30
			if slices.Contains(values, "0") {
				value = "0"
			}
		}
		if score > best {
			best = score
			comment := fmt.Sprintf("keeps only these; the most common values are %.80q", values[:min(len(values), 6)])
			hint = filterHint{key: key, value: value, comment: comment}
		}
	}
	return hint
}

// chooseIndoors detects a floor plan, which as solid buildings would leave no room for sensors,
// and a town whose sensors lie on its buildings. It reports whether it changed the draft.
func (d *draft) chooseIndoors() bool {
	if d.mapFile == nil || d.isBuilding() {
		return false
	}
	obstacles := d.loaded.Obstacles
	isOneArea := len(obstacles) == 1 && obstacles[0].Shape == scene.Solid
	hasRooms := false
	for key, values := range d.mapFile.ValueCounts {
		for _, features := range values {
			hasRooms = hasRooms || (isNamed(key, "indoor", "buildingpart", "room") && 4*features > len(obstacles))
		}
	}
	// A lone polygon with holes is a floor, except in degrees, where it is more likely a building with a courtyard.
	isFloorWithHoles := isOneArea && d.nodesPath == "" && len(obstacles[0].Rings) > 1 && !d.loaded.Frame.Degrees
	switch sensorsInside := mostlyInside(d.loaded.Sensors, obstacles); {
	case isOneArea && sensorsInside, isFloorWithHoles:
		d.as = scenario.AsWalkable
	case sensorsInside && !hasRooms && d.hasSeparateBuildings():
		d.movesSensors = true
	case hasRooms || sensorsInside:
		d.as = scenario.AsOutlines
		d.mapFilter.on = isFloor(d.mapFilter.key) // by names that are not read as levels
		nodesHaveFloors := d.nodesFile != nil && isFloor(d.nodesFilter.key)
		if d.mapFilter.on && nodesHaveFloors && d.nodesFile.ValueCounts[d.nodesFilter.key][d.mapFilter.value] > 1 {
			d.nodesFilter.on, d.nodesFilter.value = true, d.mapFilter.value
		}
	}
	return d.as != "" || d.movesSensors
}

// hasSeparateBuildings distinguishes a town from a floor plan, whose rooms adjoin and fill much of its box.
func (d *draft) hasSeparateBuildings() bool {
	const fewest, sampleSize, widestFloor = 5, 50, 100
	obstacles := d.loaded.Obstacles
	if len(obstacles) < fewest {
		return false
	}
	boxes := make([]plane.Box, len(obstacles))
	whole := plane.BoxOf()
	covered := 0.0
	for i, obstacle := range obstacles {
		boxes[i] = plane.BoxOf(obstacle.Rings[0]...)
		whole = whole.Union(boxes[i])
		covered += boxes[i].Size().X * boxes[i].Size().Y
	}
	// Only a georeferenced map has a known unit.
	isOnEarth := d.loaded.Frame.Degrees || d.mapFile.CRS.Name != ""
	if isOnEarth && !isFloor(d.mapFilter.key) && max(whole.Size().X, whole.Size().Y) > widestFloor {
		return true
	}
	tried, alone := 0, 0
	for i := 0; i < len(boxes); i += 1 + len(boxes)/sampleSize {
		// A wall between two rooms is thin compared with their size, in any unit.
		gap := max(boxes[i].Size().X, boxes[i].Size().Y) / 10
		isNeighbour := boxes[i].Grown(plane.XY{X: gap, Y: gap}).Meets
		tried++
		if !slices.ContainsFunc(boxes[:i], isNeighbour) && !slices.ContainsFunc(boxes[i+1:], isNeighbour) {
			alone++
		}
	}
	return 2*alone > tried || 4*covered < whole.Size().X*whole.Size().Y
}

// mostlyInside reports whether nearly all of a sample of the sensors are in solid obstacles.
func mostlyInside(sensors []scene.Sensor, obstacles []scene.Obstacle) bool {
	const sampleSize = 50
	tried, inside := 0, 0
	for i := 0; i < len(sensors); i += 1 + len(sensors)/sampleSize {
		around := func(ring []plane.XY) bool { return plane.Encloses(ring, sensors[i].At) }
		tried++
		if slices.ContainsFunc(obstacles, func(o scene.Obstacle) bool {
			return o.Shape == scene.Solid && around(o.Rings[0]) && !slices.ContainsFunc(o.Rings[1:], around)
		}) {
			inside++
		}
	}
	return 4*inside > 3*tried
}

// extent is the box around the map, or else the sensors, in the file's coordinates.
func (d *draft) extent() plane.Box {
	var points []plane.XY
	if d.mapFile != nil {
		for _, outline := range d.mapFile.Outlines {
			points = append(points, outline.Rings[0]...)
		}
	} else if d.nodesFile != nil {
		for _, node := range d.nodesFile.Nodes {
			points = append(points, node.At)
		}
	}
	b := plane.BoxOf(points...)
	if d.loaded != nil && d.loaded.Frame.Degrees {
		b = loader.BoundsAsDegrees(points)
	}
	if b.IsEmpty() {
		return b
	}
	// The margin keeps the outermost points inside once the numbers are rounded.
	margin := max(b.Size().X, b.Size().Y) / 100
	return b.Grown(plane.XY{X: margin, Y: margin})
}
