package topology

import (
	"iter"
	"slices"

	"thetanet/internal/base/parallel"
	"thetanet/internal/geometry/geom"
	"thetanet/internal/geometry/spatial"
)

// planeBuilder picks usable pairs that do not cross, shortest first: in a first pass
// those that join two groups, and in a second all that still fit. It never lists all
// pairs. Each pass goes by bands of length, and only the nodes that can still gain an
// edge search the next band.
type planeBuilder struct {
	*usablePairs
	nodeTree *spatial.Tree[NodeID]

	edges      []Link
	neighbours [][]NodeID
	// indexed holds a tree of the edges of each band so far.
	indexed []edgeIndex
}

type edgeIndex struct {
	edges []Link
	tree  *spatial.Tree[int32]
}

// planeSubgraph also gives the usable pairs between groups that it could not join.
func planeSubgraph(pairs *usablePairs, nodeTree *spatial.Tree[NodeID]) (edges, crossed []Link) {
	p := &planeBuilder{usablePairs: pairs, nodeTree: nodeTree, neighbours: make([][]NodeID, len(pairs.points))}
	crossed = p.joinGroups()
	p.fill()
	return p.edges, crossed
}

// band holds the lengths above low, up to high.
type band struct{ low, high int64 }

func (p *planeBuilder) bands() iter.Seq[band] {
	// The first band holds a handful of pairs for each node where they are densest.
	const handful = 8
	first := p.reach
	for i := handful; i < len(p.points); i++ {
		first = min(first, int64(geom.Distance(p.points[i-handful], p.points[i])))
	}
	return func(yield func(band) bool) {
		b := band{0, first}
		for b.low < p.reach && yield(b) {
			b = band{b.high, min(2*b.high, p.reach)}
		}
	}
}

func (p *planeBuilder) joinGroups() (crossed []Link) {
	groups, newSearch := spatial.NewGroups[NodeID](len(p.points)), p.finder(p.points)
	for b := range p.bands() {
		labels := groups.Labels()
		largest, size := spatial.Commonest(labels)
		if size == len(labels) {
			break
		}
		joining := slices.Concat(parallel.Collect(len(p.points), func(from, to int) (found []Link) {
			search := newSearch()
			for node := NodeID(from); node < NodeID(to); node++ {
				if labels[node] == largest {
					continue // each of its pairs is found from the other end
				}
				search(node, b.high, func(other NodeID) {
					isFoundHere := labels[other] == largest || node < other && labels[other] != labels[node]
					if isFoundHere && p.isBeyond(node, other, b.low) && p.works(node, other) {
						found = append(found, Link{node, other})
					}
				})
			}
			return found
		})...)
		isDisconnected := func(pair Link) bool { return groups.Of(pair.A) != groups.Of(pair.B) }
		p.takeShortestFirst(joining, func(pair Link) bool {
			return isDisconnected(pair) && p.fits(pair) && groups.Join(pair.A, pair.B)
		})
		crossed = slices.DeleteFunc(append(crossed, joining...), func(pair Link) bool { return !isDisconnected(pair) })
	}
	return crossed
}

func (p *planeBuilder) fill() {
	isClosed := make([]bool, len(p.points))
	searched := allNodes(len(p.points))
	newSearch := p.finder(p.points)
	for b := range p.bands() {
		open := slices.DeleteFunc(slices.Clone(searched), func(node NodeID) bool {
			isClosed[node] = isClosed[node] || p.isEnclosed(node, b.low)
			return isClosed[node]
		})
		if len(open) < len(searched)/2 {
			searched, newSearch = open, p.finder(placesOf(p.points, open))
		}
		fitting := slices.Concat(parallel.Collect(len(searched), func(from, to int) (found []Link) {
			search := newSearch()
			for i := NodeID(from); i < NodeID(to); i++ {
				if isClosed[searched[i]] {
					continue
				}
				search(i, b.high, func(j NodeID) {
					pair := Link{searched[i], searched[j]}
					isInBand := i < j && !isClosed[pair.B] && p.isBeyond(pair.A, pair.B, b.low)
					if isInBand && p.fits(pair) && p.works(pair.A, pair.B) {
						found = append(found, pair)
					}
				})
			}
			return found
		})...)
		p.takeShortestFirst(fitting, func(Link) bool { return true })
	}
}

// isEnclosed reports whether triangles surround a node, so that no edge longer than a length can leave it.
func (p *planeBuilder) isEnclosed(node NodeID, length int64) bool {
	around, at := p.neighbours[node], p.points[node]
	sortAround(p.points, at, around)
	for i, a := range around {
		b := around[(i+1)%len(around)]
		if p.isBeyond(node, a, length) || geom.SideOf(at, p.points[a], p.points[b]) != geom.Left ||
			!slices.Contains(p.neighbours[a], b) {
			return false
		}
	}
	return len(around) > 0
}

func (p *planeBuilder) isBeyond(a, b NodeID, length int64) bool {
	return geom.SquaredDistance(p.points[a], p.points[b]) > length*length
}

func (p *planeBuilder) segment(pair Link) geom.Segment {
	return geom.Segment{A: p.points[pair.A], B: p.points[pair.B]}
}

// fits reports whether a pair is new, crosses no edge of an earlier band, and has no node between its ends.
func (p *planeBuilder) fits(pair Link) bool {
	line := p.segment(pair)
	isClear := !slices.Contains(p.neighbours[pair.A], pair.B)
	for i := len(p.indexed) - 1; i >= 0 && isClear; i-- {
		index := p.indexed[i]
		index.tree.Along(line, func(edge int32) bool {
			isClear = !line.Crosses(p.segment(index.edges[edge]))
			return isClear
		})
	}
	return isClear && nodeBetween(line, p.nodeTree, p.points, nil) == NoNode
}

// nodeBetween finds a living node between a segment's ends, or gives NoNode. isDown is nil if all live.
func nodeBetween(line geom.Segment, tree *spatial.Tree[NodeID], points []geom.Point, isDown []bool) NodeID {
	found := NoNode
	tree.Along(line, func(node NodeID) bool {
		if p := points[node]; p != line.A && p != line.B && line.Holds(p) && (isDown == nil || !isDown[node]) {
			found = node
		}
		return found == NoNode
	})
	return found
}

// takeShortestFirst sorts the pairs of one band, and takes each that crosses none taken before it, if it is accepted.
func (p *planeBuilder) takeShortestFirst(pairs []Link, accept func(Link) bool) {
	sortShortestFirst(p.points, pairs)
	tree := p.index(pairs).tree
	isCrossed, before := make([]bool, len(pairs)), len(p.edges)
	for i, pair := range pairs {
		if isCrossed[i] || !accept(pair) {
			continue
		}
		p.edges = append(p.edges, pair)
		p.neighbours[pair.A] = append(p.neighbours[pair.A], pair.B)
		p.neighbours[pair.B] = append(p.neighbours[pair.B], pair.A)
		line := p.segment(pair)
		tree.Along(line, func(other int32) bool {
			isCrossed[other] = isCrossed[other] || int(other) > i && line.Crosses(p.segment(pairs[other]))
			return true
		})
	}
	if taken := p.edges[before:]; len(taken) > 0 {
		p.indexed = append(p.indexed, p.index(taken))
	}
}

func (p *planeBuilder) index(pairs []Link) edgeIndex {
	boxOf := func(i int) geom.Box { return p.segment(pairs[i]).Box() }
	return edgeIndex{pairs, spatial.NewTree[int32](len(pairs), boxOf)}
}

// sortShortestFirst breaks ties by position, so that a node elsewhere changes no choice here.
func sortShortestFirst(points []geom.Point, pairs []Link) {
	for i, pair := range pairs {
		if geom.CompareXY(points[pair.A], points[pair.B]) > 0 {
			pairs[i] = Link{pair.B, pair.A}
		}
	}
	slices.SortFunc(pairs, func(first, second Link) int {
		s := geom.Segment{A: points[first.A], B: points[first.B]}
		t := geom.Segment{A: points[second.A], B: points[second.B]}
		return geom.CompareLengths(s, t)
	})
}
