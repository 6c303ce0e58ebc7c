package loader

import (
	"cmp"
	"math"

	"thetanet/internal/base/format"
	"thetanet/internal/geometry/scene"
	"thetanet/internal/input/scenario"
)

func floorOf(node scenario.Node) float64 {
	if node.Floor == nil {
		return math.NaN()
	}
	return float64(*node.Floor)
}

// resolveFloors turns each node's floor and z into one height above the ground. Where it has both, its z may be
// measured from the ground or from its own floor, as no height is both.
func (ld *loader) resolveFloors() error {
	physical := &ld.loaded.Physical
	storeys := scene.Storeys{Height: ld.Obstacles.FloorHeight}
	storeys.FirstLoss, storeys.FurtherLoss = ld.Radio.FloorLoss.Each()
	physical.Storeys, physical.HasHeights = storeys, true
	physical.UsualHeight = *cmp.Or(ld.Nodes.Height, new(storeys.Height/2))
	physical.RelayHeight = *cmp.Or(ld.Plan.Height, &physical.UsualHeight)

	var floorless, contradicted format.Tally
	for _, l := range ld.layers() {
		outdoors, indoors := physical.UsualHeight, physical.UsualHeight
		if l.section != "nodes" {
			outdoors, indoors = physical.RelayHeight, physical.IndoorRelayHeight()
		}
		for i := range l.sensors {
			node := &l.sensors[i]
			name := cmp.Or(node.ID, "an item of "+l.origin)
			floor, hasFloor := l.floorOf(i)
			switch hasZ := !math.IsNaN(node.Z); {
			case !hasFloor && !hasZ:
				floorless.Add(name)
				node.Z = outdoors
			case !hasFloor && math.Abs(node.Z) > storeys.Level(scene.MaxFloor+1):
				return ld.Errorf(l.section, "the z of %s, %g m, is beyond floor %d; give heights above the ground, "+
					"not altitudes", format.Shorten(name), node.Z, scene.MaxFloor)
			case !hasFloor || hasZ && storeys.FloorAt(node.Z) == floor:
			case hasZ && storeys.FloorAt(node.Z) == 0:
				node.Z = storeys.Above(floor, node.Z)
			default:
				if hasZ {
					contradicted.Add(name)
				}
				node.Z = storeys.Above(floor, indoors)
			}
		}
	}
	if floorless.Count > 0 {
		ld.warn("put %s with no floor and no z on the ground floor: %s; give each a floor, or name their column in "+
			"columns.floor", floorless.Of("node"), &floorless)
	}
	if contradicted.Count > 0 {
		ld.warn("used the floor of %s, whose z is not on that floor with floors of %g m: %s; "+
			"check obstacles.floor_height", contradicted.Of("node"), storeys.Height, &contradicted)
	}
	return nil
}

func (l *layer) floorOf(sensor int) (floor int, isGiven bool) {
	if l.floors == nil || math.IsNaN(l.floors[sensor]) {
		return 0, false
	}
	return int(l.floors[sensor]), true
}
