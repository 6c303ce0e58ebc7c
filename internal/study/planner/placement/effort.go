package placement

import "errors"

// Work is counted in looks at one usable pair, of which a core does some hundred million in a second.
const (
	hopWork = 25
	// These are for building the fences: for each node, and each usable pair.
	nodeWork, pairWork = 1000, 100

	rebuildWork    = 200_000_000
	improveWork    = 500_000_000
	straightenWork = 400_000_000
	optionalWork   = 1_500_000_000
)

// ErrTooLarge ends the search for an optional demand.
var ErrTooLarge = errors.New("the search would take too long")

// effort ends a stage after a number of moves or an amount of work, whichever comes first.
type effort struct {
	search          *search
	moves, allMoves int
	start, allWork  int
}

// newEffort allows a large network a few times the work.
func (s *search) newEffort(moves, work int) *effort {
	const nodesPerShare, mostShares = 1500, 4
	shares := min(1+(len(s.fixed)+len(s.relays))/nodesPerShare, mostShares)
	return &effort{search: s, allMoves: moves, start: s.work, allWork: work * shares}
}

// next reports whether another move may be made, and counts it.
func (e *effort) next() bool {
	e.moves++
	return e.share() < 1
}

func (e *effort) share() float64 {
	return min(1, max(float64(e.moves)/float64(e.allMoves+1), float64(e.search.work-e.start)/float64(e.allWork)))
}
