package paths

import (
	"math"

	"thetanet/internal/geometry/geom"
	"thetanet/internal/topology"
)

// Pair is the two ends of a path.
type Pair struct{ From, To int32 }

// PairOf is for a path between two nodes.
func PairOf(from, to topology.NodeID) Pair { return Pair{int32(from), int32(to)} }

// path holds the vertices after its start. It is nil if there is no way.
type path []int32

// searcher finds one path at a time, in scratch space of its own.
type searcher interface {
	find(Pair) path
	effort() int
}

// mostSearchers bounds the scratch space, which for each grows with the network.
const mostSearchers = 8

// answers keeps the paths that have been found, and forgets them when they are many.
type answers struct {
	points      []geom.Point
	newSearcher func() searcher
	searchers   [mostSearchers]searcher
	landmarks   landmarks // nil until they are worth their cost

	paths map[Pair]path
	size  int // of the paths, in vertices
	// steps holds the next step from a vertex on the way to a destination.
	steps map[Pair]int32
	// isInUse is set if a path has been asked for since the last batch began.
	isInUse bool
	batch   *batch // nil while no other core is searching
}

func newAnswers(points []geom.Point, newSearcher func() searcher) *answers {
	return &answers{points: points, newSearcher: newSearcher, paths: map[Pair]path{}, steps: map[Pair]int32{}}
}

func (a *answers) searcher(worker int) searcher {
	if a.searchers[worker] == nil {
		a.searchers[worker] = a.newSearcher()
	}
	return a.searchers[worker]
}

// wantsLandmarks reports whether the searches so far have cost a fair part of what landmarks would.
func (a *answers) wantsLandmarks() bool {
	settled := 0
	for _, s := range a.searchers {
		if s != nil {
			settled += s.effort()
		}
	}
	return a.isInUse && a.landmarks == nil && settled > landmarkCount/4*len(a.points)
}

func (a *answers) path(pair Pair) path {
	a.isInUse = true
	found, isKnown := a.paths[pair]
	if !isKnown {
		found = a.searcher(0).find(pair)
		a.makeRoom()
		a.keep(pair, found)
	}
	return found
}

func (a *answers) keep(pair Pair, found path) {
	const entrySize = 16
	a.paths[pair] = found
	a.size += entrySize + len(found)
}

func (a *answers) makeRoom() {
	const mostVertices = 1 << 21
	if a.size > mostVertices {
		clear(a.paths)
		a.size = 0
	}
}

// setOut gives a path's first step, or none, and keeps the later ones for the vertices on the way.
func (a *answers) setOut(way path) int32 {
	const mostSteps = 1 << 20
	if len(way) == 0 {
		return none
	}
	if len(a.steps) > mostSteps {
		clear(a.steps)
	}
	end := way[len(way)-1]
	for i, next := range way[1:] {
		a.steps[Pair{way[i], end}] = next
	}
	return way[0]
}

// length is in grid steps, or +Inf.
func (a *answers) length(pair Pair) float64 {
	if pair.From == pair.To {
		return 0
	}
	way := a.path(pair)
	if way == nil {
		return math.Inf(1)
	}
	length, at := 0.0, pair.From
	for _, next := range way {
		length += geom.Distance(a.points[at], a.points[next])
		at = next
	}
	return length
}
