//go:build !amd64 && !arm64

package prefetch

// Lines does nothing on this processor.
func Lines(Address, int) {}

// Goroutine gives no address on this processor.
func Goroutine() Address { return 0 }

// Captured gives no addresses on this processor.
func Captured(func() (struct{}, bool)) (first, second Address) { return 0, 0 }
