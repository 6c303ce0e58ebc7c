package run_test

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"thetanet/internal/record/runfolder"
	"thetanet/internal/run"
)

func sentBySensor(t *testing.T, dir string) string {
	t.Helper()
	var counts []string
	err := runfolder.ReadSensors(dir, func(s runfolder.Sensor) {
		counts = append(counts, fmt.Sprintf("%s %d/%d", s.ID, s.Delivered, s.Sent))
	})
	if err != nil {
		t.Fatal(err)
	}
	return strings.Join(counts, ", ")
}

func messagesOf(t *testing.T, dir string) (messages []runfolder.Message) {
	t.Helper()
	if err := runfolder.ReadMessages(dir, func(m runfolder.Message) { messages = append(messages, m) }); err != nil {
		t.Fatal(err)
	}
	return messages
}

const stacked = "nodes: {list: [{id: gw, x: 0, y: 0}, {id: a, x: 10, y: 0}, {id: b, x: 10, y: 0}, {id: c, x: 10, y: 0}]}\n" +
	"output: {report: false}\n"

func TestSensorsAtOnePlaceEachSendTheirOwnMessages(t *testing.T) {
	const reports = "duration: 11m\ntraffic: {interval: 1m, start: 1m, sink: "
	for keys, want := range map[string]string{
		reports + "gw}": "gw 0/0, a 10/10, b 10/10, c 10/10",
		reports + "gw}\nradio: {preset: cc2420}\nrouting: {algorithm: rpl}": "gw 0/0, a 10/10, b 10/10, c 10/10",
		reports + "b}": "gw 10/10, a 10/10, b 0/0, c 10/10",
		reports + "b}\nrouting: {algorithm: rpl}":  "gw 10/10, a 10/10, b 0/0, c 10/10",
		"traffic: {messages: all}":                 "gw 3/3, a 1/1, b 1/1, c 1/1",
		"traffic: {pairs: [[c, gw]], messages: 2}": "gw 0/0, a 0/0, b 0/0, c 2/2",
	} {
		summary, dir := simulate(t, stacked+keys)
		checkWhole(t, dir, summary)
		if got := sentBySensor(t, dir); got != want || !strings.Contains(summary.Text(), "4 sensors at 2 positions") {
			t.Errorf("with %s: got %s, want %s\n%s", keys, got, want, summary.Text())
		}
	}
}

func TestSensorsAtOnePlaceReportAtTimesOfTheirOwn(t *testing.T) {
	_, dir := simulate(t, stacked+"radio: {preset: cc2420}\ntraffic: {sink: gw, interval: 1m, messages: all}")
	times := map[float64]bool{}
	for _, m := range messagesOf(t, dir) {
		times[m.Sent] = true
	}
	if len(times) != 3 {
		t.Errorf("they report at %v", times)
	}
}

func TestSensorsThatAreAllAtOnePlaceAreRefusedForThat(t *testing.T) {
	const nodes = "nodes: {heights: %t, list: [{id: gw, x: 5, y: 5, z: 0}, {id: a, x: 5, y: 5, z: 3}]}\n"
	for _, traffic := range []string{"traffic: {sink: gw}", "traffic: {pairs: any}"} {
		_, err := run.Prepare(parse(t, fmt.Sprintf(nodes, false)+traffic), nil)
		if err == nil || !strings.Contains(err.Error(), "merged") || !strings.Contains(err.Error(), "nodes.heights") {
			t.Errorf("with %s: %v", traffic, err)
		}
		if _, err := run.Prepare(parse(t, fmt.Sprintf(nodes, true)+traffic), nil); err != nil {
			t.Errorf("the advice does not help with %s: %v", traffic, err)
		}
	}
}

func TestARunWithTooFewSensorsSaysWhereTheOthersWent(t *testing.T) {
	const nodes = "nodes: {list: [{id: gw, x: 0, y: 0}, {id: a, x: 20, y: 0}]}\n"
	house := filepath.Join(t.TempDir(), "house.wkt")
	if err := os.WriteFile(house, []byte("POLYGON ((15 -5, 25 -5, 25 5, 15 5, 15 -5))"), 0o600); err != nil {
		t.Fatal(err)
	}
	for keys, want := range map[string]string{
		fmt.Sprintf("obstacles: {file: %q}\n", house): "inside an obstacle, such as a,",
		"area: [-5, -5, 5, 5]\n":                      "outside area",
	} {
		for _, traffic := range []string{"traffic: {sink: gw}", "traffic: {pairs: any}"} {
			_, err := run.Prepare(parse(t, nodes+keys+traffic), nil)
			if err == nil || !strings.Contains(err.Error(), want) {
				t.Errorf("with %s%s: %v", keys, traffic, err)
			}
		}
	}
}

func TestASensorReportsToTheNearestSinkInThreeDimensions(t *testing.T) {
	const world = `
nodes:
  heights: true
  list:
    - {id: gw0, x: 0, y: 0, z: 0}
    - {id: gw8, x: 0, y: 0, z: 24}
    - {id: gw9, x: 15, y: 0, z: 27}
    - {id: low, x: 10, y: 0, z: 0}
    - {id: high, x: -10, y: 1, z: 27}
traffic: {sink: [gw0, gw8, gw9], start: 1m, messages: all}
output: {report: false}
`
	for keys, want := range map[string][]string{
		"": {"high gw8", "low gw0"},
		"failures: {list: [{node: gw8, at: 1s}], repair: 1s}": {"high gw9", "low gw0"},
	} {
		_, dir := simulate(t, world+keys)
		var got []string
		for _, m := range messagesOf(t, dir) {
			got = append(got, m.Source+" "+m.Destination)
		}
		if slices.Sort(got); !slices.Equal(got, want) {
			t.Errorf("with %q: got %q, want %q", keys, got, want)
		}
	}
}
