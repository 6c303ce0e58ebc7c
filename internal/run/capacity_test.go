package run

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"thetanet/internal/base/capacity"
	"thetanet/internal/input/scenario"
	"thetanet/internal/record/runfolder"
)

const thirtyNodes = "nodes: {random: {count: 30, width: 100, height: 100}}\n"

func roomOf(bytes float64) capacity.Room { return capacity.Room{Bytes: bytes, Limit: "here"} }

func prepareWithin(t *testing.T, text string, memory func() capacity.Room) (*Prepared, error) {
	t.Helper()
	s, err := scenario.Parse([]byte(text), "test.yaml", ".")
	if err != nil {
		t.Fatal(err)
	}
	return prepare(s, nil, memory)
}

func preparedWithin(t *testing.T, text string, bytes float64) *Prepared {
	t.Helper()
	p, err := prepareWithin(t, text, func() capacity.Room { return roomOf(bytes) })
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func wantWords(t *testing.T, text string, words ...string) {
	t.Helper()
	for _, word := range words {
		if !strings.Contains(text, word) {
			t.Errorf("%q lacks %q", text, word)
		}
	}
}

func TestWhatCannotFitInMemoryIsRefusedByItsKey(t *testing.T) {
	const grid20m = "nodes: {grid: {columns: 4000, rows: 4000, spacing: 10}}"
	const grid10k = "nodes: {grid: {columns: 100, rows: 100, spacing: 10}}\n"
	const burst = thirtyNodes + "traffic: {messages: 1e8, interval: 0}"
	const allInRange = grid10k + "topology: {graph: range, range: 1km}\nrouting: {algorithm: greedy}"
	for _, c := range []struct {
		text  string
		bytes float64
		words []string
	}{
		{grid20m, 2e9, []string{"nodes.grid: 16,000,000 nodes need about 4.80 GB", "2.00 GB are left here"}},
		{grid20m, 1e12, []string{"engine: 16,000,000 nodes", "38.4 GB", "engine: inline"}},
		{"nodes: {random: {count: 2e7}}\nengine: inline", 2e9, []string{"nodes.random.count:", "5.00 GB"}},
		{thirtyNodes + "obstacles: {random: {count: 1e6}}", 1e9, []string{"obstacles.random.count:", "2.40 GB"}},
		{burst, 2e9, []string{"traffic.interval:", "78.0 GB", "2.00 GB"}},
		{burst, 1e12, []string{"traffic.interval:", "78.0 GB", "5,000,000"}},
		{thirtyNodes + "traffic: {messages: 4e6, interval: 10us}", 2e9, []string{"traffic.interval:", "GB"}},
		{thirtyNodes + "traffic: {messages: 1e9, interval: 0, jitter: 1y}", 2e9, []string{"traffic.jitter:", "48.0 GB"}},
		{grid10k + "traffic: {sink: g0, messages: all}", 10e6, []string{"engine:", "24.0 MB", "engine: inline"}},
		{grid10k + "topology: {discovery: hello, range: 15}", 10e6, []string{"engine:", "10,000 nodes"}},
		{allInRange, 10e6, []string{"topology.range:", "10.0 MB"}},
	} {
		_, err := prepareWithin(t, c.text, func() capacity.Room { return roomOf(c.bytes) })
		if err == nil {
			t.Errorf("%s: accepted with %g bytes", c.text, c.bytes)
			continue
		}
		wantWords(t, err.Error(), c.words...)
	}
}

// Each of these looks like one that is refused, and takes little memory.
func TestWhatFitsIsNeitherRefusedNorWarnedOf(t *testing.T) {
	const burst = "traffic: {messages: 1e8, interval: 0}\n"
	const grid10k = "nodes: {grid: {columns: 100, rows: 100, spacing: 10}}\n"
	for _, text := range []string{
		thirtyNodes + burst + "radio: {preset: cc2420}", // its queues are bounded
		thirtyNodes + burst + "topology: {graph: range, range: 1mm}\nrouting: {algorithm: greedy}",
		thirtyNodes + "traffic: {messages: 1e8, interval: saturated}",
		thirtyNodes + "traffic: {messages: 1e8, interval: 10ms, jitter: 1s}",
		thirtyNodes + "traffic: {messages: 1e8, interval: 10ms}\nduration: 1m",
		grid10k + "traffic: {sink: g0, messages: all}\nengine: inline",
		grid10k + "traffic: {pairs: [[g0, g9999]], messages: 1e6}",
		grid10k + "traffic: {messages: 10}",
	} {
		if p := preparedWithin(t, text, 10e6); total(p.size.Memory) > 10e6 {
			t.Errorf("%s: said to need %g bytes", text, total(p.size.Memory))
		}
	}
}

func TestWhatMayNotFitGetsAWarningThatIsNotStored(t *testing.T) {
	const text = "nodes: {grid: {columns: 100, rows: 100, spacing: 10}}\ntraffic: {sink: g0, messages: all}"
	p := preparedWithin(t, text, 22e6)
	wantWords(t, strings.Join(p.roomWarnings(capacity.Unlimited, 1), "\n"), "engine:", "24.0 MB", "22.0 MB")
	if len(p.storedWarnings) > 0 {
		t.Errorf("the summary would have %q", p.storedWarnings)
	}
}

func TestQueuesThatFillTheMemoryStopTheRun(t *testing.T) {
	// With a crash, no estimate foresees the backlog.
	const text = thirtyNodes + "traffic: {messages: 40000, interval: 0}\nfailures: {list: [{node: r1, at: 1h}]}\n" +
		"output: {journeys: none, report: false}"
	room := roomOf(1e9)
	p, err := prepareWithin(t, text, func() capacity.Room { return room })
	if err != nil {
		t.Fatal(err)
	}
	room = roomOf(1e6)
	if _, err = p.Execute(t.Context(), Options{Out: t.TempDir()}); err == nil {
		t.Fatal("the run went on")
	}
	wantWords(t, err.Error(), "traffic.interval:", "all the memory that is left")
}

func TestVeryMuchDiskGetsAWarning(t *testing.T) {
	const years = thirtyNodes + "duration: 3650d\ntraffic: {sink: r0, interval: 1s}\n"
	const day = thirtyNodes + "duration: 1d\ntraffic: {sink: r0, interval: 1s}\n"
	for _, c := range []struct {
		text  string
		free  float64
		runs  int
		words []string
	}{
		{years, 1e15, 1, []string{"about 13.", " TB: ", "duration", "output.journeys"}},
		{years + "output: {journeys: 100}", 1e11, 1, []string{"about 1.28 TB, and 100 GB are left here", "duration"}},
		{day, 1e9, 1, []string{"1.00 GB are left here"}},
		{day + "output: {journeys: none}", 1e15, 100, []string{"100 runs like this one would write about 35.1 GB"}},
		{day, 1e10, 1, nil},
	} {
		warnings := preparedWithin(t, c.text, 1e9).roomWarnings(roomOf(c.free), c.runs)
		if len(warnings) != min(1, len(c.words)) {
			t.Errorf("%s: got %q", c.text, warnings)
		}
		wantWords(t, strings.Join(warnings, "\n"), c.words...)
	}
}

func TestTheEstimateOfDiskIsNearWhatRunsWrite(t *testing.T) {
	const grid = "nodes: {grid: {columns: 20, rows: 20, spacing: 10}}\n"
	files := []string{runfolder.MessagesFile, runfolder.JourneysFile, runfolder.FramesFile}
	for _, text := range []string{
		grid + "traffic: {messages: 2500}\noutput: {report: false}",
		grid + "traffic: {sink: g0, interval: 1m}\nduration: 7m\nradio: {preset: cc2420}\n" +
			"output: {report: false, pcap: true}",
		grid + "traffic: {messages: 2500}\nrouting: {algorithm: shortest}\noutput: {report: false, journeys: 500}",
	} {
		p, dir := preparedWithin(t, text, 1e9), t.TempDir()
		if _, err := p.Execute(t.Context(), Options{Out: dir}); err != nil {
			t.Fatal(err)
		}
		if len(p.size.Disk) == 0 {
			t.Fatalf("%s: no estimate", text)
		}
		for i, need := range p.size.Disk {
			file, err := os.Stat(filepath.Join(dir, files[i]))
			if err != nil {
				t.Fatal(err)
			}
			ratio := need.Bytes / float64(file.Size())
			t.Logf("%s: %.2f", files[i], ratio)
			if ratio < 2.0/3 || ratio > 1.5 {
				t.Errorf("%s: %s has %d bytes, and the estimate is %.0f", text, files[i], file.Size(), need.Bytes)
			}
		}
	}
}

func TestBroadcastsToACrowdGetAWarning(t *testing.T) {
	const crowd = "nodes: {random: {count: 2000, width: 894, height: 894}}\n"
	for text, want := range map[string]string{
		crowd + "topology: {discovery: hello}":                          "about 1,999 others",
		crowd + "topology: {discovery: hello, range: 5km}":              "shorten topology.range; 53 would keep",
		crowd + "routing: {algorithm: rpl}\ntraffic: {sink: r0}":        "set topology.range",
		crowd + "topology: {discovery: hello, range: 53}":               "",
		crowd + "topology: {discovery: hello}\nradio: {preset: cc2420}": "",
		crowd: "",
		thirtyNodes + "topology: {discovery: hello}": "",
	} {
		warnings := preparedWithin(t, text, 1e9).storedWarnings
		at := slices.IndexFunc(warnings, func(text string) bool { return strings.Contains(text, "square of the nodes") })
		if (at >= 0) != (want != "") {
			t.Errorf("%s: got %q", text, warnings)
		} else if at >= 0 {
			wantWords(t, warnings[at], want)
		}
	}
}
