package topology

import (
	"slices"

	"thetanet/internal/base/parallel"
	"thetanet/internal/geometry/geom"
	"thetanet/internal/geometry/spatial"
)

// planeRepairer picks what planeBuilder would, from a list of all the usable pairs. It remembers why it took or
// left each, so that it needs geometry only for the pairs whose reason has gone.
type planeRepairer struct {
	points   spatial.Set
	nodeTree *spatial.Tree[NodeID]
	plane    *Graph
	pairs    []Link // shortest first
	// blockers holds, for each pair, another that was found to cross it, or else the pair itself.
	blockers []int32
	// between holds, for each pair, a node that was found between its ends, or else NoNode.
	between []NodeID
	// isTaken and wasTaken are for this repair and the last.
	isTaken, wasTaken []bool
	// index has every pair that was ever taken.
	index     pairIndex
	isIndexed []bool
}

// newPlaneRepairer gives nil if the pairs within reach are too many to list.
func newPlaneRepairer(usable *usablePairs, built *Graph, nodeTree *spatial.Tree[NodeID]) *planeRepairer {
	const maxPairsPerNode = 256
	points := usable.points
	most := min(maxPairsPerNode*int64(len(points)), MaxRangePairs)
	pairs, isListed := pairsWithin(points, usable.reach, most, usable.works)
	if !isListed {
		return nil
	}
	sortShortestFirst(points, pairs)
	p := &planeRepairer{
		points: points, nodeTree: nodeTree, plane: built, pairs: pairs,
		blockers: make([]int32, len(pairs)), between: slices.Repeat([]NodeID{NoNode}, len(pairs)),
		isTaken: make([]bool, len(pairs)), wasTaken: make([]bool, len(pairs)),
	}
	var taken []int32
	for i, pair := range pairs {
		p.blockers[i] = int32(i)
		if slices.Contains(built.Of(pair.A), pair.B) {
			p.isTaken[i] = true
			taken = append(taken, int32(i))
		}
	}
	p.index, p.isIndexed = p.index.with(taken, p.segment), slices.Clone(p.isTaken)
	parallel.Ranges(len(pairs), func(from, to int) {
		for pair := int32(from); pair < int32(to); pair++ {
			if !p.isTaken[pair] {
				p.findBlocker(pair)
			}
		}
	})
	return p
}

// repair gives the plane graph of the living nodes, of which some have come back since the last repair.
func (p *planeRepairer) repair(usable *usablePairs, revived []NodeID) *Graph {
	p.isTaken, p.wasTaken = p.wasTaken, p.isTaken
	clear(p.isTaken)
	for _, node := range revived {
		p.blockPairsThrough(node)
	}
	isDown, groups := usable.isDown, spatial.NewGroups[NodeID](len(p.points))
	for _, mustJoin := range []bool{true, false} {
		for i, ends := range p.pairs {
			if p.isTaken[p.blockers[i]] || p.isTaken[i] || isDown[ends.A] || isDown[ends.B] {
				continue
			}
			if node := p.between[i]; node != NoNode && !isDown[node] {
				continue
			}
			if mustJoin && groups.Of(ends.A) == groups.Of(ends.B) {
				continue
			}
			// Whatever has come in the way of an edge since the last repair has left its mark on that edge.
			if !p.wasTaken[i] && !p.admit(int32(i), usable) {
				continue
			}
			p.isTaken[i] = true
			if mustJoin {
				groups.Join(ends.A, ends.B)
			}
		}
	}
	p.updatePlane()
	return p.plane
}

// admit tests a pair that was no edge. If it fits, it becomes the blocker of the earlier edges that it crosses.
func (p *planeRepairer) admit(pair int32, usable *usablePairs) bool {
	if p.findBlocker(pair) {
		return false
	}
	line := p.segment(pair)
	p.between[pair] = nodeBetween(line, p.nodeTree, p.points, usable.isDown)
	if p.between[pair] != NoNode || !usable.works(p.pairs[pair].A, p.pairs[pair].B) {
		return false
	}
	p.index.along(line, func(other int32) {
		if p.wasTaken[other] && line.Crosses(p.segment(other)) {
			p.blockers[other] = pair
		}
	})
	if !p.isIndexed[pair] {
		p.index, p.isIndexed[pair] = p.index.with([]int32{pair}, p.segment), true
	}
	return true
}

func (p *planeRepairer) blockPairsThrough(node NodeID) {
	at := p.points[node]
	p.index.along(geom.Segment{A: at, B: at}, func(pair int32) {
		if line := p.segment(pair); at != line.A && at != line.B && line.Holds(at) {
			p.between[pair] = node
		}
	})
}

// findBlocker notes the shortest taken pair that crosses one, as that is the likeliest to be taken before it again.
func (p *planeRepairer) findBlocker(pair int32) (isFound bool) {
	line := p.segment(pair)
	p.index.along(line, func(other int32) {
		if p.isTaken[other] && (!isFound || other < p.blockers[pair]) && line.Crosses(p.segment(other)) {
			p.blockers[pair], isFound = other, true
		}
	})
	return isFound
}

func (p *planeRepairer) updatePlane() {
	lists := map[NodeID][]NodeID{}
	toggle := func(node, other NodeID) {
		list, isEdited := lists[node]
		if !isEdited {
			list = slices.Clone(p.plane.Of(node))
		}
		if i := slices.Index(list, other); i >= 0 {
			lists[node] = slices.Delete(list, i, i+1)
		} else {
			lists[node] = append(list, other)
		}
	}
	for i, ends := range p.pairs {
		if p.isTaken[i] != p.wasTaken[i] {
			toggle(ends.A, ends.B)
			toggle(ends.B, ends.A)
		}
	}
	for node, list := range lists {
		sortAround(p.points, p.points[node], list)
	}
	p.plane = p.plane.with(lists)
}

func (p *planeRepairer) segment(pair int32) geom.Segment {
	return geom.Segment{A: p.points[p.pairs[pair].A], B: p.points[p.pairs[pair].B]}
}

// pairIndex is a few trees, each less than half as large as the one before, so that it can grow.
type pairIndex []pairTree

type pairTree struct {
	pairs []int32
	tree  *spatial.Tree[int32]
}

func (index pairIndex) with(pairs []int32, segment func(pair int32) geom.Segment) pairIndex {
	for last := len(index) - 1; last >= 0 && len(index[last].pairs) <= 2*len(pairs); last-- {
		index, pairs = index[:last], append(index[last].pairs, pairs...)
	}
	tree := spatial.NewTree[int32](len(pairs), func(i int) geom.Box { return segment(pairs[i]).Box() })
	return append(index, pairTree{pairs, tree})
}

// along visits at least every pair that touches a segment.
func (index pairIndex) along(line geom.Segment, visit func(pair int32)) {
	for _, part := range index {
		part.tree.Along(line, func(item int32) bool {
			visit(part.pairs[item])
			return true
		})
	}
}
