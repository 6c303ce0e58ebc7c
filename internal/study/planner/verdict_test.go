package planner

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"
)

// promise is a plan, and what its answer must say.
type promise struct {
	scenario, links string
	isMet           bool
	says            string // a pattern
}

func checkPromises(t *testing.T, cases map[string]promise) {
	t.Helper()
	for name, c := range cases {
		t.Run(name, func(t *testing.T) {
			answer, _ := plan(t, c.scenario, "links.csv", c.links)
			text := answer.Text()
			if answer.IsMet != c.isMet || answer.page(nil).IsMet != c.isMet || strings.Contains(text, "This is met.") != c.isMet {
				t.Errorf("want met to be %t:\n%s", c.isMet, text)
			}
			if !regexp.MustCompile(c.says).MatchString(text) {
				t.Errorf("want %q in:\n%s", c.says, text)
			}
			if strings.Contains(text, "\nUnverified") != (len(answer.Unverified) > 0) {
				t.Errorf("unverified are %q:\n%s", answer.Unverified, text)
			}
		})
	}
}

func skipIfShort(t *testing.T) {
	t.Helper()
	if testing.Short() {
		t.Skip("its plans take minutes under the race detector")
	}
}

const (
	gatewayAndSensor = "nodes: {list: [{id: gw, x: 0, y: 0}, {id: a, x: 10, y: 0}]}\n"
	tower            = "nodes: {heights: true, list: [{id: gw, x: 0, y: 0, z: 1}, {id: a, x: 10, y: 0, z: 1}, {id: top, x: 5, y: 5, z: 41}]}\n" +
		"radio: {preset: nrf52840}\ntraffic: {sink: gw, messages: 20}\nplan: {detour: 0}\n"
)

func TestOnlyPlannedLinksReachASensor(t *testing.T) {
	skipIfShort(t)
	checkPromises(t, map[string]promise{
		"a link that only shadowing gives": {
			scenario: "nodes: {list: [{id: gw, x: 0, y: 0}, {id: a, x: 20, y: 0}, {id: far, x: 130, y: 0}]}\n" +
				"radio: {preset: nrf52840, tx_power: 8}\ntraffic: {sink: gw, messages: 20}\n" +
				"plan: {detour: 0, sites: {list: [{x: 0, y: 30}]}}",
			says: `(?s)100% on the worst.*1 sensor cannot be reached \(far\): not connected by any chain`,
		},
		"a tower": {scenario: tower, says: `\(top\): no planned link spans the difference in height, as top is at 41 m and new relays stand at 1 m`},
		"a tower, as advised": {
			scenario: tower + "relays: {list: [{x: 5, y: 4, z: 14}, {x: 4, y: 5, z: 28}]}", isMet: true, says: "Buy no relay",
		},
		"a mast": {
			scenario: "nodes: {heights: true, list: [{id: gw, x: 0, y: 0, z: 30}, {id: a, x: 40, y: 0, z: 1}, {id: b, x: 50, y: 0, z: 1}]}\n" +
				"radio: {preset: cc2652r}\ntraffic: {sink: gw, messages: 20}\nplan: {seeds: 1}",
			says: `\(a, b\): no planned link spans the difference in height, as gw is at 30 m`,
		},
		"a sensor that shares its place": {
			scenario: "nodes: {list: [{id: gw, x: 0, y: 0}, {id: a, x: 90, y: 0}, {id: b, x: 90, y: 0}]}\n" +
				"topology: {range: 30}\ntraffic: {sink: gw, messages: 20}\nplan: {sites: {list: [{x: 0, y: 9}]}}",
			says: `(?s)for 2 sensors and 1 sink.*2 sensors cannot be reached \(a, b\)`,
		},
	})
}

func TestNoRelayIsBoughtInVain(t *testing.T) {
	const surveyed = "src,dst,success\ngw,good,1\ngood,gw,1\na,good,1\ngood,a,1\ngw,bad,1\nbad,gw,1\na,bad,0\nbad,a,0\ngw,a,0\na,gw,0"
	checkPromises(t, map[string]promise{
		"two gateways": {
			scenario: "nodes: {list: [{id: A, x: 0, y: 0}, {id: a, x: 20, y: 0}, {id: B, x: 300, y: 0}, {id: b, x: 320, y: 0}]}\n" +
				"topology: {range: 50}\ntraffic: {sink: [A, B], messages: 10}",
			isMet: true, says: "Buy no relay for 2 sensors and 2 sinks",
		},
		"a sensor above its sink": {
			scenario: "nodes: {heights: true, list: [{id: gw, x: 0, y: 0, z: 0}, {x: 10, y: 0, z: 30}, {x: 0, y: 0, z: 60}]}\n" +
				"radio: {preset: cc2420, shadowing: 0}\ntraffic: {sink: gw, messages: 10}\nplan: {seeds: 1}",
			isMet: true, says: `(?s)Buy no relay.*1\.05 × at worst`,
		},
		"a site that was measured dead": {
			scenario: "nodes: {list: [{id: gw, x: 0, y: 0}, {id: a, x: 80, y: 0}]}\n" +
				"radio: {preset: cc2420, shadowing: 0, links: {file: links.csv}}\ntraffic: {sink: gw, messages: 10}\n" +
				"plan: {seeds: 1, sites: {list: [{id: bad, x: 40, y: 0}, {id: good, x: 40, y: 20}]}}",
			links: surveyed, isMet: true, says: `(?s)Buy 1 relay.*The worst, good,`,
		},
	})
}

func TestDeliveryIsJudgedInASteadyStateAndForAllOfTheDuration(t *testing.T) {
	skipIfShort(t)
	const (
		// Its queues take the first rounds, and then overflow.
		crowd = "nodes: {grid: {columns: 8, rows: 8, spacing: 12}}\nradio: {preset: cc2420, low_power_listening: true}\n" +
			"plan: {detour: 0, seeds: 1, sites: {list: [{x: 5, y: 5}]}, messages: %d}\ntraffic: {sink: g0, messages: 126, interval: %s}"
		traced = gatewayAndSensor + "radio: {preset: cc2420, battery: 0, links: {file: links.csv}}\n" +
			"plan: {seeds: 1, messages: 1000}\nduration: 2h\ntraffic: {sink: gw, interval: %s}"
		fading  = "time,src,dst,success\n0,a,gw,1\n0,gw,a,1\n1800,a,gw,%[1]g\n1800,gw,a,%[1]g"
		drained = gatewayAndSensor + "radio: {preset: cc2420, shadowing: 0}\nplan: {seeds: 1, messages: 1000}\n" +
			"duration: %s\ntraffic: {sink: gw, interval: %s}"
		burst   = "traffic: {interval: 0, messages: 1001}\nplan: {messages: 1000}"
		forming = gatewayAndSensor + "radio: {preset: cc2420}\nrouting: {algorithm: rpl}\nplan: {seeds: 1}\n" +
			"traffic: {sink: gw, interval: 1s, messages: 8, start: %s}"
	)
	checkPromises(t, map[string]promise{
		"an overload": {
			scenario: fmt.Sprintf(crowd, 5000, "4s"),
			says:     "under sustained traffic, which is over 10%.*queue_full.*lengthen traffic.interval",
		},
		"a light load":          {scenario: fmt.Sprintf(crowd, 5000, "5m"), isMet: true},
		"no time to find out":   {scenario: fmt.Sprintf(crowd, 1000, "15s"), says: "Unverified +The network is busy.*raise plan.messages"},
		"a part of a burst":     {scenario: gatewayAndSensor + burst, says: "Unverified +Only 1,000 messages"},
		"a link that dies":      {scenario: fmt.Sprintf(traced, "1s"), links: fmt.Sprintf(fading, 0.0), says: `loses 7[45]\.\d+% .* over the whole 2.00 h`},
		"a link that holds":     {scenario: fmt.Sprintf(traced, "1s"), links: fmt.Sprintf(fading, 0.95), isMet: true, says: "from the first 16.. min"},
		"a saturated link":      {scenario: fmt.Sprintf(traced, "saturated"), links: fmt.Sprintf(fading, 0.95), says: "Unverified .* of 2.00 h"},
		"a battery, projected":  {scenario: fmt.Sprintf(drained, "30d", "10s"), says: "a is depleted after 5.54 days, but the traffic lasts 30.0 days"},
		"a battery, observed":   {scenario: fmt.Sprintf(drained, "5.6d", "1h"), says: "a is depleted after 5.54 days"},
		"a battery that lasts":  {scenario: fmt.Sprintf(drained, "5d", "10s"), isMet: true},
		"traffic while forming": {scenario: fmt.Sprintf(forming, "0s"), says: "set traffic.start later"},
		"traffic once formed":   {scenario: fmt.Sprintf(forming, "2m"), isMet: true},
	})
}

func TestOneSensorThatIsStarvedFailsAPlan(t *testing.T) {
	const field = "nodes: {list: [{id: a, x: -10, y: 0}], grid: {columns: 5, rows: 4, spacing: 5}}\n" +
		"radio: {preset: cc2420, shadowing: 0, links: {file: links.csv, missing: unmeasured}}\nrouting: {algorithm: shortest}\n" +
		"plan: {detour: 0, seeds: 1}\ntraffic: {sink: g0, interval: 1m}\nduration: 30m"
	checkPromises(t, map[string]promise{"its link dies early": {
		scenario: field, links: "time,src,dst,success\n0,a,g0,1\n0,g0,a,1\n300,a,g0,0\n300,g0,a,0",
		says: `(?s)Delivery +9.*Most of the messages from 1 sensor \(a\) are lost`,
	}})
}

func TestSurvivalIsJudgedWithTheScenariosRouter(t *testing.T) {
	skipIfShort(t)
	const (
		survive = "plan: {survive: 1, detour: 0, seeds: 1}\n"
		ring    = "nodes: {list: [{id: n0, x: 60, y: 30}, {id: n1, x: 70, y: 70}, {id: n2, x: 10, y: 40}, {id: n3, x: 10, y: 70}]}\n" +
			"topology: {range: 40, discovery: hello}\ntraffic: {sink: n0, interval: 1m, start: 10m, messages: 30}\n"
		gateways = "nodes: {list: [{id: A, x: 0, y: 0}, {id: a, x: 10, y: 10}, {id: b, x: 20, y: -10}, {id: B, x: 30, y: 0}]}\n" +
			"radio: {preset: nrf52840, tx_power: 8}\ntraffic: {sink: [A, B], interval: 1m, start: 5m, messages: 20}\n" + survive
		square = "nodes: {grid: {columns: 2, rows: 2, spacing: 40}}\ntraffic: {sink: g0, interval: 1m, start: 5m, messages: 9}\n"
	)
	checkPromises(t, map[string]promise{
		"faces":  {scenario: ring + survive, isMet: true, says: "any single node failure except the sink's"},
		"greedy": {scenario: ring + survive + "routing: {algorithm: greedy}", says: "A path remains around .* the router greedy"},
		"no ACKs": {
			scenario: square + survive + "radio: {preset: cc2420, shadowing: 0, acks: false}", says: "without ACKs no neighbour detects a failure",
		},
		"no hellos": {
			scenario: square + survive + "radio: {preset: cc2420, shadowing: 0}", isMet: true, says: "Caution .* set topology.discovery: hello",
		},
		"a protocol": {
			scenario: square + survive + "radio: {preset: cc2420, shadowing: 0}\nrouting: {algorithm: rpl}", isMet: true,
		},
		"a sink in each piece": {
			scenario: "nodes: {list: [{id: A, x: 0, y: 0}, {id: a, x: 10, y: 0}, {id: B, x: 200, y: 0}, {id: b, x: 210, y: 0}]}\n" +
				"topology: {range: 25}\ntraffic: {sink: [A, B], messages: 10}\nplan: {survive: 1, sites: {list: [{x: 20, y: 5}]}}",
			says: `No alternative path was found around 2 nodes \(A, B\)`,
		},
		"a dead gateway":      {scenario: gateways, says: `around 2 nodes \(A, B\).*set failures.repair`},
		"and a repair":        {scenario: gateways + "failures: {repair: 1m}", isMet: true},
		"and RPL's new roots": {scenario: gateways + "routing: {algorithm: rpl}", isMet: true},
		"no time for each failure": {
			scenario: "nodes: {grid: {columns: 14, rows: 14, spacing: 9}}\ntopology: {range: 30}\nrouting: {algorithm: shortest}\n" +
				"traffic: {messages: 6}\nplan: {survive: 1, detour: 0, messages: 1000, sites: {list: [{x: 5, y: 5}]}}",
			says: `(?s)This is not met, as some of it could not be verified.*Unverified +The router shortest was not tested with the failure of each of 196 nodes`,
		},
		"no time for each pair": {
			scenario: "nodes: {grid: {columns: 18, rows: 18, spacing: 9}}\ntopology: {range: 13}\nrouting: {algorithm: greedy}\n" +
				"traffic: {messages: 2}\nplan: {detour: 0, messages: 1000, sites: {list: [{x: 5, y: 5}]}}",
			says: "Unverified +Delivery is not proven for the router greedy here, and only 100,000 pairs",
		},
	})
}

// In a ring of six, a sensor is within three hops of the sink. With the sink's neighbour dead, one needs four.
func TestAPathThatIsTooLongForTheRouterIsNoSurvival(t *testing.T) {
	const ring = "nodes: {list: [{id: gw, x: 0, y: 0}, {id: a, x: 10, y: 17}, {id: b, x: 30, y: 17}, {id: c, x: 40, y: 0}, " +
		"{id: d, x: 30, y: -17}, {id: e, x: 10, y: -17}]}\ntopology: {range: 22}\n" +
		"traffic: {sink: gw, interval: 1m, start: 5m, messages: 10}\n" +
		"plan: {survive: 1, detour: 0, sites: {list: [{x: 90, y: 0}]}}\nrouting: {algorithm: %s, hop_limit: %d}\n"
	const repair, missed = "failures: {repair: 1m}", `(?s)disconnects 1 sensor \(b\).*path remains around 2 nodes \(a, e\).*raise routing.hop_limit`
	checkPromises(t, map[string]promise{
		"a router":            {scenario: fmt.Sprintf(ring, "shortest", 3) + repair, says: missed},
		"and one hop more":    {scenario: fmt.Sprintf(ring, "shortest", 4) + repair, isMet: true},
		"a protocol":          {scenario: fmt.Sprintf(ring, "rpl", 3), says: `path remains around 2 nodes \(a, e\), but the router rpl`},
		"and many hops spare": {scenario: fmt.Sprintf(ring, "rpl", 60), isMet: true},
	})
}

func TestCutNodesAreThoseOfTheLinksThatTheAlgorithmUses(t *testing.T) {
	const line = "nodes: {grid: {columns: 4, rows: 1, spacing: 10}}\nradio: {preset: nrf52840, tx_power: 8}\n" +
		"traffic: {sink: g0, interval: 1m, start: 5m, messages: 9}\nplan: {detour: 0, seeds: 3}\n"
	checkPromises(t, map[string]promise{
		"the graph": {scenario: line, isMet: true, says: `The worst, g1, disconnects 2 sensors \(g2, g3\) on 3 of 3 seeds`},
		"RPL":       {scenario: line + "routing: {algorithm: rpl}", isMet: true, says: "no single point of failure"},
	})
	answer, _ := plan(t, line)
	table := answer.cutsTable()
	if want := []string{"g1", "sensor", "2", "g2, g3", "3 of 3 seeds"}; !slices.Equal(table.Rows[0], want) {
		t.Errorf("got %q", table.Rows)
	}
	if !slices.Equal(table.Related[0], []string{"g2", "g3"}) {
		t.Errorf("the map shows %q", table.Related)
	}
}

// Shadowing gives the seeds links that the plan does not rely on.
func TestFavourableSeedsHideNoSinglePointOfFailure(t *testing.T) {
	checkPromises(t, map[string]promise{"a triangle with a long side": {
		scenario: "nodes: {list: [{id: gw, x: 0, y: 0}, {id: a, x: 10, y: 8}, {id: b, x: 20, y: 0}]}\nradio: {preset: cc2420}\n" +
			"traffic: {sink: gw, messages: 9}\nplan: {survive: 1, sites: {list: [{x: 90, y: 0}]}}",
		says: `(?s)The worst, a, disconnects 1 sensor \(b\) on the planned links.*No alternative path`,
	}})
}

func TestAPlanAndItsAlternativesAreRoutedAlike(t *testing.T) {
	text := "nodes: {list: [{x: 0, y: 0}, {x: 0, y: 60}, {x: 60, y: 60}, {x: 60, y: 0}]}\nradio: {preset: cc2420, shadowing: 1}\n" +
		"traffic: {messages: 9}\nplan: {seeds: 1, detour: %g, sites: {file: sites.csv}}\ncoordinates: metres"
	sites := "x,y\n"
	for i := range 7 * 7 {
		sites += fmt.Sprintf("%d,%d\n", i%7*10, i/7*10)
	}
	loose, _ := plan(t, fmt.Sprintf(text, 0.0), "sites.csv", sites)
	tight, _ := plan(t, fmt.Sprintf(text, 1.5), "sites.csv", sites)
	offered := loose.Alternatives[2]
	if loose.Relays == tight.Relays || offered.Routes.Mean != tight.Routes.Mean || loose.Alternatives[0].Routes.Mean != loose.Routes.Mean {
		t.Errorf("offered %+v, and got %+v", offered.Routes, tight.Routes)
	}
}
