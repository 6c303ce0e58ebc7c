package sweep

import (
	"fmt"
	"os"
	"slices"
	"strconv"
	"strings"

	"thetanet/internal/base/lists"
	"thetanet/internal/input/scenario"
)

// Shard is part Index, from 0, of Count parts of a sweep. The zero Shard is the whole.
type Shard struct{ Index, Count int }

// ParseShard reads I/N.
func ParseShard(text string) (Shard, error) {
	first, second, _ := strings.Cut(text, "/")
	index, indexErr := strconv.Atoi(first)
	count, countErr := strconv.Atoi(second)
	if indexErr != nil || countErr != nil || index < 0 || index >= count || count > scenario.MaxRuns {
		return Shard{}, fmt.Errorf("--shard %s: expected I/N with I from 0 to N-1 and N at most %d, such as 0/4",
			text, scenario.MaxRuns)
	}
	return Shard{index, count}, nil
}

func (s Shard) String() string { return fmt.Sprintf("%d/%d", s.Index, max(s.Count, 1)) }

// runsOf returns a shard's runs. Runs are dealt in turn, so that every shard has its share of the slow settings.
func (m *Manifest) runsOf(shard Shard) []Run {
	var runs []Run
	for i, r := range m.DistinctRuns() {
		if i%max(shard.Count, 1) == shard.Index {
			runs = append(runs, r)
		}
	}
	return runs
}

// DistinctRuns lists each run's folder once, since two settings may be the same scenario.
func (m *Manifest) DistinctRuns() []Run {
	return lists.DistinctBy(m.Runs(), func(r Run) string { return r.Folder })
}

// RecordShards notes the number of shards, so that a merge can name the missing ones.
func (f *Folder) RecordShards(count int) error {
	return writeWhole(f.Path(shardsFile), fmt.Appendln(nil, count))
}

// shardsHolding names the shards that some runs belong to, or none if the sweep was not sharded.
func (f *Folder) shardsHolding(folders map[string]bool) []string {
	text, _ := os.ReadFile(f.Path(shardsFile))
	last, err := ParseShard("0/" + strings.TrimSpace(string(text)))
	if err != nil {
		return nil
	}
	var holders []int
	for i, r := range f.DistinctRuns() {
		if folders[r.Folder] {
			holders = append(holders, i%last.Count)
		}
	}
	slices.Sort(holders)
	return lists.Map(slices.Compact(holders), func(index int) string { return Shard{index, last.Count}.String() })
}
