package loader

import (
	"cmp"
	"fmt"
	"iter"
	"math"
	"slices"
	"strconv"
	"strings"

	"thetanet/internal/base/format"
	"thetanet/internal/geometry/plane"
	"thetanet/internal/geometry/scene"
	"thetanet/internal/input/coordsys"
	"thetanet/internal/input/mapfile"
	"thetanet/internal/input/scenario"
)

// layer is the sensors or obstacles of one origin, which share a system of coordinates.
type layer struct {
	origin         string // how a message names it: a path, or a key
	role           mapfile.Role
	section        string // the scenario's section that governs it
	source         scenario.Source
	isFile         bool
	format         string // of the file
	statesEarth    bool   // system.earth is the file's own, and not borrowed
	hasAxisColumns bool
	stated         coordsys.CRS
	heightUnit     float64 // metres, if the file names one for z
	system         system
	sensors        []scene.Sensor
	obstacles      []scene.Obstacle
}

func (l *layer) isEmpty() bool { return len(l.sensors)+len(l.obstacles) == 0 }

// points yields every position, for reading or for change, with the name of its owner.
func (l *layer) points() iter.Seq2[*plane.XY, string] {
	return func(yield func(*plane.XY, string) bool) {
		for i := range l.sensors {
			if !yield(&l.sensors[i].At, l.sensors[i].ID) {
				return
			}
		}
		for _, obstacle := range l.obstacles {
			for _, ring := range obstacle.Rings {
				for i := range ring {
					if !yield(&ring[i], obstacle.Name) {
						return
					}
				}
			}
		}
	}
}

func (l *layer) bounds() plane.Box {
	b := plane.BoxOf()
	for p := range l.points() {
		b = b.With(*p)
	}
	return b
}

func (l *layer) transform(change func(plane.XY) plane.XY) {
	for p := range l.points() {
		*p = change(*p)
	}
}

// readFile fills a layer's facts from its file, and gives the file's contents.
func (ld *loader) readFile(l *layer, options mapfile.Options) (*mapfile.File, error) {
	options.Role, options.Section, options.Encoding = l.role, l.section, l.source.Encoding
	options.Filter, options.Exclude = l.source.Filter, l.source.Exclude
	options.BothRoles = ld.Nodes.File == ld.Obstacles.File && l.source.File == ld.Nodes.File
	file, err := mapfile.Read(l.source.File, options)
	if err != nil {
		return nil, err
	}
	l.origin, l.isFile, l.stated = l.source.File, true, file.CRS
	l.format, l.hasAxisColumns = file.Format, file.HasAxisColumns
	file.HeightUnit = cmp.Or(file.HeightUnit, file.CRS.HeightUnit)
	ld.recordFile(l.section, l.source, file.SHA256, file.Warnings)
	return file, nil
}

func (ld *loader) recordFile(section string, source scenario.Source, hash string, warnings []string) {
	ld.loaded.Hashes[section] = hash
	ld.loaded.Warnings = append(ld.loaded.Warnings, warnings...)
	if source.SHA256 != "" && !strings.EqualFold(source.SHA256, hash) {
		ld.warn("%s has changed since %s.sha256 was recorded, so the results may differ; its hash is now %s", source.File, section, hash)
	}
}

func (ld *loader) readMap() error {
	settings, property := ld.Obstacles, ld.Radio.WallLossProperty
	ld.mapFile = layer{role: mapfile.Obstacles, section: "obstacles", source: settings.Source}
	if settings.File == "" {
		return nil
	}
	file, err := ld.readFile(&ld.mapFile, mapfile.Options{Barriers: settings.Barriers, Property: property})
	if err != nil {
		return err
	}
	if settings.As == "outlines" && !slices.ContainsFunc(file.Outlines, isPolygon) {
		ld.warn("%s: obstacles.as has no effect, as the file has no polygons", settings.File)
	}
	var unpriced format.Tally
	ld.mapFile.obstacles = make([]scene.Obstacle, len(file.Outlines))
	for i, outline := range file.Outlines {
		obstacle := obstacleOf(outline, settings.As)
		if obstacle.Loss = float64(ld.Radio.WallLoss); outline.Value == "" {
			unpriced.Add(outline.Name)
		} else if obstacle.Loss, err = parseLoss(outline.Value); err != nil {
			return fmt.Errorf("%s: %s: %w; mend it, or choose another radio.wall_loss_property", settings.File, outline.Name, err)
		}
		ld.mapFile.obstacles[i], file.Outlines[i] = obstacle, mapfile.Outline{}
	}
	switch {
	case settings.As == "walkable" && !slices.ContainsFunc(ld.mapFile.obstacles, isWalkable):
		return fmt.Errorf("%s has no polygon to be the walkable area; remove obstacles.as", settings.File)
	case property != "" && unpriced.Count == len(file.Outlines):
		return fmt.Errorf("%s: no obstacle has the property %q; mend radio.wall_loss_property", settings.File, property)
	case property != "" && unpriced.Count > 0:
		ld.warn("%s: radio.wall_loss stands in for the property %q of %s: %s", settings.File, property, unpriced.Of("obstacle"), &unpriced)
	}
	if settings.Barriers && file.Barriers == 0 {
		ld.warn("%s: obstacles.barriers adds nothing, as the file has no OpenStreetMap walls", settings.File)
	}
	return nil
}

// takeOwnObstacles keeps the obstacles that a Cooja simulation has with its motes, unless there is a map.
func (ld *loader) takeOwnObstacles(file *mapfile.File) error {
	sensors := &ld.sensorFile
	switch {
	case file.OwnObstacles == 0 || ld.Obstacles.File == ld.Nodes.File:
		return nil
	case ld.mapFile.isFile:
		ld.warn("%s: obstacles.file takes the place of its own obstacles, of which it has %d", sensors.origin, file.OwnObstacles)
		return nil
	}
	own, err := mapfile.Read(sensors.origin, mapfile.Options{Role: mapfile.Obstacles, Encoding: sensors.source.Encoding})
	if err != nil {
		return err
	}
	ld.loaded.Warnings = append(ld.loaded.Warnings, own.Warnings...)
	for _, outline := range own.Outlines {
		obstacle := obstacleOf(outline, "solid")
		obstacle.Loss = float64(ld.Radio.WallLoss)
		sensors.obstacles = append(sensors.obstacles, obstacle)
	}
	return nil
}

func isPolygon(o mapfile.Outline) bool { return o.Polygon }

func isWalkable(o scene.Obstacle) bool { return o.Shape == scene.Walkable }

// obstacleOf applies obstacles.as.
func obstacleOf(outline mapfile.Outline, as string) scene.Obstacle {
	obstacle := scene.Obstacle{Name: outline.Name, Rings: make([][]plane.XY, len(outline.Rings))}
	switch {
	case !outline.Polygon || as == "outlines":
		obstacle.Shape = scene.Thin
	case as == "walkable":
		obstacle.Shape = scene.Walkable
	}
	for i, ring := range outline.Rings {
		points := make([]plane.XY, len(ring), len(ring)+1)
		copy(points, ring)
		if outline.Polygon && obstacle.Shape == scene.Thin {
			points = append(points, points[0])
		}
		obstacle.Rings[i] = points
	}
	return obstacle
}

func parseLoss(text string) (float64, error) {
	plain := strings.ToLower(strings.TrimSpace(text))
	if plain == "opaque" {
		return math.Inf(1), nil
	}
	loss, err := strconv.ParseFloat(strings.TrimSpace(strings.TrimSuffix(plain, "db")), 64)
	if err != nil || !(loss >= 0) {
		return 0, fmt.Errorf("the wall loss %.40q is neither a number of dB from 0 up nor \"opaque\"", text)
	}
	return loss, nil
}

func (ld *loader) takeTypedObstacles() error {
	l := &ld.typedObstacles
	*l = layer{role: mapfile.Obstacles, section: "obstacles", source: ld.Obstacles.Source}
	for _, typed := range []struct {
		key     string
		shapes  [][][2]float64
		polygon bool
	}{{"obstacles.walls", ld.Obstacles.Walls, false}, {"obstacles.polygons", ld.Obstacles.Polygons, true}} {
		for i, corners := range typed.shapes {
			name := fmt.Sprintf("%s[%d]", typed.key, i)
			ring := make([]mapfile.Point, len(corners))
			for j, corner := range corners {
				ring[j] = mapfile.Point{X: corner[0], Y: corner[1]}
			}
			ring = slices.Compact(ring)
			switch {
			case typed.polygon && !mapfile.HasThreeCorners(ring):
				return ld.Errorf(name, "a polygon needs three distinct corners; a thin wall belongs in obstacles.walls")
			case len(ring) < 2:
				return ld.Errorf(name, "a wall needs two distinct points")
			case typed.polygon && ring[0] == ring[len(ring)-1]:
				ring = ring[:len(ring)-1]
			}
			obstacle := obstacleOf(mapfile.Outline{Name: name, Rings: [][]mapfile.Point{ring}, Polygon: typed.polygon}, "solid")
			obstacle.Loss = float64(ld.Radio.WallLoss)
			l.origin, l.obstacles = cmp.Or(l.origin, typed.key), append(l.obstacles, obstacle)
		}
	}
	return nil
}

// checkFinite guards the typed positions; the readers have checked those in files.
func (l *layer) checkFinite() error {
	for p := range l.points() {
		if !(math.Abs(p.X) <= plane.MaxCoordinate && math.Abs(p.Y) <= plane.MaxCoordinate) {
			return fmt.Errorf("%s: (%g, %g) is not a position; mend or remove it", l.origin, p.X, p.Y)
		}
	}
	return nil
}
