// Package scheduler owns simulated time and the event queue. Events fire in
// the order (time, sequence number). It knows nothing of networks.
package scheduler

import (
	"fmt"
	"time"
)

// Time is the simulated time since the start of the run, in whole nanoseconds.
type Time = time.Duration

// Kind names a registered handler.
type Kind uint16

// Scheduler is an event queue with a clock. The zero value is ready to use.
type Scheduler struct {
	now      Time
	fired    uint64
	handlers []func(subject uint32)
	queue    queue
}

// Register adds a handler and returns the kind of event that calls it.
func (s *Scheduler) Register(handler func(subject uint32)) Kind {
	s.handlers = append(s.handlers, handler)
	return Kind(len(s.handlers) - 1)
}

// Now is the time of the event that fired last.
func (s *Scheduler) Now() Time { return s.now }

// Fired counts the events fired so far.
func (s *Scheduler) Fired() uint64 { return s.fired }

// At schedules an event, which must not lie in the past.
func (s *Scheduler) At(at Time, kind Kind, subject uint32) {
	if at < s.now {
		panic(fmt.Sprintf("scheduler: an event at %v, when it is already %v", at, s.now))
	}
	s.queue.push(event{at, subject, kind}, s.now)
}

// After schedules an event a delay from now.
func (s *Scheduler) After(delay Time, kind Kind, subject uint32) { s.At(s.now+delay, kind, subject) }

// Next returns the time of the earliest pending event, if there is one.
func (s *Scheduler) Next() (Time, bool) { return s.queue.earliest() }

// Step fires the earliest pending event, and reports whether there was one.
func (s *Scheduler) Step() bool {
	if s.queue.nearIsEmpty() && !s.queue.refill() {
		return false
	}
	e := s.queue.pop()
	s.now = e.at
	s.fired++
	s.handlers[e.kind](e.subject)
	return true
}

// AdvanceTo moves the clock forward to a time that no pending event precedes.
func (s *Scheduler) AdvanceTo(at Time) { s.now = max(s.now, at) }
