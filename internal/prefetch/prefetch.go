// Package prefetch asks the processor for memory that is about to be used, so that many waits overlap. Its addresses
// are only hints: nothing is read through one, so one that is wrong or out of date costs speed and nothing else.
package prefetch

import "unsafe"

// Address is where something was when it was noted. It keeps nothing alive.
type Address uintptr

// LineBytes is the size of a cache line.
const LineBytes = 64

// Of gives the address of a variable.
func Of[T any](pointer *T) Address { return Address(unsafe.Pointer(pointer)) }

// OfSlice gives that of a slice's first element.
func OfSlice[T any](slice []T) Address { return Of(unsafe.SliceData(slice)) }

// OfClosure gives that of the variables that a function has captured.
func OfClosure[F any](function *F) Address { return *(*Address)(unsafe.Pointer(function)) }
