package main

import (
	"os"
	"syscall"
)

// peakBytesOf is the most memory that a program held.
func peakBytesOf(ended *os.ProcessState) uint64 {
	if usage, isKnown := ended.SysUsage().(*syscall.Rusage); isKnown {
		return uint64(usage.Maxrss) << 10
	}
	return 0
}
