package sweep

import (
	"fmt"
	"os"
	"strconv"
	"strings"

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
		return Shard{}, fmt.Errorf("--shard %s: expected I/N with I from 0 to N-1 and N at most %d, such as 0/4", text, scenario.MaxRuns)
	}
	return Shard{index, count}, nil
}

func (s Shard) String() string { return fmt.Sprintf("%d/%d", s.Index, max(s.Count, 1)) }

// runsOf gives a shard's runs, each folder once, since two settings may be one
// scenario. Runs are dealt in turn, so that every shard has its share of the slow settings.
func (m *Manifest) runsOf(shard Shard) []Run {
	var runs []Run
	for i, r := range m.distinctRuns() {
		if i%max(shard.Count, 1) == shard.Index {
			runs = append(runs, r)
		}
	}
	return runs
}

func (m *Manifest) distinctRuns() []Run {
	var runs []Run
	isListed := map[string]bool{}
	for _, r := range m.Runs() {
		if !isListed[r.Folder] {
			isListed[r.Folder], runs = true, append(runs, r)
		}
	}
	return runs
}

// recordShards notes how the sweep was cut, so that a merge can name the missing parts.
func (f *Folder) recordShards(count int) error {
	return writeWhole(f.path(shardsFile), fmt.Appendln(nil, count))
}

// shardsHolding names the shards that some runs belong to, or none if the sweep was not cut.
func (f *Folder) shardsHolding(folders map[string]bool) []string {
	text, _ := os.ReadFile(f.path(shardsFile))
	last, err := ParseShard("0/" + strings.TrimSpace(string(text)))
	if err != nil {
		return nil
	}
	holds := make([]bool, last.Count)
	for i, r := range f.distinctRuns() {
		holds[i%last.Count] = holds[i%last.Count] || folders[r.Folder]
	}
	var names []string
	for index, isHolder := range holds {
		if isHolder {
			names = append(names, Shard{index, last.Count}.String())
		}
	}
	return names
}
