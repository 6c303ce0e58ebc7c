package run_test

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"thetanet/internal/record/runfolder"
	"thetanet/internal/run"
	"thetanet/internal/testkit/external"
)

func TestLogsVerifyWhereNodesKeepTheirOwnLinks(t *testing.T) {
	const world = `
nodes: {random: {count: 40, width: 120, height: 120}}
obstacles: {polygons: [[[20, 20], [90, 25], [85, 45], [40, 40], [45, 95], [22, 90]]], walls: [[[70, 60], [110, 100]]]}
traffic: {sink: [r0, r1], interval: 10s, messages: 800}
failures: {list: [{node: r0, at: 1m, recover: 2m}], random: {count: 10, downtime: 20s}}
output: {report: false}
`
	for _, radio := range []string{"{model: ideal}", "{preset: cc2420}"} {
		for _, keys := range []string{
			"topology: {discovery: hello}",
			"topology: {discovery: hello, graph: half-theta6}\nrouting: {algorithm: waypoint}",
			"topology: {discovery: hello, graph: range, range: 40}\nrouting: {algorithm: gpsr}",
			"topology: {discovery: hello, graph: fenced-theta6, range: 40}",
			"topology: {range: 40}\nrouting: {algorithm: rpl}",
		} {
			t.Run(keys+radio, func(t *testing.T) { executeAndVerify(t, parse(t, world+keys+"\nradio: "+radio)) })
		}
	}
}

func TestTheUpkeepOfTwoNodesWorkedOutByHand(t *testing.T) {
	summary, dir := execute(t.Context(), t, parse(t, `
nodes: {list: [{id: a, x: 0, y: 0}, {id: b, x: 5, y: 0}]}
topology: {graph: fenced-theta6, discovery: hello}
radio: {preset: cc2420, shadowing: 0}
traffic: {messages: 0}
duration: 28s
output: {report: false}`), run.Options{})
	// Each says hello in its intervals of 4, 8 and 16 s. That is 17 + 3 bytes at 32 µs, sent at 17.4 mA and heard at 18.8 mA, on 3 V.
	const joules = 6 * 20 * 32e-6 * 3 * (0.0174 + 0.0188)
	if summary.ControlFrames != 6 || math.Abs(summary.Energy.Control-joules) > 1e-12 {
		t.Errorf("%d frames took %g J, want 6 and %g", summary.ControlFrames, summary.Energy.Control, joules)
	}
	// 20 bytes are the node's own, 9 its one fence's, and 18 its neighbour's.
	if *summary.Formation != (runfolder.Formation{IsFormed: true}) || summary.LargestState.Bytes != 20+9+18 || *summary.LearntLinks != 1 {
		t.Errorf("%+v, %+v, %d links", summary.Formation, summary.LargestState, *summary.LearntLinks)
	}
	if text, err := os.ReadFile(filepath.Join(dir, runfolder.LearntLinksFile)); err != nil || string(text) != "a,b\na,b\n" {
		t.Errorf("%q, %v", text, err)
	}
}

func TestRecoveryIsTimedToTheLastTroubledMessage(t *testing.T) {
	const diamond = `
nodes: {list: [{id: s, x: 0, y: 0}, {id: near, x: 10, y: 1}, {id: far, x: 10, y: -8}, {id: t, x: 20, y: 0}]}
topology: {graph: range, range: 13}
routing: {algorithm: greedy}
output: {report: false}
traffic: {pairs: [[s, t]], start: 100s, interval: 1s, messages: %d}
failures: {list: [%s], forget_after: 3}
`
	const nearDies, bothDie = "{node: near, at: 104500ms}", "{node: near, at: 104500ms}, {node: far, at: 110s}"
	// The messages of 105 and 106 s are lost. That of 107 s makes s give the link up, and goes by far. A frame takes 1.6 ms.
	for _, c := range []struct {
		messages int
		crashes  string
		want     runfolder.Recovery
	}{
		{208, nearDies, runfolder.Recovery{Seconds: 2.5016, Lost: 2, IsObserved: true}},
		{207, nearDies, runfolder.Recovery{Seconds: 2.5016, Lost: 2}},
		{208, "{node: far, at: 50s}", runfolder.Recovery{IsObserved: true}},
		{208, "{node: near, at: 50s}", runfolder.Recovery{Seconds: 2.0016, Lost: 2, IsObserved: true}},
		// After 10 minutes s tries the link again. The calm that follows is shorter than the lull before.
		{1000, nearDies, runfolder.Recovery{Seconds: 605.5016, Lost: 4}},
		{20, bothDie, runfolder.Recovery{Seconds: 9.0016, Lost: 12}},
	} {
		summary, _ := execute(t.Context(), t, parse(t, fmt.Sprintf(diamond, c.messages, c.crashes)), run.Options{})
		if got := *summary.Failures.Recovery; got != c.want {
			t.Errorf("with %d messages and %s: got %+v, want %+v", c.messages, c.crashes, got, c.want)
		}
	}
}

func TestRecoveryIsNotBlamedForOtherLosses(t *testing.T) {
	for name, world := range map[string]string{
		"greedy is stuck at a wall": `
nodes: {random: {count: 30, width: 100, height: 100}}
obstacles: {walls: [[[50, 5], [50, 95]]], corners: none}
routing: {algorithm: greedy}
failures: {list: [{node: r5, at: 10500ms, recover: 10501ms}]}`,
		"a node is out of everyone's range": `
nodes: {grid: {columns: 3, rows: 3, spacing: 10}, list: [{id: far, x: 600, y: 0}]}
topology: {range: 30}
routing: {algorithm: rpl}
traffic: {sink: g4, start: 1m}
failures: {list: [{node: g0, at: 70s}]}`,
	} {
		summary, _ := execute(t.Context(), t, parse(t, world+"\noutput: {report: false}"), run.Options{})
		if got := *summary.Failures.Recovery; got != (runfolder.Recovery{IsObserved: true}) || summary.Sent-summary.Delivered < 100 {
			t.Errorf("where %s: %+v, with %v", name, got, summary.Dropped)
		}
	}
}

// dissect gives tshark's view of a run's frames, but for the ACKs. It is not told the network's prefix.
func dissect(t *testing.T, dir string, fields ...string) (frames [][]string) {
	capture, err := os.Open(filepath.Join(dir, runfolder.FramesFile))
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = capture.Close() }()
	return external.Dissect(t, capture, []string{"-o", "udp.check_checksum:TRUE", "-Y", "wpan.frame_type == 1"}, fields...)
}

func TestTsharkDecodesEveryFrameOfRPL(t *testing.T) {
	if testing.Short() {
		t.Skip("its captures are long, and its nodes run inline")
	}
	const world = `
routing: {algorithm: rpl}
radio: {preset: cc2420}
engine: inline
output: {pcap: true, report: false, journeys: none}
nodes: {grid: {columns: 6, rows: 6, spacing: 30}}
`
	const troubled = "duration: 12m\nfailures: {list: [{node: g0, at: 4m, recover: 6m}], random: {count: 12, downtime: 1m}}\n"
	seen := map[string]int{}
	for _, keys := range []string{
		troubled + "traffic: {sink: g0, pairs: any, interval: 300ms}",
		troubled + "traffic: {sink: [g0, g35], interval: 20s, payload: 97}",
		"traffic: {sink: g0, start: 1m, messages: 50, payload: 0}",
		"traffic: {sink: g0, start: 1m, messages: 50, payload: 1}",
		// So many nodes have extended addresses. The others are too far apart to hear anyone.
		"duration: 40s\ntraffic: {sink: g0, pairs: [[g35, g5], [g14, g0]], start: 30s, payload: 73}\n" +
			"relays: {list: [" + farRelays(65_500) + "]}",
	} {
		_, dir := execute(t.Context(), t, parse(t, world+keys), run.Options{})
		for i, f := range dissect(t, dir, "frame.protocols", "_ws.expert", "_ws.malformed", "icmpv6.checksum.status",
			"udp.checksum.status", "icmpv6.code", "ipv6.opt.rpl.flag", "icmpv6.rpl.opt.transit.pathlifetime", "wpan.src64") {
			isControl := strings.HasSuffix(f[0], "6lowpan:ipv6:icmpv6") && f[3] == "1"
			isData := strings.Contains(f[0], ":ipv6:ipv6.hopopts:udp") && f[4] == "1"
			if !isControl && !isData || f[1]+f[2] != "" {
				t.Fatalf("frame %d is %q, with %.200s", i+1, f, keys)
			}
			kind := "code " + f[5]
			if isData {
				kind = "flags " + f[6]
			}
			if strings.HasPrefix(f[7], "0") {
				kind = "no-path"
			}
			if f[8] != "" {
				kind += ", extended"
			}
			seen[kind]++
		}
	}
	for _, kind := range []string{
		"code 0", "code 1", "code 2", "no-path", "flags 0x00", "flags 0x80", "flags 0xa0",
		"code 0, extended", "code 1, extended", "code 2, extended", "flags 0x00, extended", "flags 0x80, extended",
	} {
		if seen[kind] == 0 {
			t.Errorf("no frame had %s, so the test does not cover it: %v", kind, seen)
		}
	}
}

func farRelays(count int) string {
	var list strings.Builder
	for i := range count {
		fmt.Fprintf(&list, "{x: %d, y: %d},", 1000+i%256*400, i/256*400)
	}
	return list.String()
}

func TestTsharkTakesNoHelloForAnotherProtocol(t *testing.T) {
	_, dir := execute(t.Context(), t, parse(t, `
nodes: {random: {count: 60, width: 150, height: 150}}
topology: {discovery: hello}
radio: {preset: cc2420}
traffic: {messages: 0}
duration: 20m
failures: {random: {count: 10, downtime: 8m}}
output: {pcap: true, report: false}`), run.Options{})
	frames := dissect(t, dir, "frame.protocols", "_ws.expert")
	for i, f := range frames {
		if f[0] != "wpan:data" || f[1] != "" {
			t.Fatalf("frame %d is %q", i+1, f)
		}
	}
	if len(frames) < 1000 {
		t.Errorf("there are only %d frames", len(frames))
	}
}
