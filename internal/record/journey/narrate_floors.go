package journey

import (
	"fmt"

	"thetanet/internal/base/format"
	"thetanet/internal/record/runfolder"
)

// Floors maps nodes' ids to their floors.
type Floors map[string]int

// readFloors keeps those that it found before any error.
func (t *Trace) readFloors(dir string) error {
	isWanted := map[string]bool{}
	for _, entry := range t.Entries {
		isWanted[entry.From], isWanted[entry.To] = true, true
	}
	t.Floors = Floors{}
	return runfolder.ReadTable(dir, runfolder.NodesFile, func(row *runfolder.Row) {
		id, floor := row.Text("id"), row.Floor()
		if isWanted[id] && !row.IsRejected() {
			t.Floors[id] = floor
		}
	})
}

// name adds a node's floor to its id, if that is known.
func (f Floors) name(id string) string {
	if floor, isKnown := f[id]; isKnown {
		return fmt.Sprintf("%s (floor %d)", format.Text(id), floor)
	}
	return format.Text(id)
}

// move names the ends of a frame, and any change of floor between them.
func (f Floors) move(from, to string) string {
	start, hasStart := f[from]
	end, hasEnd := f[to]
	if !hasStart || !hasEnd || start == end {
		return format.Text(from) + " → " + f.name(to)
	}
	way := "up"
	if end < start {
		way = "down"
	}
	return fmt.Sprintf("%s → %s (%s from floor %d to %d)", format.Text(from), format.Text(to), way, start, end)
}
