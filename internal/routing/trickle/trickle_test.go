package trickle

import (
	"math/rand/v2"
	"testing"
	"time"

	"thetanet/protocol"
)

// clock is an Env with one timer.
type clock struct {
	protocol.Env
	now, due time.Duration
	stream   *rand.Rand
}

func (c *clock) Now() time.Duration                               { return c.now }
func (c *clock) Rand() *rand.Rand                                 { return c.stream }
func (c *clock) SetTimer(_ protocol.TimerID, delay time.Duration) { c.due = c.now + delay }

func TestEachMessageIsInTheSecondHalfOfItsIntervalAndWithinTheLongestGap(t *testing.T) {
	config := Config{Min: time.Second, Doublings: 3}
	for seed := range uint64(200) {
		c := &clock{stream: rand.New(rand.NewPCG(seed, 0))}
		timer := New(config, c, 0)
		timer.Reset()
		start, latest := time.Duration(0), time.Second
		for _, seconds := range []int{1, 2, 4, 8, 8, 8} {
			interval := time.Duration(seconds) * time.Second
			c.now = c.due
			if turn := timer.Fire(); turn != Transmit || c.now < start+interval/2 || c.now >= start+interval || c.now > latest {
				t.Fatalf("seed %d: turn %d at %v, in the interval of %v from %v", seed, turn, c.now, interval, start)
			}
			latest = c.now + config.LongestGap(timer.Doubled())
			c.now, start = c.due, start+interval
			if turn := timer.Fire(); turn != Wait || c.now != start {
				t.Fatalf("seed %d: the interval ends with turn %d at %v, want %v", seed, turn, c.now, start)
			}
		}
	}
}
