package topology

import (
	"slices"

	"thetanet/internal/base/lists"
	"thetanet/internal/geometry/spatial"
)

// Reachability answers who can get a message to whom. Other packages ask it, and compare no labels of
// components, so that it alone knows the relation to be symmetric and transitive. Many goroutines may ask.
type Reachability struct {
	component []NodeID
}

// Reachability is that over a graph's links.
func (g *Graph) Reachability() Reachability { return Reachability{g.Components()} }

// ReachabilityWithin is that of groups which the caller has joined, link by link.
func ReachabilityWithin(groups spatial.Groups[NodeID]) Reachability {
	return Reachability{groups.Labels()}
}

// Reaches reports whether some path leads from one node to another.
func (r Reachability) Reaches(from, to NodeID) bool { return r.component[from] == r.component[to] }

// ToAny makes a test, of constant cost, of whether a node reaches one of the goals.
func (r Reachability) ToAny(goals []NodeID) func(from NodeID) bool {
	hasGoal := make([]bool, len(r.component))
	for _, goal := range goals {
		hasGoal[r.component[goal]] = true
	}
	return func(from NodeID) bool { return hasGoal[r.component[from]] }
}

// ToAnother makes a test of whether one of some nodes reaches another of them.
func (r Reachability) ToAnother(among []NodeID) func(from NodeID) bool {
	counts := r.counts(among)
	return func(from NodeID) bool { return counts[r.component[from]] > 1 }
}

// InLargestPart gives a node of the component that holds the most of some nodes.
func (r Reachability) InLargestPart(among []NodeID) NodeID {
	counts := r.counts(among)
	return NodeID(slices.Index(counts, slices.Max(counts)))
}

// Partition splits some nodes into the sets whose members reach each other. It keeps their order.
func (r Reachability) Partition(nodes []NodeID) [][]NodeID {
	return lists.GroupBy(nodes, func(node NodeID) NodeID { return r.component[node] })
}

func (r Reachability) counts(nodes []NodeID) []int32 {
	counts := make([]int32, len(r.component))
	for _, node := range nodes {
		counts[r.component[node]]++
	}
	return counts
}
