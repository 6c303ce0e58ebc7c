package walls

import (
	"slices"

	"thetanet/internal/geometry/geom"
	"thetanet/internal/geometry/spatial"
	"thetanet/internal/topology/sweepline"
)

// winding says what covers a place.
type winding struct {
	// solids sums each polygon's winding number times a scrambled tag of its own.
	// With plain counts, the reversed lobe of a bow tie would cancel its neighbour.
	solids uint64
	floors int32 // walkable areas
}

func (w winding) plus(v winding) winding { return winding{w.solids + v.solids, w.floors + v.floors} }
func (w winding) negated() winding       { return winding{-w.solids, -w.floors} }

func (w winding) isSolid(needsFloor bool) bool { return w.solids != 0 || needsFloor && w.floors == 0 }

// isSeparatedFrom reports whether a polygon, or the union of the walkable areas, ends between two places.
func (w winding) isSeparatedFrom(v winding) bool {
	return w.solids != v.solids || (w.floors == 0) != (v.floors == 0)
}

// upward is the direction of the sweep.
const upward geom.Cone = 1

// mergePieces points each piece upward and makes one of those that coincide.
// The result is in order of lower ends, and from left to right at each.
func mergePieces(pieces []edge) []edge {
	for i := range pieces {
		if p := &pieces[i]; upward.Depth(p.A) > upward.Depth(p.B) {
			p.A, p.B = p.B, p.A
			p.inward = p.inward.negated()
		}
	}
	order := spatial.Order(len(pieces), func(i int) uint64 { return upward.Depth(pieces[i].A) })
	merged := make([]edge, 0, len(pieces))
	for len(order) > 0 {
		count := 1
		for count < len(order) && order[count].Key == order[0].Key {
			count++
		}
		slices.SortFunc(order[:count], func(a, b spatial.Keyed) int {
			return int(geom.SideOf(pieces[a.Index].A, pieces[a.Index].B, pieces[b.Index].B))
		})
		for _, item := range order[:count] {
			piece := pieces[item.Index]
			if len(merged) == 0 || merged[len(merged)-1].Segment != piece.Segment {
				merged = append(merged, piece)
				continue
			}
			twin := &merged[len(merged)-1]
			twin.inward = twin.inward.plus(piece.inward)
			twin.thin = twin.thin || piece.thin
			twin.loss = max(twin.loss, piece.loss)
		}
		order = order[count:]
	}
	return merged
}

// classify sweeps merged pieces to learn the winding on both sides of each, and at each pin.
func (c *Cleaned) classify(pieces []edge, pins spatial.Set, needsFloor, keepsBuried bool) {
	// A stop is the upper end of a piece, its lower end, or a pin.
	stopAt := func(i int) geom.Point {
		switch {
		case i < len(pieces):
			return pieces[i].B
		case i < 2*len(pieces):
			return pieces[i-len(pieces)].A
		}
		return pins[i-2*len(pieces)]
	}
	c.Walls = make([]Wall, 0, len(pieces))
	var line sweepline.Line[winding]
	stops := spatial.Order(2*len(pieces)+len(pins), func(i int) uint64 { return upward.Depth(stopAt(i)) })
	for s, stop := range stops {
		i := int(stop.Index)
		p := stopAt(i)
		if s == 0 || stops[s-1].Key != stop.Key {
			line.Seek(p)
		}
		left := *line.Gap()
		switch {
		case i < len(pieces):
			line.Remove(p)
		case i < 2*len(pieces):
			piece := pieces[i-len(pieces)]
			right := left.plus(piece.inward.negated())
			line.Insert(sweepline.Cut[winding]{Segment: piece.Segment, Right: right})
			solidLeft, solidRight := left.isSolid(needsFloor), right.isSolid(needsFloor)
			c.Walls = appendWall(c.Walls, piece, solidLeft, solidRight)
			if keepsBuried && solidLeft && solidRight && (piece.thin || left.isSeparatedFrom(right)) {
				c.Buried = append(c.Buried, Wall{Segment: piece.Segment, Solid: true, IsLane: true, Loss: piece.loss})
			}
		default:
			c.Covered[i-2*len(pieces)] = left.isSolid(needsFloor)
		}
	}
}

func appendWall(walls []Wall, piece edge, solidLeft, solidRight bool) []Wall {
	if solidLeft == solidRight && (solidLeft || !piece.thin) {
		return walls
	}
	if solidRight {
		piece.A, piece.B = piece.B, piece.A
	}
	return append(walls, Wall{Segment: piece.Segment, Solid: solidLeft != solidRight, Loss: piece.loss})
}
