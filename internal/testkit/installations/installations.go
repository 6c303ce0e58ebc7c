// Package installations is the slow and obvious twin of a plan's chances. It installs a scenario again and again on
// the simulator's own channel, one seed at a time, and shares no code with the planner.
package installations

import (
	"math"
	"slices"
	"time"

	"thetanet/internal/base/parallel"
	"thetanet/internal/base/random"
	"thetanet/internal/geometry/geom"
	"thetanet/internal/radio"
	"thetanet/internal/sim"
	"thetanet/internal/topology"
	"thetanet/internal/topology/structure"
)

// Site is a network's nodes, at places that may differ from the planned ones.
type Site struct {
	setup  *sim.Setup
	places []geom.Point
	// losses holds the dB that obstacles take from each pair that could ever work.
	losses map[[2]topology.NodeID]float64
	pairs  [][2]topology.NodeID
}

// AsPlanned puts each node where its scenario says.
func AsPlanned(setup *sim.Setup) *Site { return newSite(setup, setup.Topology.Points) }

// Misplaced moves some nodes at random by up to some metres. Half of them go the whole way.
func Misplaced(setup *sim.Setup, ids []string, metres float64, seed uint64) *Site {
	t, stream := setup.Topology, random.New(seed, "misplacement")
	places := slices.Clone(t.Points)
	for _, id := range ids {
		steps := t.Grid.Steps(metres) * min(1, 2*stream.Float64())
		sin, cos := math.Sincos(2 * math.Pi * stream.Float64())
		places[t.Lookup(id)].X += int32(steps * cos)
		places[t.Lookup(id)].Y += int32(steps * sin)
	}
	return newSite(setup, places)
}

func newSite(setup *sim.Setup, places []geom.Point) *Site {
	s := &Site{setup: setup, places: places, losses: map[[2]topology.NodeID]float64{}}
	t := setup.Topology
	reach := s.budget(0).Reach(setup.Scenario.Topology.MinPDR)
	for a := range topology.NodeID(len(places)) {
		for b := a + 1; int(b) < len(places); b++ {
			if t.Grid.Metres(geom.Distance(places[a], places[b])) > reach+1 {
				continue
			}
			loss := t.LossBetween(places[a], places[b])
			if t.Structure != nil {
				from := structure.Place{Point: places[a], Z: t.Height(a)}
				to := structure.Place{Point: places[b], Z: t.Height(b)}
				loss = t.Structure.Loss(from, to)
			}
			s.losses[[2]topology.NodeID{a, b}] = loss
			if !math.IsInf(loss, 1) || setup.Radios.Trace != nil {
				s.pairs = append(s.pairs, [2]topology.NodeID{a, b})
			}
		}
	}
	return s
}

func (s *Site) budget(seed uint64) *radio.LinkBudget {
	grid, site := s.setup.Topology.Grid, s.setup.Radios.Site(s.setup.Topology)
	site.Seed = seed
	site.PlaceAt = func(id radio.ID, _ time.Duration) radio.Position {
		return radio.Position{X: grid.Metres(float64(s.places[id].X)), Y: grid.Metres(float64(s.places[id].Y))}
	}
	site.WallLoss = func(a, b radio.ID) float64 { return s.losses[[2]topology.NodeID{min(a, b), max(a, b)}] }
	return radio.NewLinkBudget(s.setup.Scenario.Radio.Settings, site)
}

// Chances gives each sensor's share of some installations in which it reaches a sink within plan.hops, by id.
// The dead node may be "".
func (s *Site) Chances(firstSeed uint64, count int, dead string) map[string]float64 {
	t := s.setup.Topology
	deadNode := topology.NoNode
	if dead != "" {
		deadNode = t.Lookup(dead)
	}
	hops := make([][]int, count)
	parallel.Each(count, func(i int) { hops[i] = s.hopsOn(firstSeed+uint64(i), deadNode) })
	chances, limit := map[string]float64{}, s.setup.Scenario.Plan.Hops
	for _, sensor := range t.Sensors {
		if sensor == deadNode {
			continue
		}
		connected := 0
		for _, installation := range hops {
			if own := installation[sensor]; own >= 0 && (limit == 0 || own <= limit) {
				connected++
			}
		}
		chances[t.Names[sensor]] = float64(connected) / float64(count)
	}
	return chances
}

// hopsOn searches breadth first from the sinks. It gives -1 for a node that is not reached.
func (s *Site) hopsOn(seed uint64, dead topology.NodeID) []int {
	budget := s.budget(seed)
	neighbours := make([][]topology.NodeID, len(s.places))
	for _, pair := range s.pairs {
		a, b := pair[0], pair[1]
		if a != dead && b != dead && budget.ReferencePDR(a, b) >= s.setup.Scenario.Topology.MinPDR {
			neighbours[a] = append(neighbours[a], b)
			neighbours[b] = append(neighbours[b], a)
		}
	}
	hops := slices.Repeat([]int{-1}, len(s.places))
	queue := slices.Clone(s.setup.Sinks())
	for _, sink := range queue {
		hops[sink] = 0
	}
	for ; len(queue) > 0; queue = queue[1:] {
		for _, next := range neighbours[queue[0]] {
			if hops[next] < 0 && !s.setup.Topology.IsLeaf(queue[0]) {
				hops[next] = hops[queue[0]] + 1
				queue = append(queue, next)
			}
		}
	}
	return hops
}
