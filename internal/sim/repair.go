package sim

import (
	"slices"

	"thetanet/internal/base/outcome"
	"thetanet/internal/node"
	"thetanet/internal/topology"
)

// Repair is an oracle. It stands in for a protocol that rebuilds the links among
// the living nodes, and tells each sensor its sink, at no cost in airtime or energy.

func (s *Sim) scheduleRepair() {
	if delay := s.Scenario.Failures.Repair; delay > 0 && !s.failures.isRepairDue {
		s.failures.isRepairDue = true
		s.clock.After(delay, s.failures.repair, 0)
	}
}

func (s *Sim) repair(uint32) {
	s.failures.isRepairDue = false
	s.totals.Repairs++
	isAlive := func(id topology.NodeID) bool { return !s.states[id].isDown() }
	before, after := s.Atlas.Wiring(), s.Atlas.Repaired(isAlive)
	s.chooseSinksAgain(after.Links, isAlive)
	if s.Scenario.KeepsOwnLinks() {
		return
	}
	s.Atlas.Replan(after)
	for id := range topology.NodeID(len(s.Topology.Points)) {
		isChanged := !s.Topology.LooksSameFrom(id, before, after) || s.states[id].isMasking
		if isChanged {
			s.noteLinks(id, after.Links.Of(id), outcome.Repaired, true)
		}
		// A router's node heeds its successes while it counts misses, which the repair wipes out.
		hasMisses := !s.Router.IsProtocol() && !s.states[id].ignoresSuccesses
		if s.nodes[id] != nil && (isChanged || hasMisses) {
			s.turn.Given = new(s.givenTo(id))
			s.takeTurn(id, node.Repair, noHolding)
		}
	}
}

// noteLinks records the links that a node now routes by.
func (s *Sim) noteLinks(id topology.NodeID, links []topology.NodeID, reason string, isRepair bool) {
	t, planned, state := s.Topology, s.Atlas.Wiring(), &s.states[id]
	state.isMasking = !slices.Equal(links, planned.Links.Of(id))
	state.isAltered = state.isMasking || !t.LooksSameFrom(id, t.Wiring, planned)
	if s.upkeep.held != nil {
		s.upkeep.held[id] = links
	}
	event := Event{Kind: Neighbours, From: id, To: topology.NoNode, Links: links, Reason: reason}
	if isRepair && t.IsFenced() {
		event.Fences = t.StarOf(planned, id)
	}
	s.trace(event)
}
