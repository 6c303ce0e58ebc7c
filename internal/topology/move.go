package topology

import (
	"fmt"
	"math"

	"thetanet/internal/base/format"
	"thetanet/internal/geometry/geom"
	"thetanet/internal/geometry/spatial"
	"thetanet/internal/topology/walls"
)

// Clearance is how far from a wall, in metres, a node is put where there is room.
const Clearance = 0.1

// asNear is in metres. Walls whose distances differ by less are equally near, whatever the grid's step.
// It is no round number, as differences often are.
const asNear = 0.0037

// moveBuried puts each node that lies inside a solid at the nearest free place, if the options say so.
// The sensors come first among the places.
func (t *Topology) moveBuried(outlines []walls.Outline, names []string, places []geom.Point, sensors int) error {
	if !t.Options.MoveSensors && !t.Options.MoveRelays {
		return nil
	}
	// Walls are bent through the nodes on them, so the ways out are sought on a map with none.
	obstacles, _, err := bury(outlines, nil)
	if err != nil || len(obstacles.Walls) == 0 {
		return err
	}
	_, isBuried, err := bury(outlines, places)
	if err != nil {
		return err
	}
	var movers []int
	var choices []geom.Point
	for i, p := range places {
		if isBuried[i] && (i < sensors && t.Options.MoveSensors || i >= sensors && t.Options.MoveRelays) {
			ways := waysOut(obstacles, p, t.Grid)
			movers, choices = append(movers, i), append(choices, ways[:]...)
		}
	}
	_, isChoiceBuried, err := bury(outlines, choices)
	if err != nil {
		return err
	}
	t.Moved = map[string]float64{}
	var moves []string
	for m, i := range movers {
		choice := m * waysTried
		for isChoiceBuried[choice] && choice < (m+1)*waysTried-1 {
			choice++
		}
		t.Moved[names[i]] = t.Grid.Metres(geom.Distance(places[i], choices[choice]))
		moves = append(moves, fmt.Sprintf("%s by %s m", names[i], format.Number(t.Moved[names[i]])))
		places[i] = choices[choice]
	}
	t.warn(moves, "node lay inside an obstacle and is moved to the nearest free place",
		"nodes lay inside obstacles and are moved to the nearest free places")
	return nil
}

// bury cleans the outlines, and tells which places lie inside a solid and not on its edge.
func bury(outlines []walls.Outline, places []geom.Point) (obstacles *walls.Map, isBuried []bool, err error) {
	pins, pinOf := spatial.NewSet(places)
	cleaned, err := walls.Clean(outlines, pins)
	if err != nil {
		return nil, nil, err
	}
	obstacles, isBuried = walls.NewMap(cleaned.Walls), make([]bool, len(places))
	cornerOf := pins.IndexesIn(obstacles.Corners)
	for i, pin := range pinOf {
		isBuried[i] = cleaned.Covered[pin] && cornerOf[pin] == spatial.Absent
	}
	return obstacles, isBuried, nil
}

const waysTried = 3

// waysOut gives places beyond the wall nearest to p, best first. The last is on the wall, so it never fails.
func waysOut(obstacles *walls.Map, p geom.Point, grid Grid) (ways [waysTried]geom.Point) {
	dx, dy := obstacles.WayOut(p, max(grid.Steps(asNear), 2))
	distance := math.Sqrt(float64(dx*dx) + float64(dy*dy))
	for i, beyond := range [waysTried]float64{Clearance, Clearance / 20, 0} {
		scale := 1 + grid.Steps(beyond)/distance
		round := func(offset float64) int32 { return int32(math.Floor(float64(scale*offset) + 0.5)) }
		ways[i] = geom.Point{X: p.X + round(dx), Y: p.Y + round(dy)}
	}
	return ways
}
