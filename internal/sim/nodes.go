package sim

import (
	"math/rand/v2"
	"slices"

	"thetanet/internal/base/parallel"
	"thetanet/internal/base/random"
	"thetanet/internal/input/scenario"
	"thetanet/internal/node"
	"thetanet/internal/node/forwarding"
	"thetanet/internal/node/hello"
	"thetanet/internal/topology"
	"thetanet/protocol"
)

// nodeState is what the world knows of a node. The node itself knows none of it.
type nodeState struct {
	Activity
	// address is set once the node has been made. Each frame would otherwise hash it again.
	address protocol.Address
	// life counts its restarts, so that no news of an earlier life reaches it.
	life uint16
	// isAltered is set while its links differ from those that it was built with, and isMasking while it has given some up.
	isAltered, isMasking, ignoresSuccesses  bool
	isDrained, isCrashed, hasCrashedForGood bool
	hasJoined                               bool
}

func (n *nodeState) isDown() bool { return n.isDrained || n.isCrashed }

// world is the Sim as the node that is running sees it.
type world Sim

func (w *world) NewProtocol() protocol.Protocol {
	switch {
	case w.Router.IsProtocol():
		return w.Router.Spec.Protocol(w.Router.Config.Config)
	case w.isRepeater(w.running):
		return w.firmware.NewRepeater()
	case w.upkeep.hellos != nil:
		return hello.New(w.upkeep.hellos, w.firmware.NewGeographic())
	}
	return w.firmware.NewGeographic()
}

func (w *world) Address() protocol.Address { return (*Sim)(w).addressOf(w.running) }

func (w *world) Rand() *rand.Rand {
	id := w.running
	if w.streams[id] == nil {
		stream := random.New(w.Scenario.Seed, "nodes").For(w.Topology.Key(id)).For(uint64(w.states[id].life))
		w.streams[id] = rand.New(&stream)
	}
	return w.streams[id]
}

func (w *world) IsSink() bool { return slices.Contains(w.sinks, w.running) }

func (s *Sim) startNodes() {
	failures := s.Scenario.Failures
	s.firmware = &forwarding.Firmware{Router: s.Router, ForgetAfter: failures.ForgetAfter, ForgetFor: failures.ForgetFor}
	if s.upkeep.hellos != nil {
		s.firmware.ForgetAfter = 0
	}
	s.footprints = make([]node.Footprint, len(s.nodes))
	s.turn.World, s.streams = (*world)(s), map[topology.NodeID]*rand.Rand{}
	s.turn.KeepsNotes, s.refusals.kind = !s.Router.IsProtocol(), s.clock.Register(s.tellOfRefusal)
	if s.bootsAtOnce() {
		s.clock.At(0, s.clock.Register(s.bootAll), 0)
	}
}

func (s *Sim) bootsAtOnce() bool { return s.Router.Spec.BootsAtOnce || s.upkeep.hellos != nil }

func (s *Sim) bootAll(uint32) {
	for id := range topology.NodeID(len(s.nodes)) {
		if s.nodes[id] == nil && !s.states[id].isDown() {
			s.takeTurn(id, node.Boot, noHolding)
		}
	}
}

// takeTurn lets a node react, and carries out what it asks for.
func (s *Sim) takeTurn(id topology.NodeID, stimulus node.Stimulus, inHand uint32) {
	s.checkTimePasses(id)
	s.react(id, stimulus, inHand)
	s.carryOut(id, inHand)
}

// checkTimePasses ends a run in which timers or refused frames set each other off with no delay.
func (s *Sim) checkTimePasses(id topology.NodeID) {
	const spare, forEachNode = 100_000, 16
	if now := s.clock.Now(); now != s.instant || s.turn.Stimulus == node.Originate {
		s.instant, s.turnsAtOnce = now, 0
	}
	s.turnsAtOnce++
	if s.Router.IsProtocol() && s.turnsAtOnce > spare+forEachNode*len(s.nodes)+len(s.packets.items) {
		s.blame(id, "time has stood still for %d calls; set no timer again with a delay of 0, and send no frame again at once after QueueFull",
			s.turnsAtOnce)
	}
}

// react starts the node if this is its first event. The caller has put what the stimulus brings into the turn.
func (s *Sim) react(id topology.NodeID, stimulus node.Stimulus, inHand uint32) {
	isNew := s.nodes[id] == nil
	if isNew {
		s.nodes[id] = s.newNode(id)
	}
	s.turn.Now, s.turn.Stimulus = s.clock.Now(), stimulus
	s.turn.IsTraced = s.observers.Trace != nil && (inHand == noHolding || s.messageIn(inHand).isLogged)
	s.running = id
	s.nodes[id].React()
	if isNew {
		s.nodes[id].CompleteFootprint(&s.footprints[id])
	}
	if s.upkeep.sendsControl {
		s.upkeep.noteState(id, s.nodes[id].StateBytes())
	}
	s.running = topology.NoNode
}

// endLife discards all that a node knew, and all that it held.
func (s *Sim) endLife(id topology.NodeID) {
	if s.nodes[id] != nil {
		s.nodes[id].Stop()
		s.nodes[id] = nil
	}
	state := &s.states[id]
	state.life++
	state.ignoresSuccesses = false
	delete(s.streams, id)
	s.timers.cancelAll(id)
	s.loseKept(id)
}

func (s *Sim) addressOf(id topology.NodeID) protocol.Address {
	return protocol.Address(s.addresses.Of(id))
}

// givenTo has the links as last planned. A link with repeaters goes by the address of the first.
func (s *Sim) givenTo(id topology.NodeID) protocol.Given {
	t := s.Topology
	if s.isRepeater(id) {
		beside := t.Post(id).Beside
		return protocol.Given{Neighbours: []protocol.Address{s.addressOf(beside[0]), s.addressOf(beside[1])}}
	}
	if s.upkeep.startsWithoutLinks {
		at := t.Points[id]
		return protocol.Given{Neighbourhood: protocol.Neighbourhood{At: at, Walls: slices.Clone(t.Walls.StarOf(at))}}
	}
	neighbours := s.Atlas.Links().Of(id)
	given := protocol.Given{
		Neighbourhood: t.Neighbourhood(s.Atlas.Wiring(), id),
		Neighbours:    make([]protocol.Address, len(neighbours)),
	}
	for i, neighbour := range neighbours {
		given.Neighbours[i] = s.addressOf(t.FirstRadio(id, neighbour))
	}
	return given
}

func (p *Setup) isRepeater(id topology.NodeID) bool { return int(id) >= len(p.Topology.Points) }

// farEnd gives the node that a frame from a routing node to a radio is meant for.
func (s *Sim) farEnd(from, radio topology.NodeID) topology.NodeID {
	if !s.isRepeater(radio) {
		return radio
	}
	link := s.Topology.Post(radio).Link
	if link.A == from {
		return link.B
	}
	return link.A
}

func (s *Sim) newNode(id topology.NodeID) *node.Node {
	s.states[id].address = s.addressOf(id)
	return node.New(&s.turn, s.givenTo(id), s.Scenario.Engine == scenario.EngineInline, &s.footprints[id])
}

// stopNodes runs no code of any protocol, so all cores may share it.
func (s *Sim) stopNodes() {
	parallel.Ranges(len(s.nodes), func(from, to int) {
		for _, n := range s.nodes[from:to] {
			if n != nil {
				n.Stop()
			}
		}
		clear(s.nodes[from:to])
	})
}
