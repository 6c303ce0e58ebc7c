// Package trickle owns the timer of RFC 6206, which sends often after a change and less and less
// often while all is consistent. It acts through protocol.Env alone, and knows nothing of what is sent.
package trickle

import (
	"time"

	"thetanet/protocol"
)

// Config holds the three parameters of section 4.1.
type Config struct {
	// Min is Imin, the shortest interval. The longest is Min doubled so many times.
	Min       time.Duration
	Doublings int
	// Redundancy is k, the number of consistent messages in an interval that make one more needless. 0 is no limit.
	Redundancy int
}

// Interval gives the length of one that has doubled so many times.
func (c Config) Interval(doubled int) time.Duration { return c.Min << min(doubled, c.Doublings) }

// LongestGap is the most time from a message in such an interval to the next, if that is not suppressed.
func (c Config) LongestGap(doubled int) time.Duration {
	return c.Interval(doubled)/2 + c.Interval(doubled+1)
}

// Timer is one node's. It does nothing until its first Reset.
type Timer struct {
	config Config
	env    protocol.Env
	id     protocol.TimerID

	doubled, heard int
	// end is that of the interval, and 0 before the first.
	end time.Duration
	// hasFired is set once the interval's time to send has passed.
	hasFired bool
}

// New makes a timer that uses one of a node's own.
func New(config Config, env protocol.Env, id protocol.TimerID) Timer {
	return Timer{config: config, env: env, id: id}
}

// Doubled tells how often the interval has doubled since the last reset.
func (t *Timer) Doubled() int { return t.doubled }

// Hear counts a consistent message.
func (t *Timer) Hear() { t.heard++ }

// Reset follows an inconsistency.
// It leaves the shortest interval running, or many resets would put a message off for ever.
func (t *Timer) Reset() {
	if t.doubled > 0 || t.end == 0 {
		t.doubled = 0
		t.begin()
	}
}

func (t *Timer) begin() {
	interval := t.config.Interval(t.doubled)
	t.end = t.env.Now() + interval
	t.heard = 0
	t.hasFired = false
	t.env.SetTimer(t.id, interval/2+time.Duration(t.env.Rand().Int64N(int64(interval-interval/2))))
}

// Turn is what a timer's firing asks of its node.
type Turn uint8

const (
	Wait     Turn = iota // an interval has ended
	Transmit             // it is time to send
	Suppress             // it would be, but enough others have sent
)

// Fire takes the node's call of Timer for the id.
func (t *Timer) Fire() Turn {
	if t.hasFired {
		t.doubled = min(t.doubled+1, t.config.Doublings)
		t.begin()
		return Wait
	}
	t.hasFired = true
	t.env.SetTimer(t.id, t.end-t.env.Now())
	if t.config.Redundancy > 0 && t.heard >= t.config.Redundancy {
		return Suppress
	}
	return Transmit
}
