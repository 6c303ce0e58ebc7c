package capacity

import (
	"maps"
	"math"
	"os"
	"path/filepath"
	"testing"
)

// systemWith lays out the files of a machine with 8,192 MB, for a process that holds 102.4 MB of 1,024 MB mapped.
func systemWith(t *testing.T, changed map[string]string) string {
	t.Helper()
	root := t.TempDir()
	files := map[string]string{
		"proc/meminfo":  "MemTotal: 8000000 kB\nSwapTotal: 0 kB\n",
		"proc/7/status": "VmSize:\t1000000 kB\nVmRSS:\t100000 kB\nVmData:\t200000 kB\n",
		"proc/7/limits": limitsOf("unlimited", "unlimited"),
		"proc/7/cgroup": "4:memory:/job/step\n3:cpu:/other\n0::/job/step\n",
	}
	maps.Copy(files, changed)
	for name, text := range files {
		path := filepath.Join(root, name)
		if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(path, []byte(text), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	if err := os.Symlink("7", filepath.Join(root, "proc/self")); err != nil {
		t.Fatal(err)
	}
	return root
}

func limitsOf(data, addresses string) string {
	return "Limit  Soft Limit  Hard Limit  Units\nMax data size  " + data + "  unlimited  bytes\n" +
		"Max address space  " + addresses + "  unlimited  bytes\n"
}

func TestMemoryIsWhatTheTightestLimitLeaves(t *testing.T) {
	const ofGroup = "under the memory limit of the container or job"
	type files = map[string]string
	for name, c := range map[string]struct {
		files files
		want  Room
	}{
		"no limit": {files{"sys/fs/cgroup/job/memory.max": "max\n"}, Room{8089.6e6, "on this machine"}},
		"swap":     {files{"proc/meminfo": "MemTotal: 500000 kB\nSwapTotal: 500000 kB\n"}, Room{921.6e6, "on this machine"}},
		"-v":       {files{"proc/7/limits": limitsOf("unlimited", "2000000000")}, Room{976e6, "under ulimit -v"}},
		"-d":       {files{"proc/7/limits": limitsOf("500000000", "2000000000")}, Room{295.2e6, "under ulimit -d"}},
		"spent":    {files{"proc/7/limits": limitsOf("1000", "unlimited")}, Room{0, "under ulimit -d"}},
		"a parent group": {
			files{"sys/fs/cgroup/job/memory.max": "1000000000\n", "sys/fs/cgroup/job/step/memory.max": "2000000000\n"},
			Room{897.6e6, ofGroup},
		},
		"a container of version 1": {files{"sys/fs/cgroup/memory/memory.limit_in_bytes": "1000000000\n"}, Room{897.6e6, ofGroup}},
		"another's group":          {files{"sys/fs/cgroup/other/memory.max": "1000\n"}, Room{8089.6e6, "on this machine"}},
	} {
		if got := memoryUnder(systemWith(t, c.files)); got != c.want {
			t.Errorf("%s: got %v, want %v", name, got, c.want)
		}
	}
	if got := memoryUnder(t.TempDir()); got != Unlimited {
		t.Errorf("with no /proc: got %v, want no limit", got)
	}
}

func TestDiskOfAFolderThatDoesNotExistYet(t *testing.T) {
	if room := Disk(filepath.Join(t.TempDir(), "runs", "new")); room.Bytes <= 0 || math.IsInf(room.Bytes, 1) {
		t.Errorf("got %v, want the free space of its parent", room)
	}
}
