package run_test

import (
	"fmt"
	"strings"
	"testing"

	"thetanet/internal/run"
)

func adviceOnWeakLinks(t *testing.T, world string) (advice string, maxLink float64) {
	t.Helper()
	prepared, err := run.Prepare(parse(t, world), nil)
	if err != nil {
		t.Fatal(err)
	}
	reach := prepared.Setup.Reach()
	return prepared.Setup.ReachWarning(reach), reach.MaxLink
}

func TestTheAdvisedMaxLinkHoldsSteepLinksAndWeakRadios(t *testing.T) {
	const tower = "nodes: {heights: true, list: [{id: gw, x: 0, y: 0, z: 2}, {id: yard, x: %g, y: 0, z: 2}, {id: roof, x: %g, y: %g, z: 92}]}\n"
	const usual = "radio: {preset: cc2420}\n"
	const pair = "nodes: {list: [{id: gw, x: 0, y: 0}, {id: a, x: 70, y: 0}]}\n"
	for name, c := range map[string]struct {
		world     string
		namesPlan bool
	}{
		"steep":            {fmt.Sprintf(tower, 10.0, 4.0, 6.0) + usual, false},
		"straight up":      {fmt.Sprintf(tower, 10.0, 0.0, 0.0) + usual, false},
		"on a coarse grid": {fmt.Sprintf(tower, 0.0001, 0.0, 0.0) + usual + "coordinates: degrees\n", false},
		"a poor antenna":   {pair + "radio: {nodes: {a: {antenna_gain: -20}}}\n", true},
		"quiet repeaters":  {pair + "radio: {nodes: {repeaters: {tx_power: -20}}}\n", true},
	} {
		t.Run(name, func(t *testing.T) {
			world := c.world + "traffic: {sink: gw, messages: 40}\noutput: {report: false}\n"
			advice, maxLink := adviceOnWeakLinks(t, world)
			if !strings.Contains(advice, fmt.Sprintf("max_link: %g ", maxLink)) || strings.Contains(advice, "simd plan") != c.namesPlan {
				t.Fatalf("the advice is %q", advice)
			}
			fixed := executeAndVerify(t, parse(t, world+fmt.Sprintf("topology: {max_link: %g}", maxLink)))
			if fixed.Reach.WeakLinks > 0 || fixed.Delivered != 40 || !strings.Contains(advice, fmt.Sprintf(" %d repeaters", fixed.Repeaters)) {
				t.Errorf("after %q, %d messages arrive over %d repeaters: %q", advice, fixed.Delivered, fixed.Repeaters, fixed.Warnings)
			}
		})
	}
}

func TestRepeatersAreNotAdvisedWhereTheyCannotHelp(t *testing.T) {
	const pair = "nodes: {list: [{id: gw, x: 0, y: 0}, {id: a, x: 70, y: 0}]}\n"
	for radio, want := range map[string]string{
		"{preset: cc2420, max_success: 0.4}": "radio.max_success",
		"{nodes: {a: {antenna_gain: -50}}}":  "antenna_gain in radio.nodes",
		"{preset: cc2420, tx_power: -50}":    "raise radio.tx_power",
	} {
		if advice, _ := adviceOnWeakLinks(t, pair+"radio: "+radio); !strings.Contains(advice, want) || strings.Contains(advice, "max_link") {
			t.Errorf("%s: the advice is %q", radio, advice)
		}
	}
}
