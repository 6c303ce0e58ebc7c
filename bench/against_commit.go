package main

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"thetanet/internal/base/format"
	"thetanet/internal/base/lists"
	"thetanet/internal/record/runfolder"
)

// timedRun is a run that users wait for. Its scenario keeps to the keys of the first release.
type timedRun struct {
	name, title string
	// onSheffield puts the real map before the scenario.
	onSheffield bool
	scenario    string
	// kept are the tables that no commit may change.
	kept []string
}

var (
	networkTables = []string{runfolder.NodesFile, runfolder.WallsFile, runfolder.LinksFile}
	allTables     = slices.Concat(networkTables, []string{runfolder.MessagesFile, runfolder.ActivityFile})
)

const (
	cityTraffic  = "traffic: {messages: 10000}\n"
	millionNodes = "nodes: {random: {count: 1000000}}\ntraffic: {messages: 10000}\n" + quiet
)

// Which nodes crash, and what a real radio draws, have been corrected since the first release.
var timedRuns = []timedRun{
	{"city", "All of Sheffield, 10,000 messages, log and report on", true, cityTraffic, allTables},
	{"waypoint", "The same with `waypoint`", true, cityTraffic + "routing: {algorithm: waypoint}\n", allTables},
	{
		"measure", "The same with `measure: [geodesic, shortest]`", true,
		cityTraffic + "measure: [geodesic, shortest]\n", allTables,
	},
	{
		"repair", "The same with 100 crashes and `repair: 1s`, no log", true,
		cityTraffic + "failures: {random: {count: 100}, repair: 1s}\noutput: {journeys: none}\n", networkTables,
	},
	{
		"listening", "A day of low-power listening on the square, `max_link: 15`", true,
		squareArea + `duration: 1d
topology: {max_link: 15}
radio: {preset: cc2420, low_power_listening: true}
traffic: {sink: n2292, interval: 5m}
` + quiet, networkTables,
	},
	{"million", "1,000,000 nodes on goroutines, 10,000 messages", false, millionNodes, allTables},
	{"inline", "The same with `engine: inline`", false, millionNodes + "engine: inline\n", allTables},
}

func rowNames() []string {
	return append(lists.Map(timedRuns, func(run timedRun) string { return run.name }), scenariosRow)
}

// againstCommit prints the table of docs/performance.md that holds this tree beside an earlier commit.
func (b *bench) againstCommit(commit string) {
	earlier, source := b.buildCommit(commit)
	fmt.Printf("Each cell has %s, then this tree, and the first ÷ the second.\n\n", commit)
	fmt.Println("| Work | Seconds | CPU seconds | Peak MiB | Tables that differ |")
	fmt.Println("|---|--:|--:|--:|---|")
	var changed []string
	for _, w := range timedRuns {
		if !isChosen(w.name) || b.skips(w.onSheffield) {
			continue
		}
		differing := b.sideBySide(w, earlier)
		if slices.ContainsFunc(differing, func(table string) bool { return slices.Contains(w.kept, table) }) {
			changed = append(changed, w.name)
		}
	}
	if isChosen(scenariosRow) && len(b.compareScenarios(earlier, filepath.Join(source, "scenarios"))) > 0 {
		changed = append(changed, scenariosRow)
	}
	if len(changed) > 0 {
		check(fmt.Errorf("results differ from those of %s, in: %s", commit, strings.Join(changed, ", ")))
	}
}

// buildCommit builds simd from the history, and leaves the working tree alone.
func (b *bench) buildCommit(commit string) (program, source string) {
	archive := b.path("earlier.tar")
	program, source = b.path("simd-earlier"), b.path("earlier")
	output("git", "archive", "--output", archive, "--end-of-options", commit)
	check(os.Mkdir(source, 0o777))
	output("tar", "-xf", archive, "-C", source)
	output("go", "build", "-C", source, "-o", program, "./cmd/simd")
	return program, source
}

// sideBySide prints one row, and gives the tables in which the two programs' results differ.
func (b *bench) sideBySide(w timedRun, earlier string) (differing []string) {
	scenario := w.scenario
	if w.onSheffield {
		scenario = b.sheffield() + scenario
	}
	file := b.write(w.name+".yaml", scenario)
	beforeDir, afterDir := b.path("before"), b.path("after")
	var before, after []cost
	for range b.rounds {
		before = append(before, runSimd(earlier, file, beforeDir))
		after = append(after, runSimd(b.path("simd"), file, afterDir))
	}
	for _, table := range allTables {
		if !keepsTable(beforeDir, afterDir, table) {
			differing = append(differing, table)
		}
	}
	cell := func(of func(cost) float64) string {
		then, now := lists.Median(lists.Map(before, of)), lists.Median(lists.Map(after, of))
		return fmt.Sprintf("%s → %s, %.2f×", format.Number(then), format.Number(now), then/now)
	}
	fmt.Printf("| `%s`: %s | %s | %s | %s | %s |\n", w.name, w.title,
		cell(func(c cost) float64 { return c.elapsed }), cell(func(c cost) float64 { return c.cpu }),
		cell(cost.mebibytes), listOrNone(differing))
	return differing
}

func listOrNone(names []string) string { return cmp.Or(strings.Join(names, ", "), "none") }
