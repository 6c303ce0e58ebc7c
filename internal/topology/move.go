package topology

import (
	"fmt"
	"math"

	"thetanet/internal/base/format"
	"thetanet/internal/base/lists"
	"thetanet/internal/geometry/geom"
	"thetanet/internal/geometry/spatial"
	"thetanet/internal/topology/walls"
)

// Clearance is how far from a wall, in metres, a node is put where there is room.
const Clearance = 0.1

// tieTolerance is in metres. Walls whose distances differ by less are equally near, whatever the grid's step.
// It is no round number, as differences often are.
const tieTolerance = 0.0037

// InsideRule is what happens to a node inside a solid.
type InsideRule uint8

const (
	LeaveOut   InsideRule = iota
	MoveOut               // to the nearest free place
	KeepInside            // only on a 3D site
)

// InsideAdvice says what each way of keeping a section's nodes assumes of them.
func InsideAdvice(section string) string {
	return section + ".inside: keep assumes that such a node is indoors, and charges its links for the walls; " +
		"move assumes that it is really outdoors, and puts it at the nearest free place"
}

func (t *Topology) insideRule(nodes listedNodes, i int) InsideRule {
	if i < nodes.sensors {
		return t.Options.SensorsInside
	}
	return t.Options.RelaysInside
}

// moveBuried puts each node that lies inside a solid at the nearest free place, if it may move. It lists their ids.
func (t *Topology) moveBuried(
	outlines []walls.Outline, nodes listedNodes, mayMove func(i int) bool,
) (moved []string, err error) {
	if t.Options.SensorsInside != MoveOut && t.Options.RelaysInside != MoveOut {
		return nil, nil
	}
	names, places := nodes.names, nodes.places
	// Walls are bent through the nodes on them, so the exits are found on a map with none.
	obstacles, _, err := findBuried(outlines, nil)
	if err != nil || len(obstacles.Walls) == 0 {
		return nil, err
	}
	_, isBuried, err := findBuried(outlines, places)
	if err != nil {
		return nil, err
	}
	var movers []int
	var choices []geom.Point
	for i, p := range places {
		if isBuried[i] && mayMove(i) {
			exits := exitPoints(obstacles, p, t.Grid)
			movers, choices = append(movers, i), append(choices, exits[:]...)
		}
	}
	_, isChoiceBuried, err := findBuried(outlines, choices)
	if err != nil {
		return nil, err
	}
	if t.Moved == nil {
		t.Moved = map[string]float64{}
	}
	for m, i := range movers {
		choice := m * exitCount
		for isChoiceBuried[choice] && choice < (m+1)*exitCount-1 {
			choice++
		}
		t.Moved[names[i]] = t.Grid.Metres(geom.Distance(places[i], choices[choice]))
		moved = append(moved, names[i])
		places[i] = choices[choice]
	}
	return moved, nil
}

func (t *Topology) warnOfMoves(ids []string) {
	moves := lists.Map(ids, func(id string) string { return fmt.Sprintf("%s by %s m", id, format.Number(t.Moved[id])) })
	t.warn(moves, "node lay inside an obstacle and is moved to the nearest free place",
		"nodes lay inside obstacles and are moved to the nearest free places")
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
