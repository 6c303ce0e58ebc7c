package planner

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"

	"thetanet/internal/base/lists"
	"thetanet/internal/base/random"
	"thetanet/internal/study/planner/reliability"
)

// pricedWorld has a few sensors, and sites with their own costs. Some worlds choose gateways, or have leaves.
func pricedWorld(seed uint64) string {
	r := rand.New(rand.NewPCG(seed, 24))
	places := func(prefix string, count, mostCost int) string {
		var all []string
		for i := range count {
			cost := ""
			if mostCost > 0 {
				cost = fmt.Sprint(", cost: ", r.IntN(mostCost))
			}
			all = append(all, fmt.Sprintf("{id: %s%d, x: %.1f, y: %.1f%s}", prefix, i, 110*r.Float64(), 70*r.Float64(), cost))
		}
		return "list: [" + strings.Join(all, ", ") + "]"
	}
	traffic, gateways := "sink: s0, ", ""
	if seed%2 == 0 {
		traffic, gateways = "", ", gateways: {most: 2, sites: {"+places("roof", 3, 200)+"}}"
	}
	return fmt.Sprintf("nodes: {%s%s}\ntraffic: {%smessages: 20}\nradio: {preset: cc2420}\n"+
		"plan: {seeds: 1, reliability: %s, cost: {relay: 100, gateway: %d}, sites: {%s}%s%s}",
		places("s", 5, 0), oneOfThese(r, "", "", ", leaves: all"), traffic, oneOfThese(r, "90%", "95%", "99%"),
		oneOfThese(r, 150, 400), places("lamp", 10, oneOfThese(r, 0, 120)), gateways, oneOfThese(r, "", "", ", hops: 3"))
}

// leastPrice tries every set of sites, from the cheapest up. It returns -1 if none meets the demand.
func leastPrice(j *Job) float64 {
	g, nodes := j.sinkGraph, len(j.base.Points)
	var sets [][]vertex
	for choice := range 1 << (len(g.ends) - nodes) {
		var set []vertex
		for i := range len(g.ends) - nodes {
			if choice>>i&1 == 1 {
				set = append(set, vertex(nodes+i))
			}
		}
		if len(g.placesOf(set, reliability.GatewaySite)) <= j.scenario.Plan.Gateways.Most {
			sets = append(sets, set)
		}
	}
	prices := lists.Map(sets, func(set []vertex) float64 { return *j.optionOf(set, 0).Cost })
	order := make([]int, len(sets))
	for i := range order {
		order[i] = i
	}
	slices.SortFunc(order, func(a, b int) int { return cmp.Compare(prices[a], prices[b]) })
	outage := 1 - j.scenario.Plan.Reliability
	for _, i := range order {
		worstOn := func(draws int) float64 {
			outages := g.Measure(sets[i], j.rule(), draws, random.New(1, "exhaustive"))
			return float64(slices.Max(outages.Missed)) / float64(outages.Draws)
		}
		if worstOn(4096) <= 1.6*outage && worstOn(1_000_000) <= outage {
			return prices[i]
		}
	}
	return -1
}

func TestThePriceIsNearThatOfAnExhaustiveSearch(t *testing.T) {
	skipIfShort(t)
	factor, _ := strconv.Atoi(os.Getenv("THETANET_WORLDS"))
	possible, optimal := 0, 0
	for seed := range uint64(16 * max(1, factor)) {
		j := prepare(t, pricedWorld(seed))
		least := leastPrice(j)
		f := j.find(t.Context(), j.firstAsk(), silently)
		price := *j.optionOf(f.bought(), 0).Cost
		if least < 0 {
			if len(f.Best.Short) == 0 {
				t.Errorf("world %d has no layout, but the search leaves no sensor short", seed)
			}
			continue
		}
		if len(f.Best.Short) > 0 || price > 1.1*least {
			t.Errorf("world %d: a price of %v with %d sensors short, where %v will do", seed, price, len(f.Best.Short), least)
		}
		possible++
		if price == least {
			optimal++
		}
	}
	t.Logf("%d of %d are optimal", optimal, possible)
	if possible < 8 || 10*optimal < 9*possible {
		t.Errorf("%d of %d are optimal", optimal, possible)
	}
}
