package radio

import (
	"fmt"
	"math"
	"testing"
	"time"

	"thetanet/internal/base/random"
	"thetanet/internal/scheduler"
)

// courier carries messages across a square grid of radios, as bench/peers/wpan.cc
// does. A frame's tag is its message's destination.
type courier struct {
	medium          Medium
	clock           scheduler.Scheduler
	stream          random.Stream
	side            ID
	frame           Frame
	hops, delivered int
}

func newCourier(s Settings, side ID, spacing float64, wallLoss func(a, b ID) float64) *courier {
	c := &courier{side: side, stream: random.New(1, "courier"), frame: Frame{Payload: 50}}
	site := Site{Seed: 1, WallLoss: wallLoss}
	var places []Position
	for id := range side * side {
		places = append(places, Position{X: spacing * float64(id%side), Y: spacing * float64(id/side)})
	}
	site.AddRadios(places...)
	c.medium = New(s, site, &c.clock, c)
	return c
}

func (c *courier) anyRadio() ID { return ID(c.stream.Below(int64(c.side * c.side))) }

// forward takes one step along the axis with more left to go.
func (c *courier) forward(at, to ID) {
	dx, dy := to%c.side-at%c.side, to/c.side-at/c.side
	switch {
	case at == to:
		c.delivered++
		return
	case max(dx, -dx) >= max(dy, -dy):
		c.frame.To = at + max(-1, min(1, dx))
	default:
		c.frame.To = at + max(-1, min(1, dy))*c.side
	}
	c.frame.From, c.frame.Tag = at, uint32(to)
	c.medium.Send(&c.frame)
}

// carry starts a message, and runs for a time.
func (c *courier) carry(from, to ID, length time.Duration) {
	c.forward(from, to)
	runUntil(&c.clock, c.clock.Now()+length)
}

func (c *courier) Received(at ID, frame *Frame, _ float64) {
	c.hops++
	c.forward(at, ID(frame.Tag))
}

func (*courier) Finished(*Frame, Status, bool) {}
func (*courier) Noted(*Frame, Incident)        {}
func (*courier) Drained(ID)                    {}

func TestSteadyStateAllocatesNothing(t *testing.T) {
	for _, s := range []Settings{Defaults("ideal", ""), plainCC2420(), sleepy()} {
		c := newCourier(s, 6, 20, nil)
		run := func() {
			for range 500 {
				c.carry(c.anyRadio(), c.anyRadio(), time.Second)
			}
		}
		run()
		if allocations := testing.AllocsPerRun(5, run); allocations != 0 || c.hops < 10_000 {
			t.Errorf("%s, low-power listening %v: %v allocations for each 500 messages; %d hops", s.Model, s.LowPowerListening, allocations, c.hops)
		}
	}
}

// BenchmarkGrid sends a message a second across a 30 m grid.
func BenchmarkGrid(b *testing.B) {
	for _, model := range []string{"ideal", "ieee802154"} {
		for _, side := range []ID{32, 100} {
			b.Run(fmt.Sprintf("%s/nodes=%d", model, side*side), func(b *testing.B) {
				c := newCourier(Defaults(model, "ns3"), side, 30, nil)
				for b.Loop() {
					c.carry(c.anyRadio(), c.anyRadio(), time.Second)
				}
				b.ReportMetric(float64(b.Elapsed())/float64(c.hops), "ns/hop")
			})
		}
	}
}

// BenchmarkSleepingDay is a day in which 14,884 radios in a 600 m square, with
// low-power listening, carry 45,000 messages to the middle.
func BenchmarkSleepingDay(b *testing.B) {
	const side, messages = 122, 45_000
	for _, hiddenShare := range []uint64{80, 0} {
		b.Run(fmt.Sprintf("hidden=%d%%", hiddenShare), func(b *testing.B) {
			s := Defaults("ieee802154", "cc2420")
			s.LowPowerListening = true
			wallLoss := func(from, to ID) float64 {
				if linked := to-from == 1 || to-from == side; !linked && random.Mix(uint64(from)<<32|uint64(to))%100 < hiddenShare {
					return math.Inf(1)
				}
				return 0
			}
			for b.Loop() {
				c := newCourier(s, side, 600.0/side, wallLoss)
				for range messages {
					c.carry(c.anyRadio(), side*side/2+side/2, 24*time.Hour/messages)
				}
				b.ReportMetric(float64(c.hops), "hops")
				b.ReportMetric(100*float64(c.delivered)/messages, "%delivered")
			}
		})
	}
}
