package sim

import (
	"fmt"
	"math"

	"thetanet/internal/base/format"
	"thetanet/internal/input/scenario"
	"thetanet/internal/radio"
	"thetanet/internal/topology"
)

// weakBelow is the packet delivery ratio (PDR) under which a link is weak.
const weakBelow = 0.5

// Reach is how well the radio covers the links.
type Reach struct {
	// WeakLinks counts those with a PDR below 50% even without interference.
	WeakLinks int
	// MaxLink is a topology.max_link at which no link would be weak, and RepeatersNeeded the repeaters that it takes.
	MaxLink         float64
	RepeatersNeeded int
}

// Reach predicts from the link budget. It returns nil where the radio, the router or the graph makes that pointless.
func (p *Setup) Reach() *Reach {
	if p.Scenario.Radio.IsIdeal() || p.Router.Headerless || p.Topology.IsFenced() || p.Scenario.KeepsOwnLinks() {
		return nil
	}
	if p.Scenario.Is3D() {
		return nil // which takes no repeaters
	}
	site := p.site()
	site.WallLoss = nil // links cross no wall
	budget := radio.NewLinkBudget(p.Scenario.Radio.Settings, site)
	bytes := p.Router.Size() + p.Router.Config.Payload
	weakest := p.Scenario.Radio.Settings
	weakest.TxPower += p.worstGain()
	safe := radio.NewLinkBudget(weakest, radio.Site{Radios: site.Radios, PlaceAt: site.PlaceAt}).SafeLength(bytes)
	reach := &Reach{MaxLink: math.Floor(10*safe) / 10}
	for hop := range p.Topology.RadioHops() {
		if budget.TwoWayPDR(hop.A, hop.B, bytes) < weakBelow {
			reach.WeakLinks++
		}
	}
	reach.RepeatersNeeded = int(p.Topology.RepeatersNeeded(reach.MaxLink))
	return reach
}

// worstGain is the dB, at most 0, that per-node radio settings add to the worst hop of any link cut by repeaters.
func (p *Setup) worstGain() (worst float64) {
	if p.overrides == nil {
		return 0
	}
	common, repeater := p.Scenario.Radio.Settings, p.Radios.Overrides[scenario.GroupRepeaters]
	between := func(a, b *radio.Overrides) float64 {
		sendA, receiveA := common.Gains(a)
		sendB, receiveB := common.Gains(b)
		return min(sendA+receiveB, sendB+receiveA)
	}
	for link := range p.Topology.Links.All() {
		a, b := p.overrides[link.A], p.overrides[link.B]
		worst = min(worst, between(a, b), between(a, repeater), between(b, repeater), between(repeater, repeater))
	}
	return worst
}

// ReachWarning names the settings that fix the weak links, if there are any.
func (p *Setup) ReachWarning(r *Reach) string {
	if r == nil || r.WeakLinks == 0 {
		return ""
	}
	return fmt.Sprintf("the radio gives %d of the links a PDR below 50%%; %s", r.WeakLinks, p.fixForWeakLinks(r))
}

func (p *Setup) fixForWeakLinks(r *Reach) string {
	const byPlan = "simd plan places the few relays that are needed"
	byRepeaters := fmt.Sprintf("topology.max_link: %g would fix them all, with %d repeaters",
		r.MaxLink, r.RepeatersNeeded)
	takesRepeaters := p.stack.takesRepeaters && p.Topology.GraphKind().TakesRepeaters && !p.Topology.HasLeaves() &&
		r.RepeatersNeeded <= topology.MaxRepeaters
	outlier, rise := p.Topology.FarthestFromRelayHeight(nil)
	switch {
	case p.Scenario.Radio.MaxPDR < weakBelow:
		return "no link's PDR can exceed radio.max_success, so raise that"
	case r.MaxLink == 0 && p.worstGain() < 0:
		return "no link is short enough for the weakest radio, so raise its tx_power or antenna_gain in radio.nodes"
	case r.MaxLink == 0:
		return "no link is short enough for it, so raise radio.tx_power"
	case rise >= r.MaxLink && takesRepeaters:
		return byRepeaters + " along their slopes"
	case rise >= r.MaxLink:
		return fmt.Sprintf("%s stands %s m from the usual height, so list relays with their own z, at most %g m apart",
			format.Text(p.Topology.Names[outlier]), format.Number(rise), r.MaxLink)
	case takesRepeaters:
		return byPlan + "; " + byRepeaters
	}
	return byPlan
}
