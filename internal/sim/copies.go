package sim

import (
	"thetanet/internal/base/outcome"
	"thetanet/internal/routing"
	"thetanet/internal/topology"
	"thetanet/protocol"
)

// A lost ACK or a broadcast makes several copies of a message. Each is held by a node or carried by
// a frame. The message is delivered when the first arrives, and lost when the last has gone.

// progress is the observers' record of one copy.
type progress struct {
	message uint32 // its slot
	hops    int32
	length  float64
	// sender is the last node that routed it, and peer the node at the far end of the link that it chose.
	sender, peer topology.NodeID
	// isDisturbed is set once it has met a node whose links had changed.
	isDisturbed bool
}

// holding is a copy in a node's hands. The node knows it as a protocol.Data.
type holding struct {
	progress
	holder topology.NodeID
	// generation tells it from the holdings that had its slot before.
	generation uint32
	// isKept is set if it is to outlast the turn, and isTouched while it is on the list of those that may not.
	isKept, isTouched bool
	// isOwed is set while the node has done nothing with a copy that was meant for it alone.
	isOwed bool
	// broadcaster, unless NoNode, sent it by a broadcast that does not count as a hop until the node makes use of it.
	broadcaster topology.NodeID
	rule        *protocol.Rule
}

const noHolding = ^uint32(0)

// hold puts a copy into a node's hands.
func (s *Sim) hold(id topology.NodeID, carried *progress) (slot uint32, held *holding) {
	slot, held = s.holdings.take()
	held.progress, held.holder, held.broadcaster = *carried, id, topology.NoNode
	held.isOwed = false
	held.generation++
	s.messages.items[carried.message].copies++
	return slot, held
}

func (s *Sim) dataOf(slot uint32) protocol.Data {
	return protocol.Data(s.holdings.items[slot].generation)<<32 | protocol.Data(slot+1)
}

func (s *Sim) messageIn(slot uint32) *Message {
	return s.messages.items[s.holdings.items[slot].message]
}

// use gives the copy that a node acts on. The node holds it no longer than this turn, unless it keeps it in this turn.
func (s *Sim) use(id topology.NodeID, data protocol.Data, header *routing.Wire) *holding {
	slot := uint32(data) - 1
	if int64(slot) >= int64(len(s.holdings.items)) || s.dataOf(slot) != data || s.holdings.items[slot].holder != id {
		s.blame(id, "it used Data that it does not hold; Data is good for one call, unless the node keeps it with Env.Keep")
	}
	held := s.holdings.items[slot]
	s.touch(slot)
	held.isOwed = false
	// A repair also changes what a non-local router knows of far-off nodes.
	if s.states[id].isAltered || s.totals.Repairs > 0 && s.Router.Needs != "" {
		held.isDisturbed, s.messages.items[held.message].metTrouble = true, true
	}
	if held.broadcaster != topology.NoNode {
		s.countBroadcastHop(held, header)
	}
	return held
}

// useUp is use for an act that also undoes a Keep.
func (s *Sim) useUp(id topology.NodeID, data protocol.Data, header *routing.Wire) *holding {
	held := s.use(id, data, header)
	held.isKept = false
	return held
}

func (s *Sim) touch(slot uint32) {
	if held := s.holdings.items[slot]; !held.isTouched {
		held.isTouched, held.isKept = true, false
		s.touched = append(s.touched, slot)
	}
}

func (s *Sim) countBroadcastHop(held *holding, header *routing.Wire) {
	m := s.messages.items[held.message]
	s.totals.Hops++
	if !m.hasEnded {
		m.record(m.Outcome, held.holder, held.progress)
	}
	heard := Event{Kind: Hop, Message: m, From: held.broadcaster, To: held.holder, Rule: held.rule, Header: header}
	if s.Router.IsProtocol() {
		heard.Reason = outcome.Heard // nothing else would tell it from a hop that its sender chose
	}
	s.trace(heard)
	held.broadcaster = topology.NoNode
}

func (s *Sim) releaseTouched() {
	for _, slot := range s.touched {
		held := s.holdings.items[slot]
		held.isTouched = false
		if held.isKept {
			continue
		}
		if held.isOwed {
			s.lose(held.progress, Event{From: held.holder, To: topology.NoNode, Reason: outcome.Discarded})
		}
		s.release(slot)
	}
	s.touched = s.touched[:0]
}

func (s *Sim) release(slot uint32) {
	held := s.holdings.items[slot]
	held.holder = topology.NoNode
	s.holdings.release(slot)
	s.endCopy(held.message)
}

// loseKept ends the copies of a node that has gone down.
func (s *Sim) loseKept(id topology.NodeID) {
	for slot, held := range s.holdings.items {
		if held.holder == id {
			s.messages.items[held.message].metTrouble = true
			s.lose(held.progress, Event{From: id, To: topology.NoNode, Reason: outcome.NodeDown})
			s.release(uint32(slot))
		}
	}
}

// lose tells of a copy's end. The message is lost with it unless another copy arrives.
func (s *Sim) lose(carried progress, loss Event) {
	m := s.messages.items[carried.message]
	loss.Kind, loss.Message = Lose, m
	s.trace(loss)
	if !m.hasEnded {
		m.record(loss.Reason, loss.From, carried)
		m.hasLostCopy = true
	}
}

// noteRelease remembers a copy that a protocol has let go of, in case no other arrives.
func (s *Sim) noteRelease(held *holding) {
	if m := s.messages.items[held.message]; m.releasedAt == topology.NoNode || held.hops >= m.released.hops {
		m.releasedAt, m.released = held.holder, held.progress
	}
}

// endedByRelease is for a message with no copy left. A copy that was lost says more than
// one that was released no further on, such as a sender's own or a duplicate.
func (m *Message) endedByRelease() bool {
	hops := int(m.released.hops)
	return m.releasedAt != topology.NoNode && (hops > m.Hops || hops == m.Hops && !m.hasLostCopy)
}

func (s *Sim) endCopy(message uint32) {
	m := s.messages.items[message]
	m.copies--
	if m.copies == 0 {
		s.settle(message)
	}
}
