package sim

import (
	"fmt"
	"math"

	"thetanet/internal/radio"
	"thetanet/internal/scenario"
)

// Reach is how well the radio holds the links.
type Reach struct {
	// WeakLinks lose over half of their frames with no interference at all.
	WeakLinks int `json:"weak_links"`
	// MaxLink is a topology.max_link at which none would, and RepeatersNeeded what that takes.
	MaxLink         float64 `json:"suggested_max_link"`
	RepeatersNeeded int     `json:"repeaters_needed"`
}

// Reach predicts from the link budget. It gives nil where the radio, the router or the graph makes that pointless.
func (p *Plan) Reach() *Reach {
	if p.Scenario.Radio.Model == scenario.ModelIdeal || p.Router.Headerless || p.Topology.IsFenced() ||
		p.Scenario.KeepsOwnLinks() {
		return nil
	}
	site := p.site()
	site.WallLoss = nil // links cross no wall
	budget, bytes := radio.NewLinkBudget(p.Scenario.Radio.Settings, site), p.Router.Size()+p.Scenario.Traffic.Payload
	reach := &Reach{MaxLink: math.Floor(10*budget.SafeLength(bytes)) / 10}
	for hop := range p.Topology.RadioHops() {
		if budget.WeakerWay(hop.A, hop.B, bytes) < 0.5 {
			reach.WeakLinks++
		}
	}
	reach.RepeatersNeeded = int(p.Topology.RepeatersNeeded(reach.MaxLink))
	return reach
}

// Warning names the setting that mends the weak links, if there are any.
func (r *Reach) Warning() string {
	if r == nil || r.WeakLinks == 0 {
		return ""
	}
	mend := fmt.Sprintf(
		"simd plan places the few relays that it needs; topology.max_link: %g would hold them all, with %d repeaters",
		r.MaxLink,
		r.RepeatersNeeded,
	)
	if r.MaxLink == 0 {
		mend = "no link is short enough for it, so raise radio.tx_power"
	}
	return fmt.Sprintf("the radio cannot hold %d of the links, which lose over half of their frames; %s", r.WeakLinks, mend)
}
