package placement

import "errors"

// The unit of work is examining one usable pair. A core does some hundred million in a second.
const (
	hopWork = 25
	// Building the fences costs this for each node and each usable pair.
	nodeWork, pairWork = 1000, 100

	rebuildWork  = 200_000_000
	improveWork  = 500_000_000
	shortenWork  = 400_000_000
	optionalWork = 1_500_000_000
)

// ErrTooLarge ends the search for an optional demand.
var ErrTooLarge = errors.New("the search would take too long")

// budget ends a stage after a number of moves or an amount of work, whichever comes first.
type budget struct {
	search          *search
	moves, maxMoves int
	start, maxWork  int
}

// newBudget allows a large network several times the work.
func (s *search) newBudget(moves, work int) *budget {
	const nodesPerShare, mostShares = 1500, 4
	shares := min(1+(len(s.fixed)+len(s.relays))/nodesPerShare, mostShares)
	return &budget{search: s, maxMoves: moves, start: s.work, maxWork: work * shares}
}

// next reports whether another move may be made, and counts it.
func (b *budget) next() bool {
	b.moves++
	return b.spent() < 1
}

// spent is the share of the budget that has been used.
func (b *budget) spent() float64 {
	return min(1, max(float64(b.moves)/float64(b.maxMoves+1), float64(b.search.work-b.start)/float64(b.maxWork)))
}
