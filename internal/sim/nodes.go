package sim

import (
	"math/rand/v2"
	"slices"

	"thetanet/internal/base/parallel"
	"thetanet/internal/base/prefetch"
	"thetanet/internal/base/random"
	"thetanet/internal/input/scenario"
	"thetanet/internal/node"
	"thetanet/internal/radio"
	"thetanet/internal/scheduler"
	"thetanet/internal/topology"
	"thetanet/protocol"
)

// nodes owns the nodes' lives. A node boots at its first event, so that an idle one costs next to nothing.
type nodes struct {
	setup       *Setup
	clock       *scheduler.Scheduler
	links       *links
	control     *controlStats
	newProtocol protocolMaker

	turn *node.Turn
	// running is the node whose turn it is, or NoNode.
	running    topology.NodeID
	records    []nodeRecord
	footprints []node.Footprint
	streams    map[topology.NodeID]*rand.Rand
}

type nodeRecord struct {
	// node is nil until its first event, and while it is down.
	node *node.Node
	// address is set at boot. Each frame would otherwise hash it again.
	address protocol.Address
	// life counts the node's restarts, so that it is told nothing about the frames of an earlier life.
	life             uint16
	ignoresSuccesses bool
}

func newNodes(p *Setup, clock *scheduler.Scheduler, links *links, control *controlStats) *nodes {
	size := p.Topology.Size()
	n := &nodes{
		setup: p, clock: clock, links: links, control: control, running: topology.NoNode,
		records: make([]nodeRecord, size), footprints: make([]node.Footprint, size),
		streams: map[topology.NodeID]*rand.Rand{},
	}
	n.turn = node.NewTurn(n)
	n.newProtocol = p.stack.install(n.turn.TraceHeader, links.directory)
	return n
}

// beginTurn returns a node that is ready for an event. It boots the node if necessary.
func (n *nodes) beginTurn(id topology.NodeID, isTraced bool) *node.Node {
	n.turn.Begin(n.clock.Now(), isTraced)
	n.running = id
	if !n.hasBooted(id) {
		n.boot(id)
	}
	return n.records[id].node
}

func (n *nodes) boot(id topology.NodeID) {
	record, isInline := &n.records[id], n.setup.Scenario.Engine == scenario.EngineInline
	record.address = n.Address()
	record.node = node.Boot(n.turn, n.links.given(id), isInline, &n.footprints[id])
}

// endTurn returns what the running node has asked for.
func (n *nodes) endTurn() []node.Action {
	if n.setup.stack.sendsControl {
		n.control.noteState(n.running, n.records[n.running].node.StateBytes())
	}
	n.running = topology.NoNode
	return n.turn.Actions()
}

func (n *nodes) hasBooted(id topology.NodeID) bool { return n.records[id].node != nil }

func (n *nodes) lifeOf(id topology.NodeID) uint16 { return n.records[id].life }

// originOf is for a node that has booted.
func (n *nodes) originOf(id topology.NodeID) origin {
	return origin{n.records[id].address, id, n.records[id].life}
}

func (n *nodes) setIgnoresSuccesses(id topology.NodeID, ignores bool) {
	n.records[id].ignoresSuccesses = ignores
}

// wantsStatus reports whether a node is to be told that a frame has ended in this way.
func (n *nodes) wantsStatus(id topology.NodeID, status radio.Status) bool {
	return (status != radio.Sent || !n.records[id].ignoresSuccesses) && n.hasBooted(id)
}

// stop ends a node's life. Its next event boots it afresh.
func (n *nodes) stop(id topology.NodeID) {
	if n.hasBooted(id) {
		n.records[id].node.Stop()
	}
	n.records[id] = nodeRecord{life: n.lifeOf(id) + 1}
	delete(n.streams, id)
}

// stopAll runs no protocol's code, so all cores may share the work.
func (n *nodes) stopAll() {
	parallel.Ranges(len(n.records), func(from, to int) {
		for i := from; i < to; i++ {
			if record := &n.records[i]; record.node != nil {
				record.node.Stop()
				record.node = nil
			}
		}
	})
}

func (n *nodes) prefetch(id topology.NodeID) {
	prefetch.Lines(prefetch.Of(&n.records[id]), 1)
	n.footprints[id].Fetch()
	// Nearby nodes have similar ids, so the next hop's footprint is usually among these.
	const nearby = 3
	prefetch.Lines(prefetch.Of(&n.footprints[id])-nearby*prefetch.LineBytes, 2*nearby+1)
}

// The remaining methods implement node.World, for the running node.

func (n *nodes) NewProtocol() protocol.Protocol { return n.newProtocol(n.running) }

func (n *nodes) Address() protocol.Address { return n.links.addresses.of(n.running) }

func (n *nodes) IsSink() bool { return slices.Contains(n.setup.sinks, n.running) }

func (n *nodes) Rand() *rand.Rand {
	id := n.running
	if n.streams[id] == nil {
		stream := random.New(n.setup.Scenario.Seed, "nodes").For(n.setup.Topology.Key(id)).For(uint64(n.lifeOf(id)))
		n.streams[id] = rand.New(&stream)
	}
	return n.streams[id]
}
