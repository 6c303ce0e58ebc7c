package sim

import (
	"slices"

	"thetanet/internal/base/outcome"
	"thetanet/internal/base/prefetch"
	"thetanet/internal/node"
	"thetanet/internal/radio"
	"thetanet/internal/routing"
	"thetanet/internal/scheduler"
	"thetanet/internal/topology"
	"thetanet/protocol"
)

// packet is what stays off the air of a frame in a radio's care. The frame's tag is its slot.
type packet struct {
	// progress is good if hasData is set.
	progress
	hasData  bool
	memoSize uint8
	// isQueued, collisions and queuedAt are kept only for the Contention.
	isQueued bool
	// life is its sender's.
	life uint16
	// retries counts the times that it went on the air again.
	retries, collisions int32
	// stream is the saturated sender that waits for this frame, or noStream.
	stream   int32
	from, to protocol.Address
	rule     *protocol.Rule
	queuedAt scheduler.Time
	memo     [protocol.MaxMemo]byte
}

func (s *Sim) sendFrame(id topology.NodeID, f *protocol.Frame, header *routing.Wire) {
	to, payload := s.receiverOf(id, f), 0
	s.prefetch(to)
	var held *holding
	if f.Data != 0 {
		held, payload = s.use(id, f.Data, header), s.Scenario.Traffic.Payload
	}
	if s.Router.IsProtocol() && !s.admits(id, f, held, payload) {
		return
	}
	slot, p := s.packets.take()
	p.hasData, p.life, p.stream = held != nil, s.states[id].life, noStream
	p.from, p.to, p.rule, p.retries = s.states[id].address, f.To, f.Rule, 0
	p.memoSize = uint8(copy(p.memo[:], f.Memo))
	if s.upkeep.sendsControl {
		p.isQueued, p.collisions, p.queuedAt = true, 0, s.clock.Now()
	}
	if held == nil {
		s.totals.ControlFrames++
		s.states[id].ControlFrames++
	} else {
		s.load(p, held, to, header)
	}

	air := &s.frame
	air.From, air.To, air.Tag, air.Payload = id, to, slot, uint16(payload)
	air.IsControl = held == nil
	air.HeaderSize = uint8(copy(air.Header[:], f.Header))
	s.medium.Send(air)
}

// leastToPrefetch is about the number of nodes that outgrow a core's own cache.
const leastToPrefetch = 2000

// prefetch asks for all that a receiver's turn will begin with at once. In a large network each is a wait for memory.
func (s *Sim) prefetch(to radio.ID) {
	if len(s.nodes) < leastToPrefetch || to == radio.Broadcast {
		return
	}
	prefetch.Lines(prefetch.Of(&s.nodes[to]), 1)
	prefetch.Lines(prefetch.Of(&s.states[to]), 1)
	if !s.isRepeater(to) {
		prefetch.Lines(prefetch.Of(&s.Topology.Points[to]), 1)
	}
	s.footprints[to].Fetch()
	// Near nodes have near numbers, so the next hop's footprint is most often among these.
	const nearby = 3
	prefetch.Lines(prefetch.Of(&s.footprints[to])-nearby*prefetch.LineBytes, 2*nearby+1)
}

func (s *Sim) receiverOf(id topology.NodeID, f *protocol.Frame) radio.ID {
	if f.To == protocol.Broadcast {
		return radio.Broadcast
	}
	to, found := s.addresses.Find(uint64(f.To))
	if !found || to == id {
		s.blame(id, "it sent a frame to %#x, which is no other node's address", uint64(f.To))
	}
	return to
}

// admits holds a protocol's frame to the limits that a router keeps by itself.
func (s *Sim) admits(id topology.NodeID, f *protocol.Frame, held *holding, payload int) bool {
	s.checkRule(id, f.Rule)
	most := min(protocol.MaxHeader, s.Scenario.Radio.MaxPayload(payload, s.Topology.Size()))
	switch {
	case held != nil && len(f.Header) > s.Router.Size():
		s.blame(
			id,
			"it put a header of %d bytes before a message's data, and the algorithm's HeaderBytes is %d",
			len(f.Header),
			s.Router.Size(),
		)
	case len(f.Header) > most:
		s.blame(id, "it sent a header of %d bytes, and the most that fits in a frame is %d", len(f.Header), most)
	case len(f.Memo) > protocol.MaxMemo:
		s.blame(id, "it sent a memo of %d bytes, and the limit is %d", len(f.Memo), protocol.MaxMemo)
	case held != nil && uint64(held.hops) >= s.Router.Config.HopLimit:
		s.lose(held.progress, Event{From: id, To: topology.NoNode, Reason: outcome.HopLimit, Rule: routing.RuleHopLimit})
		s.refuse(id, f)
		return false
	}
	return true
}

// refusals are the frames that no radio was given. Their senders are told by events, as no turn starts inside another.
type refusals struct {
	kind    scheduler.Kind
	waiting []refusal
}

type refusal struct {
	frame protocol.Frame
	life  uint16
}

func (s *Sim) refuse(id topology.NodeID, f *protocol.Frame) {
	frame := protocol.Frame{From: s.addressOf(id), To: f.To, Header: slices.Clone(f.Header), Rule: f.Rule, Memo: slices.Clone(f.Memo)}
	s.refusals.waiting = append(s.refusals.waiting, refusal{frame, s.states[id].life})
	s.clock.After(0, s.refusals.kind, uint32(id))
}

func (s *Sim) tellOfRefusal(id uint32) {
	refused := s.refusals.waiting[0]
	s.refusals.waiting = s.refusals.waiting[1:]
	if s.states[id].life == refused.life {
		s.turn.Frame, s.turn.Status = refused.frame, protocol.HopLimit
		s.takeTurn(topology.NodeID(id), node.SendDone, noHolding)
	}
}

// load puts a copy of what a node holds into a packet.
func (s *Sim) load(p *packet, held *holding, to radio.ID, header *routing.Wire) {
	id, m := held.holder, s.messages.items[held.message]
	p.progress = held.progress
	if !s.isRepeater(id) {
		p.sender, p.peer = id, s.farEnd(id, to)
	}
	m.copies++
	s.states[id].Forwarded++
	if s.firstPacket == nil {
		s.firstPacket = p
	}
	if m.isLogged {
		kind := Hop
		if to == radio.Broadcast {
			kind = Broadcast
		}
		s.trace(Event{Kind: kind, Message: m, From: id, To: to, Rule: p.rule, Header: header, Note: s.hopNote})
	}
}

// listener is the Sim as the radios see it.
type listener Sim

func (l *listener) Received(at radio.ID, f *radio.Frame, rssi float64) {
	s := (*Sim)(l)
	p, inHand := s.packets.items[f.Tag], noHolding
	heard := &s.turn.Frame
	*heard = protocol.Frame{}
	heard.From, heard.To, heard.Header = p.from, p.to, s.copyOfHeader(f)
	s.turn.Reception.RSSI = rssi
	if p.hasData {
		inHand = s.unload(p, f, at)
		heard.Data = s.dataOf(inHand)
	}
	// After a switch of goroutines each return is mispredicted, so the busiest path spares itself takeTurn.
	s.react(at, node.Receive, inHand)
	s.carryOut(at, inHand)
}

// copyOfHeader keeps one receiver from changing what the next one hears. The built-in protocols change nothing.
func (s *Sim) copyOfHeader(f *radio.Frame) []byte {
	if !s.Router.IsProtocol() {
		return f.Header[:f.HeaderSize]
	}
	size := copy(s.header[:], f.Header[:f.HeaderSize])
	return s.header[:size:size]
}

// unload puts a copy of what a packet carries into its receiver's hands.
func (s *Sim) unload(p *packet, f *radio.Frame, at radio.ID) (slot uint32) {
	slot, held := s.hold(at, &p.progress)
	held.hops++
	if f.To == radio.Broadcast {
		held.length += s.Topology.Distance(f.From, at)
		held.broadcaster, held.rule = f.From, p.rule
		return slot
	}
	s.totals.Hops++
	held.isOwed = true
	// A link's length counts whole at its end, wherever its repeaters stand.
	if at == p.peer {
		held.length += s.Topology.Distance(p.sender, at)
	}
	return slot
}

var lossByStatus = [...]string{
	radio.Sent: outcome.NotReceived, radio.NoAck: outcome.NoAck, radio.ChannelBusy: outcome.ChannelBusy,
	radio.QueueFull: outcome.QueueFull, radio.SenderDown: outcome.NodeDown,
}

func (l *listener) Finished(f *radio.Frame, status radio.Status, arrived bool) {
	s := (*Sim)(l)
	slot, p := f.Tag, s.packets.items[f.Tag]
	if s.upkeep.sendsControl {
		s.noteContention(f, p, status, arrived)
	}
	if p.hasData && (status != radio.Sent || !arrived || f.To == radio.Broadcast) {
		s.messages.items[p.message].metTrouble = true
	}
	if p.hasData && status == radio.NoAck && s.states[f.To].isDown() {
		s.noteDeadEnd(s.messages.items[p.message])
	}
	// A broadcast that went out is no loss, though nobody may have heard it.
	if p.hasData && !arrived && (f.To != radio.Broadcast || status != radio.Sent) {
		reason := lossByStatus[status]
		if status == radio.NoAck && p.rule != nil && p.rule.Outcome != "" {
			reason = p.rule.Outcome
		}
		s.lose(p.progress, Event{From: f.From, To: f.To, Reason: reason})
	}
	if status != radio.SenderDown {
		s.tellSender(f, p, status)
	}
	s.resumeSaturated(p.stream, status)
	if p.hasData {
		s.endCopy(p.message)
	}
	s.packets.release(slot)
}

var statusForNode = [...]protocol.Status{
	radio.Sent:        protocol.Sent,
	radio.NoAck:       protocol.NoAck,
	radio.ChannelBusy: protocol.ChannelBusy,
	radio.QueueFull:   protocol.QueueFull,
}

func (s *Sim) wantsNews(id topology.NodeID, status radio.Status) bool {
	return (status != radio.Sent || !s.states[id].ignoresSuccesses) && s.nodes[id] != nil
}

func (s *Sim) tellSender(f *radio.Frame, p *packet, status radio.Status) {
	if !s.wantsNews(f.From, status) && !s.isRepeater(f.From) {
		return
	}
	s.turn.Status = statusForNode[status]
	isShortOfPeer := p.hasData && f.To != radio.Broadcast && f.To != p.peer
	switch {
	case s.isRepeater(f.From) && f.To != radio.Broadcast:
		s.tellOfRepeater(p, status, isShortOfPeer)
	case status == radio.Sent && isShortOfPeer:
	case s.wantsNews(f.From, status) && s.states[f.From].life == p.life:
		inHand := noHolding
		s.turn.Frame = protocol.Frame{From: p.from, To: p.to, Header: s.copyOfHeader(f), Rule: p.rule, Memo: p.memo[:p.memoSize]}
		s.turn.Frame.Attempts = 1 + int(p.retries)
		if p.hasData {
			inHand, _ = s.hold(f.From, &p.progress)
			s.turn.Frame.Data = s.dataOf(inHand)
		}
		s.takeTurn(f.From, node.SendDone, inHand)
	}
}

// tellOfRepeater is a shortcut of the model: the node that chose a link learns at once, with
// no frame, that a repeater on it got no ACK, or that the last one did.
func (s *Sim) tellOfRepeater(p *packet, status radio.Status, isShortOfPeer bool) {
	if (status == radio.NoAck || status == radio.Sent && !isShortOfPeer) && s.wantsNews(p.sender, status) {
		s.turn.Frame = protocol.Frame{From: s.addressOf(p.sender), To: s.addressOf(s.Topology.FirstRadio(p.sender, p.peer))}
		if slices.Contains(s.Atlas.Links().Of(p.sender), p.peer) {
			s.takeTurn(p.sender, node.SendDone, noHolding)
		}
	}
}

var kindOfIncident = [...]Kind{radio.Queued: Queue, radio.Retried: Retry, radio.Collided: Collide, radio.Corrupted: Corrupt}

func (l *listener) Noted(f *radio.Frame, incident radio.Incident) {
	s := (*Sim)(l)
	switch incident {
	case radio.Retried:
		s.totals.Retries++
		s.packets.items[f.Tag].retries++
	case radio.Collided:
		s.totals.Collisions++
		s.packets.items[f.Tag].collisions++
	case radio.Queued, radio.Corrupted:
	}
	if p := s.packets.items[f.Tag]; p.hasData {
		s.trace(Event{Kind: kindOfIncident[incident], Message: s.messages.items[p.message], From: f.From, To: f.To})
	}
}

func (l *listener) Drained(id radio.ID) { (*Sim)(l).drain(id) }

// audience is who hears a broadcast on the ideal radio: the next radio on each link.
func (s *Sim) audience(from radio.ID, to []radio.ID) []radio.ID {
	if s.isRepeater(from) {
		return append(to, s.Topology.Post(from).Beside[:]...)
	}
	for _, neighbour := range s.Atlas.Links().Of(from) {
		to = append(to, s.Topology.FirstRadio(from, neighbour))
	}
	return to
}
