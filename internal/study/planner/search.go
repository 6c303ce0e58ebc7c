package planner

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync"

	"thetanet/internal/base/format"
	"thetanet/internal/input/scenario"
	"thetanet/internal/routing"
	"thetanet/internal/sim/atlas"
	"thetanet/internal/study/planner/placement"
	"thetanet/internal/topology"
)

// offeredDetours are what every plan is compared with.
var offeredDetours = []float64{0, 2, 1.5}

// mostOfferedPairs keeps a detour that nobody asked for from costing a geodesic for each pair of a city's sensors.
const mostOfferedPairs = 200_000

// layout is the relays for one detour. It has no Network if the search gave up.
type layout struct {
	detour float64
	placement.Result
}

// placer is Ground.Place.
type placer func(context.Context, placement.Demand, func(done float64)) (placement.Result, error)

// search meets the scenario's demand, and beside it the same demand with each offered detour.
// All get the same effort, so asking for an alternative gives the count that was shown.
func (j *Job) search(ctx context.Context, place placer, progress Progress) (chosen layout, all []layout, err error) {
	asked := j.scenario.Plan.Detour
	for _, detour := range offeredDetours {
		all = append(all, layout{detour: detour})
	}
	if !slices.Contains(offeredDetours, asked) {
		all = append(all, layout{detour: asked})
	}

	meter := newMeter(len(all), func(done float64) { progress("Placing relays", done) })
	failures := make([]error, len(all))
	var searches sync.WaitGroup
	for i := range all {
		searches.Go(func() {
			defer meter.set(i, 1)
			demand := j.demand(all[i].detour)
			if demand.IsOptional && demand.Detour > 0 && j.traffic.pairs() > mostOfferedPairs {
				return
			}
			result, err := place(ctx, demand, func(done float64) { meter.set(i, done) })
			if !errors.Is(err, placement.ErrTooLarge) {
				all[i].Result, failures[i] = result, err
			}
		})
	}
	searches.Wait()
	if j.traffic.pairs() <= mostOfferedPairs {
		borrowFromStricter(all)
	}
	return all[slices.IndexFunc(all, func(l layout) bool { return l.detour == asked })], all, errors.Join(failures...)
}

// borrowFromStricter gives each demand the layout of a stricter one, where that serves it better. Only
// those lend that are found whichever detour is asked for, or the counts shown would depend on that.
func borrowFromStricter(all []layout) {
	for _, lender := range slices.Clone(all[:len(offeredDetours)]) {
		if lender.detour == 0 || lender.Network == nil || lender.IsLarge {
			continue
		}
		for i, l := range all {
			if isLaxer := l.detour == 0 || l.detour > lender.detour; isLaxer && l.Network != nil {
				all[i].Result = l.OrStricter(lender.Result, l.detour)
			}
		}
	}
}

// warnOfLongSearch comes before any of the work that it warns of.
func (j *Job) warnOfLongSearch() {
	// With no range, each corner's site is tried against all that it sees.
	const mostCornersWithoutRange = 20_000
	s, sensors := j.scenario, int64(len(j.base.Sensors))
	var causes, mends []string
	if corners := len(j.base.Walls.Corners); j.links.metres == 0 && corners > mostCornersWithoutRange {
		causes = append(causes, "links of any length among "+format.Counted(corners, "corner"))
	}
	if j.links.metres == 0 {
		mends = append(mends, "topology.range")
	}
	mode := s.Traffic.Pairs.Mode
	isAnyPair := mode != scenario.PairsSink && mode != scenario.PairsList && mode != scenario.PairsVisible
	if pairs := sensors * (sensors - 1) / 2; s.Plan.Detour > 0 && isAnyPair && pairs > mostOfferedPairs {
		causes = append(causes, "a detour to keep for "+format.Counted(pairs, "pair"))
		mends = append(mends, "traffic.sink", "plan.detour: 0")
	}
	if len(causes) > 0 {
		j.Warnings = append(j.Warnings, fmt.Sprintf("this plan may take minutes or more, as it has %s; for a quicker one, set %s",
			strings.Join(causes, ", and "), strings.Join(append(mends, "a smaller area"), ", or ")))
	}
}

func (j *Job) demand(detour float64) placement.Demand {
	s := j.scenario
	demand := placement.Demand{
		Terminals: j.traffic.terminals, Sinks: j.traffic.sinks, UsesAllPairs: j.unrelayed.IgnoresGraph(),
		Survive: s.Plan.Survive > 0, Detour: detour,
		Partners: func(node topology.NodeID) []topology.NodeID { return j.traffic.partners[node] },
		IsOneWay: j.traffic.isOneWay, Seed: s.Seed, IsOptional: detour != s.Plan.Detour,
	}
	// Other routers are not sure to arrive, or walk round no face; and a real radio's links depend on its shadows.
	if j.routerOn(j.base).WalksFaces && s.Radio.IsIdeal() {
		demand.Router = j.routerOn
	}
	return demand
}

func (j *Job) routerOn(network *topology.Topology) *routing.Router {
	return atlas.New(network).Router(j.scenario.Routing, false)
}

// meter averages the progress of tasks that run at once.
type meter struct {
	mutex  sync.Mutex
	shares []float64
	show   func(done float64)
}

func newMeter(tasks int, show func(done float64)) *meter {
	show(0)
	return &meter{shares: make([]float64, tasks), show: show}
}

func (m *meter) set(task int, done float64) {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	m.shares[task] = done
	total := 0.0
	for _, share := range m.shares {
		total += share
	}
	m.show(total / float64(len(m.shares)))
}
