//go:build amd64 || arm64

package prefetch

// Lines starts to fetch one or more cache lines from an address up, and does not wait.
func Lines(from Address, count int)

// Goroutine gives the address of the runtime's record of its caller.
func Goroutine() Address

// Captured gives the first two words that a function has captured. It must have captured two.
func Captured(function func() (struct{}, bool)) (first, second Address)
