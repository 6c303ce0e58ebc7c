// Package lists has the operations on slices that the standard library lacks. Their results keep the items' order.
package lists

import (
	"cmp"
	"slices"
)

// Map returns a new slice with a value for each item. It is never nil.
func Map[From, To any](items []From, convert func(From) To) []To {
	converted := make([]To, len(items))
	for i, item := range items {
		converted[i] = convert(item)
	}
	return converted
}

// Filter returns a new slice of the items that match, or nil.
func Filter[T any](items []T, matches func(T) bool) (kept []T) {
	for _, item := range items {
		if matches(item) {
			kept = append(kept, item)
		}
	}
	return kept
}

// Without returns a new slice of the items that are not among a few others, or nil.
func Without[T comparable](items, unwanted []T) []T {
	return Filter(items, func(item T) bool { return !slices.Contains(unwanted, item) })
}

// Count counts the items that match.
func Count[T any](items []T, matches func(T) bool) (count int) {
	for _, item := range items {
		if matches(item) {
			count++
		}
	}
	return count
}

// Distinct keeps the first of equal items.
func Distinct[T comparable](items []T) []T { return DistinctBy(items, func(item T) T { return item }) }

// DistinctBy keeps the first item with each key.
func DistinctBy[T any, Key comparable](items []T, key func(T) Key) []T {
	isSeen := map[Key]bool{}
	return Filter(items, func(item T) bool {
		wasSeen := isSeen[key(item)]
		isSeen[key(item)] = true
		return !wasSeen
	})
}

// GroupBy returns a group for each key, in the order in which the keys first occur.
func GroupBy[T any, Key comparable](items []T, key func(T) Key) (groups [][]T) {
	indices := map[Key]int{}
	for _, item := range items {
		index, isKnown := indices[key(item)]
		if !isKnown {
			index = len(groups)
			indices[key(item)] = index
			groups = append(groups, nil)
		}
		groups[index] = append(groups[index], item)
	}
	return groups
}

// Median sorts the values in place, and returns the middle one, or the upper of two. It returns 0 if there are none.
func Median[T cmp.Ordered](values []T) (median T) {
	if len(values) == 0 {
		return median
	}
	slices.Sort(values)
	return values[len(values)/2]
}
