//go:build !linux

package capacity

// Memory is known only on Linux.
func Memory() Room { return Unlimited }
