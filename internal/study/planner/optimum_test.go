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
		if low, _ := worstOutage(j, sets[i], 4096); low <= 1.4*outage && isMetBy(j, sets[i], 1_000_000) {
			return prices[i]
		}
	}
	return -1
}

func worstOutage(j *Job, set []vertex, draws int) (low, high float64) {
	outages := j.sinkGraph.Measure(set, j.rule(), draws, random.New(1, "exhaustive"))
	return reliability.Bounds(slices.Max(outages.Missed), outages.Draws)
}

// isMetBy asks for the same confidence as a plan does.
func isMetBy(j *Job, set []vertex, draws int) bool {
	_, high := worstOutage(j, set, draws)
	return high <= 1-j.scenario.Plan.Reliability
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
		if len(f.Best.Short) == 0 && !isMetBy(j, f.bought(), f.Best.Draws) {
			t.Errorf("world %d: the search leaves no sensor short, but other draws do", seed)
		}
		if least < 0 {
			continue
		}
		if len(f.Best.Short) > 0 || price > 1.1*least {
			t.Errorf("world %d: a price of %v with %d sensors short, where %v will do", seed, price, len(f.Best.Short), least)
		}
		possible++
		if price <= least {
			optimal++
		}
	}
	t.Logf("%d of %d are optimal", optimal, possible)
	if possible < 8 || 10*optimal < 9*possible {
		t.Errorf("%d of %d are optimal", optimal, possible)
	}
}
