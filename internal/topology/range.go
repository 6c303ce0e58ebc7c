package topology

import (
	"cmp"
	"errors"
	"slices"
	"sync/atomic"

	"thetanet/internal/base/parallel"
	"thetanet/internal/geometry/geom"
	"thetanet/internal/geometry/spatial"
)

// MaxRangePairs is the most pairs that may lie within range of each other.
const MaxRangePairs = 100_000_000

// ErrTooManyLinks is for more than that, or than Options.MostRangePairs.
var ErrTooManyLinks = errors.New(
	"more pairs of nodes lie within range of each other than the limit of 100,000,000; lower topology.range")

// buildRange links the nodes that see each other within Options.Range.
func buildRange(t *Topology, among nodeSubset) (Wiring, error) {
	points, most := among.points, cmp.Or(t.Options.MostRangePairs, MaxRangePairs)
	sees := func(a, b NodeID) bool { return t.IsClear(among.obstacles, points[a], points[b]) }
	links, isListed := pairsWithin(points, t.Grid.WholeSteps(t.Options.Range), most, sees)
	if !isListed {
		return Wiring{}, ErrTooManyLinks
	}
	return Wiring{Links: NewGraph(points, links)}, nil
}

// pairsWithin lists the pairs within reach that are accepted, unless more than so many are within reach.
func pairsWithin(points spatial.Set, reach, most int64, accept func(a, b NodeID) bool) (links []Link, isListed bool) {
	tree := spatial.NewPointTree[NodeID](points)
	// eachPair stops early once visit has returned false.
	eachPair := func(from, to int, visit func(Link) bool) {
		for a, isRunning := NodeID(from), true; a < NodeID(to) && isRunning; a++ {
			tree.Within(geom.BoxAround(points[a], reach), func(b NodeID) bool {
				if a < b && geom.SquaredDistance(points[a], points[b]) <= reach*reach {
					isRunning = visit(Link{a, b})
				}
				return isRunning
			})
		}
	}
	// Count first, so that a range far too long is refused before it takes memory.
	var pairs atomic.Int64
	parallel.Ranges(len(points), func(from, to int) {
		const batch = 4096
		count := 0
		eachPair(from, to, func(Link) bool {
			count++
			return count%batch != 0 || pairs.Add(batch) <= most
		})
		pairs.Add(int64(count % batch))
	})
	if pairs.Load() > most {
		return nil, false
	}
	return slices.Concat(parallel.Collect(len(points), func(from, to int) (links []Link) {
		eachPair(from, to, func(link Link) bool {
			if accept(link.A, link.B) {
				links = append(links, link)
			}
			return true
		})
		return links
	})...), true
}
