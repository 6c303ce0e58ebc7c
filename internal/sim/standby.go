package sim

import (
	"thetanet/internal/base/parallel"
	"thetanet/internal/input/scenario"
	"thetanet/internal/node"
	"thetanet/internal/topology"
	"thetanet/protocol"
)

// A node is made at its first event, so that idle ones cost nothing. In a large network that scatters neighbours all over
// memory. So once the traffic shows that it will reach most nodes, the rest are made at once: in order, and on all
// cores. They stand by, and still boot at their first event.

const (
	leastForStandby = 20_000
	// standbyShare is that of the nodes whose making decides it.
	standbyShare = 64
)

// makeNode gives a node that has not booted.
func (s *Sim) makeNode(id topology.NodeID) *node.Node {
	s.made++
	if size := len(s.nodes); size >= leastForStandby && s.made == size/standbyShare && s.willReachMost() {
		s.makeStandbys()
	}
	if s.standbys == nil || s.standbys[id] == nil {
		return s.newNode(id)
	}
	made := s.standbys[id]
	s.standbys[id] = nil
	return made
}

func (s *Sim) newNode(id topology.NodeID) *node.Node {
	s.states[id].address = protocol.Address(s.addresses.Of(id))
	return node.New(&s.turn, s.givenTo(id), s.Scenario.Engine == scenario.EngineInline, &s.footprints[id])
}

// willReachMost projects from the messages so far, with room for the nodes that several will meet.
// It is false where a repair may come, as that would outdate what a node on standby was given.
func (s *Sim) willReachMost() bool {
	const overlap = 3
	isEarly := float64(s.totals.Sent)*overlap*standbyShare <= float64(s.ExpectedMessages())
	return (isEarly || s.bootsAtOnce()) && s.Scenario.Failures.Repair == 0
}

func (s *Sim) makeStandbys() {
	s.resumeCollection = postponeCollection(len(s.nodes) * s.heapBytesOfNode())
	s.standbys = make([]*node.Node, len(s.nodes))
	parallel.Ranges(len(s.nodes), func(from, to int) {
		for id := from; id < to; id++ {
			if s.nodes[id] == nil {
				s.standbys[id] = s.newNode(topology.NodeID(id))
			}
		}
	})
}

// heapBytesOfNode is a rough mean. A goroutine's stack lies outside the heap.
func (s *Sim) heapBytesOfNode() int {
	const state, goroutine = 400, 600
	if s.Scenario.Engine == scenario.EngineInline {
		return state
	}
	return state + goroutine
}

// stopNodes runs no code of any protocol, so all cores may share it.
func (s *Sim) stopNodes() {
	for _, nodes := range [][]*node.Node{s.nodes, s.standbys} {
		parallel.Ranges(len(nodes), func(from, to int) {
			for _, n := range nodes[from:to] {
				if n != nil {
					n.Stop()
				}
			}
			clear(nodes[from:to])
		})
	}
	// The setting is the whole program's, which may be a user's.
	if s.resumeCollection != nil {
		s.resumeCollection()
	}
}
