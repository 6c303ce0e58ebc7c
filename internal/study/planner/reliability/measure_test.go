package reliability

import (
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"

	"thetanet/internal/base/lists"
	"thetanet/internal/base/random"
	"thetanet/internal/geometry/geom"
)

// randomGraph has links whose odds fall with their length, and a quarter of the pairs hidden.
func randomGraph(seed uint64, roles []Role, size int32) *Graph {
	r := rand.New(rand.NewPCG(seed, 1))
	places := lists.Map(roles, func(role Role) Place {
		return Place{At: geom.Point{X: r.Int32N(size), Y: r.Int32N(size)}, Role: role, Reach: 600}
	})
	return NewGraph(places, func(a, b Vertex) Odds {
		if random.Mix(seed<<40|uint64(a)<<20|uint64(b))%4 == 0 {
			return 0
		}
		return Odds(float64(Certain) * min(1, 1.4*(1-geom.Distance(places[a].At, places[b].At)/600)))
	})
}

func some(role Role, count int) []Role { return slices.Repeat([]Role{role}, count) }

// reachesSink looks at one draw, one link at a time.
func reachesSink(n *network, draw int, sensor, dead slot, limit int) bool {
	hops := map[slot]int{sensor: 0}
	for queue := []slot{sensor}; len(queue) > 0; queue = queue[1:] {
		at := n.nodes[queue[0]]
		if at.role.isSink() {
			return limit == 0 || hops[queue[0]] <= limit
		}
		for _, link := range at.links {
			_, isSeen := hops[link.to]
			works := link.works[draw/64]>>(draw%64)&1 == 1
			if works && !isSeen && link.to != dead && n.nodes[link.to].role != Leaf {
				hops[link.to] = hops[queue[0]] + 1
				queue = append(queue, link.to)
			}
		}
	}
	return false
}

func TestTheSpreadAgreesWithOneSearchForEachDraw(t *testing.T) {
	const draws = 128
	someButNotAll := 0
	for seed := range uint64(36) {
		rule := Rule{Hops: int(seed % 3 * 2), Survive: seed%2 == 1}
		sinks := 1 + int(seed/6%2)
		roles := slices.Concat(some(OwnSink, sinks), some(Sensor, 6), some(Leaf, 3), some(OwnRelay, 1), some(RelaySite, 8))
		g := randomGraph(seed, roles, 1000)
		bought, stream := g.withRole(RelaySite)[:5], random.New(seed, "test")
		got := g.Measure(bought, rule, draws, stream)

		n := newNetwork(g, bought, newSampler(stream.ForName("dice")), stream.For(0), draws/64)
		deaths := []slot{noSlot}
		for s := range slot(len(n.nodes)) {
			if rule.Survive && (sinks > 1 || s > 0) {
				deaths = append(deaths, s)
			}
		}
		for _, sensor := range g.sensors {
			want := 0
			for _, dead := range deaths {
				missed := 0
				for draw := range draws {
					if dead != slot(sensor) && !reachesSink(n, draw, slot(sensor), dead, rule.Hops) {
						missed++
					}
				}
				want = max(want, missed)
			}
			if got.Missed[sensor] != want {
				t.Fatalf("seed %d, %+v: sensor %d misses %d draws, want %d", seed, rule, sensor, got.Missed[sensor], want)
			}
			if want > 0 && want < draws {
				someButNotAll++
			}
		}
	}
	if someButNotAll < 100 {
		t.Errorf("only %d sensors depend on the draws", someButNotAll)
	}
}

func TestALinkWorksAsOftenAsItsOddsAndKeepsItsDrawsWithBetterOnes(t *testing.T) {
	const links = 400
	d := newSampler(random.New(1, "dice"))
	for _, odds := range []Odds{1, 32, 1000, Certain / 2, Certain - 32, Certain} {
		count, works, better := 0, make(drawSet, 64), make(drawSet, 64)
		for link := range uint64(links) {
			d.roll(works, odds, random.New(link, "link"))
			d.roll(better, min(Certain, odds+77), random.New(link, "link"))
			if countInBoth(works, better) != countInBoth(works, works) {
				t.Fatalf("odds of %d lose a draw when they rise", odds)
			}
			count += countInBoth(works, works)
		}
		want := odds.Chance() * links * 4096
		if deviation := math.Sqrt(want * (1 - odds.Chance())); math.Abs(float64(count)-want) > 4*deviation {
			t.Errorf("odds of %d work in %d draws, want %.0f", odds, count, want)
		}
	}
}

func TestClustersHaveTheChancesOfTheirMembers(t *testing.T) {
	const draws = 200_000
	g := randomGraph(3, slices.Concat(some(OwnSink, 1), some(Sensor, 30), some(Leaf, 4), some(RelaySite, 6)), 2000)
	c, bought := g.withClusters(), g.withRole(RelaySite)
	if len(c.sensors) > len(g.sensors)-5 {
		t.Fatalf("%d sensors make %d clusters", len(g.sensors), len(c.sensors))
	}
	exact := g.Measure(bought, Rule{}, draws, random.New(1, "exact"))
	clustered := c.Measure(bought, Rule{}, draws, random.New(1, "clustered"))
	for _, sensor := range g.sensors {
		want, got := exact.Share(sensor), clustered.Share(c.headOf(sensor))
		if math.Abs(got-want) > 1e-4+6*math.Sqrt(want*(1-want)/draws) {
			t.Errorf("sensor %d is cut off in %.4f of the draws, and its cluster in %.4f", sensor, want, got)
		}
	}
}

func TestBoundsAreWilsons(t *testing.T) {
	for _, c := range []struct {
		seen, draws int
		low, high   float64
	}{{0, 268, 0, 0.0100}, {10, 100, 0.0607, 0.1604}, {100, 100, 0.9737, 1}} {
		if low, high := Bounds(c.seen, c.draws); math.Abs(low-c.low) > 1e-4 || math.Abs(high-c.high) > 1e-4 {
			t.Errorf("%d of %d: %.4f to %.4f, want %v to %v", c.seen, c.draws, low, high, c.low, c.high)
		}
	}
}

func TestTheNumberOfCoresChangesNoLayout(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	roles := slices.Concat(some(Sensor, 12), some(RelaySite, 150), some(GatewaySite, 5))
	demand := Demand{
		Outage: slices.Repeat([]float64{0.1}, 12), Weights: slices.Repeat([]float64{1}, len(roles)), Seed: 1,
	}
	var layouts [][]Vertex
	for _, cores := range []int{1, 5} {
		runtime.GOMAXPROCS(cores)
		effort := Effort{Sweeps: 2, Work: 2e7, IsAudited: true}
		choice := randomGraph(1, roles, 2000).PlaceWithGateways(t.Context(), demand, 1, 2, effort, func(float64) {})
		layouts = append(layouts, choice.Best.Bought)
	}
	if len(layouts[0]) < 5 || !slices.Equal(layouts[0], layouts[1]) {
		t.Errorf("one core buys %v, and five %v", layouts[0], layouts[1])
	}
}
