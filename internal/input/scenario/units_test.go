package scenario

import (
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"
)

func TestQuantitiesTakeUnits(t *testing.T) {
	for set, want := range map[string]float64{
		"topology.range=2km":        2000,
		"topology.range=2 KM":       2000,
		"topology.range=50m":        50,
		"topology.range=5e1 metres": 50,
		"topology.max_link=100ft":   30.48,
		"topology.max_link=1mi":     1609.344,
		"topology.max_link=10yd":    9.144,
		"obstacles.simplify=35cm":   0.35,
		"obstacles.simplify=1_0in":  0.254,
		"nodes.random.width=.5mm":   0.0005,
		"topology.min_success=95%":  0.95,
		"radio.tx_power=10dBm":      10,
		"radio.tx_power=-5 dbm":     -5,
		"radio.tx_power=1mW":        0,
		"radio.tx_power=2mW":        3.0103,
		"radio.tx_power=0.1W":       20,
		"radio.tx_power=10µW":       -20,
		"radio.wall_loss=12db":      12,
		"plan.margin=6dB":           6,
		"radio.voltage=3300mV":      3.3,
		"radio.sleep_current=20uA":  0.02,
		"radio.sleep_current=900nA": 0.0009,
		"radio.send_current=0.12A":  120,
		"radio.battery=2500mAh":     27000,
		"radio.battery=2.5Ah":       27000,
		"radio.battery=7.5Wh":       27000,
		"radio.battery=7500mWh":     27000,
		"radio.battery=27kJ":        27000,
		"radio.battery=500mJ":       0.5,
		"traffic.payload=20 bytes":  20,
		"traffic.payload=1.5kB":     1500,
		"traffic.payload=1KiB":      1024,
	} {
		s := mustParse(t, "radio: {preset: cc2420}", set)
		key, _, _ := strings.Cut(set, "=")
		if got := asFloat(valueAt(s, key)); got != want {
			t.Errorf("%s gives %v, want %v", set, got, want)
		}
		checkRoundTrip(t, s)
	}
}

func TestAChargeFollowsTheVoltageWhereverThatIsGiven(t *testing.T) {
	const joules = 2.5 * 3600 * 3.3
	for _, c := range [][]string{
		{"radio: {preset: cc2420, battery: 2500mAh, voltage: 3.3}"},
		{"radio: {voltage: 3.3V, battery: 2500mAh, preset: ns3}"},
		{"radio: {preset: cc2420, battery: 2500mAh, voltage: 9}", "radio.voltage=3.3"},
		{"radio: {preset: cc2420, voltage: 3.3}", "radio.battery=2500mAh"},
		{"radio: {preset: cc2420, battery: 1mAh}", "radio.battery=29700"},
		{"radio: {preset: cc2420, battery: 29700}\nsweep: {vary: {radio.battery: [1Ah]}}"},
	} {
		wantEqual(t, mustParse(t, c[0], c[1:]...).Radio.Battery, joules)
	}
	study := mustParseStudy(t, "radio: {preset: ns3}\nsweep: {vary: {radio.battery: [2500 mAh], radio.voltage: [3.3]}}\n"+twoNodes)
	s, err := study.Setting([]string{study.Vary[0].Values[0], "3.3"})
	if err != nil {
		t.Fatal(err)
	}
	wantEqual(t, s.Radio.Battery, joules)
}

func TestEveryRealNumberHasAUnitOrIsKnownToHaveNone(t *testing.T) {
	pure := []string{"x", "y", "z", "scale", "detour", "path_loss_exponent", "cost", "relay", "gateway"}
	walkKeys(scenarioType, "", func(key string, f field) {
		isQuantity := f.typ.Kind() == reflect.Float64 && !slices.Contains(pure, f.name)
		if (isQuantity || f.unit != "") && quantities[f.unit] == nil {
			t.Errorf("%s needs a unit tag that names a quantity", key)
		}
	})
}

func TestTheSchemaTakesUnits(t *testing.T) {
	f, _ := fieldAt("radio.battery")
	pattern := regexp.MustCompile(scalarSchema(f).AnyOf[1].Pattern)
	wantEqual(t, pattern.MatchString("2500 mAh"), true)
	wantEqual(t, pattern.MatchString("2500mA"), false)
}
