// Package spatial owns the orders and indexes that make geometric searches
// fast. It knows nothing of what its points and boxes stand for.
package spatial

import (
	"math"
	"math/bits"
	"slices"

	"thetanet/internal/base/parallel"
)

// Keyed is an item's index with the key that it is sorted by.
type Keyed struct {
	Key   uint64
	Index int32
}

// Order sorts the indexes 0 to count-1 by key, and equal keys by index. It may
// ask for a key several times, from any goroutine.
func Order(count int, key func(i int) uint64) []Keyed {
	items := make([]Keyed, count)
	OrderInto(items, key)
	return items
}

const (
	maxDigitBits = 10
	shortRun     = 24
)

// OrderInto is Order into a list that may have been used before. Fresh memory
// costs more than keys do, so its first pass reads from key and not from a copy.
func OrderInto(items []Keyed, key func(i int) uint64) {
	low, high := uint64(math.MaxUint64), uint64(0)
	for _, bounds := range parallel.Collect(len(items), func(from, to int) [2]uint64 {
		low, high := uint64(math.MaxUint64), uint64(0)
		for i := from; i < to; i++ {
			k := key(i)
			low, high = min(low, k), max(high, k)
		}
		return [2]uint64{low, high}
	}) {
		low, high = min(low, bounds[0]), max(high, bounds[1])
	}
	shift, digits := digitsOf(low, high, len(items))

	type piece struct {
		from, to int
		next     []int32 // by digit: first a count, then where the next item goes
	}
	pieces := parallel.Collect(len(items), func(from, to int) piece {
		counts := make([]int32, digits)
		for i := from; i < to; i++ {
			counts[(key(i)-low)>>shift]++
		}
		return piece{from, to, counts}
	})
	starts := make([]int32, digits+1)
	for digit := range digits {
		at := starts[digit]
		for _, p := range pieces {
			p.next[digit], at = at, at+p.next[digit]
		}
		starts[digit+1] = at
	}
	parallel.Each(len(pieces), func(n int) {
		for p, i := pieces[n], pieces[n].from; i < p.to; i++ {
			k := key(i)
			next := &p.next[(k-low)>>shift]
			items[*next] = Keyed{k, int32(i)}
			*next++
		}
	})
	parallel.Each(len(pieces), func(n int) {
		var spare []Keyed
		for digit := n; digit < digits; digit += len(pieces) {
			run := items[starts[digit]:starts[digit+1]]
			spare = slices.Grow(spare, len(run))
			radixSort(run, spare[:len(run)])
		}
	})
}

// digitsOf splits on the leading bits of the keys' own range, so that clustered keys cost little more than even ones.
func digitsOf(low, high uint64, count int) (shift, digits int) {
	shift = max(0, bits.Len64(high-low)-min(maxDigitBits, bits.Len(uint(count))))
	return shift, int((high-low)>>shift) + 1
}

// radixSort is stable.
func radixSort(items, spare []Keyed) {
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
	shift, digits := digitsOf(low, high, len(items))
	var counts [1<<maxDigitBits + 1]int32
	ends := counts[:digits+1]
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
