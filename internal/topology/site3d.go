package topology

import (
	"maps"
	"math"
	"slices"

	"thetanet/internal/base/lists"
	"thetanet/internal/geometry/geom"
	"thetanet/internal/geometry/scene"
	"thetanet/internal/geometry/spatial"
	"thetanet/internal/topology/structure"
	"thetanet/internal/topology/walls"
)

// On a 3D site the obstacles decide which pairs are usable, and nothing else. The nodes keep distinct places on
// the plane, which has no walls, so the fences, the routers and their proofs are those of an open field.

// InSpace returns a place with the height of the node that is there, or else the usual height.
func (t *Topology) InSpace(p geom.Point) structure.Place {
	return structure.Place{Point: p, Z: t.HeightAt(p)}
}

// Floor returns a node's floor, which is 0 on a site without floors.
func (t *Topology) Floor(node NodeID) int { return t.Physical.Storeys.FloorAt(t.Height(node)) }

// HasObstacles reports whether anything can stand between two nodes.
func (t *Topology) HasObstacles() bool { return len(t.Walls.Walls) > 0 || t.Structure != nil }

// IsClear reports whether there is a line of sight between two places, given the walls with their living nodes.
func (t *Topology) IsClear(onPlane *walls.Map, p, q geom.Point) bool {
	if t.Structure != nil {
		return t.Structure.Clear(t.InSpace(p), t.InSpace(q))
	}
	return onPlane.Clear(p, q)
}

// HasPassableWalls reports whether some wall lets a real radio's signal through.
func (t *Topology) HasPassableWalls() bool {
	if t.Structure != nil {
		isPassable := func(o structure.Obstacle) bool { return !math.IsInf(o.Loss, 1) }
		return slices.ContainsFunc(t.Structure.Obstacles, isPassable)
	}
	return slices.ContainsFunc(t.Walls.Walls, func(wall walls.Wall) bool { return !math.IsInf(wall.Loss, 1) })
}

// groundPlan returns the outlines that random sensors keep out of.
func groundPlan(s *scene.Scene, outlines []walls.Outline) (onGround []walls.Outline) {
	for i, o := range s.Obstacles {
		if o.Floors == nil || slices.Contains(o.Floors, 0) {
			onGround = append(onGround, outlines[i])
		}
	}
	return onGround
}

// placeInStructure leaves the plane without walls. A node on a roof is in free space, whatever its InsideRule.
func (t *Topology) placeInStructure(obstacles []scene.Obstacle, outlines []walls.Outline, nodes listedNodes) error {
	parts := make([]structure.Obstacle, len(outlines))
	for i, outline := range outlines {
		parts[i] = structure.Obstacle{Outline: outline, Extent: obstacles[i].Extent}
	}
	t.Structure, t.Walls = structure.New(parts, t.Physical, t.Grid.Metres(1)), walls.NewMap(nil)
	t.warnOfObstacles(obstacles, outlines, nil)
	if err := t.moveOutOfStructure(nodes); err != nil {
		return err
	}
	isLeftOut := make([]bool, len(nodes.places))
	for i := range isLeftOut {
		isLeftOut[i] = t.insideRule(nodes, i) == LeaveOut && t.Structure.IsIndoors(nodes.inSpace(i))
	}
	if err := t.separateStacks(nil, nodes.names, nodes.places, nodes.heights); err != nil {
		return err
	}
	t.keepHeights(nodes.places, nodes.heights)
	var kept []geom.Point
	for i, p := range nodes.places {
		if !isLeftOut[i] {
			kept = append(kept, p)
		}
	}
	t.Points, _ = spatial.NewSet(kept)
	t.nameNodes(nodes.names, nodes.sensors, func(i int) NodeID {
		if isLeftOut[i] {
			return NoNode
		}
		return t.NodeAt(nodes.places[i])
	})
	t.warnOfSealedNodes()
	return nil
}

func (n listedNodes) inSpace(i int) structure.Place {
	if n.heights == nil {
		return structure.Place{Point: n.places[i]}
	}
	return structure.Place{Point: n.places[i], Z: n.heights[i]}
}

// moveOutOfStructure keeps each node's height, so it moves within the section at that height.
func (t *Topology) moveOutOfStructure(nodes listedNodes) error {
	byHeight := map[float64][]int{}
	for i := range nodes.places {
		if at := nodes.inSpace(i); t.insideRule(nodes, i) == MoveOut && t.Structure.IsIndoors(at) {
			byHeight[at.Z] = append(byHeight[at.Z], i)
		}
	}
	var moved []string
	for _, z := range slices.Sorted(maps.Keys(byHeight)) {
		level := listedNodes{
			names:  lists.Map(byHeight[z], func(i int) string { return nodes.names[i] }),
			places: lists.Map(byHeight[z], func(i int) geom.Point { return nodes.places[i] }),
		}
		ids, err := t.moveBuried(t.Structure.BlocksAround(level.places, z), level, func(int) bool { return true })
		if err != nil {
			return err
		}
		moved = append(moved, ids...)
		for j, i := range byHeight[z] {
			nodes.places[i] = level.places[j]
		}
	}
	t.warnOfMoves(moved)
	return nil
}

// warnOfSealedNodes names those that are kept behind opaque walls.
func (t *Topology) warnOfSealedNodes() {
	isIdeal, advice := t.Options.Channel == nil, "give radio.wall_loss"
	if isIdeal {
		advice = "set radio.preset and radio.wall_loss"
	}
	seals := func(o *structure.Obstacle) bool { return isIdeal || math.IsInf(o.Loss, 1) }
	var sealed []string
	for node, p := range t.Points {
		if slices.ContainsFunc(t.Structure.SolidsAround(t.InSpace(p)), seals) {
			sealed = append(sealed, t.Names[node])
		}
	}
	t.warn(sealed, "node is kept indoors, behind walls that no link passes",
		"nodes are kept indoors, behind walls that no link passes", advice)
}
