package run_test

import (
	"context"
	"strings"
	"testing"

	"thetanet/internal/run"
)

func TestTheTrafficLineSaysWhatIsSent(t *testing.T) {
	for _, c := range []struct {
		rest, want string
		sent       uint64 // 0 where chance decides
	}{
		{"traffic: {messages: 0}", "none", 0},
		{"", "any pairs of sensors, one message every 1.00 s; 1,000 messages in 16.7 min", 1000},
		{"traffic: {messages: all, interval: 0}", "any pairs of sensors, all at once; 12 messages", 12},
		{"traffic: {pairs: visible}\nduration: 9500ms", "pairs of sensors in sight, one message every 1.00 s; 10 messages in 9.50 s", 10},
		{"traffic: {sink: g0, interval: 10s}\nduration: 100s", "3 sensors to g0, each every 10.0 s; 30 messages in 100 s", 30},
		{"traffic: {sink: g0, interval: 10s}\nduration: 95s", "3 sensors to g0, each every 10.0 s; about 29 messages in 95.0 s", 0},
		{"traffic: {sink: [g0, g3], messages: all}\nduration: 1m",
			"2 sensors to the nearest of 2 sinks, each every 1.00 s; 2 messages in the first 1.00 s of 60.0 s", 2},
		{"traffic: {pairs: [[g0, g1]], arrivals: poisson}\nduration: 1m",
			"1 listed pair, one message every 1.00 s on average; about 60 messages in 60.0 s", 0},
		{"traffic: {interval: saturated}\nduration: 1s", "any pairs of sensors, as fast as the radios can send; for 1.00 s", 0},
		{"traffic: {interval: saturated, messages: 7}\nduration: 1s",
			"any pairs of sensors, as fast as the radios can send; up to 7 messages in 1.00 s", 7},
	} {
		summary, _ := simulate(t, row+c.rest)
		if summary.Traffic != c.want || c.sent > 0 && summary.Sent != c.sent {
			t.Errorf("%s\n got %q, with %d sent\nwant %q", c.rest, summary.Traffic, summary.Sent, c.want)
		}
	}
}

func TestARunThatWouldMisleadGetsOneWarning(t *testing.T) {
	const sleeps = "radio: {preset: cc2420, low_power_listening: true}\n"
	const reports = "traffic: {sink: g0, interval: 1m}\n"
	for _, c := range []struct{ rest, want string }{
		{sleeps + reports + "duration: 1h", ""},
		{sleeps + "traffic: {sink: g0, interval: 1m, messages: 165}\nduration: 1h", ""},
		{sleeps + "traffic: {sink: g0, interval: 1m, messages: 150}\nduration: 1h",
			"ends after about 50.0 min of the run's 60.0 min, so the projected lifetime is too long"},
		{sleeps + "traffic: {sink: g0, interval: 1m, messages: all}\nduration: 1h", "ends after about 60.0 s"},
		{sleeps + "traffic: {sink: g0, interval: saturated, messages: 30}\nduration: 1h", "the projected lifetime is too long"},
		{sleeps + "traffic: {pairs: [[g1, g0]], interval: saturated, messages: 1e6}\nduration: 10s", ""},
		{"traffic: {messages: 40}\nduration: 1m", ""},
		{"traffic: {messages: 20}\nduration: 1m", "ends after about 20.0 s of the run's 60.0 s; remove this key, or duration"},
		{"traffic: {sink: g0, messages: 100}\nduration: 10s", "duration ends the run after about 30 of these 100 messages"},
		{"traffic: {messages: all}\nduration: 10s", "duration ends the run after about 10 of these 12 messages"},
		{"traffic: {messages: 11}\nduration: 10s", "duration ends the run after 10 of these 11 messages"},

		{sleeps + reports + "duration: 5m", ""},
		{sleeps + reports + "duration: 4m", "fewer than 5 messages from each sender"},
		{sleeps + "traffic: {sink: g0, interval: 1m, messages: all}", "fewer than 5 messages from each sender"},
		{"radio: {preset: cc2420}\n" + reports + "duration: 1m", ""},
		{sleeps + "traffic: {pairs: [[g1, g0]], interval: 0, messages: 10}", "one burst repeats"},
		{sleeps + "traffic: {messages: 0}\nduration: 1s", "wake fewer than 10 times"},
		{sleeps + reports + "duration: 1h\ntopology: {graph: range, range: 13}\nrouting: {algorithm: greedy}\n" +
			"failures: {list: [{node: g1, at: 1s}]}", "loses over a tenth of its messages"},
		{sleeps + reports + "duration: 1h\nfailures: {list: [{node: g3, at: 30m}]}", "before and after nodes crashed permanently"},
		{sleeps + reports + "duration: 1h\nfailures: {list: [{node: g3, at: 0}]}", ""},
		{"radio: {preset: cc2420, low_power_listening: true, battery: 1e6}\n" + reports + "duration: 1h", "over 10 years"},
		// A battery that ran out gives a lifetime that is no projection.
		{"radio: {preset: cc2420, low_power_listening: true, battery: 1}\n" + reports + "duration: 1h", ""},
	} {
		summary, _ := simulate(t, row+c.rest)
		got := strings.Join(summary.Warnings, "\n")
		if len(summary.Warnings) != min(1, len(c.want)) || !strings.Contains(got, c.want) {
			t.Errorf("%s\n got %q\nwant %q", c.rest, got, c.want)
		}
	}
}

func TestAnEarlyInterruptionMakesTheLifetimeUnsure(t *testing.T) {
	ctx, interrupt := context.WithCancel(t.Context())
	s := parse(t, row+"radio: {preset: cc2420, low_power_listening: true}\n"+
		"traffic: {pairs: [[g1, g0]], interval: 24h}\nduration: 2400h")
	summary, _ := execute(ctx, t, s, run.Options{Speed: 1, Status: func(line string) {
		if strings.Contains(line, " 1 message, ") {
			interrupt()
		}
	}})
	if len(summary.Warnings) != 1 || !strings.Contains(summary.Warnings[0], "interrupted so early") {
		t.Errorf("%q\n%s", summary.Warnings, summary.Text())
	}
}
