package layout

import (
	"thetanet/internal/geometry/scene"
	"thetanet/internal/record/runfolder"
	"thetanet/internal/topology"
)

// Wall is a row of walls.csv.
type Wall struct {
	A, B  scene.XY
	Solid bool // an obstacle's inside lies left of A→B
	// Ring is nil on a flat site. On a 3D site, the walls of one outline follow one another and share it.
	Ring *Ring
}

// Ring is an outline of one of a 3D site's obstacles.
type Ring struct {
	Obstacle int
	scene.Extent
}

// ReadWalls visits each wall, with the ids of the nodes at its ends, which may be empty.
func ReadWalls(dir string, visit func(wall Wall, a, b string)) error {
	var ring *Ring
	var last [2]float64
	return runfolder.ReadTable(dir, runfolder.WallsFile, func(row *runfolder.Row) {
		if row.Has("ring") {
			numbers, extent := row.Ring(), row.Extent()
			if ring == nil || numbers != last {
				ring, last = &Ring{int(numbers[0]), extent}, numbers
			}
		}
		wall := Wall{place(row, "ax", "ay"), place(row, "bx", "by"), row.Flag("solid"), ring}
		a, b := row.Text("a"), row.Text("b")
		if !row.IsRejected() {
			visit(wall, a, b)
		}
	})
}

// Outline is a chain of walls. A solid one ends where it began, with the inside
// on its left: fill them all as one path by winding number, and courtyards stay empty.
type Outline struct {
	Corners []scene.XY
	Solid   bool
	Ring    *Ring // nil on a flat site
}

// cornerRelays takes the node at each end of a wall, or -1.
func (n *Nodes) cornerRelays(ends []int, hasBareEnd bool) []bool {
	isCornerRelay := make([]bool, len(n.List))
	for _, node := range ends {
		if node >= 0 && !hasBareEnd {
			isCornerRelay[node] = n.List[node].Kind == topology.Relay
		}
	}
	return isCornerRelay
}

// chain joins the walls end to end.
func chain(walls []Wall) []Outline {
	if len(walls) > 0 && walls[0].Ring != nil {
		return chainRings(walls)
	}
	type start struct {
		at    scene.XY
		solid bool
	}
	// The unused walls that leave one corner form a list. Both count from 1, as 0 ends it.
	first, next := make(map[start]int, len(walls)), make([]int, len(walls))
	for i, wall := range walls {
		key := start{wall.A, wall.Solid}
		next[i], first[key] = first[key], i+1
	}
	var outlines []Outline
	for _, wall := range walls {
		for first[start{wall.A, wall.Solid}] != 0 {
			corners := []scene.XY{wall.A}
			for key := (start{wall.A, wall.Solid}); first[key] != 0; {
				taken := first[key] - 1
				first[key], key.at = next[taken], walls[taken].B
				corners = append(corners, key.at)
			}
			// Only a truncated table leaves a solid chain open.
			outlines = append(outlines, Outline{corners, wall.Solid && corners[len(corners)-1] == wall.A, nil})
		}
	}
	return outlines
}
