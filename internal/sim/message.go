package sim

import (
	"encoding/binary"
	"math"
	"slices"

	"github.com/google/uuid"

	"thetanet/internal/base/outcome"
	"thetanet/internal/input/scenario"
	"thetanet/internal/node"
	"thetanet/internal/routing"
	"thetanet/internal/topology"
	"thetanet/protocol"
)

// launch starts a message, and gives the packet that carries its first hop, if any.
func (s *Sim) launch(sensor sender, destination topology.NodeID) *packet {
	t, source, serial := s.Topology, sensor.node, s.totals.Sent
	if serial == 0 {
		s.totals.FirstSentAt = s.clock.Now()
	}
	s.totals.Sent++
	slot, m := s.messages.take()
	*m = Message{
		ID:     s.messageID(serial),
		Source: source, MergedSensor: sensor.merged, At: source, releasedAt: topology.NoNode, Sent: s.clock.Now(),
		// This stands if a flood dies out, which loses no copy in particular.
		Outcome:  outcome.Unreachable,
		isLogged: s.observers.Trace != nil && s.takesSample(), isInUse: true,
	}
	s.aim(m, destination)
	if m.Connected {
		m.Outcome = outcome.NotReceived
	}

	s.traffic.lastLaunch, s.firstPacket = s.clock.Now(), nil
	if s.states[source].isDown() {
		m.metTrouble = true
		s.traceSend(m, nil)
		s.lose(progress{message: slot}, Event{From: source, To: topology.NoNode, Reason: outcome.SourceDown})
		s.settle(slot)
		return nil
	}
	inHand, held := s.hold(source, &progress{message: slot})
	held.isOwed = true
	s.turn.Message = protocol.Message{
		Destination: s.addressOf(destination),
		Target:      t.Points[destination],
		Data:        s.dataOf(inHand),
	}
	s.react(source, node.Originate, inHand)
	s.traceSend(m, s.turn.Actions)
	s.carryOut(source, inHand)
	return s.firstPacket
}

// aim gives a message its destination, with all that follows from that. A report that another sink takes is aimed again.
func (s *Sim) aim(m *Message, destination topology.NodeID) {
	t, source := s.Topology, m.Source
	m.Destination, m.Distance = destination, t.Distance(source, destination)
	m.Visible, m.Connected = t.Sees(source, destination), s.reachability.Reaches(source, destination)
	m.Shortest, m.Geodesic = math.NaN(), math.NaN()
	if slices.Contains(s.Scenario.Measure, scenario.MeasureShortest) {
		m.Shortest = s.shortest(source, destination)
	}
	if slices.Contains(s.Scenario.Measure, scenario.MeasureGeodesic) {
		m.Geodesic = s.Atlas.Geodesic(source, destination)
	}
}

// messageID is uuid.NewSHA1 of the serial number, with one hash for the whole run.
func (s *Sim) messageID(serial uint64) uuid.UUID {
	const version = 5
	return uuid.NewHash(s.idHash, s.RunID, binary.BigEndian.AppendUint64(nil, serial), version)
}

// traceSend shows the header that a router's source has made, or would have made.
func (s *Sim) traceSend(m *Message, actions []node.Action) {
	if !m.isLogged {
		return
	}
	event := Event{Kind: Send, Message: m, From: m.Source, To: m.Destination}
	for _, action := range actions {
		if header, isHeader := action.Note.(*routing.Wire); isHeader && action.Verb == node.Trace {
			event.Header = header
		}
	}
	if event.Header == nil && !s.Router.IsProtocol() {
		header := s.Router.Start(s.Topology.Points[m.Source], s.Topology.Points[m.Destination], 0)
		event.Header = new(s.Router.Encode(nil, &header))
	}
	s.trace(event)
}

func (m *Message) record(ending string, at topology.NodeID, carried progress) {
	m.Outcome, m.At, m.Hops, m.Length, m.byRouter = ending, at, int(carried.hops), carried.length, false
}

// settle closes a message that has no copy left.
func (s *Sim) settle(slot uint32) {
	m := s.messages.items[slot]
	if !m.hasEnded {
		if m.endedByRelease() {
			s.lose(m.released, Event{From: m.releasedAt, To: topology.NoNode, Reason: outcome.Released})
		}
		s.states[m.At].Lost++
		if s.Router.IsProtocol() {
			m.byRouter = s.isProtocolsLoss(m)
		}
		s.end(m, Drop)
	}
	s.trace(Event{Kind: Done, Message: m, From: topology.NoNode, To: topology.NoNode})
	m.isInUse = false
	s.messages.release(slot)
}

func (s *Sim) end(m *Message, kind Kind) {
	m.hasEnded, m.Latency = true, s.clock.Now()-m.Sent
	s.judge(m)
	if s.recovery.hasBegun {
		s.watchRecovery(m)
	}
	s.trace(Event{Kind: kind, Message: m, From: m.At, To: topology.NoNode, Reason: m.Outcome})
	s.observers.Ended(m)
}

// abandon ends the messages that are still under way, each at its furthest copy.
func (s *Sim) abandon(ending string) {
	for _, m := range s.messages.items {
		if m.isInUse && !m.hasEnded {
			m.record(ending, m.Source, progress{})
			m.releasedAt = topology.NoNode // a copy is left
		}
	}
	reach := func(at topology.NodeID, carried progress) {
		if m := s.messages.items[carried.message]; !m.hasEnded && int(carried.hops) >= m.Hops {
			m.record(ending, at, carried)
		}
	}
	isUnused := make([]bool, len(s.packets.items))
	for _, slot := range s.packets.unused {
		isUnused[slot] = true
	}
	for slot, p := range s.packets.items {
		if isUnused[slot] || !p.hasData {
			continue
		}
		reach(p.sender, p.progress)
	}
	for _, held := range s.holdings.items {
		if held.holder != topology.NoNode {
			reach(held.holder, held.progress)
		}
	}
	for slot, m := range s.messages.items {
		if m.isInUse {
			s.settle(uint32(slot))
		}
	}
}
