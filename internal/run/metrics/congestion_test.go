package metrics_test

import (
	"slices"
	"strings"
	"testing"
	"time"

	"thetanet/internal/input/scenario"
	"thetanet/internal/routing"
	"thetanet/internal/run"
	"thetanet/protocol"
)

// chatterer sends each message straight to its destination, and a long beacon after every pause.
type chatterer struct {
	protocol.Env
	pause time.Duration
	// isFragile makes it lose its route for good when a beacon cannot be sent.
	isFragile, hasNoRoute bool
}

func (c *chatterer) Boot(env protocol.Env) {
	c.Env = env
	c.Timer(0)
}

func (c *chatterer) Timer(protocol.TimerID) {
	c.Send(&protocol.Frame{To: protocol.Broadcast, Header: make([]byte, 100)})
	c.SetTimer(0, c.pause/2+time.Duration(c.Rand().Int64N(int64(c.pause))))
}

func (c *chatterer) Originate(m protocol.Message) {
	if c.hasNoRoute {
		c.Drop(m.Data, nil)
		return
	}
	c.Send(&protocol.Frame{To: m.Destination, Data: m.Data})
}

func (c *chatterer) Receive(f *protocol.Frame, _ protocol.Reception) {
	if f.Data != 0 {
		c.Deliver(f.Data)
	}
}

func (c *chatterer) SendDone(_ *protocol.Frame, status protocol.Status) {
	c.hasNoRoute = c.hasNoRoute || c.isFragile && status != protocol.Sent
}

func TestAJamOfControlFramesIsWarnedOfAndNothingElse(t *testing.T) {
	algorithms, err := routing.BuiltIn.With(protocol.Algorithm{
		Name: "chatter", BootsAtOnce: true, FindsNeighbours: true,
		Settings: []protocol.Setting{
			{Name: "pause", Default: time.Second, Help: "The mean time between beacons."},
			{Name: "fragile", Default: false, Help: "Whether a failed beacon ends its route."},
		},
		Protocol: func(c protocol.Config) protocol.Protocol {
			return &chatterer{pause: c.Settings["pause"].(time.Duration), isFragile: c.Settings["fragile"].(bool)}
		},
	})
	if err != nil {
		t.Fatal(err)
	}
	const (
		world   = "nodes: {grid: {columns: 3, rows: 3, spacing: 5}}\nengine: inline\noutput: {report: false, journeys: none}\n"
		awake   = "radio: {preset: cc2420}\n"
		asleep  = "radio: {preset: cc2420, low_power_listening: true, wake_interval: 500ms}\n"
		briefly = "duration: 4s\ntraffic: {sink: g0, interval: 500ms}\n"
		seldom  = "duration: 5m\ntraffic: {sink: g0, interval: 30s, start: 2m}\n"
		chatter = "routing: {algorithm: chatter}\n"
		shout   = "routing: {algorithm: chatter, settings: {pause: 2ms}}\n"
		rpl     = "routing: {algorithm: rpl}\n"
	)
	for name, c := range map[string]struct{ keys, advice string }{
		"a protocol":                    {awake + briefly + shout, "less often"},
		"a protocol on the ideal radio": {briefly + shout, "less often"},
		"a protocol that loses its routes, and sends no data": {
			awake + "duration: 4s\ntraffic: {sink: g0, interval: 500ms, start: 1s}\n" +
				"routing: {algorithm: chatter, settings: {pause: 2ms, fragile: true}}",
			"less often",
		},
		"hellos": {
			asleep + seldom + "topology: {discovery: hello, hello: {interval: 1s, doublings: 0}}", "topology.hello.interval",
		},
		"RPL": {
			asleep + seldom + "routing: {algorithm: rpl, settings: {dio_interval_min: 9, dio_interval_doublings: 0}}",
			"dio_interval_min",
		},
		"a quiet protocol":                    {awake + briefly + chatter, ""},
		"a quiet protocol on the ideal radio": {briefly + chatter, ""},
		"quiet hellos":                        {asleep + seldom + "topology: {discovery: hello}", ""},
		"quiet RPL":                           {asleep + seldom + rpl, ""},
		"a dead root":                         {asleep + seldom + rpl + "failures: {list: [{node: g0, at: 150s}]}", ""},
		"weak links":                          {seldom + chatter + "radio: {preset: cc2420, tx_power: -25}", ""},
		"too much data":                       {awake + chatter + "duration: 2s\ntraffic: {sink: g0, interval: 5ms}", ""},
	} {
		s, err := scenario.Document{Data: []byte(world + c.keys)}.Among(algorithms).Parse()
		if err != nil {
			t.Fatal(err)
		}
		prepared, err := run.Prepare(s, nil)
		if err != nil {
			t.Fatal(err)
		}
		summary, err := prepared.Execute(t.Context(), run.Options{Out: t.TempDir()})
		if err != nil {
			t.Fatal(err)
		}
		warns := slices.ContainsFunc(summary.Warnings, func(warning string) bool {
			return strings.Contains(warning, "crowds out") && strings.Contains(warning, c.advice)
		})
		if warns != (c.advice != "") {
			t.Errorf("%s: delivered %d of %d, with the warnings %q", name, summary.Delivered, summary.Sent, summary.Warnings)
		}
	}
}
