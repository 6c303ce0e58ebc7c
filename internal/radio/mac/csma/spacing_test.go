package csma

import (
	"testing"
	"time"

	"thetanet/internal/radio/phy"
)

func TestOnlyFramesOfUpTo18BytesHaveTheShortSpacing(t *testing.T) {
	const short, long = 192 * time.Microsecond, 640 * time.Microsecond
	for frameBytes, want := range map[int]time.Duration{5: short, 17: short, 18: short, 19: long, 127: long} {
		if got := interframeSpacing(phy.OQPSK, frameBytes); got != want {
			t.Errorf("after %d bytes: %v, want %v", frameBytes, got, want)
		}
	}
}
