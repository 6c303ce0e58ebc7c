package metrics

import (
	"testing"

	"thetanet/internal/radio"
)

func TestTheDutyCycleIsAllTheTimeAwakeOverAllTheTimeWithPower(t *testing.T) {
	for usage, want := range map[radio.Usage]float64{
		{Sending: 1, Receiving: 2, Listening: 4, Sleeping: 9, Off: 100}: 7.0 / 16,
		{Off: 100}: 0,
	} {
		if got := DutyCycle(usage); got != want {
			t.Errorf("%+v has the duty cycle %g, want %g", usage, got, want)
		}
	}
}
