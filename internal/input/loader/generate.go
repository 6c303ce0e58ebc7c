package loader

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"

	"thetanet/internal/geometry/plane"
	"thetanet/internal/geometry/scene"
	"thetanet/internal/input/scenario"
)

// defaultSide is the size in metres of the random sensors' square when nothing else gives one.
const defaultSide = 1000

// checkCounts refuses what the scenario asks for before any file is read.
func (ld *loader) checkCounts() error {
	grid, random := ld.Nodes.Grid, ld.Nodes.Random
	isLength := func(metres float64) bool { return metres >= 0 && metres <= plane.MaxCoordinate }
	switch {
	case grid.Columns < 0 || grid.Rows < 0 || (grid.Columns > 0) != (grid.Rows > 0):
		return errors.New("nodes.grid needs columns and rows, both from 1 up")
	case grid.Columns > 0 && (grid.Spacing == 0 || !isLength(grid.Spacing)):
		return errors.New("nodes.grid.spacing must be a length above 0")
	case random.Count < 0 || !isLength(random.Width) || !isLength(random.Height):
		return errors.New("nodes.random needs a count, a width and a height from 0 up")
	case !isLength(ld.Obstacles.Simplify):
		return errors.New("obstacles.simplify must be a length from 0 up")
	}
	return ld.checkTotal()
}

func (ld *loader) checkTotal() error {
	nodes := ld.Nodes
	total := float64(len(ld.sensorFile.sensors)+len(nodes.List)) + float64(nodes.Random.Count) + float64(nodes.Grid.Columns)*float64(nodes.Grid.Rows)
	if total > scenario.MaxNodes {
		return fmt.Errorf("nodes asks for %.0f sensors, and the limit is %d; lower nodes.random.count or nodes.grid", total, scenario.MaxNodes)
	}
	return nil
}

// generate adds the grid, and the box of the random sensors.
func (ld *loader) generate() error {
	grid, random := ld.Nodes.Grid, ld.Nodes.Random
	if grid.Columns == 0 && random.Count == 0 {
		return nil
	}
	ground := ld.ground()
	if len(ld.Area) > 0 && (ground.IsEmpty() || math.IsNaN(ground.Size().X+ground.Size().Y)) {
		return fmt.Errorf("area %s is too narrow or too large to lay out nodes.grid or nodes.random in; change it", ld.typedArea)
	}
	if random.Count > 0 {
		ld.loaded.Scatter = ld.scatterOn(ground)
	}
	if grid.Columns > 0 {
		ld.layGrid(ground)
	}
	return nil
}

// ground is the box that generated sensors start from: the area, the obstacles,
// or sensors that fix a place on the earth. It may be empty.
func (ld *loader) ground() plane.Box {
	switch {
	case len(ld.Area) > 0:
		return ld.planeArea
	case !ld.mapFile.isEmpty() || !ld.typedObstacles.isEmpty():
		return ld.mapFile.bounds().Union(ld.typedObstacles.bounds())
	case ld.sensorFile.isFile || !ld.input.isPlanar():
		return ld.sensorFile.bounds().Union(ld.typedSensors.bounds())
	}
	return plane.BoxOf()
}

// cornerFor gives the south-west corner for a layout of some size. Whoever types
// obstacles counts from (0, 0), so that is the corner if the layout then reaches them.
func (ld *loader) cornerFor(size plane.XY, ground plane.Box) plane.XY {
	if ground.IsEmpty() {
		return plane.XY{}
	}
	corner := plane.XY{X: min(0, ground.Min.X), Y: min(0, ground.Min.Y)}
	isSketch := !ld.mapFile.isFile && !ld.sensorFile.isFile && ld.input.isPlanar() && len(ld.Area) == 0
	if isSketch && ground.Meets(plane.Box{Min: corner, Max: plane.XY{X: corner.X + size.X, Y: corner.Y + size.Y}}) {
		return corner
	}
	return ground.Min
}

func (ld *loader) scatterOn(ground plane.Box) scene.Scatter {
	random := ld.Nodes.Random
	natural := plane.XY{X: defaultSide, Y: defaultSide}
	if !ground.IsEmpty() {
		// A single straight wall has no width, so it gets a square around it.
		side := cmp.Or(max(ground.Size().X, ground.Size().Y), defaultSide)
		if random.Width == 0 && ground.Size().X == 0 {
			ground = ground.Grown(plane.XY{X: side / 2})
		}
		if random.Height == 0 && ground.Size().Y == 0 {
			ground = ground.Grown(plane.XY{Y: side / 2})
		}
		natural = ground.Size()
	}
	size := plane.XY{X: cmp.Or(random.Width, natural.X), Y: cmp.Or(random.Height, natural.Y)}
	low := ld.cornerFor(size, ground)
	if random.Width == 0 && !ground.IsEmpty() {
		low.X = ground.Min.X
	}
	if random.Height == 0 && !ground.IsEmpty() {
		low.Y = ground.Min.Y
	}
	if len(ld.Area) > 0 {
		size = plane.XY{X: min(size.X, natural.X), Y: min(size.Y, natural.Y)}
	}
	return scene.Scatter{Count: random.Count, Min: low, Max: plane.XY{X: low.X + size.X, Y: low.Y + size.Y}}
}

func (ld *loader) layGrid(ground plane.Box) {
	grid := ld.Nodes.Grid
	// The conversions forbid fused multiply-adds, which would differ between processors.
	offset := func(steps int) float64 { return float64(float64(steps) * grid.Spacing) }
	corner := ld.cornerFor(plane.XY{X: offset(grid.Columns - 1), Y: offset(grid.Rows - 1)}, ground)
	const rounding = 1e-9
	limit, cropped := ground.Grown(plane.XY{X: rounding, Y: rounding}), 0
	ld.loaded.Sensors = slices.Grow(ld.loaded.Sensors, grid.Columns*grid.Rows)
	for i := range grid.Columns * grid.Rows {
		at := plane.XY{X: corner.X + offset(i%grid.Columns), Y: corner.Y + offset(i/grid.Columns)}
		if len(ld.Area) > 0 && !limit.Has(at) {
			cropped++
			continue
		}
		ld.loaded.Sensors = append(ld.loaded.Sensors, scene.Sensor{ID: "g" + strconv.Itoa(i), At: at, Z: ld.loaded.Physical.UsualHeight})
	}
	if cropped > 0 {
		ld.warn("area %s leaves out %d of the %d sensors of nodes.grid", ld.typedArea, cropped, grid.Columns*grid.Rows)
	}
}
