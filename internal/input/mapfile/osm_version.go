package mapfile

import (
	"cmp"
	"slices"
)

// osmStamp tells the versions of an element apart. A history lists them all, and
// merged extracts may list two.
type osmStamp struct {
	id      int64
	version int32 // 0 if the file has none
	deleted bool
}

func (s osmStamp) stamp() osmStamp { return s }

type stamped interface{ stamp() osmStamp }

// sortNewestFirst orders elements by id. Of equal versions, a deletion comes first.
func sortNewestFirst[T stamped](elements []T) {
	rank := func(s osmStamp) int64 {
		if s.deleted {
			return 2*int64(s.version) + 1
		}
		return 2 * int64(s.version)
	}
	slices.SortStableFunc(elements, func(a, b T) int {
		first, second := a.stamp(), b.stamp()
		if first.id != second.id {
			return cmp.Compare(first.id, second.id)
		}
		return cmp.Compare(rank(second), rank(first))
	})
}

// newest finds the current version of an element among sorted ones. A deleted element is not found.
func newest[T stamped](sorted []T, id int64) (element T, found bool) {
	at, found := slices.BinarySearchFunc(sorted, id, func(e T, id int64) int { return cmp.Compare(e.stamp().id, id) })
	if !found || sorted[at].stamp().deleted {
		return element, false
	}
	return sorted[at], true
}

func isNewest[T stamped](sorted []T, s osmStamp) bool {
	current, found := newest(sorted, s.id)
	return found && current.stamp() == s
}

// isCurrent reports that the file has no later version of an element.
func (d *osmData) isCurrent(e *osmElement) bool {
	switch e.kind {
	case "node":
		return isNewest(d.nodes, e.osmStamp)
	case "way":
		return isNewest(d.ways, e.osmStamp)
	}
	return isNewest(d.relations, e.osmStamp)
}
