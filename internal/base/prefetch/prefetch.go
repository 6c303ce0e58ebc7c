// Package prefetch asks the processor for memory that is about to be used, so that several cache misses overlap.
// Its addresses are only hints: nothing is read through them, so a wrong or stale one costs only speed.
package prefetch

import "unsafe"

// Address is where something was when it was noted. It keeps nothing alive.
type Address uintptr

// LineBytes is the size of a cache line.
const LineBytes = 64

// Of returns the address of a variable.
func Of[T any](pointer *T) Address { return Address(unsafe.Pointer(pointer)) }

// Extent returns the address and the size of a variable.
func Extent[T any](pointer *T) (from Address, bytes int) {
	return Of(pointer), int(unsafe.Sizeof(*pointer))
}

// SliceExtent returns the address and the size of a slice's elements.
func SliceExtent[T any](slice []T) (from Address, bytes int) {
	from, bytes = Extent(unsafe.SliceData(slice))
	return from, bytes * len(slice)
}
