package run_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"thetanet/internal/base/outcome"
	"thetanet/internal/record/runfolder"
)

const secondsInAYear = 365.25 * 24 * 3600

func activityColumn(t *testing.T, dir, column string) map[string]float64 {
	t.Helper()
	byNode := map[string]float64{}
	err := runfolder.ReadTable(dir, runfolder.ActivityFile, func(row *runfolder.Row) {
		byNode[row.Text("id")] = row.Number(column)
	})
	if err != nil {
		t.Fatal(err)
	}
	return byNode
}

func textOf(t *testing.T, dir, file string) string {
	t.Helper()
	text, err := os.ReadFile(filepath.Join(dir, file))
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func TestWhoPaysForReadingsAndSelfDischarge(t *testing.T) {
	summary, dir := simulate(t, `
nodes: {list: [{id: gw, x: 0, y: 0}, {id: a, x: 20, y: 0}, {id: twin, x: 20, y: 0}, {id: b, x: 30, y: 0},
  {id: c, x: 40, y: 0}, {id: lamp, x: 50, y: 0}]}
relays: {list: [{id: r, x: 10, y: 0}]}
duration: 1000s
traffic: {sink: gw, interval: 10s}
radio:
  preset: cc2420
  mains: [sinks, lamp]
  reading_energy: 20mJ
  self_discharge: 2%
  nodes: {b: {reading_energy: 0.001mAh, battery: 0}, c: {reading_energy: 500µJ, self_discharge: 10%}}
`)
	const onePerCent = 270 * 1000 / secondsInAYear
	readings, leaks := activityColumn(t, dir, "reading_joules"), activityColumn(t, dir, "self_discharge_joules")
	for node, want := range map[string][2]float64{
		"gw": {0, 0}, "r": {0, 2 * onePerCent}, "a": {4, 2 * onePerCent}, "b": {1.08, 0},
		"c": {0.05, 10 * onePerCent}, "lamp": {2, 0},
	} {
		wantNear(t, node+"'s readings", readings[node], want[0])
		wantNear(t, node+"'s self-discharge", leaks[node], want[1])
	}
	e := summary.Energy
	wantNear(t, "all readings", e.Readings, 7.13)
	wantNear(t, "the batteries' readings", e.Batteries.Readings, 5.13)
	wantNear(t, "all self-discharge", e.SelfDischarge, 14*onePerCent)
	wantNear(t, "the total", e.Joules, 6000*listeningWatts+7.13+14*onePerCent)
	wantNear(t, "the lifetime", *e.Lifetime, 27000/(listeningWatts+0.004+2*onePerCent/1000))
	const shares = "radio 97.7%, readings 2.22%, self-discharge 0.0519%"
	for what, text := range map[string]string{"summary": summary.Text(), "page": textOf(t, dir, runfolder.ReportFile)} {
		if !strings.Contains(text, shares) {
			t.Errorf("the %s lacks %q; the summary is\n%s", what, shares, summary.Text())
		}
	}
	metrics := textOf(t, dir, runfolder.MetricsFile)
	for _, want := range []string{"\nsimd_reading_energy_joules_total 7.1", "\nsimd_self_discharge_joules_total 0.119"} {
		if !strings.Contains(metrics, want) {
			t.Errorf("the metrics lack %q", want)
		}
	}
}

// The radio, the readings and the self-discharge each take about a third of the battery.
func TestTheProjectedLifetimeIsTheObservedOne(t *testing.T) {
	const (
		world = `
nodes: {grid: {columns: 2, rows: 1, spacing: 10}}
engine: inline
output: {journeys: none, report: false}
traffic: {sink: g0, interval: 2h}
radio: {preset: nrf52840, low_power_listening: true, battery: 6000, reading_energy: 1.4, self_discharge: 99%}
`
		crash = "failures: {list: [{node: g1, at: 20d, recover: 30d}]}\n"
		rpl   = "routing: {algorithm: rpl, settings: {dio_interval_doublings: 14, probing_interval: 0}}\n"
	)
	for _, keys := range []string{"", crash, rpl, rpl + crash} {
		short, _ := simulate(t, world+keys+"duration: 40d")
		long, dir := simulate(t, world+keys+"duration: 135d")
		projected, observed := short.Energy, long.Energy
		if projected.LifetimeKind != runfolder.Projected || observed.LifetimeKind != runfolder.Observed {
			t.Fatalf("with %q, %+v was projected, and %+v observed", keys, projected.Limiting, observed.Limiting)
		}
		wantNear(t, "with "+keys+", the projected lifetime", *projected.Lifetime, *observed.Lifetime)
		wantNear(t, "the depleted battery's use", activityColumn(t, dir, "joules")["g1"], 6000)
	}
}

func TestTheMessageOfTheLastReadingIsLost(t *testing.T) {
	summary, dir := simulate(t, `
nodes: {grid: {columns: 2, rows: 1, spacing: 10}}
traffic: {pairs: [[g0, g1]], interval: 1s, messages: 6}
radio: {preset: cc2420, battery: 10, reading_energy: 3}
`)
	first := summary.Energy.FirstDeath
	if first == nil || first.Seconds != 3 || summary.Delivered != 3 || summary.Dropped[outcome.SourceDown] != 3 {
		t.Error(summary.Text())
	}
	checkWhole(t, dir, summary)
}

func TestABatteryIsDepletedDuringACrash(t *testing.T) {
	summary, dir := simulate(t, row+`
duration: 3y
traffic: {messages: 0}
radio: {preset: cc2420, mains: [g0, g3], self_discharge: 50%}
failures: {list: [{node: g1, at: 0s, recover: 2.5y}, {node: g2, at: 0s}]}
`)
	if f := summary.Failures; f.Drained != 1 || f.Down != 2 || summary.Energy.FirstDeath.Node != "g1" {
		t.Fatal(summary.Text())
	}
	wantNear(t, "the lifetime", *summary.Energy.Lifetime, 2*secondsInAYear)
	wantNear(t, "the loss of the node that crashed for good", activityColumn(t, dir, "joules")["g2"], 27000)
}

func TestWarningsOfEnergyBeyondTheRadio(t *testing.T) {
	const (
		world   = row + "duration: 1h\ntraffic: {sink: g0, interval: 10m}\nradio: {preset: nrf52840, "
		longest = "low_power_listening: true, battery: 100Ah, "
	)
	for keys, want := range map[string]string{
		"reading_energy: 20mJ, self_discharge: 1%": "",
		"nodes: {sinks: {reading_energy: 1mJ}}":    "radio.nodes.sinks.reading_energy: has no effect",
		"nodes: {g0: {self_discharge: 1%}}":        "radio.nodes.g0.self_discharge: has no effect",
		"self_discharge: 1%, mains: [sensors]":     "radio.self_discharge: has no effect on a mains-powered",
		"self_discharge: 1%, battery: 0":           "radio.self_discharge: has no effect on a battery that never",
		"self_discharge: 1":                        "for one per cent, write 1%",
		"nodes: {g3: {reading_energy: 30000}}":     "one reading of 30,000 J depletes a battery of 27,000 J",
		longest + "reading_energy: 1mJ":            "over 10 years, but it counts no self-discharge",
		longest + "self_discharge: 1%":             "",
	} {
		s := parse(t, world+keys+"}")
		summary, _ := simulate(t, world+keys+"}")
		got := strings.Join(append(s.Warnings(), summary.Warnings...), "\n")
		if !strings.Contains(got, want) || want == "" && got != "" {
			t.Errorf("with %s, want %q, got %q", keys, want, got)
		}
	}
}
