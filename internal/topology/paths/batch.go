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

// likeness is near for pairs whose ends are, as vertices are numbered in Morton order.
func (p Pair) likeness() uint64 {
	return spatial.Morton(geom.Point{X: min(p.From, p.To), Y: max(p.From, p.To)})
}

// beginBatch does nothing if nobody has asked for a path of late.
func (a *answers) beginBatch(pairs []Pair) {
	if !a.isInUse {
		return
	}
	a.isInUse = false
	pairs = slices.DeleteFunc(slices.Clone(pairs), func(pair Pair) bool {
		_, isKnown := a.paths[pair]
		return isKnown
	})
	// Searches between like ends find each other's vertices in the cache.
	slices.SortFunc(pairs, func(a, b Pair) int { return cmp.Compare(a.likeness(), b.likeness()) })
	b := &batch{pairs: slices.Compact(pairs), found: make([]path, len(pairs))}
	b.Job = parallel.Begin(mostSearchers, len(b.pairs), func(worker, i int) {
		b.found[i] = a.searcher(worker).find(b.pairs[i])
	})
	a.batch = b
}

// finishBatch helps with the searches that are left, and keeps all the paths.
func (a *answers) finishBatch() {
	if a.batch == nil {
		return
	}
	a.batch.Finish()
	a.makeRoom()
	for i, pair := range a.batch.pairs {
		a.keep(pair, a.batch.found[i])
	}
	a.batch = nil
}

// ExpectNothing ends the searches that Expect began.
func (a *answers) ExpectNothing() {
	if a.batch != nil {
		a.batch.Abandon()
		a.batch = nil
	}
}
