package node

import (
	"math/rand/v2"
	"slices"
	"time"

	"thetanet/internal/routing"
	"thetanet/protocol"
)

// World supplies the running node with the parts of itself that few nodes use, and that a million could not store.
type World interface {
	NewProtocol() protocol.Protocol
	Address() protocol.Address
	Rand() *rand.Rand
	IsSink() bool
}

// Turn carries one event into a node's goroutine, and the node's actions out. All the nodes of a run share one.
type Turn struct {
	world    World
	now      time.Duration
	isTraced bool
	running  *Node

	// callback is the protocol's method to call, and the fields after it are the arguments.
	callback  callback
	message   protocol.Message
	frame     protocol.Frame
	reception protocol.Reception
	status    protocol.Status
	timer     protocol.TimerID

	actions []Action
	// bytes holds the headers and memos of the actions.
	bytes []byte
}

type callback uint8

const (
	boot callback = iota
	originate
	receive
	sendDone
	timer
	repair
)

// NewTurn reserves room for the usual actions, so that no node's stack has to grow to allocate it.
func NewTurn(world World) *Turn {
	return &Turn{world: world, actions: make([]Action, 0, 8), bytes: make([]byte, 0, 1024)}
}

// Begin discards the actions of the last turn. The node's notes are collected only if the turn is traced.
func (t *Turn) Begin(now time.Duration, isTraced bool) {
	t.now, t.isTraced = now, isTraced
	t.actions, t.bytes = t.actions[:0], t.bytes[:0]
}

// Actions returns what the node has asked for since Begin. They are valid until the next Begin.
func (t *Turn) Actions() []Action { return t.actions }

// TraceHeader records the routing header on which the running node bases its next actions.
func (t *Turn) TraceHeader(header *routing.Wire) {
	if t.isTraced {
		t.add(TraceHeader).Header = header
	}
}

func (t *Turn) add(verb Verb) *Action {
	t.actions = slices.Grow(t.actions, 1)[:len(t.actions)+1]
	action := &t.actions[len(t.actions)-1]
	action.Verb, action.Frame.Data = verb, 0
	return action
}

func (t *Turn) copyOf(bytes []byte) []byte {
	start := len(t.bytes)
	t.bytes = append(t.bytes, bytes...)
	return t.bytes[start:]
}

// Verb names the method that a node has called.
type Verb uint8

// The verbs. TraceHeader is a method of Turn, and the others are those of protocol.Env.
const (
	Send Verb = iota
	Deliver
	Drop
	Keep
	Release
	SetTimer
	CancelTimer
	IgnoreSuccesses
	ReportSuccesses // IgnoreSuccesses(false)
	Trace
	TraceHeader
	TraceLinks
	TraceJoining
)

// Action is one thing that a node has asked for. Only the fields that its verb takes are valid, except
// that Frame.Data is 0 for a verb that takes no data.
type Action struct {
	Verb  Verb
	Timer protocol.TimerID
	Delay time.Duration
	// Frame also holds the Data and the Rule of the other verbs.
	Frame  protocol.Frame
	Header *routing.Wire
	// Note is the text of Trace, or the reason of TraceLinks.
	Note       string
	Neighbours []protocol.Address
}
