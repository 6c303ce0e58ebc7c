package verify

import (
	"fmt"
	"math/rand/v2"
	"time"

	"thetanet/internal/base/outcome"
	"thetanet/internal/base/random"
	"thetanet/internal/geometry/geom"
	"thetanet/internal/record/journey"
	"thetanet/internal/routing"
	"thetanet/internal/topology"
)

// A router that remembers anything would pass if one instance replayed the log in its order. So each
// hop is decided by a router of its own, and a batch of hops in a shuffled order, before the batch is checked.

const batchSize = 4096

// step is an entry, with what deciding it again has given.
type step struct {
	*journey.Entry
	from, to topology.NodeID
	header   routing.Envelope
	// fault says why the header cannot be used, or the router did not answer.
	fault error

	// knows and neighbours are those of the node at that time. They are nil if no router is to be asked.
	knows      *geom.Neighbourhood
	neighbours []topology.NodeID
	decision   routing.Decision
	onward     routing.Envelope
}

func (s *step) placeOf(t *topology.Topology, node topology.NodeID) geom.Point {
	return t.PlaceAt(node, time.Duration(s.Time*float64(time.Second)))
}

// isDecision is false of a flood's hop, which is the receiver's view of a broadcast.
func (v *verifier) isDecision(e *journey.Entry) bool {
	if v.router == nil {
		return false
	}
	return e.Event == "hop" && !v.router.Floods || e.Event == "broadcast" ||
		e.Event == "lose" && e.Rule != "" && e.Rule != routing.RuleTooOld.Name
}

func (v *verifier) read(e *journey.Entry) error {
	t := v.topology
	s := step{Entry: e, from: t.Lookup(e.From), to: t.Lookup(e.To)}
	if e.Event == "neighbours" && s.from != topology.NoNode {
		// A repair changes the atlas, which the waiting hops must see as it was.
		if e.Reason == outcome.Repaired {
			v.checkWaiting()
		}
		v.changeLinks(e, s.from)
		return nil
	}
	if v.router != nil && (e.Event == "send" || e.Event == "hop" || v.isDecision(e)) {
		s.header, s.fault = journey.ParseHeader(e.Header, v.router, t.Grid)
	}
	if v.isDecision(e) && s.fault == nil && s.from != topology.NoNode && t.Forwards(s.from) {
		knows, neighbours := v.neighbourhoodOf(s.from)
		s.knows, s.neighbours = &knows, neighbours
	}
	v.waiting = append(v.waiting, s)
	if len(v.waiting) == batchSize {
		v.checkWaiting()
	}
	return nil
}

func (v *verifier) checkWaiting() {
	order := rand.New(new(random.New(uint64(v.Hops), "verify")))
	for _, i := range order.Perm(len(v.waiting)) {
		if v.waiting[i].knows != nil {
			v.decide(&v.waiting[i])
		}
	}
	for i := range v.waiting {
		v.check(&v.waiting[i])
	}
	v.waiting = v.waiting[:0]
}

func (v *verifier) decide(s *step) {
	defer func() {
		if recovered := recover(); recovered != nil {
			s.fault = fmt.Errorf("deciding again at %q ends in a panic: %v", s.From, recovered)
		}
	}()
	s.onward = s.header
	if v.router.Headerless {
		s.onward.Target = v.targetOfHeaderless(s)
	}
	s.decision = v.freshRouter().Decide(s.knows, &s.onward)
}

// targetOfHeaderless takes the hop's word for it, which the check of the trail then holds to the destination.
func (v *verifier) targetOfHeaderless(s *step) geom.Point {
	if s.to == topology.NoNode {
		return s.knows.At
	}
	return s.placeOf(v.topology, s.to)
}
