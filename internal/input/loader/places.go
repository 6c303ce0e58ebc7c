package loader

import (
	"cmp"
	"slices"

	"thetanet/internal/geometry/plane"
	"thetanet/internal/geometry/scene"
	"thetanet/internal/input/mapfile"
	"thetanet/internal/input/scenario"
)

// places are the two layers of a section of named positions.
type places struct{ file, typed layer }

func (p *places) all() []scene.Sensor { return slices.Concat(p.file.sensors, p.typed.sensors) }

func (ld *loader) readSensors() error {
	return ld.readPlaces("nodes", ld.Nodes.Places(), &ld.sensorFile, &ld.typedSensors)
}

func (ld *loader) readRelaysAndSites() error {
	if err := ld.readPlaces("relays", ld.Relays.Places, &ld.relays.file, &ld.relays.typed); err != nil {
		return err
	}
	return ld.readPlaces("plan.sites", ld.Plan.Sites, &ld.sites.file, &ld.sites.typed)
}

func (ld *loader) readPlaces(section string, given scenario.Places, fromFile, typed *layer) error {
	*typed = layer{origin: section + ".list", role: mapfile.Nodes, section: section, source: given.Source}
	for _, node := range given.List {
		typed.sensors = append(typed.sensors, scene.Sensor{ID: node.ID, At: plane.XY{X: node.X, Y: node.Y}, Z: ld.heightOf(node.Z)})
	}
	*fromFile = layer{role: mapfile.Nodes, section: section, source: given.Source}
	if given.File == "" {
		return nil
	}
	options := mapfile.Options{Columns: mapfile.Columns(given.Columns), Decimal: given.Decimal, Heights: ld.Nodes.Heights}
	file, err := ld.readFile(fromFile, options)
	if err != nil {
		return err
	}
	fromFile.sensors = make([]scene.Sensor, len(file.Nodes))
	for i, node := range file.Nodes {
		fromFile.sensors[i] = scene.Sensor{ID: node.ID, At: node.At}
	}
	for i, z := range file.Heights {
		fromFile.sensors[i].Z = z
	}
	fromFile.heightUnit = file.HeightUnit
	if fromFile == &ld.sensorFile {
		return ld.takeOwnObstacles(file)
	}
	return nil
}

// settlePlaces gives relays or sites that do not state their system that of the first layer, as area has.
func (ld *loader) settlePlaces(p *places) error {
	if p.file.isEmpty() && p.typed.isEmpty() {
		return nil
	}
	first := ld.layers()[0]
	switch {
	case first == &p.file || !p.file.isOpen():
	case first.system.degrees:
		ld.borrowSystem(&p.file, first)
	default:
		p.file.system = first.system
	}
	if p.typed.isEmpty() || p.file.isFile || first == &p.typed || p.typed.hasUnits() && first.system.isPlanar() {
		return ld.settleTyped(&p.typed, &p.file, &layer{})
	}
	p.typed.system = first.system
	return p.typed.checkNoUnits()
}

// listedSystem is the system that nodes.list has, or would have if it held a sensor.
func (ld *loader) listedSystem() system {
	probe := ld.typedSensors
	probe.sensors = []scene.Sensor{{}}
	if ld.settleTyped(&probe, &ld.sensorFile, &ld.mapFile) != nil {
		return ld.input
	}
	return cmp.Or(probe.system, ld.input)
}

// typedObstacleSystem is that of obstacles.walls and polygons. Where no obstacles are given, it is that of nodes.list.
func (ld *loader) typedObstacleSystem() system {
	return cmp.Or(ld.typedObstacles.system, ld.mapFile.system, ld.listedSystem())
}
