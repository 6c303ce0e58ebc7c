// Package prefetch asks the processor for memory that is about to be used, so that many waits overlap. Its addresses
// are only hints: a fetch reads nothing, so one that is wrong or out of date costs speed and nothing else.
// Only Captured reads, from a closure of the standard library's. A later Go may keep other words there, which are wrong hints.
package prefetch

import "unsafe"

// Address is where something was when it was noted. It keeps nothing alive.
type Address uintptr

// LineBytes is the size of a cache line.
const LineBytes = 64

// Of gives the address of a variable.
func Of[T any](pointer *T) Address { return Address(unsafe.Pointer(pointer)) }

// Extent gives where a variable starts, and its size.
func Extent[T any](pointer *T) (from Address, bytes int) {
	return Of(pointer), int(unsafe.Sizeof(*pointer))
}

// SliceExtent does so for a slice's elements.
func SliceExtent[T any](slice []T) (from Address, bytes int) {
	from, bytes = Extent(unsafe.SliceData(slice))
	return from, bytes * len(slice)
}

// OfClosure gives the address of a function value: its code, and then what it has captured.
func OfClosure[F any](function *F) Address { return *(*Address)(unsafe.Pointer(function)) }
