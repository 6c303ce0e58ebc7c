package radio

import (
	"math"
	"testing"
)

func TestARadioDrawsMoreThanItRadiates(t *testing.T) {
	for _, name := range PresetNames() {
		s, before := Defaults("ieee802154", name), 0.0
		for s.TxPower = -60; s.TxPower <= 40; s.TxPower++ {
			milliwatts := 1000 * s.watts().Sending
			if milliwatts <= math.Pow(10, s.TxPower/10) || milliwatts < before {
				t.Errorf("%s draws %g mW at %g dBm, and %g mW a dB lower", name, milliwatts, s.TxPower, before)
			}
			before = milliwatts
		}
	}
}

func TestNRF52840DrawsTheWholeChipsCurrents(t *testing.T) {
	s := Defaults("ieee802154", "nrf52840")
	usual := s.watts()
	s.TxPower = 8
	for milliamps, watts := range map[float64]float64{
		6.53: usual.Listening, 6.4: usual.Sending, 0.00316: usual.Sleeping, 16.4: s.watts().Sending,
	} {
		if got := 1000 * watts / s.Voltage; math.Abs(got-milliamps) > 1e-9 {
			t.Errorf("%g mA, want %g", got, milliamps)
		}
	}
}
