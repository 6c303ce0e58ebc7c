// Package scheduler owns simulated time and the event queue. Events fire in
// the order (time, sequence number). It knows nothing of networks.
package scheduler

import (
	"container/heap"
	"time"
)

// Time is the simulated time since the start of the run, in whole nanoseconds.
type Time = time.Duration

// Kind names a registered handler.
type Kind uint16

// Scheduler is an event queue with a clock. The zero value is ready to use.
type Scheduler struct {
	now      Time
	sequence uint64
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
	s.sequence++
	heap.Push(&s.queue, event{at, s.sequence, subject, kind})
}

// After schedules an event a delay from now.
func (s *Scheduler) After(delay Time, kind Kind, subject uint32) { s.At(s.now+delay, kind, subject) }

// Next gives the time of the earliest pending event, if there is one.
func (s *Scheduler) Next() (Time, bool) {
	if len(s.queue) == 0 {
		return 0, false
	}
	return s.queue[0].at, true
}

// Step fires the earliest pending event, and reports whether there was one.
func (s *Scheduler) Step() bool {
	if len(s.queue) == 0 {
		return false
	}
	e := heap.Pop(&s.queue).(event)
	s.now = e.at
	s.fired++
	s.handlers[e.kind](e.subject)
	return true
}

// AdvanceTo moves the clock forward to a time that no pending event precedes.
func (s *Scheduler) AdvanceTo(at Time) { s.now = max(s.now, at) }

type event struct {
	at       Time
	sequence uint64
	subject  uint32
	kind     Kind
}

type queue []event

func (q queue) Len() int { return len(q) }
func (q queue) Less(i, j int) bool {
	return q[i].at < q[j].at || q[i].at == q[j].at && q[i].sequence < q[j].sequence
}
func (q queue) Swap(i, j int) { q[i], q[j] = q[j], q[i] }
func (q *queue) Push(e any)   { *q = append(*q, e.(event)) }
func (q *queue) Pop() any {
	e := (*q)[len(*q)-1]
	*q = (*q)[:len(*q)-1]
	return e
}
