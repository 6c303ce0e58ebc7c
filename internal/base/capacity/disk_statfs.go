//go:build linux || darwin

package capacity

import (
	"path/filepath"
	"syscall"
)

// Disk gives the free space for a folder, which need not exist yet.
func Disk(dir string) Room {
	var stats syscall.Statfs_t
	for syscall.Statfs(dir, &stats) != nil {
		if dir == filepath.Dir(dir) {
			return Unlimited
		}
		dir = filepath.Dir(dir)
	}
	if stats.Blocks == 0 { // some network file systems report no size
		return Unlimited
	}
	return Unlimited.atMost(float64(stats.Bavail)*float64(stats.Bsize), "on the disk")
}
