package placement

import (
	"math"
	"slices"
	"testing"

	"thetanet/internal/base/random"
	"thetanet/internal/geometry/geom"
	"thetanet/internal/geometry/graphs"
	"thetanet/internal/geometry/scene"
	"thetanet/internal/geometry/spatial"
	"thetanet/internal/testkit/worlds"
	"thetanet/internal/topology"
)

// world is a small candidate graph, with slow and obvious answers about it.
type world struct {
	*CandidateGraph
	rule  Rule
	sites []geom.Point
}

// newWorld has links of a share of the scene's diagonal, and at most so many of the proposed sites.
func newWorld(t *testing.T, s *scene.Scene, share float64, mostSites int) world {
	t.Helper()
	base := worlds.Build(t, s, topology.Options{Graph: graphs.FencedTheta6, Room: 1})
	box := boxOf(base.Points.Union(base.Walls.Corners))
	rule := Rule{Reach: 1 + int64(share*geom.Distance(box.Min, box.Max))}
	proposed, err := Sites(base, rule, 0, func(geom.Point) bool { return true })
	if err != nil {
		t.Fatal(err)
	}
	stream := random.New(1, "sites")
	var sites []geom.Point
	for range min(mostSites, len(proposed)) {
		p := proposed[stream.Below(int64(len(proposed)))]
		if !slices.Contains(sites, p) && base.Points.Find(p) == spatial.Absent {
			sites = append(sites, p)
		}
	}
	candidates, err := NewCandidateGraph(base, rule, sites)
	if err != nil {
		t.Fatal(err)
	}
	return world{candidates, rule, sites}
}

func (w world) place(t *testing.T, demand Demand) Result {
	t.Helper()
	demand.Terminals = w.base.Sensors
	demand.Partners = func(node topology.NodeID) []topology.NodeID {
		return slices.DeleteFunc(slices.Clone(w.base.Sensors), func(other topology.NodeID) bool { return other <= node })
	}
	result, err := w.Place(t.Context(), demand, func(float64) {})
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func (w world) isUsable(p, q geom.Point) bool {
	return geom.SquaredDistance(p, q) <= w.rule.Reach*w.rule.Reach && w.base.Walls.Clear(p, q)
}

// pathLengths gives the shortest lengths over usable pairs, by Floyd and Warshall. The nodes of base come first.
func (w world) pathLengths(relays []geom.Point) [][]float64 {
	points := slices.Concat(w.base.Points, relays)
	lengths := make([][]float64, len(points))
	for a, p := range points {
		lengths[a] = slices.Repeat([]float64{math.Inf(1)}, len(points))
		for b, q := range points {
			if w.isUsable(p, q) {
				lengths[a][b] = geom.Distance(p, q)
			}
		}
	}
	for via := range points {
		for a := range points {
			for b := range points {
				lengths[a][b] = min(lengths[a][b], lengths[a][via]+lengths[via][b])
			}
		}
	}
	return lengths
}

// faceComponents returns the sensors in each component of the face graph without a node, and each node's component.
func faceComponents(
	network *topology.Topology, dead topology.NodeID,
) (sizes map[topology.NodeID]int, groups spatial.Groups[topology.NodeID]) {
	groups = spatial.NewGroups[topology.NodeID](len(network.Points))
	for node := range topology.NodeID(len(network.Points)) {
		for _, other := range faceNeighbours(network, node) {
			if node != dead && other != dead {
				groups.Join(node, other)
			}
		}
	}
	sizes = map[topology.NodeID]int{}
	for _, sensor := range network.Sensors {
		if sensor != dead {
			sizes[groups.Of(sensor)]++
		}
	}
	return sizes, groups
}

func componentsOf(network *topology.Topology) int {
	sizes, _ := faceComponents(network, topology.NoNode)
	return len(sizes)
}
