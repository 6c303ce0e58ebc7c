package experiment

import (
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"thetanet/internal/geometry/geom"
	"thetanet/internal/routing"
	"thetanet/internal/topology"
)

func TestTheRatioGrowsAtLeastAsRootN(t *testing.T) {
	r := held(t)(LowerBound(routing.BuiltIn, "competitive-face", []int{65, 17, 33}))
	perRootN := column[float64](r, "ratio_per_root_n")
	if !(perRootN[0] > 0 && perRootN[1] >= perRootN[0] && perRootN[2] >= perRootN[1]) {
		t.Errorf("ratio ÷ √n is %v", perRootN)
	}
	for i, c := range column[int](r, "c") {
		if nodes, kept := column[int](r, "nodes")[i], column[int](r, "kept_hops")[i]; nodes > 2*c+2+3*kept {
			t.Errorf("c = %d: %d nodes were kept for %d hops", c, nodes, kept)
		}
	}
}

func TestADroppedMessageHasNoRatio(t *testing.T) {
	r := held(t)(LowerBound(routing.BuiltIn, "greedy", []int{17}))
	if text := string(r.Table.CSV()); !strings.Contains(text, ",true,stuck,") || !strings.Contains(text, ",,,lower-bound-c17-cut.yaml") {
		t.Errorf("the table is\n%s", text)
	}
}

// A router with tables takes the short cut that opens, which is what the check is there to see.
func TestARouterThatIsNotLocalFailsTheCheck(t *testing.T) {
	r, err := lowerBound(routing.BuiltIn, "shortest", []int{17})
	if err != nil {
		t.Fatal(err)
	}
	if column[bool](r, "same_path")[0] || len(r.Breaches) != 1 || !strings.Contains(r.Breaches[0], "did not repeat") {
		t.Errorf("breaches %q for\n%s", r.Breaches, r.Table.Text())
	}
}

func TestTheLargestGridFitsTheFinestStep(t *testing.T) {
	for _, n := range wallGrid(MaxSize, "greedy").nodes {
		if min(n.at.X, n.at.Y) < 0 || max(n.at.X, n.at.Y) > geom.MaxCoordinate {
			t.Fatalf("%s is at %v", n.id, n.at)
		}
	}
}

func TestTheEndsLinkToTheirWholeRows(t *testing.T) {
	for _, c := range []int{17, 23, 73} {
		grid := measured(t, wallGrid(c, "greedy"))
		links := grid.network.Links
		if s, d := len(links.Of(grid.source)), len(links.Of(grid.target)); s != c || d != c {
			t.Errorf("c = %d: s has %d links, and t has %d", c, s, d)
		}
	}
}

// Random walks stand for every router that could be written: whatever the path, its nodes must not notice the cut.
func TestNoNodeOfAPathNoticesTheCut(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, c := range []int{17, 23} {
		in := wallGrid(c, "greedy")
		grid := measured(t, in)
		before := grid.network
		for range 40 {
			walk := []topology.NodeID{grid.source}
			for len(walk) < c*c {
				links := before.Links.Of(walk[len(walk)-1])
				walk = append(walk, links[random.IntN(len(links))])
			}
			path := untilCut(before, walk, c)
			if slanted := slantedSteps(before, path); slanted*slanted > c*c*c || (slanted+1)*(slanted+1) <= c*c*c {
				t.Fatalf("c = %d: the path was cut after %d steps that are not vertical", c, slanted)
			}
			cut := cutDown(in, before, append(slices.Clone(path), grid.target))
			cut.name = "cut"
			after := measured(t, cut).network
			for _, node := range path {
				same := after.Lookup(before.Names[node])
				want, got := before.Neighbourhood(before.Wiring, node), after.Neighbourhood(after.Wiring, same)
				if !reflect.DeepEqual(got, want) {
					t.Fatalf("c = %d: %s knew %v, and now knows %v", c, before.Names[node], want, got)
				}
			}
		}
	}
}

func slantedSteps(network *topology.Topology, path []topology.NodeID) (count int) {
	for i := 1; i < len(path); i++ {
		if network.Points[path[i]].X != network.Points[path[i-1]].X {
			count++
		}
	}
	return count
}

func BenchmarkLowerBound(b *testing.B) {
	for b.Loop() {
		held(b)(LowerBound(routing.BuiltIn, "competitive-face", []int{129}))
	}
}
