package planner

import (
	"math"
	"slices"

	"thetanet/internal/base/lists"
	"thetanet/internal/geometry/geom"
	"thetanet/internal/geometry/spatial"
	"thetanet/internal/input/scenario"
	"thetanet/internal/radio"
	"thetanet/internal/topology"
)

// parentTree holds each node's likeliest parent: its next hop on the path of fewest expected transmissions (ETX)
// to a sink or, where there is none, to a sensor. It uses the run's channel without its random shadowing.
type parentTree struct {
	*network
	// parents holds NoNode for a root, and for a node that reaches none.
	parents []topology.NodeID
	// budget is nil on the ideal radio, whose links are those of the run.
	budget *radio.LinkBudget
}

func newParentTree(n *network, s *scenario.Scenario) *parentTree {
	t := &parentTree{network: n, parents: slices.Repeat([]topology.NodeID{topology.NoNode}, len(n.Points))}
	roots := n.Sensors
	if sinks := s.Sinks(); len(sinks) > 0 {
		exists := func(sink topology.NodeID) bool { return sink != topology.NoNode }
		roots = lists.Filter(lists.Map(sinks, n.Lookup), exists)
	}
	if s.Radio.IsIdeal() {
		t.grow(roots, n.used.Of)
		return t
	}
	settings, site := s.Radio.Settings, n.radios.Site(n.Topology)
	settings.Shadowing = 0
	if site.Trace != nil {
		site.Trace = site.Trace.WithShadowing(0)
	}
	t.budget = radio.NewLinkBudget(settings, site)
	// A link that is too weak to plan on may still be the best that a node has.
	const shareOfLeastPDR = 0.1
	t.grow(roots, t.nodesWithin(t.budget.Reach(shareOfLeastPDR*s.Topology.MinPDR)))
	return t
}

func (t *parentTree) nodesWithin(metres float64) func(topology.NodeID) []topology.NodeID {
	index := spatial.NewPointTree[topology.NodeID](t.Points)
	reach := min(topology.NoLimit, t.Grid.WholeSteps(metres)+1)
	return func(node topology.NodeID) (near []topology.NodeID) {
		index.Within(geom.BoxAround(t.Points[node], reach), func(other topology.NodeID) bool {
			near = append(near, other)
			return true
		})
		return near
	}
}

// grow is Dijkstra's algorithm.
func (t *parentTree) grow(roots []topology.NodeID, neighboursOf func(topology.NodeID) []topology.NodeID) {
	costs := slices.Repeat([]float64{math.Inf(1)}, len(t.parents))
	isSettled := make([]bool, len(t.parents))
	var queue spatial.Heap[float64]
	for _, root := range roots {
		costs[root] = 0
		queue.Push(int32(root), 0)
	}
	for len(queue) > 0 {
		node := topology.NodeID(queue.Pop())
		if isSettled[node] || t.IsLeaf(node) && costs[node] > 0 {
			continue
		}
		isSettled[node] = true
		for _, child := range neighboursOf(node) {
			// No link takes less than one transmission, which spares most pairs the tracing of their walls.
			if costs[child] <= costs[node]+1 {
				continue
			}
			if cost := costs[node] + t.linkCost(child, node); cost < costs[child] {
				costs[child], t.parents[child] = cost, node
				queue.Push(int32(child), cost)
			}
		}
	}
}

// linkCost is the ETX, with a trifle that lets the shorter of two equal paths win.
func (t *parentTree) linkCost(a, b topology.NodeID) float64 {
	const perMetre = 1e-9
	etx := 1.0
	if t.budget != nil {
		etx = t.budget.ETX(a, b)
	}
	return etx + float64(perMetre*t.metres(a, b))
}

// metres includes any difference in height.
func (t *parentTree) metres(a, b topology.NodeID) float64 {
	return topology.Sloped(t.Grid.Metres(geom.Distance(t.Points[a], t.Points[b])), t.Height(a)-t.Height(b))
}
