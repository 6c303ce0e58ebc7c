package deploy

import (
	"bytes"
	"encoding/json"
	"fmt"
	"math"
	"os"
	"os/exec"
	"strings"
	"testing"

	"thetanet/internal/record/runfolder"
)

// runUnwatched gives the folder of a run at full speed, with no server.
func runUnwatched(t *testing.T) string {
	t.Helper()
	dir := t.TempDir()
	succeed(t, exec.Command(simd(t), "run", "testdata/watched.yaml", "--out", dir))
	return dir
}

func TestPrometheusAgreesWithTheSummaryAndChangesNothing(t *testing.T) {
	t.Parallel()
	server := startPrometheus(t)
	unwatched, watched := runUnwatched(t), t.TempDir()
	var want runfolder.Summary
	must(t, json.Unmarshal(read(t, unwatched, runfolder.SummaryFile), &want))

	run := server.watch(t, "--out", watched, "--hold")
	run.await(t, "Still serving metrics")
	server.awaitData(t, fmt.Sprint("sum(simd_messages_total) == ", want.Sent))
	for promQL, figure := range map[string]float64{
		"simd_route_stretch_sum / simd_route_stretch_count": want.Stretch.Mean,
		"simd_route_hops_sum / simd_route_hops_count":       want.RouteHops.Mean,
		`simd_messages_total{outcome="delivered"}`:          float64(want.Delivered),
	} {
		if got := server.awaitData(t, promQL); !(figure > 1 && math.Abs(got/figure-1) < 1e-9) {
			t.Errorf("%s is %g, and the summary has %g", promQL, got, figure)
		}
	}
	if earliest := server.awaitData(t, "min_over_time(simd_route_hops_count[10m])"); earliest >= float64(want.Delivered) {
		t.Error("no scrape fell within the run")
	}

	must(t, run.Process.Signal(os.Interrupt))
	if <-run.ended; !run.ProcessState.Success() {
		t.Errorf("Ctrl-C on a held run gave %s", run.ProcessState)
	}
	for _, dir := range []string{unwatched, watched} {
		entries, err := os.ReadDir(dir)
		must(t, err)
		for _, entry := range entries {
			if name := entry.Name(); name != runfolder.TimingFile && !bytes.Equal(read(t, unwatched, name), read(t, watched, name)) {
				t.Errorf("watching the run changed %s", name)
			}
		}
	}
}

func TestEveryPanelAndRuleFindsData(t *testing.T) {
	t.Parallel()
	server := startPrometheus(t)
	server.watch(t, "--out", t.TempDir(), "--set", "duration=24h")
	asGrafana := strings.NewReplacer("$instance", server.instance(), "$__rate_interval", "1m")
	for _, panel := range panels(t) {
		if len(panel.Targets) == 0 {
			t.Errorf("%s has no query", panel.Title)
		}
		for _, target := range panel.Targets {
			promQL := asGrafana.Replace(target.Expr)
			// Only these two are 0 in a healthy run. Any other 0 would be a metric that never moves.
			if panel.Title != "Broken bounds" && panel.Title != "Nodes down" {
				promQL = "(" + promQL + ") > 0"
			}
			server.awaitData(t, promQL)
		}
	}
	server.awaitData(t, "instance:simd_delivery:ratio1m > 0 and instance:simd_delivery:ratio > 0")
	if alerts := server.query(t, `ALERTS{alertstate="firing"}`); len(alerts) > 0 {
		t.Errorf("a healthy run fires %d alerts", len(alerts))
	}
}
