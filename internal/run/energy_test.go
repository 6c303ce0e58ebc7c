package run_test

import (
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"thetanet/internal/record/runfolder"
	"thetanet/internal/run"
)

// A radio that only listens takes 18.8 mA at 3 V. One that sleeps listens for 1.2 ms in 125, and else takes 0.02 mA.
const (
	listeningWatts = 0.0188 * 3
	sleepingWatts  = (0.0188*1.2 + 0.00002*123.8) / 125 * 3
)

const row = "nodes: {grid: {columns: 4, rows: 1, spacing: 12}}\noutput: {journeys: none, report: false}\n"

func simulate(t *testing.T, text string) (*runfolder.Summary, string) {
	t.Helper()
	return execute(t.Context(), t, parse(t, text), run.Options{})
}

func wantNear(t *testing.T, what string, got, want float64) {
	t.Helper()
	if !(math.Abs(got-want) <= 0.002*want) {
		t.Errorf("%s is %g, want %g", what, got, want)
	}
}

// lifetimes reads the column that activity.csv and sensors.csv share.
func lifetimes(t *testing.T, dir, table string) map[string]float64 {
	t.Helper()
	byNode := map[string]float64{}
	if err := runfolder.ReadTable(dir, table, func(row *runfolder.Row) {
		if seconds := row.Optional("lifetime"); seconds != nil {
			byNode[row.Text("id")] = *seconds
		}
	}); err != nil {
		t.Fatal(err)
	}
	return byNode
}

func TestANodeThatCrashedForGoodLimitsNoLifetime(t *testing.T) {
	const world = row + "duration: 6h\nradio: {preset: cc2420, low_power_listening: true}\ntraffic: {sink: g0, interval: 1m}\n"
	summary, dir := simulate(t, world+"failures: {list: [{node: g1, at: 1h}], repair: 1m}")
	e := summary.Energy
	if len(e.Limiting) != 2 || e.Limiting[0].Node != "g2" || e.Limiting[1].Node != "g3" {
		t.Errorf("limited by %v, want g2 and g3", e.Limiting)
	}
	wantNear(t, "the lifetime", *e.Lifetime, 27000/e.Batteries.MostPerNode*6*3600)
	for _, table := range []string{runfolder.ActivityFile, runfolder.SensorsFile} {
		if got := lifetimes(t, dir, table); len(got) != 2 || got["g2"] != *e.Lifetime {
			t.Errorf("%s has the lifetimes %v", table, got)
		}
	}

	for _, crash := range []string{"at: 1h, recover: 7h", "at: 7h"} {
		summary, _ = simulate(t, world+"failures: {list: [{node: g1, "+crash+"}], repair: 1m}")
		if len(summary.Energy.Limiting) != 3 {
			t.Errorf("with a crash %s, g1 still has a future, but is not among %v", crash, summary.Energy.Limiting)
		}
	}
}

// 5.64 J last for 100 s of listening.
func TestALifetimeCountsTheTimeThatANodeWasDown(t *testing.T) {
	const world = row + "radio: {preset: cc2420, battery: 5.64}\ntraffic: {messages: 0}\n" +
		"failures: {list: [{node: g1, at: 10s, recover: 60s}, {node: g2, at: 120s}]}\n"
	for _, duration := range []string{"80s", "200s"} {
		_, dir := simulate(t, world+"duration: "+duration)
		got := lifetimes(t, dir, runfolder.ActivityFile)
		wantNear(t, "after "+duration+", the life of a node that was down for 50 s", got["g1"], 150)
		wantNear(t, "after "+duration+", the life of a node that is empty before its crash", got["g2"], 100)
	}
}

func TestBatteriesAreShownApartFromTheMains(t *testing.T) {
	summary, _ := simulate(t, row+"duration: 1000s\nradio: {preset: cc2420, low_power_listening: true, mains: [g0]}\ntraffic: {messages: 0}")
	e := summary.Energy
	wantNear(t, "the mains' use", e.Mains.Joules, 1000*listeningWatts)
	wantNear(t, "the batteries' use", e.Batteries.Joules, 3000*sleepingWatts)
	wantNear(t, "the batteries' mean", e.Batteries.PerNode, 1000*sleepingWatts)
	wantNear(t, "the batteries' most", e.Batteries.MostPerNode, 1000*sleepingWatts)
	wantNear(t, "the mean of all", e.PerNode, (1000*listeningWatts+3000*sleepingWatts)/4)
	wantNear(t, "the most of all", e.MostPerNode, 1000*listeningWatts)
	const want = "Energy      3 battery-powered nodes: 0.601 J per node (max 0.601); duty cycle 0.960%\n" +
		"            1 mains-powered node: 56.4 J\n" +
		"            58.2 J in total\n"
	if !strings.Contains(summary.Text(), want) {
		t.Error(summary.Text())
	}
}

func TestAFigureOfNothingIsLeftOut(t *testing.T) {
	const parted = "nodes: {list: [{x: 0, y: 0}, {x: 10, y: 0}]}\ntraffic: {messages: 4}\n" +
		"obstacles: {walls: [[[5, -5], [15, -5], [15, 5], [5, 5], [5, -5]]], corners: none}\n"
	for _, c := range []struct{ world, shown, leftOut string }{
		{parted + "radio: {preset: cc2420}", "Delivered   0 of 4", "a delivered message"},
		{parted + "radio: {preset: ns3, wall_loss: 1}\nrouting: {algorithm: direct}\nmeasure: [shortest, geodesic]",
			"× the straight line", "mean 0.000"},
		{row + "radio: {preset: cc2420, mains: [sensors]}", "4 mains-powered nodes", "duty cycle"},
		{row + "radio: {preset: cc2420}\ntraffic: {messages: 0}", "no message was sent", "Energy"},
	} {
		summary, dir := simulate(t, c.world)
		if text := summary.Text(); !strings.Contains(text, c.shown) || strings.Contains(text, c.leftOut) {
			t.Errorf("want %q and no %q in\n%s", c.shown, c.leftOut, text)
		}
		stored, err := os.ReadFile(filepath.Join(dir, runfolder.SummaryFile))
		if err != nil || strings.Contains(string(stored), "joules_per_delivered") != (summary.Delivered > 0) {
			t.Errorf("%v\n%s", err, stored)
		}
	}
}

func TestObservedAndProjectedLifetimesAreToldApart(t *testing.T) {
	const world = row + "radio: {preset: cc2420, mains: [g0], nodes: {g1: {battery: 5.64}}}\ntraffic: {messages: 0}\n"
	for duration, want := range map[string]string{"80s": "projected", "200s": "observed"} {
		summary, dir := simulate(t, world+"duration: "+duration)
		if e := summary.Energy; e.LifetimeKind != want || e.Limiting[0].Kind != want || e.Limiting[1].Kind != "projected" {
			t.Errorf("after %s: %+v", duration, e)
		}
		for _, table := range []string{runfolder.ActivityFile, runfolder.SensorsFile} {
			var kinds []string
			err := runfolder.ReadTable(dir, table, func(row *runfolder.Row) { kinds = append(kinds, row.Text("lifetime_kind")) })
			if got := strings.Join(kinds, ","); err != nil || got != ","+want+",projected,projected" {
				t.Errorf("after %s, %s has %q; %v", duration, table, got, err)
			}
		}
	}
}

func TestALifetimeCountsTheFormingOfTheNetworkOnce(t *testing.T) {
	const world = `
nodes: {grid: {columns: 3, rows: 3, spacing: 12}}
radio: {preset: cc2652r, low_power_listening: true, wake_interval: 500ms, sleep_current: 20uA}
traffic: {sink: g0, interval: 3m, start: 2m}
engine: inline
output: {journeys: none, report: false}
`
	for _, keys := range []string{"topology: {discovery: hello, hello: {doublings: 8}}", "routing: {algorithm: rpl}"} {
		long, _ := simulate(t, world+keys+"\nduration: 2d")
		// Over two days forming hardly counts, so the plain mean is the lifetime to find.
		want := 27000 / long.Energy.Batteries.MostPerNode * long.Seconds
		for duration, isUnsure := range map[string]bool{"20m": true, "3h": false} {
			summary, _ := simulate(t, world+keys+"\nduration: "+duration)
			tolerance := 0.05
			if isUnsure {
				tolerance = 0.25
			}
			if got := *summary.Energy.Lifetime; math.Abs(got/want-1) > tolerance || warnsOf(summary, "to reach a steady state") != isUnsure {
				t.Errorf("with %s for %s, the lifetime is %.2f of the true one; %q", keys, duration, got/want, summary.Warnings)
			}
		}
	}
}
