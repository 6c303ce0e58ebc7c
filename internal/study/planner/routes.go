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
	// Pairs counts them all, in order, and Routed those that were tried.
	Pairs     int64 `json:"pairs"`
	Routed    int   `json:"routed"`
	Delivered int   `json:"delivered"`
	// Mean and Max are of a delivered route's length ÷ its geodesic. They are 0 if there is none.
	Mean float64 `json:"mean"`
	Max  float64 `json:"max"`

	// failed counts the pairs that the links connect and the router drops, by the rule that drops them.
	failed map[routing.Rule]int
}

// sample is the ordered pairs on which every layout's routes are measured.
type sample struct {
	total int64
	trips []trip
	// geodesics remembers those found so far, in metres on the plane.
	geodesics map[trip]float64
	ways      *atlas.Atlas
}

// chooseTrips takes every pair of a small network, and a seeded sample of a large one's.
func (j *Job) chooseTrips() sample {
	const mostTried, sampleSize = 25_000, 1000
	count := j.traffic.pairs()
	var drawn []int64
	if count > mostTried {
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

	s := sample{total: count, geodesics: map[trip]float64{}, ways: atlas.New(j.base)}
	if !j.traffic.isOneWay {
		s.total *= 2
	}
	to, first := topology.NodeID(0), int64(0)
	for _, index := range drawn {
		for ; index >= first+int64(len(j.traffic.partners[to])); to++ {
			first += int64(len(j.traffic.partners[to]))
		}
		from := j.traffic.partners[to][index-first]
		s.trips = append(s.trips, trip{from, to})
		if !j.traffic.isOneWay {
			s.trips = append(s.trips, trip{to, from})
		}
	}
	return s
}

func (s sample) geodesic(t trip) float64 {
	length, isKnown := s.geodesics[t]
	if !isKnown {
		length = s.ways.Geodesic(t.from, t.to)
		s.geodesics[t], s.geodesics[trip{t.to, t.from}] = length, length
	}
	return length
}

// route gives nil for a router that takes no one path over the links.
func (j *Job) route(n *network, s sample) *Routes {
	if !j.unrelayed.Router.TakesOnePath() {
		return nil
	}
	r, measured := &Routes{Pairs: s.total, Routed: len(s.trips), failed: map[routing.Rule]int{}}, 0
	w := j.newWalker(n, false)
	for _, sampled := range s.trips {
		t := n.tripOn(sampled)
		path, last := w.walk(t.from, t.to, noDeath)
		if last.Link != routing.Arrived {
			if n.connects(t.from, t.to) {
				r.failed[*last.Rule]++
			}
			continue
		}
		r.Delivered++
		sampled.to = j.base.Lookup(n.Names[t.to])
		// A link through a wall can join a pair that has no way round.
		if geodesic := s.geodesic(sampled); !math.IsInf(geodesic, 1) {
			ratio := j.lengthOf(n, path) / j.sloped(n, geodesic, t.from, t.to)
			r.Mean += ratio
			r.Max = max(r.Max, ratio)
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

// sloped adds the climb between two nodes to a length on the plane, where heights count.
func (j *Job) sloped(n *network, metres float64, a, b topology.NodeID) float64 {
	if j.links.Height == nil {
		return metres
	}
	return topology.Sloped(metres, n.HeightAt(n.Points[a])-n.HeightAt(n.Points[b]))
}

// routeCheck is whether the router delivers the connected pairs of one network.
type routeCheck struct {
	failed map[routing.Rule]int
	// isPartial is set if there were too many to try.
	isPartial bool
}

// walksForEachMessage makes the limit on routing with no radio from plan.messages.
// It takes about as long as the simulation.
const walksForEachMessage = 100

func (j *Job) mostWalks() int64 { return walksForEachMessage * int64(j.scenario.Plan.Messages) }

// checkRoutes tries every pair, unless a proof or the simulation has to answer for them.
func (j *Job) checkRoutes(ctx context.Context, n *network) (check routeCheck) {
	if !j.unrelayed.Router.TakesOnePath() {
		return check
	}
	w := j.newWalker(n, false)
	if j.isProvenToDeliver(w.router) {
		return check
	}
	check.failed = map[routing.Rule]int{}
	left := j.mostWalks()
	for t := range j.connectedTrips(n) {
		if left == 0 || ctx.Err() != nil {
			check.isPartial = true
			break
		}
		left--
		if _, last := w.walk(t.from, t.to, noDeath); last.Link != routing.Arrived {
			check.failed[*last.Rule]++
		}
	}
	return check
}
