// Package hugepages lets memory that is visited at random lie in the processor's huge pages, which
// saves most of the misses in its table of pages. It is only a hint, and does nothing outside Linux.
package hugepages

import "runtime"

// Expect is for a caller that is about to allocate so many bytes in small pieces, stacks included.
//
// Go has no way to ask for huge pages. So this marks one block of that size and frees it untouched:
// the mark stays on the addresses, and the allocator hands them out next.
func Expect(bytes int) {
	if mark(bytes) {
		runtime.GC()
	}
}
