package reliability

import (
	"cmp"
	"math"
	"slices"

	"thetanet/internal/base/lists"
)

const (
	// fewSites is the most among which every promising set is tried, and exhaustiveWork is about two seconds' worth.
	fewSites       = 24
	exhaustiveWork = 5e8
	// measureWork is the cost of a Measure apart from its draws.
	measureWork = 2 * poolWords
)

// exhaustion is a branch and bound over the sets of a few sites. It relies on a further site seldom doing harm.
type exhaustion struct {
	*search
	gateways  int
	untilWork int
	best      Layout
}

// exhaust returns a better layout with as many gateways, if there are few sites and it finds one.
func (s *search) exhaust(found Layout) Layout {
	sites := slices.Concat(s.withRole(RelaySite), s.withRole(GatewaySite))
	if len(sites) > fewSites {
		return found
	}
	sites = lists.Filter(sites, func(site Vertex) bool { return !s.demand.clashes(site, s.demand.Barred) })
	slices.SortStableFunc(sites, func(a, b Vertex) int { return cmp.Compare(s.demand.Weights[b], s.demand.Weights[a]) })
	gateways := len(s.gatewaysIn(found.Bought))
	e := &exhaustion{search: s, gateways: gateways, untilWork: s.work + exhaustiveWork, best: found}
	e.branch(nil, sites)
	return e.best
}

// branch tries the sets that have all the chosen sites and some of the open ones.
func (e *exhaustion) branch(chosen, open []Vertex) {
	if e.work > e.untilWork || e.isStopped() || !e.isCheaper(chosen) {
		return
	}
	hasAllGateways := len(e.gatewaysIn(chosen)) == e.gateways
	open = lists.Filter(open, func(site Vertex) bool {
		isOneTooMany := hasAllGateways && e.Role(site) == GatewaySite
		return !isOneTooMany && !e.demand.clashes(site, chosen) && e.isCheaper(append(slices.Clip(chosen), site))
	})
	largest := slices.Concat(chosen, open)
	if len(e.gatewaysIn(largest)) < e.gateways {
		return
	}
	if len(open) == 0 {
		e.confirm(chosen)
		return
	}
	const outages = 100
	if e.worstExcess(largest, outages) > surelyOver(outages) {
		return
	}
	e.branch(chosen, open[1:])
	e.branch(append(slices.Clip(chosen), open[0]), open[1:])
}

func (e *exhaustion) isCheaper(sites []Vertex) bool {
	return len(e.best.Short) > 0 || e.demand.weightOf(sites...) < e.best.Weight-priceNoise
}

// confirm keeps a set if it clearly meets the demand. The nearer it is to the limit, the more draws that takes.
func (e *exhaustion) confirm(sites []Vertex) {
	const growth, mostOutages = 5, 2_000_000
	for outages := 100; outages < mostOutages; outages *= growth {
		before := e.work
		excess := e.worstExcess(sites, outages)
		if excess <= surelyUnder(outages) {
			e.best = Layout{
				Bought: slices.Sorted(slices.Values(sites)), Weight: e.demand.weightOf(sites...),
				Draws: max(e.best.Draws, e.drawsFor(outages)),
			}
			return
		}
		if excess > surelyOver(outages) || e.isCertain || growth*(e.work-before) > exhaustiveWork/2 {
			return
		}
	}
}

// worstExcess is the greatest ratio of a sensor's outages to those that it may have.
func (e *exhaustion) worstExcess(sites []Vertex, outages int) (worst float64) {
	measured := e.measuredOn.Measure(sites, e.demand.Rule, e.drawsFor(outages), e.nextStream())
	e.work += measureWork + measured.work
	for _, sensor := range e.sensors {
		worst = max(worst, measured.Share(sensor)/e.demand.Outage[sensor])
	}
	return worst
}

// surelyOver is the excess that chance does not explain, on draws in which so many outages are allowed.
func surelyOver(outages int) float64 { return 1 + 4/math.Sqrt(float64(outages)) }

// surelyUnder is the excess up to which as many other draws will confirm the demand.
func surelyUnder(outages int) float64 { return 1 - 5.5/math.Sqrt(float64(outages)) }
