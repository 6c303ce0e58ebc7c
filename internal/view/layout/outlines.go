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
}

// ReadWalls visits each wall, with the ids of the nodes at its ends, which may be empty.
func ReadWalls(dir string, visit func(wall Wall, a, b string)) error {
	return runfolder.ReadTable(dir, runfolder.WallsFile, func(row *runfolder.Row) {
		wall := Wall{place(row, "ax", "ay"), place(row, "bx", "by"), row.Flag("solid")}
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
			outlines = append(outlines, Outline{corners, wall.Solid && corners[len(corners)-1] == wall.A})
		}
	}
	return outlines
}
