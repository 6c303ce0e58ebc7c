package sim

import (
	"time"

	"thetanet/internal/radio"
	"thetanet/internal/scheduler"
)

// Contention is how control frames and those with a message have shared the radios since the traffic began.
// It is kept only where nodes can send control frames.
type Contention struct{ Control, Data FrameTally }

// FrameTally counts the frames of one kind that have ended.
type FrameTally struct {
	Frames uint64
	// Congested counts those lost to a full queue, a busy channel or collisions.
	// The ideal radio loses none that way, so there it counts those that waited long in a queue.
	Congested uint64
	// Airtime is a rough estimate, in seconds.
	Airtime float64
}

// longWait is hundreds of frames on the ideal radio.
const longWait = time.Second

// Contention also counts the frames that are stuck in the ideal radio's queues.
func (s *Sim) Contention() Contention {
	c := s.contention
	for _, p := range s.packets.items {
		if p.isQueued && s.hasWaitedLong(p) {
			c.tallyOf(p).Congested++
		}
	}
	return c
}

func (c *Contention) tallyOf(p *packet) *FrameTally {
	if p.hasData {
		return &c.Data
	}
	return &c.Control
}

func (s *Sim) hasWaitedLong(p *packet) bool {
	return s.Scenario.Radio.IsIdeal() && s.clock.Now()-p.queuedAt > longWait
}

func (s *Sim) noteContention(f *radio.Frame, p *packet, status radio.Status, arrived bool) {
	p.isQueued = false
	if s.totals.Sent == 0 {
		return
	}
	tally, attempts := s.contention.tallyOf(p), p.retries+1
	tally.Frames++
	isTurnedAway := status == radio.QueueFull || status == radio.ChannelBusy
	hasMostlyCollided := !arrived && 2*p.collisions >= attempts
	if isTurnedAway || hasMostlyCollided || s.hasWaitedLong(p) {
		tally.Congested++
	}
	if isTurnedAway {
		attempts--
	}
	tally.Airtime += float64(float64(attempts) * s.airtimeOfAttempt(f, status).Seconds())
}

// airtimeOfAttempt takes a frame to a sleeping radio to be repeated for a whole wake interval, unless it is timed.
func (s *Sim) airtimeOfAttempt(f *radio.Frame, status radio.Status) scheduler.Time {
	r := &s.Scenario.Radio
	isTimed := f.To != radio.Broadcast && (s.IsMains(f.To) || r.PhaseLock && status == radio.Sent)
	if r.LowPowerListening && !isTimed {
		return r.WakeInterval
	}
	return r.Airtime(r.FrameOverhead() + int(f.HeaderSize) + int(f.Payload))
}
