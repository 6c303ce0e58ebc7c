package planner

import (
	"testing"

	"thetanet/internal/base/outcome"
)

// oneASecond gives 1,000 messages, each with the outcome and the latency that its number decides.
func oneASecond(fate func(i int) (outcome string, latency float64)) delivery {
	var messages []message
	for i := range 1000 {
		ending, latency := fate(i)
		messages = append(messages, message{source: "a", outcome: ending, sent: float64(i), latency: latency})
	}
	return deliveryOf(withoutInFlight(messages, 999.5))
}

func TestATenthMayBeLostAndNoMore(t *testing.T) {
	for name, c := range map[string]struct {
		isLost func(i int) bool
		as     string
		want   bool
	}{
		"a tenth":             {func(i int) bool { return i%10 == 0 }, outcome.NoAck, false},
		"one more":            {func(i int) bool { return i%10 == 0 || i == 1 }, outcome.NoAck, true},
		"a fifth, late":       {func(i int) bool { return i >= 750 && i%5 == 0 }, outcome.NoAck, true},
		"a backlog":           {func(i int) bool { return i >= 850 }, outcome.Unfinished, true},
		"one still under way": {func(i int) bool { return i%10 == 0 && i > 0 || i == 999 }, outcome.Unfinished, false},
	} {
		d := oneASecond(func(i int) (string, float64) {
			if c.isLost(i) {
				return c.as, 0
			}
			return outcome.Delivered, 0.01
		})
		if d.losesOverATenth() != c.want {
			t.Errorf("%s: got %+v", name, d)
		}
	}
}

func TestANetworkHasNotLevelledOffWhileLatencyOrLossesGrow(t *testing.T) {
	level := oneASecond(func(int) (string, float64) { return outcome.Delivered, 3 })
	slowing := oneASecond(func(i int) (string, float64) { return outcome.Delivered, 3 + float64(i)/100 })
	losing := oneASecond(func(i int) (string, float64) {
		if i > 700 && i%20 == 0 {
			return outcome.QueueFull, 0
		}
		return outcome.Delivered, 3
	})
	if level.isLightlyLoaded() || !level.hasLevelledOff() || slowing.hasLevelledOff() || losing.hasLevelledOff() {
		t.Errorf("got %+v,\n%+v and\n%+v", level, slowing, losing)
	}
}
