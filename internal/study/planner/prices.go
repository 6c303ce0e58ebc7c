package planner

import (
	"cmp"
	"math"
	"slices"

	"thetanet/internal/base/lists"
	"thetanet/internal/geometry/geom"
	"thetanet/internal/input/loader"
	"thetanet/internal/study/planner/reliability"
)

// hasSiteCosts reports whether the plan has prices, and a relay's depends on its site.
func (j *Job) hasSiteCosts() bool {
	return j.scenario.Plan.Cost.IsGiven() && slices.ContainsFunc(j.siting.Sites, hasCost)
}

func hasCost(site loader.SiteDetails) bool { return site.Cost > 0 }

func (j *Job) warnOfUnusedCosts() {
	switch costsSomething := slices.ContainsFunc(slices.Concat(j.siting.Sites, j.siting.GatewaySites), hasCost); {
	case j.hasSiteCosts() && !j.seeksSinks():
		j.warn("plan.cost", "the sites' own costs are added to the price, but the plan seeks the fewest relays; "+
			"for the least price, set plan.detour: 0, and send the traffic to a sink")
	case costsSomething && j.seeksSinks() && !j.scenario.Plan.Cost.IsGiven():
		j.warn("plan.cost", "the sites' own costs are ignored, as the equipment has no price; give plan.cost.relay")
	}
}

// priceOn is the price of what is bought for a site, with that site's own cost.
func (j *Job) priceOn(candidates *sites, p geom.Point) float64 {
	cost := j.scenario.Plan.Cost
	if candidates.areGateways {
		return cost.Gateway + candidates.details[p].Cost
	}
	return cost.Relay + candidates.details[p].Cost
}

// priceOf returns nil if the plan has no prices.
func (j *Job) priceOf(relays, gateways []geom.Point) *float64 {
	if !j.scenario.Plan.Cost.IsGiven() {
		return nil
	}
	total := 0.0
	for _, p := range relays {
		total += j.priceOn(&j.sites, p)
	}
	for _, p := range gateways {
		total += j.priceOn(&j.gatewaySites, p)
	}
	const noise = 1e6 // of adding binary fractions
	return new(math.Round(total*noise) / noise)
}

// weights rank the layouts by price, then by their relays, and then by their gateways.
func (g *sinkGraph) weights() []float64 {
	j := g.model.Job
	relayTie, gatewayTie, unit := 1.0, 1e-4, math.Inf(1)
	if j.scenario.Plan.Cost.IsGiven() {
		relayTie, gatewayTie = 1e-6, 1e-8
		typical := lists.Median(lists.Map(j.sites.points, func(p geom.Point) float64 { return j.priceOn(&j.sites, p) }))
		// Where relays cost nothing, the search still needs a scale on which to weigh them against weak links.
		if unit = cmp.Or(typical, j.scenario.Plan.Cost.Gateway/1e4); typical == 0 {
			relayTie = 1
		}
	}
	weights := make([]float64, len(g.ends))
	for v, end := range g.ends {
		switch g.roles[v] {
		case reliability.RelaySite:
			weights[v] = j.priceOn(&j.sites, end.Point)/unit + relayTie
		case reliability.GatewaySite:
			weights[v] = j.priceOn(&j.gatewaySites, end.Point)/unit + gatewayTie
		}
	}
	return weights
}
