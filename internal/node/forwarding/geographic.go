// Package forwarding owns the protocol that runs a router on a node: it keeps the neighbour table,
// encodes headers, blacklists failed links and reroutes. It acts through protocol.Env alone, as a user's protocol does.
package forwarding

import (
	"encoding/binary"
	"slices"
	"time"

	"thetanet/internal/routing"
	"thetanet/protocol"
)

// Firmware is what all the nodes of a run are flashed with.
type Firmware struct {
	Router *routing.Router
	// ForgetAfter is the number of unanswered frames in a row after which a link is blacklisted, for ForgetFor.
	// With 0 no link is, which suits a node whose table another protocol keeps.
	ForgetAfter int
	ForgetFor   time.Duration
	// HasNoTimers is set where another protocol says when to restore a link, by calling Timer.
	HasNoTimers bool
	// Directory is nil without leaves.
	Directory Directory
	// TraceHeader, unless nil, logs the header on which the running node bases its next actions.
	TraceHeader func(*routing.Wire)

	// The rest is working space for the node that is running. Nothing in it outlasts a call.
	// On the stack, it would double the memory of every goroutine.
	header   routing.Envelope
	received routing.Wire
	frame    protocol.Frame
	wire     [protocol.MaxHeader]byte
	memo     [protocol.MaxMemo]byte
}

func (f *Firmware) traceReceived() {
	if f.TraceHeader != nil {
		f.TraceHeader(&f.received)
	}
}

// Geographic is the protocol of a node that routes.
type Geographic struct {
	*Firmware
	env protocol.Env
	// dynamicState is nil until a link fails or a flood comes, which most nodes never see.
	*dynamicState
}

type dynamicState struct {
	// misses counts the unanswered frames in a row, for each link. It is nil while all are 0.
	misses []int
	floods duplicateCache
}

func (g *Geographic) ensureState() {
	if g.dynamicState == nil {
		g.dynamicState = &dynamicState{}
	}
}

// NewGeographic makes one node's instance.
func (f *Firmware) NewGeographic() protocol.Protocol { return &Geographic{Firmware: f} }

func (g *Geographic) Boot(env protocol.Env) {
	g.env = env
	env.IgnoreSuccesses(true)
}

func (g *Geographic) Originate(m protocol.Message) {
	serial := uint32(0)
	if g.Router.Floods {
		serial = g.nextSerial()
	}
	g.start(m.Target, serial)
	g.received = g.Router.Encode(g.memo[:], &g.header)
	if !g.Router.Floods || g.isFirstCopy(m.Data) {
		g.route(m.Data, m.Destination)
	}
}

// start is not inlined, so that its copy of the header is off the stack when the router runs.
//
//go:noinline
func (g *Geographic) start(target protocol.Point, serial uint32) {
	g.header = g.Router.Start(g.env.Position(), target, serial)
	if g.Router.CarriesExit {
		g.header.Exit = g.Directory.ExitFor(g.env.Position(), target)
	}
}

func (g *Geographic) Receive(f *protocol.Frame, _ protocol.Reception) {
	if g.Router.Headerless {
		g.env.Deliver(f.Data)
		return
	}
	g.Router.Decode(f.Header, &g.header)
	g.received = f.Header
	if !g.Router.Floods || g.isFirstCopy(f.Data) {
		g.route(f.Data, 0)
	}
}

// route acts on the header, and has the frame's memo hold that as it was received. So the node
// can choose again with no state for the frames in its queue. Only a router with no header needs the destination.
func (g *Geographic) route(data protocol.Data, destination protocol.Address) {
	given := g.env.Given()
	g.traceReceived()
	var decision routing.Decision
	if given.IsLeaf && g.Router.TakesOnePath() {
		decision = g.decideAtLeaf(given)
	} else {
		decision = g.Router.Decide(&given.Neighbourhood, &g.header)
	}
	f := &g.frame
	switch decision.Link {
	case routing.Arrived:
		g.env.Deliver(data)
		return
	case routing.Drop:
		g.env.Drop(data, decision.Rule)
		return
	case routing.Broadcast:
		f.To = protocol.Broadcast
	case routing.Direct:
		f.To = destination
		if decision.Rule == routing.RuleLastHop && !g.addressLastHop(data) {
			return
		}
	default:
		f.To = given.Neighbours[decision.Link]
	}
	f.Data = data
	f.Rule = decision.Rule
	f.Memo = g.received
	f.Header = g.Router.Encode(g.wire[:], &g.header)
	g.env.Send(f)
}

func (g *Geographic) SendDone(f *protocol.Frame, status protocol.Status) {
	if f.To == protocol.Broadcast || g.Router.Headerless || f.Rule == routing.RuleLastHop {
		return
	}
	given := g.env.Given()
	// After a repair, the frame may have been for a link that the node no longer has.
	link := slices.Index(given.Neighbours, f.To)
	if link >= 0 && status == protocol.Sent {
		g.recordAck(link)
	}
	if status != protocol.NoAck {
		return
	}
	if link >= 0 && g.ForgetAfter > 0 {
		g.recordMiss(link)
	}
	if isUnusable := link < 0 || !given.CanTake(link); isUnusable && f.Data != 0 && f.Rule != routing.RuleLastResort {
		g.reroute(f.Data, f.Memo)
	}
}

// reroute counts its tries, after the header in the memo, as blacklisted links may come back meanwhile.
func (g *Geographic) reroute(data protocol.Data, memo []byte) {
	header, tries := memo[:g.Router.Size()], uint32(0)
	if len(memo) > len(header) {
		tries = binary.LittleEndian.Uint32(memo[len(header):])
	}
	if int(tries) < len(g.env.Given().Neighbours) {
		g.Router.Decode(header, &g.header)
		g.received = binary.LittleEndian.AppendUint32(append(g.memo[:0], header...), tries+1)
		g.route(data, 0)
	}
}
