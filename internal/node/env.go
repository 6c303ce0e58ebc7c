package node

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"time"

	"thetanet/protocol"
)

// env is a Node as its protocol sees it.
type env Node

func (e *env) Position() protocol.Point  { return e.Given().At }
func (e *env) Now() time.Duration        { return e.turn.now }
func (e *env) Address() protocol.Address { return e.world().Address() }
func (e *env) IsSink() bool              { return e.world().IsSink() }
func (e *env) Rand() *rand.Rand          { return e.world().Rand() }

func (e *env) Given() *protocol.Given {
	e.checkTurn()
	return &e.given
}

func (e *env) world() World {
	e.checkTurn()
	return e.turn.world
}

func (e *env) checkTurn() {
	if e.turn.running != (*Node)(e) {
		panic("a node's Env was used outside that node's own call; nodes must share nothing")
	}
}

func (e *env) act(verb Verb) *Action {
	e.checkTurn()
	return e.turn.add(verb)
}

func (e *env) Send(frame *protocol.Frame) {
	sent := &e.act(Send).Frame
	sent.To = frame.To
	sent.Data, sent.Rule = frame.Data, frame.Rule
	sent.Header = e.turn.copyOf(frame.Header)
	sent.Memo = e.turn.copyOf(frame.Memo)
}

func (e *env) IgnoreSuccesses(ignores bool) {
	if ignores {
		e.act(IgnoreSuccesses)
	} else {
		e.act(ReportSuccesses)
	}
}

func (e *env) SetTimer(id protocol.TimerID, delay time.Duration) {
	action := e.act(SetTimer)
	action.Timer, action.Delay = id, delay
}

func (e *env) CancelTimer(id protocol.TimerID) { e.act(CancelTimer).Timer = id }
func (e *env) Deliver(data protocol.Data)      { e.act(Deliver).Frame.Data = data }
func (e *env) Keep(data protocol.Data)         { e.act(Keep).Frame.Data = data }
func (e *env) Release(data protocol.Data)      { e.act(Release).Frame.Data = data }

func (e *env) Drop(data protocol.Data, rule *protocol.Rule) {
	dropped := &e.act(Drop).Frame
	dropped.Data, dropped.Rule = data, rule
}

func (e *env) Trace(note any) {
	if e.turn.isTraced {
		text := fmt.Sprint(note)
		e.act(Trace).Note = text
	}
}

func (e *env) TraceLinks(neighbours []protocol.Address, reason string) {
	action := e.act(TraceLinks)
	action.Neighbours, action.Note = slices.Clone(neighbours), reason
}

func (e *env) TraceJoining() { e.act(TraceJoining) }
