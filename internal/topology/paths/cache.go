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

// path holds the vertices after its start. It is nil if there is none.
type path []int32

// searcher finds one path at a time, in scratch space of its own.
type searcher interface {
	find(Pair) path
	settledCount() int
}

// maxSearchers bounds the scratch space, which for each grows with the network.
const maxSearchers = 8

// pathCache holds the paths that have been found, and is emptied when it is full.
type pathCache struct {
	points      []geom.Point
	newSearcher func() searcher
	searchers   [maxSearchers]searcher
	landmarks   landmarks // nil until they are worth their cost

	paths map[Pair]path
	size  int // of the paths, in vertices
	// steps holds the next step from a vertex on the way to a destination.
	steps map[Pair]int32
	// isInUse is set if a path has been asked for since the last batch began.
	isInUse bool
	batch   *batch // nil while no other core is searching
}

func newPathCache(points []geom.Point, newSearcher func() searcher) *pathCache {
	return &pathCache{points: points, newSearcher: newSearcher, paths: map[Pair]path{}, steps: map[Pair]int32{}}
}

func (c *pathCache) searcher(worker int) searcher {
	if c.searchers[worker] == nil {
		c.searchers[worker] = c.newSearcher()
	}
	return c.searchers[worker]
}

// wantsLandmarks reports whether the searches so far have cost a fair part of what landmarks would.
func (c *pathCache) wantsLandmarks() bool {
	settled := 0
	for _, s := range c.searchers {
		if s != nil {
			settled += s.settledCount()
		}
	}
	return c.isInUse && c.landmarks == nil && settled > landmarkCount/4*len(c.points)
}

func (c *pathCache) path(pair Pair) path {
	c.isInUse = true
	found, isKnown := c.paths[pair]
	if !isKnown {
		found = c.searcher(0).find(pair)
		c.evictIfFull()
		c.store(pair, found)
	}
	return found
}

func (c *pathCache) store(pair Pair, found path) {
	const entrySize = 16
	c.paths[pair] = found
	c.size += entrySize + len(found)
}

func (c *pathCache) evictIfFull() {
	const maxVertices = 1 << 21
	if c.size > maxVertices {
		clear(c.paths)
		c.size = 0
	}
}

// cacheSteps gives a path's first step, or none, and keeps the later ones for the vertices on the way.
func (c *pathCache) cacheSteps(route path) int32 {
	const maxSteps = 1 << 20
	if len(route) == 0 {
		return none
	}
	if len(c.steps) > maxSteps {
		clear(c.steps)
	}
	end := route[len(route)-1]
	for i, next := range route[1:] {
		c.steps[Pair{route[i], end}] = next
	}
	return route[0]
}

// length is in grid steps, or +Inf.
func (c *pathCache) length(pair Pair) float64 {
	if pair.From == pair.To {
		return 0
	}
	route := c.path(pair)
	if route == nil {
		return math.Inf(1)
	}
	length, at := 0.0, pair.From
	for _, next := range route {
		length += geom.Distance(c.points[at], c.points[next])
		at = next
	}
	return length
}
