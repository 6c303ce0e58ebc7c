package planner

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"thetanet/internal/input/scenario"
	"thetanet/internal/routing"
)

const (
	// twoHamlets are 300 m apart, which takes 5 relays with a gateway between them.
	twoHamlets = "nodes: {list: [{id: a, x: 0, y: 0}, {id: b, x: 20, y: 10}, {id: c, x: 320, y: 0}, {id: d, x: 340, y: 10}]}\n" +
		"topology: {range: 50}\n"
	// In a street, the sensors nearest to the sink forward for all the others.
	street = "nodes: {grid: {columns: 12, rows: 1, spacing: 14}}\nradio: {preset: cc2420, shadowing: 0, " +
		"low_power_listening: true, wake_interval: 500ms}\ntraffic: {sink: g0, interval: 1m}\nduration: 3h\n"
)

func TestGatewaysAreBoughtWhereTheyPay(t *testing.T) {
	skipIfShort(t)
	checkPromises(t, map[string]promise{
		"no prices": {
			scenario: twoHamlets + "plan: {gateways: {most: 3}}", isMet: true,
			says: `(?s)Buy 2 gateways and no relay for 4 sensors\..*One gateway fewer would take 5 relays\. One gateway more would take no relay\.`,
		},
		"dear gateways": {
			scenario: twoHamlets + "plan: {gateways: {most: 3}, cost: {relay: 100, gateway: 900}}", isMet: true,
			says: `(?s)Buy 1 gateway and [56] relays.*total price is 1,[45]00.*One gateway more would take no relay, 1,800 in all`,
		},
		"a sink of one's own": {
			scenario: twoHamlets + "traffic: {sink: a}\nplan: {gateways: {most: 1}, cost: {relay: 100, gateway: 250.5}}", isMet: true,
			says: `(?s)Buy 1 gateway and no relay for 3 sensors and 1 sink.*price is 250\.50.*one of a, gateway-1\..*more would.*misses plan.gateways.most`,
		},
		"the cheaper roof": {
			scenario: twoHamlets + "traffic: {sink: a}\nplan: {cost: {relay: 100, gateway: 200}, gateways: {most: 2, sites: " +
				"{list: [{id: school, x: 330, y: 20, cost: 90}, {id: depot, x: 330, y: -20, cost: 40}]}}}",
			isMet: true, says: `(?s)price is 240.*one of a, depot\.`,
		},
		"a second one to survive": {
			scenario: "nodes: {list: [{id: a, x: 0, y: 0}, {id: b, x: 30, y: 10}]}\ntopology: {range: 50}\n" +
				"failures: {repair: 1s}\nplan: {survive: 1, gateways: {most: 3}}",
			isMet: true, says: `(?s)Buy 2 gateways and no relay.*survive any single node failure\..*fewer.*misses plan.survive`,
		},
		"a face walk around each node": {
			scenario: twoHamlets + "plan: {survive: 1, gateways: {most: 1}}", isMet: true,
			says: `no single point of failure besides the sink`,
		},
		"a separation from the gateway too": {
			scenario: "nodes: {leaves: all, list: [{id: a, x: 0, y: 0}, {id: b, x: 110, y: 0}]}\ntopology: {range: 50}\n" +
				"plan: {separation: 20, gateways: {most: 1, sites: {list: [{x: 48, y: 0}]}}, " +
				"sites: {list: [{id: near, x: 62, y: 0}, {id: far, x: 80, y: 0, cost: 5}]}, cost: {relay: 1, gateway: 1}}",
			isMet: true, says: `total price is 7\.`,
		},
		"a site at a sensor": {
			scenario: twoHamlets + "traffic: {sink: a}\nplan: {gateways: {most: 1, sites: {list: [{id: mast, x: 320, y: 0}]}}}",
			isMet:    true, says: `(?s)Buy 1 gateway and no relay.*one of a, mast\.`,
		},
		"a single sensor": {
			scenario: "nodes: {list: [{id: a, x: 0, y: 0}]}\nplan: {gateways: {most: 1}}",
			isMet:    true, says: `Buy 1 gateway and no relay for 1 sensor`,
		},
		"a second one that the router would not use": {
			scenario: twoHamlets + "plan: {survive: 1, hops: 2, gateways: {most: 2}}",
			says:     `raise plan.hops, or allow a second sink with failures.repair`,
		},
		"commands from a failed one": {
			scenario: "nodes: {list: [{id: a, x: 0, y: 0}, {id: b, x: 30, y: 10}]}\ntopology: {range: 50}\n" +
				"routing: {algorithm: rpl}\ntraffic: {start: 5m, classes: {up: {}, down: {to: all}}}\n" +
				"plan: {survive: 1, gateways: {most: 2}}",
			says: `set failures.repair, after which commands start from another sink`,
		},
		"hops that take gateways": {
			scenario: twoHamlets + "plan: {hops: 2, gateways: {most: 3}, cost: {relay: 1, gateway: 900}}", isMet: true,
			says: `(?s)Buy 2 gateways and no relay.*at most 2 hops.*fewer.*misses the demand for 2 sensors`,
		},
		"a spiral that is smaller than the gaps between sites": {
			scenario: "nodes: {list: [{id: gw, x: 600, y: 0}, {id: a, x: 0, y: 0}]}\ntopology: {range: 90}\n" +
				"obstacles: {walls: [[[-1, 1], [-1, -1], [1, -1], [1, 2], [-2, 2], [-2, -2], [2, -2], [2, 3], [-3, 3]]]}\n" +
				"traffic: {sink: gw}\nplan: {hops: 20}",
			isMet: true, says: `Buy 1\d relays`,
		},
		"too few hops": {
			scenario: twoHamlets + "traffic: {sink: a}\nplan: {hops: 3}",
			says:     `(?s)Buy [56] relays.*missed for 2 sensors \(c, d\): no layout was found with paths of at most 3 hops; raise plan.hops`,
		},
	})
}

func TestAChanceThatCannotBeHadIsNotMet(t *testing.T) {
	skipIfShort(t)
	const far = "nodes: {list: [{id: gw, x: 0, y: 0}, {id: a, x: 18, y: 0}, {id: far, x: 90, y: 0}]}\n" + readings +
		"radio: {preset: cc2420}\n"
	checkPromises(t, map[string]promise{
		"one site": {
			scenario: far + "plan: {reliability: 99%, sites: {list: [{x: 50, y: 1}]}}",
			says:     `(?s)Buy 1 relay.*missed for 1 sensor \(far \d\d[.\d]*%\): the links that lead there are too weak.*add plan.sites`,
		},
		"walled in": {
			scenario: far + "obstacles: {walls: [[[80, -9], [99, -9], [99, 9], [80, 9], [80, -9]]]}\nplan: {reliability: 99%}",
			says:     `(?s)Buy no relay.*unreachable sensors have none. The worst of the others, a, is connected in 99\.\d+%.*1 sensor cannot be reached \(far\): walled in`,
		},
		"one site at the corner": {
			scenario: "nodes: {list: [{id: gw, x: -5, y: 15}, {id: a, x: 75, y: -5}]}\n" + readings +
				"obstacles: {polygons: [[[0, 0], [200, 0], [200, 60], [0, 60]]]}\nradio: {preset: cc2420}\n" +
				"failures: {repair: 1m}\nplan: {reliability: 99%, survive: 1, seeds: 1, sites: {list: [{x: -3, y: -3}, " +
				"{x: 15, y: -4}, {x: 30, y: -6}, {x: 45, y: -4}, {x: 60, y: -7}]}}",
			says: `\(a 0%\): no layout was found with enough other paths around a failed node`,
		},
		"a slit": {
			scenario: far + "obstacles: {walls: [[[70, 1], [70, 9], [99, 9], [99, -9], [70, -9], [70, -1]], " +
				"[[75, -5], [75, 5]]]}\nplan: {detour: 0, tolerance: 2m}",
			says: `\(far\): no chain of relays holds wherever they end up within plan.tolerance`,
		},
	})
}

func TestAChanceIsMetInPlainCases(t *testing.T) {
	skipIfShort(t)
	pair := func(metres int) string {
		return fmt.Sprintf("nodes: {list: [{id: gw, x: 0, y: 0}, {id: a, x: %d, y: 0}]}\n", metres) + readings
	}
	checkPromises(t, map[string]promise{
		"a certain link": {
			scenario: pair(5) + "radio: {preset: cc2420}\nplan: {seeds: 1, reliability: 99.99%}",
			isMet:    true, says: `No link is left to chance, and the worst sensor, a, has 100%`,
		},
		"no shadowing": {
			scenario: pair(80) + "radio: {preset: cc2420, shadowing: 0}\nplan: {seeds: 1, reliability: 99%}",
			isMet:    true, says: `Buy 1 relay`,
		},
		"a road with a separation": {
			scenario: pair(120) + "radio: {preset: cc2420}\nplan: {seeds: 1, reliability: 90%, separation: 30m}",
			isMet:    true, says: `Buy [45] relays`,
		},
		"own relays that only just suffice": {
			scenario: pair(64) + "radio: {preset: cc2420}\n" +
				"relays: {list: [{id: p, x: 32, y: 0}, {id: q, x: 32, y: 6}]}\nplan: {seeds: 1, reliability: 96.32%}",
			isMet: true, says: `Buy no relay`,
		},
	})
}

func TestRelaysSideBySideGetACaution(t *testing.T) {
	const gap = "nodes: {list: [{id: gw, x: 0, y: 0}, {id: a, x: 64, y: 0}]}\n" + readings + "radio: {preset: cc2420}\n" +
		"plan: {seeds: 1, reliability: 98%, sites: {list: [{x: 32, y: 0}, {x: 32, y: Y}]}}"
	for y, want := range map[string]bool{"4": true, "6": false} {
		answer, _ := plan(t, strings.Replace(gap, "Y", y, 1))
		if answer.Relays != 2 || strings.Contains(answer.Text(), "puts 2 relays within 5 m of another") != want {
			t.Errorf("%s m apart:\n%s", y, answer.Text())
		}
	}
}

func TestAServiceLevelIsMetByBuyingMoreOrElseExplained(t *testing.T) {
	skipIfShort(t)
	const crowd = "nodes: {grid: {columns: 8, rows: 8, spacing: 12}}\nradio: {preset: cc2420, low_power_listening: true}\n" +
		"traffic: {sink: g0, interval: 4s, messages: 200}\n"
	checkPromises(t, map[string]promise{
		"met at once": {
			scenario: street + "plan: {seeds: 2, delivery: 95%, latency: 20s}", isMet: true,
			says: `Of [\d,]+ messages from connected sensors, at least \d{3} from each, [\d.]+% arrive within 20.0 s`,
		},
		"too slow": {
			scenario: street + "plan: {seeds: 1, delivery: 90%, latency: 400ms}",
			says:     `Fewer than 90% of the messages arrive within 400 ms for \d+ sensors.*arrive late; shorten radio.wake_interval`,
		},
		"quick enough with gateways": {
			scenario: street + "plan: {seeds: 1, delivery: 90%, latency: 1s, gateways: {most: 4}}", isMet: true,
			says: `(?s)Buy [1-4] gateways?.*first layout, with no relay, missed the service level`,
		},
		"overloaded": {
			scenario: crowd + "plan: {seeds: 1, delivery: 95%}",
			says:     `The channel is overloaded around g\d+, g\d+, g\d+, which had [\d.]+% of the losses; lengthen traffic.interval`,
		},
		"too few messages": {
			scenario: street + "plan: {seeds: 1, delivery: 99.9%, messages: 1000}",
			says:     `Unverified  A delivery of 99.9% takes 3,000 messages of each sender to verify`,
		},
	})
}

func TestALifetimeIsMetOrNamesTheNodes(t *testing.T) {
	skipIfShort(t)
	const meter = "nodes: {leaves: all, list: [{id: gw, x: 0, y: 0}, {id: a, x: 80, y: 0}]}\nduration: 6h\n" +
		"radio: {preset: cc2420, shadowing: 0, low_power_listening: true, nodes: {relays: {battery: 500mAh}}}\n" +
		"traffic: {sink: gw, interval: 5m}\n"
	const sites = "{id: pole, x: 40, y: 0}, {id: l1, x: 27, y: 9, mains: true}, {id: l2, x: 54, y: 9, mains: true}"
	checkPromises(t, map[string]promise{
		"mains power": {
			scenario: meter + "plan: {seeds: 1, lifetime: 1y, sites: {list: [" + sites + "]}}", isMet: true,
			says: `(?s)2 of 2 new relays are mains-powered.*with batteries that last 365 days.*with relays on mains-powered sites`,
		},
		"none": {
			scenario: meter + "plan: {seeds: 1, lifetime: 1y, sites: {list: [{id: pole, x: 40, y: 0}]}}",
			says:     `is missed by 1 node \(pole\).*give each mains power \(radio.mains\), or a battery up to 3\.\d times as large`,
		},
		"a gateway shares the load": {
			scenario: street + "plan: {seeds: 1, lifetime: 3y, gateways: {most: 3}}", isMet: true,
			says: `(?s)Buy [1-3] gateways?.*more gateways`,
		},
		"a gateway in place of every battery": {
			scenario: strings.Replace(meter, "low_power_listening: true", "mains: [sinks, sensors]", 1) +
				"plan: {seeds: 1, lifetime: 1y, gateways: {most: 1}, cost: {relay: 1, gateway: 900}}",
			isMet: true, says: `Buy 1 gateway and no relay`,
		},
		"radios that never sleep": {
			scenario: gatewayAndSensor + "radio: {preset: cc2420}\ntraffic: {sink: gw}\nplan: {seeds: 1, lifetime: 1y}",
			says:     `depleted after 5.54 days; set radio.low_power_listening: true`,
		},
	})
}

func TestAPlanWithGatewaysIsRepeatableAndCanBeExtended(t *testing.T) {
	skipIfShort(t)
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	text := strings.Replace(yard("", "", "", ", gateways: {most: 1}, cost: {relay: 1, gateway: 2}"), "sink: gw, ", "", 1)
	var folders []string
	for _, cores := range []int{1, 4} {
		runtime.GOMAXPROCS(cores)
		folders = append(folders, plannedFolder(t, text))
	}
	for _, name := range ownFiles {
		first, _ := os.ReadFile(filepath.Join(folders[0], name))
		second, _ := os.ReadFile(filepath.Join(folders[1], name))
		if len(first) == 0 || !bytes.Equal(first, second) {
			t.Errorf("%s differs", name)
		}
	}
	if list := readInstalled(t, folders[0], InstallFile); !strings.Contains(list, "\ngateway-1,gateway,") {
		t.Errorf("the list lacks the gateway:\n%s", list)
	}
	s, err := scenario.Load(filepath.Join(folders[0], ScenarioFile), routing.BuiltIn)
	if err != nil || len(s.Warnings()) > 0 {
		t.Fatal(err, s.Warnings())
	}
	j, err := Prepare(s, silently)
	if err == nil {
		err = j.FindCandidates(silently)
	}
	if err != nil {
		t.Fatal(err)
	}
	again, err := j.Make(t.Context(), t.TempDir(), silently)
	if err != nil || !again.IsMet || again.Relays > 0 || again.Gateways != nil {
		t.Errorf("planned again: %v\n%s", err, again.Text())
	}
}

func TestALargePlanSaysHowLongItMayTake(t *testing.T) {
	const town = "nodes: {random: {count: %d, width: 1500, height: 1500}}\nradio: {preset: cc2420}\n" +
		"traffic: {sink: r0}\nrouting: {algorithm: rpl}\nplan: {reliability: 99%%%s}"
	for text, want := range map[string]string{
		fmt.Sprintf(town, 200, ""):             "",
		fmt.Sprintf(town, 3000, ""):            "this plan has 3,000 sensors, and may take about 5 minutes",
		fmt.Sprintf(town, 200, ", survive: 1"): "this plan has 200 sensors, and may take about 4 minutes",
	} {
		j, err := Prepare(parse(t, text), silently)
		if err != nil {
			t.Fatal(err)
		}
		if got, _, _ := strings.Cut(strings.Join(j.Warnings, "\n"), " on two cores"); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
