package mapfile

import (
	"cmp"
	"slices"
)

// side is a straight piece of a ring, from one end to the other.
type side [2]Point

// undirected gives the same value for a side and its reverse.
func (s side) undirected() side {
	if comparePoints(s[0], s[1]) > 0 {
		return side{s[1], s[0]}
	}
	return s
}

func comparePoints(a, b Point) int { return cmp.Or(cmp.Compare(a.X, b.X), cmp.Compare(a.Y, b.Y)) }

// touchesItself reports a closed line that passes a corner twice.
func touchesItself(closed []Point) bool {
	corners := slices.Clone(closed[1:])
	slices.SortFunc(corners, comparePoints)
	return len(slices.Compact(corners)) < len(closed)-1
}

// joinRings joins lines, in any order and direction, into rings that cross neither
// themselves nor each other at a corner. It gives nil if a line is left open.
func joinRings(lines [][]Point) (rings []ring) {
	sides := boundaryOf(lines)
	onward := pairEnds(sides)
	if onward == nil {
		return nil
	}
	walked := make([]bool, len(sides))
	for first := range sides {
		if walked[first] {
			continue
		}
		walk := []Point{sides[first][0]}
		for end := 2 * first; !walked[end/2]; end = onward[end^1] {
			walked[end/2] = true
			walk = append(walk, sides[end/2][1-end%2])
		}
		rings = appendLoops(rings, walk)
	}
	return rings
}

// boundaryOf drops the sides that come in pairs: they have the same on both hands,
// as where two courtyards adjoin.
func boundaryOf(lines [][]Point) []side {
	var sides []side
	isOdd := map[side]bool{}
	for _, line := range lines {
		for i := 1; i < len(line); i++ {
			if s := (side{line[i-1], line[i]}); s[0] != s[1] {
				sides = append(sides, s)
				isOdd[s.undirected()] = !isOdd[s.undirected()]
			}
		}
	}
	boundary := sides[:0]
	for _, s := range sides {
		if isOdd[s.undirected()] {
			boundary = append(boundary, s)
			isOdd[s.undirected()] = false
		}
	}
	return boundary
}

// pairEnds gives for each end the one by which a ring goes on, or nil if one has
// none. The ends of side i are 2i and 2i+1. Where several meet, neighbours by
// direction are paired, so that no ring crosses another there.
func pairEnds(sides []side) (onward []int) {
	endsAt := map[Point][]int{}
	for end := range 2 * len(sides) {
		at := sides[end/2][end%2]
		endsAt[at] = append(endsAt[at], end)
	}
	onward = make([]int, 2*len(sides))
	for at, ends := range endsAt {
		if len(ends)%2 == 1 {
			return nil
		}
		angle := func(end int) float64 { return pseudoAngle(at, sides[end/2][1-end%2]) }
		slices.SortStableFunc(ends, func(a, b int) int { return cmp.Compare(angle(a), angle(b)) })
		for pair := range slices.Chunk(ends, 2) {
			onward[pair[0]], onward[pair[1]] = pair[1], pair[0]
		}
	}
	return onward
}

// pseudoAngle rises from 0 to 4 over a turn. Unlike atan2, it is the same on every processor.
func pseudoAngle(from, to Point) float64 {
	dx, dy := to.X-from.X, to.Y-from.Y
	cosine := dx / (max(dx, -dx) + max(dy, -dy))
	if dy < 0 {
		return 3 + cosine
	}
	return 1 - cosine
}

// appendLoops splits a closed walk wherever it comes back to a corner.
func appendLoops(rings []ring, walk []Point) []ring {
	var open []Point
	placeOf := map[Point]int{}
	for _, p := range walk {
		start, isBack := placeOf[p]
		if !isBack {
			placeOf[p] = len(open)
			open = append(open, p)
			continue
		}
		rings = append(rings, newRing(append(slices.Clone(open[start:]), p)))
		for _, passed := range open[start+1:] {
			delete(placeOf, passed)
		}
		open = open[:start+1]
	}
	return rings
}
