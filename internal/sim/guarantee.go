package sim

import (
	"fmt"

	"thetanet/internal/base/outcome"
)

// checkGuarantees holds a message that has ended to all that the algorithm guarantees. Nothing
// applies if the radio lost it, or if it met a node whose links had changed.
func (p *Setup) checkGuarantees(m *Message) {
	if !m.byAlgorithm || m.Source == m.Destination {
		return
	}
	promise := &p.Router.Promise
	if promise.Stretch > 0 && p.isInFreeSpace(m) {
		m.Bound = promise.BoundFor(p.Topology.PlaceAt(m.Source, m.Sent), p.Topology.PlaceAt(m.Destination, m.Sent))
	}
	// The lengths are sums of rounded square roots; the bounds are tight.
	const rounding = 1 + 1e-12
	switch {
	case m.Outcome != outcome.Delivered && (m.Bound > 0 || m.Connected && promise.Delivery):
		m.Breach = "it had to be delivered, and ended as " + m.Outcome
	case m.Outcome != outcome.Delivered:
	case m.Bound > 0 && m.Length > m.Bound*m.Distance*rounding:
		m.Breach = fmt.Sprintf("its stretch of %g is over the bound of %g", m.StretchOver(m.Distance), m.Bound)
	case promise.Geodesic:
		if geodesic := p.promisedGeodesic(m); m.Length > promise.Stretch*geodesic*rounding {
			stretch := m.StretchOver(geodesic)
			m.Breach = fmt.Sprintf("it took %g times the geodesic, over the bound of %g", stretch, promise.Stretch)
		}
	}
}

// isUsersHopLimit reports whether a loss is due to a limit that may be too low for any guarantee.
func (p *Setup) isUsersHopLimit(loss string) bool {
	return loss == outcome.HopLimit && p.Scenario.Routing.HopLimit > 0
}

// isProtocolsLoss reports whether nothing but a protocol's own choices kept a message from arriving.
func (p *Setup) isProtocolsLoss(m *Message) bool {
	isCutShort := m.Outcome == outcome.Interrupted || m.Outcome == outcome.Unfinished && p.Scenario.Duration > 0
	return !isCutShort && !p.isUsersHopLimit(m.Outcome) && (!p.MayFail || !m.wasDisrupted)
}

func (p *Setup) isInFreeSpace(m *Message) bool {
	if p.Topology.IsFenced() {
		return p.Topology.InFreeSpace(m.Source, m.Destination)
	}
	return m.Visible
}

func (p *Setup) promisedGeodesic(m *Message) float64 {
	if p.Topology.IsFenced() {
		return p.Atlas.FencedGeodesic(m.Source, m.Destination)
	}
	return m.Geodesic
}
