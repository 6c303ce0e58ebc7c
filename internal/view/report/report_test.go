package report_test

import (
	"compress/gzip"
	"encoding/base64"
	"encoding/json"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"thetanet/internal/record/journey"
	"thetanet/internal/record/runfolder"
	"thetanet/internal/testkit/testrun"
	"thetanet/internal/view/report"
	"thetanet/scenarios"
)

var town = string(scenarios.Town)

// crashing has retries, losses, energy and changes of links.
const crashing = `
duration: 3m
nodes: {grid: {columns: 5, rows: 5, spacing: 12}}
radio: {preset: cc2420}
traffic: {sink: g0, interval: 20s}
failures: {list: [{node: g6, at: 30s}], repair: 1m}
`

func dataOf(t *testing.T, page string) (data report.PageData) {
	t.Helper()
	_, packed, _ := strings.Cut(page, `id="data">`)
	packed, _, _ = strings.Cut(packed, "<")
	reader, err := gzip.NewReader(base64.NewDecoder(base64.StdEncoding, strings.NewReader(packed)))
	testrun.Check(t, err)
	testrun.Check(t, json.NewDecoder(reader).Decode(&data))
	return data
}

func expectText(t *testing.T, text string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(text, part) {
			t.Errorf("%q is missing from %.300q", part, text)
		}
	}
}

// stepsOf gives the entries that the page makes steps of.
func stepsOf(entries []journey.Entry) []journey.Entry {
	return slices.DeleteFunc(slices.Clone(entries), func(e journey.Entry) bool { return e.Event == "done" || e.Event == "broadcast" })
}

// checkJourneys holds each journey of a page to the log, and counts them.
func checkJourneys(t *testing.T, data report.PageData, log map[string][]journey.Entry) (journeys, steps int) {
	t.Helper()
	for _, m := range data.Messages {
		if len(m.Steps) == 0 {
			continue
		}
		journeys, steps = journeys+1, steps+len(m.Steps)
		want := stepsOf(log[m.ID])
		if len(m.Steps)+m.Omitted != len(want) {
			t.Fatalf("%s has %d+%d steps, and the log %d", m.ID, len(m.Steps), m.Omitted, len(want))
		}
		for i, step := range m.Steps {
			if e := want[i]; data.Nodes.IDs[step.From] != e.From || e.To != "" && data.Nodes.IDs[step.To] != e.To ||
				data.Kinds[step.Kind].Event != e.Event || data.Kinds[step.Kind].Rule != e.Rule || string(step.Header) != string(e.Header) {
				t.Fatalf("step %d of %s is %+v, and the log has %+v", i, m.ID, step, e)
			}
		}
	}
	return journeys, steps
}

func TestASmallRunIsHeldWhole(t *testing.T) {
	for name, dir := range map[string]string{
		"town":     testrun.Make(t, town, "traffic.messages=100"),
		"flood":    testrun.Make(t, town, "traffic.messages=5", "routing.algorithm=flood"),
		"crashing": testrun.Make(t, crashing),
	} {
		page := testrun.Read(t, dir, runfolder.ReportFile)
		data := dataOf(t, page)
		summary, err := runfolder.ReadSummary(dir)
		testrun.Check(t, err)
		if journeys, _ := checkJourneys(t, data, testrun.Entries(t, dir)); journeys != int(summary.Sent) || len(data.Nodes.IDs) != summary.Nodes || len(data.Links) != 2*summary.Links {
			t.Errorf("%s: %d journeys, %d nodes and %d link ends", name, journeys, len(data.Nodes.IDs), len(data.Links))
		}
		if strings.Contains(page, `id="omissions"`) || strings.Contains(page, `id="faults"`) {
			t.Errorf("%s: the page says that it lacks something", name)
		}
	}
}

func TestChartsCountEveryDeliveredMessageInItsBin(t *testing.T) {
	dir := testrun.Make(t, town, "traffic.messages=300")
	page, err := report.ComposeSmall(dir, 1000, 20, 100)
	testrun.Check(t, err)
	chart := dataOf(t, string(page)).Charts[0]
	inSight, outOfSight := make([]int, len(chart.InSight)), make([]int, len(chart.InSight))
	for _, m := range testrun.Messages(t, dir) {
		bin := 0
		for bin < len(inSight)-1 && *m.Stretch >= chart.Low+float64(bin+1)*chart.Width {
			bin++
		}
		map[bool][]int{true: inSight, false: outOfSight}[m.Visible][bin]++
	}
	if !slices.Equal(chart.InSight, inSight) || !slices.Equal(chart.OutOfSight, outOfSight) || len(chart.Bounds) != 1 || chart.Bounds[0].Value != 2 {
		t.Errorf("the chart is %+v; want %v and %v under a bound of 2", chart, inSight, outOfSight)
	}
}

func TestEqualRunsGiveEqualPages(t *testing.T) {
	dir := testrun.Make(t, crashing)
	first := testrun.Read(t, dir, runfolder.ReportFile)
	_, err := report.Write(dir)
	testrun.Check(t, err)
	if testrun.Read(t, dir, runfolder.ReportFile) != first || testrun.Read(t, testrun.Make(t, crashing, "engine=inline"), runfolder.ReportFile) != first {
		t.Error("the pages differ")
	}
}

// A run makes its page from the network that it holds, and from an index of its log.
func TestARunsOwnPageIsThatOfItsFolder(t *testing.T) {
	const walled = `
nodes: {random: {count: 40, width: 90.5, height: 90.5}}
relays: {list: [{id: "=lamp, 1", x: -3.3, y: 0.7}, {id: post, x: 70, y: 60}]}
obstacles: {polygons: [[[20.1, 20], [70, 25.7], [45, 65]]], walls: [[[70, 60], [80, 85]], [[70, 25.7], [85, 30]], [[5, 10], [20.1, 20]]]}
traffic: {messages: 60, interval: 5ms}
`
	for _, set := range []string{"seed=2", "topology.max_link=15", "topology={graph: fenced-theta6, range: 30}", "obstacles.corners=none"} {
		dir := testrun.Make(t, walled, set)
		own := testrun.Read(t, dir, runfolder.ReportFile)
		_, err := report.Write(dir)
		testrun.Check(t, err)
		if testrun.Read(t, dir, runfolder.ReportFile) != own {
			t.Errorf("%q: the pages differ", set)
		}
	}
}

func TestALargeRunKeepsTheWorstTheLostAndAFairSample(t *testing.T) {
	dir := testrun.Make(t, town, "routing.algorithm=greedy", "traffic.messages=3000", "measure=[]", "output.report=false")
	page, err := report.ComposeSmall(dir, 1000, 300, 1000)
	testrun.Check(t, err)
	data, all := dataOf(t, string(page)), testrun.Messages(t, dir)
	journeys, steps := checkJourneys(t, data, testrun.Entries(t, dir))
	if steps > 1000 || steps < 500 {
		t.Errorf("%d steps, with room for 1000", steps)
	}
	expectText(t, string(page), fmt.Sprintf("The table lists %d of the 3,000 messages", len(data.Messages)), fmt.Sprintf("%d of the 3,000 journeys", journeys))

	delivered := slices.DeleteFunc(all, func(m runfolder.Message) bool { return m.Stretch == nil })
	worst := slices.MinFunc(delivered, runfolder.WorstFirst)
	hasWorst, lost, late := false, 0, 0
	for _, m := range data.Messages {
		hasWorst = hasWorst || m.ID == worst.ID && len(m.Steps) > 0
		if m.Stretch == nil && len(m.Steps) > 0 {
			lost++
		}
		if m.Sent >= 1500 {
			late++
		}
	}
	if share := float64(late) / float64(len(data.Messages)); !hasWorst || lost < 20 || math.Abs(share-0.5) > 0.1 {
		t.Errorf("has the worst: %v; %d lost journeys; %.2f of the rows from the run's second half", hasWorst, lost, share)
	}
}

func TestEveryJourneyOfASampledLogIsFound(t *testing.T) {
	dir := testrun.Make(t, town, "output.journeys=9", "output.report=false")
	page, err := report.ComposeSmall(dir, 1000, 30, 1000)
	testrun.Check(t, err)
	if journeys, _ := checkJourneys(t, dataOf(t, string(page)), testrun.Entries(t, dir)); journeys != 9 {
		t.Errorf("%d journeys of 9", journeys)
	}
	expectText(t, string(page), "so 9 of 1,000 can be replayed")
}

func TestALongJourneyIsShortenedAndSaysSo(t *testing.T) {
	dir := testrun.Make(t, "nodes: {grid: {columns: 300, rows: 1, spacing: 5}}\ntraffic: {pairs: [[g0, g299]], messages: 1}")
	page, err := report.ComposeSmall(dir, 1000, 10, 400)
	testrun.Check(t, err)
	if _, steps := checkJourneys(t, dataOf(t, string(page)), testrun.Entries(t, dir)); steps != 50 {
		t.Errorf("%d steps, want 50", steps)
	}
	expectText(t, string(page), "Journeys are limited to 50 steps")
}

func TestACroppedMapKeepsEveryLinkOfItsJourneysNodes(t *testing.T) {
	dir := testrun.Make(t, town, "nodes.random.count=2000", "traffic.messages=3", "measure=[]")
	page, err := report.ComposeSmall(dir, 300, 10, 1000)
	testrun.Check(t, err)
	data := dataOf(t, string(page))
	checkJourneys(t, data, testrun.Entries(t, dir))
	expectText(t, string(page), "The map is complete in the dashed square")
	degrees, shown := map[string]int{}, map[int]int{}
	testrun.Check(t, runfolder.ReadTable(dir, runfolder.LinksFile, func(row *runfolder.Row) { degrees[row.Text("a")]++; degrees[row.Text("b")]++ }))
	for i, a := 0, 0; i < len(data.Links); i += 2 {
		a += data.Links[i]
		shown[a]++
		shown[a+data.Links[i+1]]++
	}
	for node, id := range data.Nodes.IDs {
		if shown[node] != degrees[id] && !slices.Contains(data.Nodes.Partial, node) {
			t.Errorf("%s shows %d of its %d links, and is not marked", id, shown[node], degrees[id])
		}
	}
	for _, m := range data.Messages {
		for _, step := range m.Steps {
			if slices.Contains(data.Nodes.Partial, step.From) {
				t.Errorf("%s is on a journey, but is not whole", data.Nodes.IDs[step.From])
			}
		}
	}
	if len(data.Nodes.IDs) > len(degrees)/2 {
		t.Errorf("the page holds %d of %d nodes", len(data.Nodes.IDs), len(degrees))
	}
}

func TestTheCapHolds(t *testing.T) {
	dir := testrun.Make(t, town, "traffic.messages=200")
	whole := len(testrun.Read(t, dir, runfolder.ReportFile))
	// The code and the map take their room whatever the cap.
	bare := len(testrun.Read(t, testrun.Make(t, town, "traffic.messages=0"), runfolder.ReportFile))
	for _, limit := range []int{whole - 1, bare + (whole-bare)/3} {
		page, err := report.ComposeWithin(dir, limit)
		testrun.Check(t, err)
		if journeys, _ := checkJourneys(t, dataOf(t, string(page)), testrun.Entries(t, dir)); len(page) > limit || journeys == 0 {
			t.Errorf("%d bytes and %d journeys under a cap of %d", len(page), journeys, limit)
		}
		expectText(t, string(page), `id="omissions"`)
	}
	if _, err := report.ComposeWithin(dir, 1000); err == nil {
		t.Error("a cap that no page can meet gave no error")
	}
}

func TestADamagedFolderKeepsWhatIsWhole(t *testing.T) {
	dir := testrun.Make(t, town, "traffic.messages=40")
	for _, file := range []string{runfolder.NodesFile, runfolder.WallsFile, runfolder.LinksFile, runfolder.MessagesFile, runfolder.ActivityFile, runfolder.SensorsFile, runfolder.JourneysFile, runfolder.SummaryFile} {
		text := testrun.Read(t, dir, file)
		atLine := strings.LastIndexByte(text[:len(text)/2], '\n') + 1
		damages := map[string]string{"cut in a line": text[:atLine+3], "emptied": "", "garbled": text[:atLine] + "\x00\xff,\"\n" + text[atLine:]}
		if file != runfolder.ActivityFile { // nothing says how many rows it had
			damages["cut at a line"] = text[:atLine]
		}
		for how, damaged := range damages {
			testrun.Write(t, dir, file, damaged)
			warnings, err := report.Write(dir)
			testrun.Check(t, err)
			page := testrun.Read(t, dir, runfolder.ReportFile)
			if len(warnings) != 1 || !strings.Contains(warnings[0], file) || !strings.Contains(page, "<li>"+file) || strings.Contains(page, dir) {
				t.Errorf("%s %s: warnings %q, or the page is silent or names the folder", file, how, warnings)
			}
			if data := dataOf(t, page); damaged != "" && (len(data.Nodes.IDs) < 100 || len(data.Messages) < 15 || len(data.Outlines) == 0) {
				t.Errorf("%s %s: kept %d nodes, %d messages and %d outlines", file, how, len(data.Nodes.IDs), len(data.Messages), len(data.Outlines))
			}
		}
		testrun.Write(t, dir, file, text)
	}

	testrun.Check(t, os.Remove(filepath.Join(dir, runfolder.SummaryFile)))
	_, err := report.Write(dir)
	testrun.Check(t, err)
	expectText(t, testrun.Read(t, dir, runfolder.ReportFile), "has no summary", "40 of 40 messages")
}

func TestABrokenBoundLeadsThePage(t *testing.T) {
	dir := testrun.Make(t, testrun.Hostile)
	testrun.Write(t, dir, runfolder.SummaryFile, strings.Replace(testrun.Read(t, dir, runfolder.SummaryFile), `"broken": 0`, `"broken": 1, "breaches": ["too far"]`, 1))
	_, err := report.Write(dir)
	testrun.Check(t, err)
	expectText(t, testrun.Read(t, dir, runfolder.ReportFile), "1 message broke a proven guarantee", "<li>too far</li>")
}

func BenchmarkWrite(b *testing.B) {
	dir := testrun.Make(b, "nodes: {random: {count: 20000}}\ntraffic: {messages: 2000}\noutput: {report: false}")
	for b.Loop() {
		_, err := report.Write(dir)
		testrun.Check(b, err)
	}
}
