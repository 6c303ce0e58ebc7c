package sim

import (
	"thetanet/internal/base/outcome"
	"thetanet/internal/node"
	"thetanet/internal/radio"
	"thetanet/internal/routing"
	"thetanet/internal/topology"
	"thetanet/protocol"
)

// copies owns the copies of messages that nodes hold, and counts their hops. A lost ACK or a broadcast makes
// several copies of a message. Each is either held by a node or carried by a packet.
type copies struct {
	places   places
	tracer   *tracer
	messages *messages
	links    *links
	// broadcastHopReason is the stack's.
	broadcastHopReason string

	pool pool[heldCopy]
	hops uint64
}

// pathStats is the observers' record of the route that one copy has taken.
type pathStats struct {
	message *Message
	length  float64
	hops    int32
	// linkStart is the last node that routed it, and linkEnd the far end of the link that this node chose.
	linkStart, linkEnd topology.NodeID
	// metChangedLinks is set once it has visited a node whose links had changed.
	metChangedLinks bool
}

// heldCopy is a copy in a node's hands. The node knows it as a protocol.Data.
type heldCopy struct {
	pathStats
	holder topology.NodeID
	// generation distinguishes it from the copies that had its slot before.
	slot, generation uint32
	// isInTurn is set if the current turn has brought it or used it. It then ends with the turn, unless isKept is set.
	isInTurn, isKept bool
	// needsAction is set while the node has done nothing with a copy that was addressed to it alone.
	needsAction bool
	// broadcaster, unless NoNode, sent it by rule, in a broadcast that counts as a hop only once the node uses it.
	broadcaster topology.NodeID
	rule        *protocol.Rule
}

func (h *heldCopy) data() protocol.Data {
	return protocol.Data(h.generation)<<32 | protocol.Data(h.slot+1)
}

func slotOf(data protocol.Data) uint32 { return uint32(data) - 1 }

func (h *heldCopy) enterTurn() {
	if !h.isInTurn {
		h.isInTurn, h.isKept = true, false
	}
}

// hold puts a new copy into a node's hands.
func (c *copies) hold(id topology.NodeID, path *pathStats) *heldCopy {
	slot, held := c.pool.take()
	held.pathStats = *path
	held.holder, held.broadcaster = id, topology.NoNode
	held.needsAction = false
	held.slot = slot
	held.generation++
	path.message.copies++
	return held
}

// receive puts a copy of what a packet carries into a receiver's hands.
func (c *copies) receive(id topology.NodeID, f *radio.Frame, p *packet) *heldCopy {
	held := c.hold(id, &p.pathStats)
	held.hops++
	if f.To == radio.Broadcast {
		held.length += c.places.distance(f.From, id)
		held.broadcaster, held.rule = f.From, p.rule
		return held
	}
	c.hops++
	held.needsAction = true
	// A link's whole length counts at its end, wherever its repeaters stand.
	if id == p.linkEnd {
		held.length += c.places.distance(p.linkStart, id)
	}
	return held
}

// use returns the copy that a node acts on. The copy ends with this turn, unless the node keeps it in this turn.
func (c *copies) use(id topology.NodeID, data protocol.Data, header *routing.Wire) *heldCopy {
	slot, all := slotOf(data), c.pool.items
	if int64(slot) >= int64(len(all)) || all[slot].data() != data || all[slot].holder != id {
		blame(id, "it used Data that it does not hold; "+
			"Data is good for one call, unless the node keeps it with Env.Keep")
	}
	held := all[slot]
	held.enterTurn()
	held.needsAction = false
	if c.links.hasChangedAt(id) {
		held.metChangedLinks, held.message.wasDisrupted = true, true
	}
	if held.broadcaster != topology.NoNode {
		c.countBroadcastHop(held, header)
	}
	return held
}

// useUp is use for an action that also undoes a Keep.
func (c *copies) useUp(id topology.NodeID, data protocol.Data, header *routing.Wire) *pathStats {
	held := c.use(id, data, header)
	held.isKept = false
	return &held.pathStats
}

func (c *copies) countBroadcastHop(held *heldCopy, header *routing.Wire) {
	m := held.message
	c.hops++
	if !m.hasEnded {
		m.record(m.Outcome, held.holder, &held.pathStats)
	}
	c.tracer.emit(Event{
		Kind: Hop, Message: m, From: held.broadcaster, To: held.holder,
		Rule: held.rule, Header: header, Reason: c.broadcastHopReason,
	})
	held.broadcaster = topology.NoNode
}

// endTurn ends the copies that a turn has brought or used, except those that the node has kept.
func (c *copies) endTurn(inHand *heldCopy, actions []node.Action) {
	if inHand != nil {
		c.leaveTurn(inHand)
	}
	for i := range actions {
		if data := actions[i].Frame.Data; data != 0 && c.pool.items[slotOf(data)].isInTurn {
			c.leaveTurn(c.pool.items[slotOf(data)])
		}
	}
}

func (c *copies) leaveTurn(held *heldCopy) {
	held.isInTurn = false
	if held.isKept {
		return
	}
	if held.needsAction {
		c.messages.lose(&held.pathStats, Event{From: held.holder, To: topology.NoNode, Reason: outcome.Discarded})
	}
	c.release(held)
}

func (c *copies) release(held *heldCopy) {
	held.holder = topology.NoNode
	c.pool.release(held.slot)
	c.messages.endCopy(held.message)
}

// loseAll ends the copies of a node that has gone down.
func (c *copies) loseAll(id topology.NodeID) {
	for _, held := range c.pool.items {
		if held.holder == id {
			held.message.wasDisrupted = true
			c.messages.lose(&held.pathStats, Event{From: id, To: topology.NoNode, Reason: outcome.NodeDown})
			c.release(held)
		}
	}
}

// all yields each copy with its holder.
func (c *copies) all(yield func(topology.NodeID, *pathStats) bool) {
	for _, held := range c.pool.items {
		if held.holder != topology.NoNode && !yield(held.holder, &held.pathStats) {
			return
		}
	}
}
