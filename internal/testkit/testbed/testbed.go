// Package testbed runs the radio alone through the trials that
// bench/peers/wpan.cc puts ns-3 through, so that the two can be compared.
package testbed

import (
	"math"
	"time"

	"thetanet/internal/base/random"
	"thetanet/internal/radio"
	"thetanet/internal/scheduler"
)

// hooks is a listener made of functions.
type hooks struct {
	received func(frame *radio.Frame)
	finished func(frame *radio.Frame)
}

func (h hooks) Received(_ radio.ID, frame *radio.Frame, _ float64)  { h.received(frame) }
func (h hooks) Finished(frame *radio.Frame, _ radio.Status, _ bool) { h.finished(frame) }
func (hooks) Noted(*radio.Frame, radio.Incident)                    {}
func (hooks) Drained(radio.ID)                                      {}

// Link is a trial of one sender, whose frames never meet.
type Link struct {
	Metres          float64
	Payload, Frames int
	Acks            bool
}

// LinkResult is the share of frames received, and their times from Send to the receiver.
type LinkResult struct {
	Received          float64
	Mean, Least, Most time.Duration
}

// Run makes the trial.
func (l Link) Run(settings radio.Settings, seed uint64) LinkResult {
	var (
		clock         scheduler.Scheduler
		sentAt, total time.Duration
		received      int
		finished      bool
	)
	result := LinkResult{Least: math.MaxInt64}
	settings.Acks = l.Acks
	site := radio.Site{Seed: seed}
	site.AddRadios(radio.Position{}, radio.Position{X: l.Metres})
	medium := radio.New(settings, site, &clock, hooks{
		received: func(*radio.Frame) {
			latency := clock.Now() - sentAt
			received++
			total += latency
			result.Least, result.Most = min(result.Least, latency), max(result.Most, latency)
		},
		finished: func(*radio.Frame) { finished = true },
	})
	for range l.Frames {
		clock.AdvanceTo(clock.Now() + 100*time.Millisecond)
		sentAt, finished = clock.Now(), false
		medium.Send(&radio.Frame{From: 0, To: 1, Payload: uint16(l.Payload)})
		for !finished {
			clock.Step()
		}
	}
	if received == 0 {
		return LinkResult{}
	}
	result.Received = float64(received) / float64(l.Frames)
	result.Mean = total / time.Duration(received)
	return result
}

// Star is a trial of senders on a circle around a sink, each of which starts a
// frame as soon as it has finished the last.
type Star struct {
	Senders, Payload int
	Metres           float64
	// Hidden gathers the senders in two groups on opposite sides of the sink.
	Hidden   bool
	Duration time.Duration
}

// StarResult is what the sink got.
type StarResult struct {
	Delivery float64 // distinct frames for each finished request
	Kbps     float64 // of payload
}

// groupSpacing is the angle between the senders of a hidden group, in radians.
const groupSpacing = 0.02

func (s Star) positions() []radio.Position {
	positions := []radio.Position{{}}
	for i := range s.Senders {
		angle := 2 * math.Pi * float64(i) / float64(s.Senders)
		if s.Hidden {
			angle = math.Pi*float64(i%2) + groupSpacing*float64(i/2)
		}
		positions = append(positions, radio.Position{X: s.Metres * math.Cos(angle), Y: s.Metres * math.Sin(angle)})
	}
	return positions
}

// Run makes the trial.
func (s Star) Run(settings radio.Settings, seed uint64) StarResult {
	var (
		clock              scheduler.Scheduler
		medium             radio.Medium
		received, finished float64
	)
	send := func(from uint32) { medium.Send(&radio.Frame{From: radio.ID(from), To: 0, Payload: uint16(s.Payload)}) }
	site := radio.Site{Seed: seed}
	site.AddRadios(s.positions()...)
	medium = radio.New(settings, site, &clock, hooks{
		received: func(*radio.Frame) { received++ },
		finished: func(frame *radio.Frame) {
			finished++
			send(uint32(frame.From))
		},
	})
	start, offsets := clock.Register(send), random.New(seed, "star")
	for i := range s.Senders {
		clock.At(time.Duration(offsets.Below(10_000))*time.Microsecond, start, uint32(i+1))
	}
	for clock.Step() && clock.Now() < s.Duration {
		continue
	}
	return StarResult{received / finished, received * float64(s.Payload) * 8 / s.Duration.Seconds() / 1000}
}
