package capacity

import (
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/prometheus/procfs"
)

// Memory counts only hard limits. What other processes hold now may be free by the time it is needed.
func Memory() Room { return memoryUnder("/") }

func memoryUnder(root string) Room {
	proc, err := procfs.NewFS(filepath.Join(root, "proc"))
	if err != nil {
		return Unlimited
	}
	self, err := proc.Self()
	if err != nil {
		return Unlimited
	}
	status, err := self.NewStatus()
	if err != nil {
		return Unlimited
	}
	room := Unlimited
	held, swap := float64(status.VmRSS+status.VmSwap), 0.0
	if machine, err := proc.Meminfo(); err == nil && machine.MemTotalBytes != nil && machine.SwapTotalBytes != nil {
		swap = float64(*machine.SwapTotalBytes)
		room = room.atMost(float64(*machine.MemTotalBytes)+swap-held, "on this machine")
	}
	groups, _ := self.Cgroups() // a system without them has no such limit
	for _, group := range groups {
		room = room.atMost(limitOf(root, group)+swap-held, "under the memory limit of the container or job")
	}
	if limits, err := self.Limits(); err == nil {
		room = room.atMost(float64(limits.AddressSpace)-float64(status.VmSize), "under ulimit -v")
		room = room.atMost(float64(limits.DataSize)-float64(status.VmData), "under ulimit -d")
	}
	return room
}

// limitOf gives the least memory limit of a control group and of those above it.
func limitOf(root string, group procfs.Cgroup) float64 {
	least := math.Inf(1)
	mount, file := "sys/fs/cgroup", "memory.max"
	if slices.Contains(group.Controllers, "memory") { // version 1
		mount, file = "sys/fs/cgroup/memory", "memory.limit_in_bytes"
	} else if group.HierarchyID != 0 {
		return least
	}
	for dir := filepath.Join("/", group.Path); ; dir = filepath.Dir(dir) {
		text, _ := os.ReadFile(filepath.Join(root, mount, dir, file)) // a container shows only its own group
		if bytes, err := strconv.ParseUint(strings.TrimSpace(string(text)), 10, 64); err == nil {
			least = min(least, float64(bytes))
		}
		if dir == "/" {
			return least
		}
	}
}
