package planner

import (
	"context"
	"math"
	"slices"

	"thetanet/internal/base/random"
	"thetanet/internal/routing"
	"thetanet/internal/sim/atlas"
	"thetanet/internal/topology"
)

// Routes is what the router does with the pairs that the traffic uses and that relays can connect.
type Routes struct {
	// Pairs counts all ordered pairs, and Routed those that were tested.
	Pairs     int64 `json:"pairs"`
	Routed    int   `json:"routed"`
	Delivered int   `json:"delivered"`
	// Mean and Max are of the stretch: a delivered route's length ÷ its geodesic. They are 0 if there is none.
	Mean float64 `json:"mean"`
	Max  float64 `json:"max"`

	// failed counts the pairs that the links connect and the router drops, by the rule that drops them.
	failed map[routing.Rule]int
}

// flowSample is the ordered pairs on which every layout's routes are measured.
type flowSample struct {
	total int64
	flows []flow
	// geodesics caches those found so far, in metres on the plane.
	geodesics map[flow]float64
	atlas     *atlas.Atlas
}

// sampleFlows takes every pair of a small network, and a seeded sample of a large one.
func (j *Job) sampleFlows() flowSample {
	const maxPairs, sampleSize = 25_000, 1000
	count := j.traffic.pairs()
	var drawn []int64
	if count > maxPairs {
		stream := random.New(j.scenario.Seed, "plan routes")
		for range sampleSize {
			drawn = append(drawn, stream.Below(count))
		}
		slices.Sort(drawn)
	} else {
		for index := range count {
			drawn = append(drawn, index)
		}
	}

	s := flowSample{total: count, geodesics: map[flow]float64{}, atlas: atlas.New(j.base)}
	if !j.traffic.isOneWay {
		s.total *= 2
	}
	to, first := topology.NodeID(0), int64(0)
	for _, index := range drawn {
		for ; index >= first+int64(len(j.traffic.partners[to])); to++ {
			first += int64(len(j.traffic.partners[to]))
		}
		from := j.traffic.partners[to][index-first]
		s.flows = append(s.flows, flow{from, to})
		if !j.traffic.isOneWay {
			s.flows = append(s.flows, flow{to, from})
		}
	}
	return s
}

func (s flowSample) geodesic(f flow) float64 {
	length, isKnown := s.geodesics[f]
	if !isKnown {
		length = s.atlas.Geodesic(f.from, f.to)
		s.geodesics[f], s.geodesics[flow{f.to, f.from}] = length, length
	}
	return length
}

// route returns nil for a router that does not take a single path over the links.
func (j *Job) route(n *network, s flowSample) *Routes {
	if !j.baseSetup.Router.TakesOnePath() {
		return nil
	}
	r := &Routes{Pairs: s.total, Routed: len(s.flows), failed: map[routing.Rule]int{}}
	measured := 0
	w := j.newWalker(n, false)
	for _, sampled := range s.flows {
		f := n.flowOf(sampled)
		path, last := w.walk(f.from, f.to, noFailure)
		if last.Link != routing.Arrived {
			if n.connects(f.from, f.to) {
				r.failed[*last.Rule]++
			}
			continue
		}
		r.Delivered++
		sampled.to = j.base.Lookup(n.Names[f.to])
		// A link through a wall can connect a pair that has no geodesic.
		if geodesic := s.geodesic(sampled); !math.IsInf(geodesic, 1) {
			stretch := j.lengthOf(n, path) / j.sloped(n, geodesic, f.from, f.to)
			r.Mean += stretch
			r.Max = max(r.Max, stretch)
			measured++
		}
	}
	r.Mean /= float64(max(measured, 1))
	return r
}

func (j *Job) lengthOf(n *network, path []topology.NodeID) (metres float64) {
	for i := 1; i < len(path); i++ {
		metres += j.sloped(n, n.Distance(path[i-1], path[i]), path[i-1], path[i])
	}
	return metres
}

// sloped adds the climb between two nodes to a length on the plane, unless heights are ignored.
func (j *Job) sloped(n *network, metres float64, a, b topology.NodeID) float64 {
	if j.links.Height == nil {
		return metres
	}
	return topology.Sloped(metres, n.Height(a)-n.Height(b))
}

// routeCheck is whether the router delivers the connected pairs of one network.
type routeCheck struct {
	failed map[routing.Rule]int
	// isPartial is set if there were too many to test.
	isPartial bool
}

// walksPerMessage derives the limit on routing without a radio from plan.messages. That many walks take about as
// long as the simulation.
const walksPerMessage = 100

func (j *Job) maxWalks() int64 { return walksPerMessage * int64(j.scenario.Plan.Messages) }

// checkRoutes routes every pair, unless delivery is proven or only a simulation can test it.
func (j *Job) checkRoutes(ctx context.Context, n *network) (check routeCheck) {
	if !j.baseSetup.Router.TakesOnePath() {
		return check
	}
	w := j.newWalker(n, false)
	if j.isProvenToDeliver(w.router) {
		return check
	}
	check.failed = map[routing.Rule]int{}
	left := j.maxWalks()
	for f := range j.connectedFlows(n) {
		if left == 0 || ctx.Err() != nil {
			check.isPartial = true
			break
		}
		left--
		if _, last := w.walk(f.from, f.to, noFailure); last.Link != routing.Arrived {
			check.failed[*last.Rule]++
		}
	}
	return check
}
