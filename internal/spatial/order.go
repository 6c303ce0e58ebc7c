// Package spatial owns the orders and indexes that make geometric searches
// fast. It knows nothing of what its points and boxes stand for.
package spatial

import (
	"cmp"
	"math/bits"
	"slices"

	"thetanet/internal/geom"
)

// Keyed is an item's index with the key that it is sorted by.
type Keyed struct {
	Key   uint64
	Index int32
}

// Order sorts the indexes 0 to count-1 by key, and equal keys by index.
func Order(count int, key func(i int) uint64) []Keyed {
	items := make([]Keyed, count)
	for i := range items {
		items[i] = Keyed{key(i), int32(i)}
	}
	radixSort(items, make([]Keyed, count))
	return items
}

// radixSort is stable. It splits on the leading bits of the keys' own range, so
// clustered keys cost little more than even ones.
func radixSort(items, spare []Keyed) {
	const maxDigitBits, shortRun = 10, 24
	if len(items) <= shortRun {
		insertionSort(items)
		return
	}
	low, high := items[0].Key, items[0].Key
	for _, item := range items {
		low, high = min(low, item.Key), max(high, item.Key)
	}
	if low == high {
		return
	}
	shift := max(0, bits.Len64(high-low)-min(maxDigitBits, bits.Len(uint(len(items)))))
	var counts [1<<maxDigitBits + 1]int32
	ends := counts[:(high-low)>>shift+2]
	for _, item := range items {
		ends[(item.Key-low)>>shift+1]++
	}
	for digit := 1; digit < len(ends); digit++ {
		ends[digit] += ends[digit-1]
	}
	for _, item := range items {
		end := &ends[(item.Key-low)>>shift]
		spare[*end] = item
		*end++
	}
	copy(items, spare)
	start := int32(0)
	for _, end := range ends {
		if end-start > shortRun {
			radixSort(items[start:end], spare[start:end])
		} else if end-start > 1 {
			insertionSort(items[start:end])
		}
		start = end
	}
}

func insertionSort(items []Keyed) {
	for i := 1; i < len(items); i++ {
		item, j := items[i], i
		for ; j > 0 && items[j-1].Key > item.Key; j-- {
			items[j] = items[j-1]
		}
		items[j] = item
	}
}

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
	i, found := slices.BinarySearchFunc(s, Morton(p), func(q geom.Point, key uint64) int { return cmp.Compare(Morton(q), key) })
	if !found {
		return Absent
	}
	return int32(i)
}

// Absent is the index of a point that a set lacks.
const Absent int32 = -1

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
		for j < len(t) && Morton(t[j]) < Morton(p) {
			j++
		}
		indexes[i] = Absent
		if j < len(t) && t[j] == p {
			indexes[i] = int32(j)
		}
	}
	return indexes
}
