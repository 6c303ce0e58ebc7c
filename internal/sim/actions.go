package sim

import (
	"cmp"
	"slices"

	"thetanet/internal/base/outcome"
	"thetanet/internal/node"
	"thetanet/internal/routing"
	"thetanet/internal/topology"
	"thetanet/protocol"
)

// carryOut does what a node that has parked asked for, and then ends the copies that it let go.
func (s *Sim) carryOut(id topology.NodeID, inHand uint32) {
	if inHand != noHolding {
		s.touch(inHand)
	}
	// header is the routing header as the node received it, if it has traced one.
	var header *routing.Wire
	for i := range s.turn.Actions {
		action := &s.turn.Actions[i]
		switch action.Verb {
		case node.Send:
			s.sendFrame(id, &action.Frame, header)
			s.hopNote = ""
		case node.Deliver:
			s.deliver(id, s.useUp(id, action.Frame.Data, header))
		case node.Drop:
			s.drop(id, s.useUp(id, action.Frame.Data, header), action.Frame.Rule, header)
		case node.Keep:
			s.use(id, action.Frame.Data, header).isKept = true
		case node.Release:
			s.noteRelease(s.useUp(id, action.Frame.Data, header))
		case node.SetTimer:
			s.setTimer(id, action.Timer, action.Delay)
		case node.CancelTimer:
			s.timers.cancel(id, action.Timer)
		case node.IgnoreSuccesses, node.HeedSuccesses:
			s.states[id].ignoresSuccesses = action.Verb == node.IgnoreSuccesses
		case node.Trace:
			if traced, isHeader := action.Note.(*routing.Wire); isHeader {
				header = traced
			} else if s.isAboutNextHop(i, inHand) {
				s.hopNote = action.Note.(string)
			} else {
				s.traceNote(id, action.Note.(string), inHand)
			}
		case node.TraceLinks:
			s.traceOwnLinks(id, action.Note.(node.Links))
		case node.TraceJoining:
			s.noteJoining(id)
		}
	}
	s.releaseTouched()
}

func (s *Sim) deliver(at topology.NodeID, held *holding) {
	m := s.messages.items[held.message]
	switch {
	case at != m.Destination && !s.mayTakeAnyReport(at):
		s.blame(at, "it delivered a message for %q; only a message's destination may", s.Topology.Names[m.Destination])
	case m.hasEnded:
		s.trace(Event{Kind: Lose, Message: m, From: at, To: topology.NoNode, Reason: outcome.Duplicate})
	default:
		if at != m.Destination {
			s.aim(m, at)
		}
		m.record(outcome.Delivered, at, held.progress)
		m.capShortest()
		m.byRouter = !held.isDisturbed
		s.end(m, Deliver)
	}
}

func (s *Sim) mayTakeAnyReport(id topology.NodeID) bool {
	return s.Router.IsProtocol() && s.Router.Config.ToSinks && slices.Contains(s.sinks, id)
}

func (s *Sim) drop(at topology.NodeID, held *holding, rule *protocol.Rule, header *routing.Wire) {
	s.checkRule(at, rule)
	m, reason := s.messages.items[held.message], outcome.Dropped
	if rule != nil {
		reason = cmp.Or(rule.Outcome, reason)
	}
	switch isMistaken := reason == outcome.Unreachable && m.Connected; {
	case isMistaken && held.isDisturbed:
		reason = outcome.LinkDown
	case isMistaken:
		reason = outcome.Stuck
	}
	s.lose(held.progress, Event{From: at, To: topology.NoNode, Reason: reason, Rule: rule, Header: header})
	if !m.hasEnded {
		// No promise covers more floods than a node can remember.
		m.byRouter = !held.isDisturbed && !s.isUsersHopLimit(reason) && rule != routing.RuleTooOld
	}
}

// checkRule makes sure that the log can explain a protocol's rule.
func (s *Sim) checkRule(at topology.NodeID, rule *protocol.Rule) {
	if rule != nil && s.Router.IsProtocol() && !slices.Contains(s.Router.Spec.Rules, rule) {
		s.blame(at, "its rule %q is not among the algorithm's Rules", rule.Name)
	}
}

// isAboutNextHop reports whether an action comes just before the message in hand is sent on.
func (s *Sim) isAboutNextHop(action int, inHand uint32) bool {
	rest := s.turn.Actions[action+1:]
	return inHand != noHolding && len(rest) > 0 && rest[0].Verb == node.Send && rest[0].Frame.Data == s.dataOf(inHand)
}

func (s *Sim) traceNote(at topology.NodeID, note string, inHand uint32) {
	event := Event{Kind: Note, From: at, To: topology.NoNode, Reason: note}
	if inHand != noHolding {
		event.Message = s.messageIn(inHand)
	}
	s.trace(event)
}
