package scenario

import (
	"strings"
	"testing"
)

func TestPlanKeysThatCannotWorkTogetherAreRefused(t *testing.T) {
	const real, sink = "radio: {preset: cc2420}\n", "traffic: {sink: a}\n"
	for text, want := range map[string]string{
		"plan: {reliability: 99%}":                                          "the ideal radio has no shadowing",
		"plan: {lifetime: 5y}":                                              "the ideal radio uses no energy",
		real + "plan: {reliability: 99}":                                    "plan.reliability",
		real + "plan: {reliability: 100%}":                                  "plan.reliability",
		real + "plan: {reliability: 99%, detour: 2}":                        "remove plan.detour",
		real + "plan: {reliability: 99%, survive: 1}":                       "together they need traffic",
		"plan: {hops: 4}":                                                   "hops are counted to a sink",
		"traffic: {pairs: any}\nplan: {gateways: {most: 1}}":                "a plan chooses gateways only where",
		"plan: {gateways: {sites: {list: [{x: 0, y: 0}]}}}":                 "say how many gateways",
		sink + "plan: {gateways: {most: 2}, cost: {relay: 5}}":              "give the price of both",
		"traffic: {messages: 0}\nplan: {delivery: 99%}":                     "there is none",
		"traffic: {classes: {own: {sink: a}}}\nplan: {gateways: {most: 1}}": "a plan chooses gateways only where",
	} {
		if _, err := Parse([]byte(twoNodes+text), "s.yaml", ""); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s\ngot %v, want %q", text, err, want)
		}
	}
}

func TestAServiceLevelChangesOnlyTheDefaultDetour(t *testing.T) {
	for keys, want := range map[string]float64{
		"reliability: 99%": 0, "hops: 3": 0, "latency: 1s": 0, "lifetime: 1y": 0, "gateways: {most: 1}": 0,
		"cost: {relay: 1}": 2, "tolerance: 1m": 2, "delivery: 90%, detour: 3": 3,
	} {
		s, err := Parse([]byte(twoNodes+"radio: {preset: cc2420}\ntraffic: {sink: a}\nplan: {"+keys+"}"), "s.yaml", "")
		if err != nil || s.Plan.Detour != want {
			t.Fatalf("%s: %v, want a detour of %v", keys, err, want)
		}
		text, _ := s.Marshal()
		if again, err := Parse(text, "s.yaml", ""); err != nil || again.Plan.Detour != want {
			t.Errorf("%s: written out, it gives %v\n%s", keys, err, text)
		}
	}
}
