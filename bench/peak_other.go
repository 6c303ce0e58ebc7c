//go:build !linux

package main

import "os"

// peakBytesOf is measured only on Linux.
func peakBytesOf(*os.ProcessState) uint64 { return 0 }
