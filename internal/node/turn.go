package node

import (
	"math/rand/v2"
	"time"

	"thetanet/protocol"
)

// Stimulus is what has happened to a node.
type Stimulus uint8

// The stimuli. A node's first, whichever it is, boots it.
const (
	Boot Stimulus = iota
	Originate
	Receive
	SendDone
	Timer
	Repair
)

// World gives the node that is running those parts of itself that few nodes use, and a million would pay for.
type World interface {
	NewProtocol() protocol.Protocol
	Address() protocol.Address
	Rand() *rand.Rand
	IsSink() bool
}

// Turn carries one stimulus into a node, and its actions out. The node owns it during React, and its caller at all other times.
type Turn struct {
	World World
	// IsTraced is set if anyone reads the node's notes.
	IsTraced bool
	// KeepsNotes passes notes on as they are, and not as text, for a protocol whose notes the caller understands.
	KeepsNotes bool

	Now      time.Duration
	Stimulus Stimulus
	// These hold what the stimulus brings.
	Message   protocol.Message
	Frame     protocol.Frame
	Reception protocol.Reception
	Status    protocol.Status
	Timer     protocol.TimerID
	Given     *protocol.Given

	Actions []Action

	running   *Node
	isBooting bool
	// bytes holds the headers and memos of the Actions.
	bytes []byte
}

// Verb names a method of Env.
type Verb uint8

// The verbs.
const (
	Send Verb = iota
	Deliver
	Drop
	Keep
	Release
	SetTimer
	CancelTimer
	IgnoreSuccesses
	HeedSuccesses
	Trace
	TraceLinks
	TraceJoining
)

// Action is one thing that a node has asked for. Only the fields that its verb takes are good.
type Action struct {
	Verb  Verb
	Timer protocol.TimerID
	Delay time.Duration
	// Frame also holds the Data and the Rule of the other verbs.
	Frame protocol.Frame
	// Note is that of Trace, or the Links of TraceLinks.
	Note any
}

// Links are the neighbours that a node routes by, and why.
type Links struct {
	Neighbours []protocol.Address
	Reason     string
}

func (t *Turn) begin(n *Node) {
	t.running, t.Actions, t.bytes = n, t.Actions[:0], t.bytes[:0]
	if t.bytes == nil {
		t.Actions, t.bytes = make([]Action, 0, 8), make([]byte, 0, 1024)
	}
}

func (t *Turn) copyOf(bytes []byte) []byte {
	start := len(t.bytes)
	t.bytes = append(t.bytes, bytes...)
	return t.bytes[start:]
}
