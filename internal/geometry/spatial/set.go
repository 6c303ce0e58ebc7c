package spatial

import (
	"math/bits"
	"sort"

	"thetanet/internal/geometry/geom"
)

// Morton interleaves a point's bits, so that near points mostly get near keys.
func Morton(p geom.Point) uint64 { return spread(p.X) | spread(p.Y)<<1 }

func spread(coordinate int32) uint64 {
	v := uint64(uint32(coordinate))
	v = (v | v<<16) & 0x0000ffff0000ffff
	v = (v | v<<8) & 0x00ff00ff00ff00ff
	v = (v | v<<4) & 0x0f0f0f0f0f0f0f0f
	v = (v | v<<2) & 0x3333333333333333
	return (v | v<<1) & 0x5555555555555555
}

// Set is distinct points in Morton order, which does not depend on the order
// in which they were given, and keeps neighbours near in memory.
type Set []geom.Point

// NewSet also gives the index in the set of each point given.
func NewSet(points []geom.Point) (set Set, indexes []int32) {
	set, indexes = make(Set, 0, len(points)), make([]int32, len(points))
	for _, item := range Order(len(points), func(i int) uint64 { return Morton(points[i]) }) {
		if p := points[item.Index]; len(set) == 0 || set[len(set)-1] != p {
			set = append(set, p)
		}
		indexes[item.Index] = int32(len(set) - 1)
	}
	return set, indexes
}

// Find gives the index of a point, or Absent.
func (s Set) Find(p geom.Point) int32 {
	i := sort.Search(len(s), func(i int) bool { return !isBefore(s[i], p) })
	if i == len(s) || s[i] != p {
		return Absent
	}
	return int32(i)
}

// isBefore is Morton(p) < Morton(q): the coordinate with the highest bit that differs decides, and y wins a tie.
func isBefore(p, q geom.Point) bool {
	if bits.Len32(uint32(p.X^q.X)) > bits.Len32(uint32(p.Y^q.Y)) {
		return uint32(p.X) < uint32(q.X)
	}
	return uint32(p.Y) < uint32(q.Y)
}

// Absent is the index of a point that a set lacks.
const Absent = -1

// Union merges two sets.
func (s Set) Union(t Set) Set {
	union := make(Set, 0, len(s)+len(t))
	for len(s) > 0 && len(t) > 0 {
		if s[0] == t[0] {
			t = t[1:]
		} else if Morton(s[0]) < Morton(t[0]) {
			union, s = append(union, s[0]), s[1:]
		} else {
			union, t = append(union, t[0]), t[1:]
		}
	}
	return append(append(union, s...), t...)
}

// IndexesIn gives the index in t of each point of s, or Absent.
func (s Set) IndexesIn(t Set) []int32 {
	indexes, j := make([]int32, len(s)), 0
	for i, p := range s {
		for j < len(t) && t[j] != p && Morton(t[j]) < Morton(p) {
			j++
		}
		indexes[i] = Absent
		if j < len(t) && t[j] == p {
			indexes[i] = int32(j)
		}
	}
	return indexes
}
