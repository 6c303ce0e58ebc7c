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

// tieTolerance is in metres. Walls whose distances differ by less are equally near, whatever the grid's step.
// It is no round number, as differences often are.
const tieTolerance = 0.0037

// moveBuried puts each node that lies inside a solid at the nearest free place, if the options say so.
// The sensors come first among the places.
func (t *Topology) moveBuried(outlines []walls.Outline, names []string, places []geom.Point, sensors int) error {
	if !t.Options.MoveSensors && !t.Options.MoveRelays {
		return nil
	}
	// Walls are bent through the nodes on them, so the exits are found on a map with none.
	obstacles, _, err := findBuried(outlines, nil)
	if err != nil || len(obstacles.Walls) == 0 {
		return err
	}
	_, isBuried, err := findBuried(outlines, places)
	if err != nil {
		return err
	}
	var movers []int
	var choices []geom.Point
	for i, p := range places {
		if isBuried[i] && (i < sensors && t.Options.MoveSensors || i >= sensors && t.Options.MoveRelays) {
			exits := exitPoints(obstacles, p, t.Grid)
			movers, choices = append(movers, i), append(choices, exits[:]...)
		}
	}
	_, isChoiceBuried, err := findBuried(outlines, choices)
	if err != nil {
		return err
	}
	t.Moved = map[string]float64{}
	var moves []string
	for m, i := range movers {
		choice := m * exitCount
		for isChoiceBuried[choice] && choice < (m+1)*exitCount-1 {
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

// findBuried cleans the outlines, and reports which places lie inside a solid and not on its edge.
func findBuried(outlines []walls.Outline, places []geom.Point) (obstacles *walls.Map, isBuried []bool, err error) {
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

const exitCount = 3

// exitPoints gives places beyond the wall nearest to p, best first. The last is on the wall, so it never fails.
func exitPoints(obstacles *walls.Map, p geom.Point, grid Grid) (exits [exitCount]geom.Point) {
	dx, dy := obstacles.OffsetToEdge(p, max(grid.Steps(tieTolerance), 2))
	distance := math.Sqrt(float64(dx*dx) + float64(dy*dy))
	for i, beyond := range [exitCount]float64{Clearance, Clearance / 20, 0} {
		scale := 1 + grid.Steps(beyond)/distance
		round := func(offset float64) int32 { return int32(math.Floor(float64(scale*offset) + 0.5)) }
		exits[i] = geom.Point{X: p.X + round(dx), Y: p.Y + round(dy)}
	}
	return exits
}
