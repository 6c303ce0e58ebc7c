package topology

import (
	"slices"

	"thetanet/internal/geom"
	"thetanet/internal/parallel"
	"thetanet/internal/spatial"
)

// planeRepairer picks what planeBuilder would, from a list of all the usable pairs. It remembers why it took or
// left each, so that it needs geometry only for the pairs whose reason has gone.
type planeRepairer struct {
	points   spatial.Set
	nodeTree *spatial.Tree
	pairs    []Link // shortest first
	// blockers holds, for each pair, another that was found to cross it, or else the pair itself.
	blockers []int32
	// isTaken and wasTaken tell of this repair and of the last.
	isTaken, wasTaken []bool
	// old indexes the pairs that the last repair took, and fresh those that only this one has.
	old, fresh pairIndex
}

// newPlaneRepairer gives nil if the pairs within reach are too many to list.
func newPlaneRepairer(usable *usablePairs, built *Graph) *planeRepairer {
	const mostForEachNode = 256
	points := usable.points
	p := &planeRepairer{points: points, nodeTree: spatial.NewPointTree(points)}
	most := min(mostForEachNode*int64(len(points)), maxRangePairs)
	var isListed bool
	if p.pairs, isListed = pairsWithin(points, usable.reach, most, usable.works); !isListed {
		return nil
	}
	sortShortestFirst(points, p.pairs)
	p.blockers, p.isTaken, p.wasTaken = make([]int32, len(p.pairs)), make([]bool, len(p.pairs)), make([]bool, len(p.pairs))
	for i, pair := range p.pairs {
		p.blockers[i], p.isTaken[i] = int32(i), slices.Contains(built.Of(pair.A), pair.B)
	}
	p.indexTaken()
	parallel.Ranges(len(p.pairs), func(from, to int) {
		for pair := int32(from); pair < int32(to); pair++ {
			if !p.isTaken[pair] {
				p.isCrossedIn(p.old, pair)
			}
		}
	})
	return p
}

// repair gives the edges among the living nodes, of which some have come back since the last repair.
func (p *planeRepairer) repair(usable *usablePairs, revived []geom.Point) (edges []Link) {
	p.isTaken, p.wasTaken = p.wasTaken, p.isTaken
	clear(p.isTaken)
	revivedTree, groups := spatial.NewPointTree(revived), spatial.NewGroups(len(p.points))
	fits := func(pair int32) bool {
		if p.wasTaken[pair] {
			return !p.isCrossedIn(p.fresh, pair) && !holdsAny(p.segment(pair), revivedTree, revived, nil)
		}
		return !p.isCrossedIn(p.old, pair) && !p.isCrossedIn(p.fresh, pair) &&
			!holdsAny(p.segment(pair), p.nodeTree, p.points, usable.isDown) && usable.works(p.pairs[pair].A, p.pairs[pair].B)
	}
	for _, mustJoin := range []bool{true, false} {
		for i, ends := range p.pairs {
			isRuledOut := p.isTaken[i] || p.isTaken[p.blockers[i]] || usable.isDown[ends.A] || usable.isDown[ends.B]
			if isRuledOut || mustJoin && groups.Of(ends.A) == groups.Of(ends.B) || !fits(int32(i)) {
				continue
			}
			groups.Join(ends.A, ends.B)
			edges, p.isTaken[i] = append(edges, ends), true
			if !p.wasTaken[i] {
				p.fresh = p.fresh.with([]int32{int32(i)}, p.segment)
			}
		}
	}
	p.indexTaken()
	return edges
}

func (p *planeRepairer) segment(pair int32) geom.Segment {
	return geom.Segment{A: p.points[p.pairs[pair].A], B: p.points[p.pairs[pair].B]}
}

func (p *planeRepairer) indexTaken() {
	var taken []int32
	for pair, isTaken := range p.isTaken {
		if isTaken {
			taken = append(taken, int32(pair))
		}
	}
	p.old, p.fresh = pairIndex(nil).with(taken, p.segment), nil
}

// isCrossedIn notes a taken pair that crosses one: if it can, a shorter one, which will again be taken before it.
func (p *planeRepairer) isCrossedIn(index pairIndex, pair int32) (isCrossed bool) {
	line := p.segment(pair)
	for _, part := range index {
		part.tree.Along(line, func(item int32) bool {
			other := part.pairs[item]
			if p.isTaken[other] && (!isCrossed || other < p.blockers[pair]) && line.Crosses(p.segment(other)) {
				p.blockers[pair], isCrossed = other, true
			}
			return !isCrossed || p.blockers[pair] > pair
		})
	}
	return isCrossed
}

// pairIndex is a few trees, each less than half as large as the one before, so that it can grow.
type pairIndex []pairTree

type pairTree struct {
	pairs []int32
	tree  *spatial.Tree
}

func (index pairIndex) with(pairs []int32, segment func(pair int32) geom.Segment) pairIndex {
	for last := len(index) - 1; last >= 0 && len(index[last].pairs) <= 2*len(pairs); last-- {
		index, pairs = index[:last], append(index[last].pairs, pairs...)
	}
	tree := spatial.NewTree(len(pairs), func(i int) geom.Box { return segment(pairs[i]).Box() })
	return append(index, pairTree{pairs, tree})
}
