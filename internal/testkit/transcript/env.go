package transcript

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"time"

	"thetanet/protocol"
)

// Env writes down what a node does.
type Env struct {
	protocol.Env
	// Sink and Told are for a Subject's New to set.
	Sink bool
	Told protocol.Given

	subject    Subject
	node       protocol.Protocol
	told       strings.Builder
	now        time.Duration
	stream     *rand.Rand
	timers     []timer // in the order of their times
	unanswered []protocol.Frame
	isSilent   map[protocol.Address]bool
	isBusy     bool
}

type timer struct {
	id  protocol.TimerID
	due time.Duration
}

func (e *Env) say(layout string, args ...any) {
	fmt.Fprintf(&e.told, "%8.1f s  %s\n", e.now.Seconds(), fmt.Sprintf(layout, args...))
}

func (e *Env) Address() protocol.Address { return Own }

func (e *Env) Position() protocol.Point { return e.Told.At }

func (e *Env) IsSink() bool { return e.Sink }

func (e *Env) Given() *protocol.Given { return &e.Told }

func (e *Env) Now() time.Duration { return e.now }

func (e *Env) Rand() *rand.Rand { return e.stream }

func (e *Env) Send(f *protocol.Frame) {
	sent := *f
	sent.From = Own
	sent.Header = slices.Clone(f.Header)
	sent.Attempts = 1
	e.unanswered = append(e.unanswered, sent)
	switch text := e.subject.Describe(e, &sent); {
	case text == "":
	case f.To == protocol.Broadcast:
		e.say("to all: %s", text)
	default:
		e.say("to %d: %s", f.To, text)
	}
}

func (e *Env) IgnoreSuccesses(bool) {}

func (e *Env) SetTimer(id protocol.TimerID, delay time.Duration) {
	if delay < 0 {
		panic("a timer in the past")
	}
	e.CancelTimer(id)
	e.timers = append(e.timers, timer{id, e.now + delay})
	slices.SortStableFunc(e.timers, func(a, b timer) int { return cmp.Compare(a.due, b.due) })
}

func (e *Env) CancelTimer(id protocol.TimerID) {
	e.timers = slices.DeleteFunc(e.timers, func(t timer) bool { return t.id == id })
}

func (e *Env) Deliver(protocol.Data) { e.say("delivers") }

func (e *Env) Drop(_ protocol.Data, rule *protocol.Rule) { e.say("drops by %s", rule.Name) }

func (e *Env) Trace(note any) { e.say("notes: %v", note) }

func (e *Env) TraceLinks(neighbours []protocol.Address, reason string) {
	e.say("links %v: %s", neighbours, reason)
}

func (e *Env) TraceJoining() { e.say("joins") }
