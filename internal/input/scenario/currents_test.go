package scenario

import (
	"strings"
	"testing"
	"time"
)

func TestAPowerWithNoKnownCurrentAsksForOne(t *testing.T) {
	for radio, want := range map[string]string{
		"{preset: cc2420, tx_power: 20}":                                    "radio.tx_power: 20 dBm is above the preset cc2420's greatest power, 0 dBm",
		"{preset: nrf52840, tx_power: 8.5}":                                 "give radio.send_current",
		"{preset: cc2652r, tx_power: -20}":                                  "radio.tx_power: -20 dBm saves no energy over 0 dBm",
		"{preset: cc2420, tx_power: 20, send_current: 30}":                  "radiates 100 mW, but the radio draws only 90",
		"{nodes: {probe: {tx_power: 20}}}":                                  "give radio.nodes.probe.send_current",
		"{nodes: {sensors: {tx_power: 20}}}":                                "give radio.nodes.sensors.send_current",
		"{nodes: {relays: {tx_power: -40}}}":                                "give radio.nodes.relays.send_current",
		"{nodes: {base: {tx_power: 20}}, mains: []}":                        "give radio.nodes.base.send_current",
		"{send_current: 20, nodes: {probe: {tx_power: 10}}}":                "10 dBm is sent on the 20 mA that is given for a lower power",
		"{preset: nrf52840, tx_power: 8, nodes: {probe: {preset: cc2420}}}": "radio.nodes.probe: 8 dBm is above",

		"{preset: nrf52840, tx_power: 8}":                      "",
		"{preset: cc2420, tx_power: -25}":                      "",
		"{preset: cc2420, tx_power: 20, send_current: 130}":    "",
		"{preset: cc2652r, tx_power: -20, send_current: 4.5}":  "",
		"{nodes: {probe: {tx_power: 20, send_current: 130}}}":  "",
		"{nodes: {probe: {tx_power: 8, preset: nrf52840}}}":    "",
		"{nodes: {base: {tx_power: 20}}}":                      "", // on the mains
		"{tx_power: 20, nodes: {sensors: {send_current: 99}}}": "",
	} {
		s := mustParse(t, twoNodes+"traffic: {sink: base}\nradio: "+radio)
		warnings := s.Warnings()
		if want == "" && len(warnings) > 0 || want != "" && (len(warnings) != 1 || !strings.Contains(warnings[0], want)) {
			t.Errorf("%s warns %q, want %q", radio, warnings, want)
		}
	}
}

func TestASweepWarnsOfAPowerThatOnlySomeSettingsHave(t *testing.T) {
	var warnings StudyWarnings
	for _, power := range []string{"0", "-10", "-20"} {
		warnings.Add(mustParse(t, "radio: {preset: cc2652r, tx_power: "+power+"}"))
	}
	if texts := warnings.Texts(); len(texts) != 1 || !strings.Contains(texts[0], "saves no energy") {
		t.Errorf("%q", texts)
	}
}

func TestAntennaGainsAndYearsTakeTheirUnits(t *testing.T) {
	for text, want := range map[string]float64{"5": 5, "5dB": 5, "5dBi": 5, "5 dbi": 5, "3dBd": 5.15, "-2.15 dBd": 0} {
		s := mustParse(t, twoNodes+"radio: {nodes: {a: {antenna_gain: "+text+"}}}")
		wantEqual(t, *s.Radio.Nodes["a"].AntennaGain, want)
		checkRoundTrip(t, s)
	}
	const hours = 8766 * time.Hour
	for text, want := range map[string]time.Duration{"1y": hours, "0.5 y": hours / 2, "2y1d": 2*hours + day, maxTimeText: MaxTime} {
		s := mustParse(t, "duration: "+text)
		wantEqual(t, s.Duration, want)
		checkRoundTrip(t, s)
	}
}
