package paths

import (
	"cmp"
	"slices"

	"thetanet/internal/base/parallel"
	"thetanet/internal/geometry/geom"
	"thetanet/internal/geometry/spatial"
)

// batch is some searches that other cores make before their paths are asked for.
// Searcher 0 stays free for other questions.
type batch struct {
	*parallel.Job
	pairs []Pair
	found []path
}

// localityKey is close for pairs whose ends are close, as vertices are numbered in Morton order.
func (p Pair) localityKey() uint64 {
	return spatial.Morton(geom.Point{X: min(p.From, p.To), Y: max(p.From, p.To)})
}

// beginBatch does nothing if no path has been asked for since the last batch.
func (c *pathCache) beginBatch(pairs []Pair) {
	if !c.isInUse {
		return
	}
	c.isInUse = false
	pairs = slices.DeleteFunc(slices.Clone(pairs), func(pair Pair) bool {
		_, isKnown := c.paths[pair]
		return isKnown
	})
	// Searches between nearby ends find each other's vertices in the CPU's cache.
	slices.SortFunc(pairs, func(a, b Pair) int { return cmp.Compare(a.localityKey(), b.localityKey()) })
	b := &batch{pairs: slices.Compact(pairs), found: make([]path, len(pairs))}
	b.Job = parallel.Begin(maxSearchers, len(b.pairs), func(worker, i int) {
		b.found[i] = c.searcher(worker).find(b.pairs[i])
	})
	c.batch = b
}

// finishBatch helps with the searches that are left, and keeps all the paths.
func (c *pathCache) finishBatch() {
	if c.batch == nil {
		return
	}
	c.batch.Finish()
	c.evictIfFull()
	for i, pair := range c.batch.pairs {
		c.store(pair, c.batch.found[i])
	}
	c.batch = nil
}

// ExpectNothing ends the searches that Expect began.
func (c *pathCache) ExpectNothing() {
	if c.batch != nil {
		c.batch.Abandon()
		c.batch = nil
	}
}
