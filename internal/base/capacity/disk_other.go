//go:build !linux && !darwin

package capacity

// Disk is known only on Linux and macOS.
func Disk(string) Room { return Unlimited }
