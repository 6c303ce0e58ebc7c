package topology

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"thetanet/internal/geom"
	"thetanet/internal/scene"
	"thetanet/internal/spatial"
	"thetanet/internal/topology/walls"
)

// Build makes the network of a scene. Its errors are faults of the input.
func Build(s *scene.Scene, options Options) (*Topology, error) {
	grid, err := gridFor(s)
	if err != nil {
		return nil, err
	}
	outlines := snapOutlines(s.Obstacles, grid)
	names, places := make([]string, len(s.Sensors)), make([]geom.Point, len(s.Sensors))
	for i, sensor := range s.Sensors {
		names[i], places[i] = sensor.ID, grid.Snap(sensor.At)
	}
	if s.Scatter.Count > 0 {
		box := geom.Box{Min: grid.Snap(s.Scatter.Min), Max: grid.Snap(s.Scatter.Max)}
		scattered, err := scatter(s.Scatter.Count, box, outlines, options.Seed)
		if err != nil {
			return nil, err
		}
		names, places = append(names, numberedNames("r", len(scattered), names)...), append(places, scattered...)
	}

	pins, pinOf := spatial.NewSet(places)
	cleaned, err := walls.Clean(outlines, pins)
	if err != nil {
		return nil, err
	}
	t := &Topology{Options: options, Grid: grid, Walls: walls.NewMap(cleaned.Walls)}
	t.warnOfSelfCrossing(s.Obstacles, cleaned.SelfCrossing)
	t.warnOfCollapsed(s.Obstacles, outlines)
	t.placeNodes(pins, cleaned.Covered)
	t.nameNodes(names, pinOf, pins.IndexesIn(t.Points))
	if len(t.Sensors) == 0 {
		return nil, errors.New("every sensor lies inside an obstacle; for an indoor plan, set obstacles.as to outlines or walkable")
	}
	if t.Links, err = t.link(t.Points, t.Walls); err != nil {
		return nil, err
	}
	return t, t.addRepeaters(names)
}

func gridFor(s *scene.Scene) (Grid, error) {
	low, high := scene.XY{X: math.Inf(1), Y: math.Inf(1)}, scene.XY{X: math.Inf(-1), Y: math.Inf(-1)}
	include := func(p scene.XY) {
		low, high = scene.XY{X: min(low.X, p.X), Y: min(low.Y, p.Y)}, scene.XY{X: max(high.X, p.X), Y: max(high.Y, p.Y)}
	}
	for _, sensor := range s.Sensors {
		include(sensor.At)
	}
	if s.Scatter.Count > 0 {
		include(s.Scatter.Min)
		include(s.Scatter.Max)
	}
	for _, obstacle := range s.Obstacles {
		for _, ring := range obstacle.Rings {
			for _, p := range ring {
				include(p)
			}
		}
	}
	if s.Frame.Degrees {
		return NewGrid(low, high, decimalsOfDegree)
	}
	return NewGrid(low, high, FinestDecimals)
}

func snapOutlines(obstacles []scene.Obstacle, grid Grid) []walls.Outline {
	outlines := make([]walls.Outline, len(obstacles))
	for i, obstacle := range obstacles {
		outlines[i] = walls.Outline{Shape: obstacle.Shape, Loss: obstacle.Loss, Rings: make([][]geom.Point, len(obstacle.Rings))}
		for r, ring := range obstacle.Rings {
			outlines[i].Rings[r] = make([]geom.Point, len(ring))
			for j, p := range ring {
				outlines[i].Rings[r][j] = grid.Snap(p)
			}
		}
	}
	return outlines
}

// placeNodes keeps the pins that are on a wall or in free space, and adds the relays.
func (t *Topology) placeNodes(pins spatial.Set, covered []bool) {
	t.Points = make(spatial.Set, 0, len(pins))
	for pin, corner := range pins.IndexesIn(t.Walls.Corners) {
		if corner != spatial.Absent || !covered[pin] {
			t.Points = append(t.Points, pins[pin])
		}
	}
	if t.Options.Relays {
		t.Points = t.Points.Union(t.Walls.Corners)
	} else {
		t.Walls = t.Walls.WithNodesAt(t.Points)
	}
}

func (t *Topology) nameNodes(names []string, pinOf []int32, nodeOfPin []NodeID) {
	t.Names, t.Kinds = make([]string, len(t.Points)), slices.Repeat([]Kind{Relay}, len(t.Points))
	t.Sensors, t.Merged = make([]NodeID, 0, len(names)), map[string]NodeID{}
	var merges []string
	for i, name := range names {
		switch node := nodeOfPin[pinOf[i]]; {
		case node == NoNode:
			t.Buried = append(t.Buried, name)
		case t.Kinds[node] == Sensor:
			t.Merged[name] = node
			merges = append(merges, name+" into "+t.Names[node])
		default:
			t.Names[node], t.Kinds[node], t.Sensors = name, Sensor, append(t.Sensors, node)
		}
	}
	relayNames := numberedNames("relay-", t.Relays(), names)
	for node, kind := range t.Kinds {
		if kind == Relay {
			t.Names[node], relayNames = relayNames[0], relayNames[1:]
		}
	}
	t.warn(t.Buried, "sensor lies inside an obstacle and is left out", "sensors lie inside obstacles and are left out")
	t.warn(merges, "sensor shares another's place and is merged with it; its id still works",
		"sensors share others' places and are merged with them; their ids still work")
}

func (t *Topology) warnOfSelfCrossing(obstacles []scene.Obstacle, selfCrossing []int) {
	var names []string
	for _, i := range selfCrossing {
		names = append(names, obstacles[i].Name)
	}
	t.warn(names, "polygon crosses itself, and all that it encloses is taken as solid",
		"polygons cross themselves, and all that they enclose is taken as solid")
}

func (t *Topology) warnOfCollapsed(obstacles []scene.Obstacle, outlines []walls.Outline) {
	var names []string
	for i, outline := range outlines {
		if outline.IsCollapsed() {
			names = append(names, obstacles[i].Name)
		}
	}
	t.warn(names, "obstacle has no area or length on the grid, and is left out", "obstacles have no area or length on the grid, and are left out")
}

// warn counts things and names the first few.
func (t *Topology) warn(names []string, singular, plural string) {
	const shown = 8
	switch {
	case len(names) == 1:
		t.Warnings = append(t.Warnings, fmt.Sprintf("1 %s: %s", singular, names[0]))
	case len(names) > shown:
		t.Warnings = append(t.Warnings, fmt.Sprintf("%d %s: %s and %d more", len(names), plural, strings.Join(names[:shown], ", "), len(names)-shown))
	case len(names) > 1:
		t.Warnings = append(t.Warnings, fmt.Sprintf("%d %s: %s", len(names), plural, strings.Join(names, ", ")))
	}
}

// numberedNames counts from 0 after a prefix, which grows until no taken name could clash.
func numberedNames(prefix string, count int, taken []string) []string {
	if count == 0 {
		return nil
	}
	for slices.ContainsFunc(taken, func(name string) bool {
		number, found := strings.CutPrefix(name, prefix)
		return found && strings.Trim(number, "0123456789") == ""
	}) {
		prefix += "_"
	}
	// The names share one allocation.
	var all strings.Builder
	all.Grow(count * (len(prefix) + len(strconv.Itoa(count))))
	names, digits := make([]string, count), make([]byte, 0, 20)
	for i := range names {
		start := all.Len()
		all.WriteString(prefix)
		all.Write(strconv.AppendInt(digits, int64(i), 10))
		names[i] = all.String()[start:]
	}
	return names
}
