//go:build amd64 || arm64

package prefetch

// Lines starts to fetch one or more cache lines from an address up, and does not wait.
func Lines(from Address, count int)
