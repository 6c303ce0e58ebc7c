package run_test

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"thetanet/internal/record/runfolder"
)

func contentOf(t *testing.T, dir, name string) string {
	t.Helper()
	text, err := os.ReadFile(filepath.Join(dir, name))
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

// wantTime checks that the summary and the metrics both have a time, or that neither has.
func wantTime(t *testing.T, dir, figure string, want bool) {
	t.Helper()
	isNull := regexp.MustCompile(`"` + figure + `": \{\s*"seconds": null`).MatchString(contentOf(t, dir, runfolder.SummaryFile))
	hasSeries := strings.Contains(contentOf(t, dir, runfolder.MetricsFile), "simd_"+figure+"_seconds")
	if isNull == want || hasSeries != want {
		t.Errorf("the time of %s: null in the summary is %t, and a series in the metrics %t", figure, isNull, hasSeries)
	}
}

func TestANetworkThatNeverFormsHasNoTimeToForm(t *testing.T) {
	const (
		world = "traffic: {sink: gw, messages: 0}\nduration: 3m\noutput: {report: false}\n"
		rpl   = "routing: {algorithm: rpl}\ntopology: {range: 15}\n"
		hello = "topology: {discovery: hello, range: 15}\n"
		near  = ", {id: a, x: 10, y: 0}"
		far   = ", {x: 100, y: 0}"
	)
	for name, c := range map[string]struct {
		keys, others string
		isFormed     bool
	}{
		"nobody hears the root":  {rpl, far, false},
		"nobody hears a hello":   {hello, far, false},
		"one of three joins":     {rpl, near + far + ", {x: 200, y: 0}", false},
		"one of two joins":       {rpl, near + far, true},
		"hellos link everyone":   {hello, near, true},
		"the only node has died": {rpl + "failures: {list: [{node: a, at: 0}]}\n", near, false},
	} {
		t.Run(name, func(t *testing.T) {
			summary, dir := simulate(t, world+c.keys+"nodes: {list: [{id: gw, x: 0, y: 0}"+c.others+"]}")
			if summary.Formation.IsFormed != c.isFormed || strings.Contains(summary.Text(), "Formed      never") == c.isFormed {
				t.Errorf("%+v\n%s", summary.Formation, summary.Text())
			}
			wantTime(t, dir, "formation", c.isFormed)
		})
	}
}

func TestANetworkThatNeverRecoversHasNoTimeToRecover(t *testing.T) {
	const world = "nodes: {grid: {columns: 3, rows: 3, spacing: 10}}\ntraffic: {sink: g0, interval: 10s}\n" +
		"duration: 30m\noutput: {report: false}\n"
	_, dir := simulate(t, world+"failures: {list: [{node: g4, at: 5m}]}")
	wantTime(t, dir, "recovery", false)
	_, dir = simulate(t, world+"failures: {list: [{node: g4, at: 5m}], repair: 1m}")
	wantTime(t, dir, "recovery", true)
}

func TestRecoveryCountsTheMessagesToADeadSink(t *testing.T) {
	const world = "nodes: {list: [{id: gw, x: 0, y: 0}, {id: a, x: 20, y: 0}]}\noutput: {report: false}\n" +
		"traffic: {sink: gw, interval: 1m}\n"
	for keys, want := range map[string]string{
		"duration: 10m\nfailures: {list: [{node: gw, at: 5m}]}": "Recovery    not observed before the run ended; " +
			"5 messages lost because the destination was down\n",
		"duration: 5h\nfailures: {list: [{node: gw, at: 5m, recover: 8m}]}":        "; 3 messages lost because the destination was down\n",
		"duration: 10m\nfailures: {list: [{node: gw, at: 5m}, {node: a, at: 7m}]}": "; 2 messages lost because the destination was down\n",
		"duration: 10m\nfailures: {list: [{node: a, at: 5m}]}":                     "Recovery    not observed before the run ended\n",
	} {
		if summary, _ := simulate(t, world+keys); !strings.Contains(summary.Text(), want) {
			t.Errorf("want %q in\n%s", want, summary.Text())
		}
	}
}

func TestControlFramesAreCountedByNode(t *testing.T) {
	for _, radio := range []string{"{model: ideal}", "{preset: cc2420}"} {
		summary, dir := simulate(t, row+"routing: {algorithm: rpl}\ntraffic: {sink: g0, messages: 0}\nduration: 5m\nradio: "+radio)
		var nodes, frames float64
		err := runfolder.ReadTable(dir, runfolder.ActivityFile, func(row *runfolder.Row) {
			frames += row.Number("control_frames")
			if row.Number("control_frames") > 0 && row.Number("forwarded") == 0 {
				nodes++
			}
		})
		if err != nil || nodes != 4 || frames != float64(summary.ControlFrames) {
			t.Errorf("with %s, %g nodes sent %g of %d control frames; %v", radio, nodes, frames, summary.ControlFrames, err)
		}
	}
}

func TestActivityNamesTheNodesThatWentDown(t *testing.T) {
	_, dir := simulate(t, row+"traffic: {messages: 0}\nduration: 10s\n"+
		"failures: {list: [{node: g1, at: 1s, recover: 2s}, {node: g1, at: 3s}, {node: g3, at: 4s, recover: 5s}]}")
	const want = "id,forwarded,lost,control_frames,crashes,down_since\ng1,0,0,0,2,3\ng3,0,0,0,1,\n"
	if got := contentOf(t, dir, runfolder.ActivityFile); got != want {
		t.Errorf("got\n%s", got)
	}
}
